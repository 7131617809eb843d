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
		record: record{Outcome{Lower: p.LeastEnergy[p.Graph.Target], Upper: goal.Upper}, goal},
	}
	_ = m.run(ctx) // only the context can end it early, and the outcome shows that
	return m.Outcome
}

type minimizer struct {
	*Problem
	record
	ordered   *ordered
	contested *contested
	// contestedFirst remembers which engine settled the last limit.
	contestedFirst bool
	lastEffort     int
	// timid says that a bold step has failed.
	timid bool
}

// run widens the budget of the backward pass until the optimum lies within it.
// Starting small matters: a loose budget lets every agent go everywhere.
func (m *minimizer) run(ctx context.Context) error {
	dijkstra := network.NewDijkstra(m.Graph)
	floor := m.Lower
	for slack := m.firstSlack(); !m.settled(); slack = slack.Add(slack) {
		budget := rational.Min(floor.Add(slack), m.Upper)
		if m.goal.Decide && m.thresholdOpen() {
			budget = rational.Min(budget, *m.goal.Threshold)
		}
		b, err := newBound(ctx, m.Problem, dijkstra, budget, m.piecesBeforeTolls())
		if errors.Is(err, errGaveUp) {
			if floor, err = m.findTolls(ctx, dijkstra); err != nil {
				return err
			}
			// With tolls, a pass is cheap just as long as its budget is close to the optimum.
			m.raise(floor, false)
			floor, slack = m.Lower, rational.Max(m.Lower.Floor().Div(rational.Int(128)), slack.Div(rational.Int(64)))
			continue
		}
		if err != nil {
			return err
		}
		relaxed, within := b.relaxedOptimum()
		if !within {
			m.raise(budget, true)
			if m.tolls == nil && b.coverage() < 0.3 {
				slack = slack.Add(slack) // far from the source yet, so spare a pass
			}
			continue
		}
		m.raise(relaxed, false)
		if m.settled() {
			break
		}
		if err := m.widen(ctx, b); err != nil {
			return err
		}
	}
	return nil
}

// firstSlack is in the instance's own scale: the cheapest move that costs anything.
func (m *minimizer) firstSlack() rat {
	if !m.uses(TightLimits) {
		return m.Upper
	}
	shortest := m.Graph.Length[0]
	for _, length := range m.Graph.Length {
		shortest = rational.Min(shortest, length)
	}
	slack := m.Upper
	for _, kind := range m.Fleet.Kinds {
		if !kind.Weight.IsZero() {
			slack = rational.Min(slack, kind.Weight.Mul(shortest))
		}
	}
	// Budgets far below the upper bound cost a pass each and rarely hold the optimum.
	for tiny := m.Upper.Div(rational.Int(1 << 20)); slack.Less(tiny); {
		slack = slack.Add(slack)
	}
	return rational.Max(slack, m.Lower.Div(rational.Int(4)))
}

// widen settles ever wider limits, up to the bound's budget. Tight limits keep the search small.
//
// A careful step admits only the few smallest estimates that the last limit cut
// off, twice as many each time. Estimates can crowd just above a limit, so a bold
// step is tried first: a quarter more slack, in multiples of the first step.
// Once a bold step takes too much effort, only careful ones follow.
func (m *minimizer) widen(ctx context.Context, b *bound) error {
	careful, bold := m.Lower, m.Lower
	if !m.uses(TightLimits) {
		careful, bold = b.budget, b.budget
	}
	c := m.contested
	for room := 1; ; room = min(2*room, 1<<12) {
		limit, missed, err := bold, &missedEstimates{room: room}, errGaveUp
		if careful.Less(bold) {
			err = m.settle(ctx, b, bold, missed, boldEffort*m.lastEffort)
			if m.timid = errors.Is(err, errGaveUp); m.timid {
				c.precision = max(c.precision, sameEstimate) // careful steps are finer than bands
			}
		}
		if errors.Is(err, errGaveUp) {
			limit, missed = careful, &missedEstimates{room: room}
			err = m.settle(ctx, b, careful, missed, math.MaxInt)
		}
		if err != nil || m.settled() {
			return err
		}
		if m.raise(limit, true); m.settled() || limit.Equal(b.budget) {
			return nil
		}
		ceiling := b.budget
		if m.thresholdOpen() {
			ceiling = rational.Min(ceiling, *m.goal.Threshold)
		}
		if careful = ceiling; len(missed.smallest) > 0 {
			careful = rational.Min(ceiling, missed.smallest[len(missed.smallest)-1])
		}
		if bold = careful; c.bandWidth.IsZero() {
			c.bandBase, c.bandWidth = limit, careful.Sub(limit)
		} else if !m.timid {
			bands := limit.Sub(c.bandBase).Div(c.bandWidth).Mul(rational.New(5, 4)).Floor().Add(one)
			bold = rational.Min(ceiling, c.bandBase.Add(bands.Mul(c.bandWidth)))
			careful = rational.Min(careful, bold)
		}
	}
}

// boldEffort is how many times the effort of the last limit a bold step may take.
const boldEffort = 8

// settle lets the engines take turns at one limit, with more effort in each round, until that is past the patience.
func (m *minimizer) settle(ctx context.Context, b *bound, limit rat, missed *missedEstimates, patience int) error {
	m.Stats.Limits++
	// The first limit often needs no tracking at all, and the ordered engine is the quickest to find that out.
	impatient := m.Stats.Limits == 1 && m.uses(ContestedEngine)
	// Crowded estimates are what dominance is good at, so a timid search gives it the first try.
	useContested := m.contestedFirst && !m.timid || !m.uses(OrderedEngine)
	effort := 2048 + 8*b.pieces
	if patience < math.MaxInt {
		effort = max(effort, patience)
	}
	for ; ; effort = min(2*effort, math.MaxInt/32) {
		engine, solve := &m.ordered.expander, func() error { return m.ordered.solve(ctx, &m.record, impatient) }
		if useContested {
			engine, solve = &m.contested.expander, func() error { return m.contested.solve(ctx, &m.record) }
		}
		engine.bound, engine.limit, engine.missed, engine.effort = b, limit, missed, effort
		err := solve()
		if !errors.Is(err, errGaveUp) {
			m.contestedFirst, m.lastEffort = useContested, effort-engine.effort
			return err
		}
		if engine.effort < 0 && effort >= patience {
			return err
		}
		impatient, useContested = false, !useContested && m.uses(ContestedEngine)
	}
}
