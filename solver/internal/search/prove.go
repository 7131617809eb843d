package search

import (
	"bytes"
	"context"
	"errors"
	"math"

	"github.com/handover/handover/solver/internal/contest"
	"github.com/handover/handover/solver/internal/proof"
	"github.com/handover/handover/solver/internal/relax"
)

// prover holds the record of the last contest. Only the one that settles the limit belongs in a certificate.
type prover struct {
	out     *proof.Writer
	contest bytes.Buffer
	log     *contest.Log
}

// Prove writes the part of a certificate which shows that no schedule costs less than
// the value, or, if inclusive, as little. The search must have found that to be so.
func (o *Outcome) Prove(ctx context.Context, value rat, inclusive bool, w *proof.Writer) error {
	s := o.search
	goal := Goal{Upper: value.Div(o.units.energy)}
	if inclusive {
		goal = Goal{Upper: s.bounds.upper, Threshold: new(goal.Upper), Decide: true}
	}
	// The bounds so far may rest on earlier graphs, so this one must settle the limit again.
	s.bounds, s.prover = newBounds(goal, s.objective), &prover{out: w}
	s.limit, s.overdrawn, s.beams.nextAt, s.rebates.nextAt = nil, nil, math.MaxInt, math.MaxInt
	claimed := s.bounds.widestBelow(nil)
	if l := s.labeling; l != nil {
		// A search that wanted only to be within a factor may have proved more, and yet has dropped moves that this claim needs.
		if l.queue.ceiling < l.space.Floats.Ceiling(s.widest().value) {
			s.startLabeling(l.space)
		}
		if err := s.proveByRebate(ctx, claimed); err != nil {
			return err
		}
		s.raiseLowerBound()
	}
	if err := s.run(ctx); err != nil {
		return err
	}
	if !s.labeling.completeWithin(claimed) || claimed.admits(s.bounds.upper) {
		return errors.New("internal error: the search cannot prove its own result")
	}
	mv, graph := s.labeling.mover, s.labeling.graph
	w.Begin("units").Number(o.units.length, o.units.pace, o.units.weight).End()
	if o.Slope != nil {
		w.Begin("slope").Number(*o.Slope).End()
	}
	writeBounds(w, mv)
	writeLabels(w, mv)
	writeLinks(w, mv)
	if start := graph.cheapestStart(); start != none && claimed.admits(graph.costOf(start)) {
		_ = s.prover.log.Out.Flush() // a buffer cannot fail
		w.Insert(s.prover.contest.Bytes())
	}
	return ctx.Err()
}

// newLog begins the record of a contest with the reductions that the layout has made.
func (p *prover) newLog(d *distances, out *layout) *contest.Log {
	if p == nil {
		return nil
	}
	p.contest.Reset()
	p.log = &contest.Log{Out: p.out.Fork(&p.contest), Labels: make([]int32, len(out.contest.Order))}
	for id, node := range out.node {
		switch {
		case d.level[id] == none:
		case node != contest.Goal && p.log.Labels[node] == 0: // the oldest label of a node is its own
			p.log.Labels[node] = labelNumber(int32(id))
		default:
			p.log.Out.Begin("bypass").Int(labelNumber(int32(id))).End()
		}
	}
	return p.log
}

// labelNumber counts from 1, so that the goal is 0.
func labelNumber(id int32) int32 { return id + 1 }

func writeBounds(w *proof.Writer, mv *mover) {
	if price := mv.space.ScreeningPrice; price != nil {
		w.Begin("screen").Number(*price).End()
	}
	for _, price := range mv.space.ExactPrices() {
		w.Begin("price").Number(price).End()
	}
	for kind, depth := range mv.supply.depth {
		if depth > 0 {
			w.Begin("depth").Kind(int32(kind)).Int(int32(depth)).End()
		}
	}
}

func writeLabels(w *proof.Writer, mv *mover) {
	tracked := mv.supply.tracker.groupsByBit()
	for id := range mv.graph.labels.Len() {
		l := mv.graph.labels.At(id)
		if mv.space.IsLane(l.move.state) {
			lane := mv.space.Lane(l.move.state)
			w.Begin("lane").Node(mv.problem.Graph.Tail(lane.Arc)).Node(mv.problem.Graph.Head[lane.Arc]).Kind(lane.Kind)
			w.Number(l.piece.Cheap.Drop, l.piece.Cheap.Latest, l.piece.Cheap.Cost, l.piece.Late.Drop, l.piece.Late.Latest, l.piece.Late.Cost)
		} else {
			beginOnNode(w, mv.space, l.move.state).Number(l.piece.Cheap.Latest, l.piece.Cheap.Cost, l.piece.Late.Latest, l.piece.Late.Cost)
		}
		for bit, group := range tracked {
			if l.drawn>>bit&1 == 1 {
				w.Group(group)
			}
		}
		w.End()
	}
}

func beginOnNode(w *proof.Writer, space *relax.Space, state relax.State) *proof.Writer {
	if !space.IsPresence(state) {
		return w.Begin("lies").Node(space.HubNode(state))
	}
	presence := space.Presence(state)
	return w.Begin("held").Node(presence.Node).Kind(presence.Kind)
}

func writeLinks(w *proof.Writer, mv *mover) {
	write := func(from int32, m *move, gap rat) {
		w.Begin("link").Int(labelNumber(from)).Int(labelNumber(m.parent)).Number(gap)
		if group := mv.resource(m); group != contest.Free {
			w.Group(group)
		}
		w.End()
	}
	for id := range mv.graph.labels.Len() {
		write(id, &mv.graph.labels.At(id).move, rat{})
		for _, c := range mv.graph.coversOf(id) {
			write(id, &c.move, c.gap)
		}
	}
}
