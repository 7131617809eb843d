package cdcl

import (
	"context"
	"slices"

	"github.com/handover/handover/rational"
)

// Penalty is a positive weight to pay if the literal is true.
type Penalty struct {
	Literal Literal
	Weight  rational.Rat
}

// Minimizer finds a solution of least total penalty by the core-guided algorithm OLL.
//
// It assumes that no penalty is paid. A core then names penalties of which one
// must be paid, and the least of their weights moves into the lower bound. A new
// penalty stands for paying a second one of them, and in time for a third.
type Minimizer struct {
	// Lower bounds the total penalty of every solution that is still wanted.
	Lower rational.Rat

	solver *Solver
	terms  []*term
	byName map[Literal]*term
	// Only weights from the stratum on are assumed, so that the large cores come first.
	stratum rational.Rat
	// postponed terms wait until the others have no core left, which keeps cores disjoint and short.
	postponed []*term
	started   bool
	cores     int32
}

// term is a penalty. If it has counted literals, it is paid if more than limit of them are true.
type term struct {
	Penalty
	counted []Literal
	limit   int
	core    int32
	// coreWeight is the weight that the term had at first, and that its successor gets.
	coreWeight rational.Rat
}

// trimmingRounds is how often a core is solved again by itself. Later rounds rarely shorten it.
const trimmingRounds = 3

// stratumRatio is how much lighter than its heaviest the weights of one stratum may be.
var stratumRatio = rational.New(1, 2)

// NewMinimizer takes penalties on distinct variables of the solver.
func NewMinimizer(s *Solver, penalties []Penalty) *Minimizer {
	m := &Minimizer{solver: s, byName: make(map[Literal]*term, len(penalties))}
	for _, penalty := range penalties {
		m.add(&term{Penalty: penalty})
	}
	return m
}

// Step either finds a solution, which the solver then holds, or raises Lower.
// Only solutions with a total below upper are wanted, and there is none once
// Lower reaches it. A solution may still cost more; the caller lowers upper if not.
func (m *Minimizer) Step(ctx context.Context, upper rational.Rat) (found bool, err error) {
	assumptions := m.assumptions(upper)
	found, err = m.solver.Solve(ctx, assumptions...)
	if found || err != nil {
		return found, err
	}
	core, err := m.trimmedCore(ctx)
	if err != nil {
		return false, err
	}
	if len(core) == 0 {
		m.Lower = rational.Max(m.Lower, upper)
		return false, nil
	}
	m.relax(core)
	return false, nil
}

// Accept says that the last solution was a real one, so that the next step asks for more.
func (m *Minimizer) Accept() {
	if len(m.postponed) == 0 {
		m.lowerStratum()
		return
	}
	for _, t := range m.postponed {
		t.Literal = m.solver.Exceeds(t.limit, t.counted)
		if listener := m.solver.Listener; listener != nil {
			listener.Count(t.core, t.Literal)
		}
		m.add(t)
	}
	m.postponed = nil
}

func (m *Minimizer) add(t *term) {
	m.terms = append(m.terms, t)
	m.byName[t.Literal] = t
}

// assumptions also hardens: it forbids the penalties that no wanted solution can afford.
func (m *Minimizer) assumptions(upper rational.Rat) (assumptions []Literal) {
	room := upper.Sub(m.Lower)
	m.terms = slices.DeleteFunc(m.terms, func(t *term) bool {
		if t.Weight.Less(room) {
			return t.Weight.IsZero()
		}
		if listener := m.solver.Listener; listener != nil {
			listener.Harden(t.Literal)
		}
		m.solver.Add(t.Literal.Not())
		return true
	})
	for _, t := range m.terms {
		// The first solution is free of assumptions, so that there is one to show early.
		if m.started && !t.Weight.Less(m.stratum) {
			assumptions = append(assumptions, t.Literal.Not())
		}
	}
	return assumptions
}

func (m *Minimizer) lowerStratum() {
	var heaviest rational.Rat
	for _, t := range m.terms {
		if !m.started || t.Weight.Less(m.stratum) {
			heaviest = rational.Max(heaviest, t.Weight)
		}
	}
	m.stratum, m.started = heaviest.Mul(stratumRatio), true
}

func (m *Minimizer) trimmedCore(ctx context.Context) ([]Literal, error) {
	core := m.solver.Core()
	for round := 0; round < trimmingRounds && len(core) > 1; round++ {
		if _, err := m.solver.Solve(ctx, core...); err != nil {
			return nil, err
		}
		shorter := m.solver.Core()
		if len(shorter) == len(core) {
			break
		}
		core = shorter
	}
	return core, nil
}

func (m *Minimizer) relax(core []Literal) {
	paid := make([]Literal, len(core))
	least := m.byName[core[0].Not()].Weight
	for i, assumption := range core {
		paid[i] = assumption.Not()
		least = rational.Min(least, m.byName[paid[i]].Weight)
	}
	if listener := m.solver.Listener; listener != nil {
		listener.Core(least, paid)
	}
	m.solver.Add(paid...)
	m.cores++
	m.Lower = m.Lower.Add(least)
	for _, l := range paid {
		t := m.byName[l]
		t.Weight = t.Weight.Sub(least)
		if t.Weight.IsZero() {
			m.postpone(t.core, t.counted, t.limit+1, t.coreWeight)
		}
	}
	m.postpone(m.cores, paid, 1, least)
}

func (m *Minimizer) postpone(core int32, counted []Literal, limit int, weight rational.Rat) {
	if limit < len(counted) {
		m.postponed = append(m.postponed, &term{Penalty{Weight: weight}, counted, limit, core, weight})
	}
}
