package contest

import (
	"github.com/handover/handover/solver/internal/cdcl"
	"github.com/handover/handover/solver/internal/proof"
)

// Log writes what a contest does as the reductions and the refutation of a certificate. A nil log writes nothing.
type Log struct {
	Out *proof.Writer
	// Labels has the certificate's number for each node but the start.
	Labels []int32

	// numbers has the certificate's number for the solver's variables.
	numbers   map[int32]int32
	variables int32
}

func (log *Log) places(record string, nodes ...int32) *proof.Writer {
	w := log.Out.Begin(record)
	for _, at := range nodes {
		if at == Start {
			w.Word("start")
		} else {
			w.Int(log.Labels[at])
		}
	}
	return w
}

func (log *Log) reduction(record string, nodes ...int32) {
	if log != nil {
		log.places(record, nodes...).End()
	}
}

// forgottenPerRecord keeps lines short.
const forgottenPerRecord = 1 << 14

func (log *Log) forget(resources []int32) {
	for log != nil && len(resources) > 0 {
		count := min(len(resources), forgottenPerRecord)
		log.Out.Begin("forget").Group(resources[:count]...).End()
		resources = resources[count:]
	}
}

// define gives the next number to a variable.
func (log *Log) define(l cdcl.Literal) {
	log.variables++
	log.numbers[l.Variable()] = log.variables
}

func (log *Log) mesh(stops []int32, visited map[int32]cdcl.Literal, steps []*link) {
	if log == nil || len(steps) == 0 {
		return
	}
	log.numbers = make(map[int32]int32, len(stops)+len(steps))
	for _, at := range stops {
		log.places("stop", at).End()
		log.define(visited[at])
	}
	for _, l := range steps {
		log.places("step", l.from, l.to).Number(l.cost).Group(l.uses...).End()
		log.define(l.taken)
	}
}

func (log *Log) literals(w *proof.Writer, literals ...cdcl.Literal) {
	for _, l := range literals {
		if number := log.numbers[l.Variable()]; l.IsNegated() {
			w.Int(-number)
		} else {
			w.Int(number)
		}
	}
	w.End()
}

// crossing states that a route through the first of the nodes crosses their border on this side.
func (log *Log) crossing(s side, first int32, nodes []int32, visited map[int32]cdcl.Literal) {
	if log == nil {
		return
	}
	stops := []cdcl.Literal{visited[first]}
	for _, at := range nodes {
		if at != first {
			stops = append(stops, visited[at])
		}
	}
	log.literals(log.Out.Begin([]string{entering: "entry", leaving: "exit"}[s]), stops...)
}

func (log *Log) capacity(resource int32, sites []site, drawn []cdcl.Literal) {
	if log == nil {
		return
	}
	for i, links := range sites {
		log.literals(log.Out.Begin("site").Group(resource), appendTaken(nil, links)...)
		if drawn[i] == links[0].taken {
			log.variables++ // the solver has no variable of its own for this site
		} else {
			log.define(drawn[i])
		}
	}
	log.Out.Begin("capacity").Group(resource).End()
}

// Lemma is part of [cdcl.Listener].
func (log *Log) Lemma(clause []cdcl.Literal) { log.literals(log.Out.Begin("lemma"), clause...) }

// Core is part of [cdcl.Listener].
func (log *Log) Core(weight rat, clause []cdcl.Literal) {
	log.literals(log.Out.Begin("core").Number(weight), clause...)
}

// Count is part of [cdcl.Listener].
func (log *Log) Count(core int32, exceeds cdcl.Literal) {
	log.Out.Begin("count").Int(core).End()
	log.define(exceeds)
}

// Harden is part of [cdcl.Listener].
func (log *Log) Harden(l cdcl.Literal) { log.literals(log.Out.Begin("harden"), l) }
