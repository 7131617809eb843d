package search

import (
	"context"
	"errors"
	"math"

	"github.com/handover/handover/rational"
	"github.com/handover/handover/solver/internal/network"
)

// Minimize looks for a schedule that beats goal.Upper, and for the proof that it is the best.
// When the context ends it returns what it has.
func Minimize(ctx context.Context, p *Problem, goal Goal) Outcome {
	m := minimizer{
		Problem: p, ordered: newOrdered(p), contested: newContested(p),
		record: record{goal: goal, upper: goal.Upper, lower: p.LeastEnergy[p.Graph.Target]},
	}
	_ = m.run(ctx) // only the context can end it early, and the outcome shows that
	return m.outcome()
}

type minimizer struct {
	*Problem
	record
	ordered   *ordered
	contested *contested
	// contestedFirst remembers which engine settled the last limit.
	contestedFirst bool
}

// run doubles the budget of the backward pass until the optimum lies within it.
// Starting small matters: a loose budget lets every agent go everywhere.
func (m *minimizer) run(ctx context.Context) error {
	dijkstra := network.NewDijkstra(m.Graph)
	floor := m.lower
	for slack := m.firstSlack(); !m.settled(); slack = slack.Add(slack) {
		budget := rational.Min(floor.Add(slack), m.upper)
		if m.goal.Decide && m.thresholdOpen() {
			budget = rational.Min(budget, *m.goal.Threshold)
		}
		b, err := newBound(ctx, m.Problem, dijkstra, budget)
		if err != nil {
			return err
		}
		relaxed, within := b.relaxedOptimum()
		if !within {
			m.raise(budget, true)
			continue
		}
		m.raise(relaxed, false)
		if err := m.widen(ctx, b); err != nil {
			return err
		}
	}
	return nil
}

// firstSlack is in the instance's own scale: the cheapest move that costs anything.
func (m *minimizer) firstSlack() rat {
	if !m.uses(TightLimits) {
		return m.upper
	}
	shortest := m.Graph.Length[0]
	for _, length := range m.Graph.Length {
		shortest = rational.Min(shortest, length)
	}
	slack := m.upper
	for _, kind := range m.Fleet.Kinds {
		if !kind.Weight.IsZero() {
			slack = rational.Min(slack, kind.Weight.Mul(shortest))
		}
	}
	// Budgets far below the upper bound cost a pass each and rarely hold the optimum.
	for tiny := m.upper.Div(rational.Int(1 << 20)); slack.Less(tiny); {
		slack = slack.Add(slack)
	}
	return rational.Max(slack, m.lower.Div(rational.Int(4)))
}

// widen settles ever wider limits, up to the bound's budget. Tight limits keep
// the search small, so each admits only the few smallest estimates that the last one cut off, twice as many each time.
func (m *minimizer) widen(ctx context.Context, b *bound) error {
	limit := m.lower
	if !m.uses(TightLimits) {
		limit = b.budget
	}
	for room := 1; !m.settled(); room = min(2*room, 1<<12) {
		missed := &missedEstimates{room: room}
		if err := m.settle(ctx, b, limit, missed); err != nil {
			return err
		}
		if m.settled() {
			break
		}
		m.raise(limit, true)
		if limit.Equal(b.budget) {
			break
		}
		limit = b.budget
		if count := len(missed.smallest); count > 0 {
			limit = rational.Min(limit, missed.smallest[count-1])
		}
		if m.thresholdOpen() {
			limit = rational.Min(limit, *m.goal.Threshold)
		}
	}
	return nil
}

// settle lets the engines take turns at one limit, with more effort in each round.
func (m *minimizer) settle(ctx context.Context, b *bound, limit rat, missed *missedEstimates) error {
	m.Stats.Limits++
	for _, x := range []*expander{&m.ordered.expander, &m.contested.expander} {
		x.bound, x.limit, x.missed = b, limit, missed
	}
	// The first limit often needs no tracking at all, and the ordered engine is the quickest to find that out.
	impatient := m.Stats.Limits == 1 && m.uses(ContestedEngine)
	useContested := m.contestedFirst || !m.uses(OrderedEngine)
	for effort := 2048 + 8*b.pieces; ; effort = min(2*effort, math.MaxInt/2) {
		var err error
		if useContested {
			m.contested.effort = effort
			err = m.contested.solve(ctx, &m.record)
		} else {
			m.ordered.effort = effort
			err = m.ordered.solve(ctx, &m.record, impatient)
		}
		if !errors.Is(err, errGaveUp) {
			m.contestedFirst = useContested
			return err
		}
		impatient, useContested = false, !useContested && m.uses(ContestedEngine)
	}
}
