// The exact search, which branches over the order of the agents.
//
// Idea: the polynomial algorithms give a first schedule, and the least time and
// energy at every node. Package internal/search closes the gap between them.
//
// Bound: exponential at worst, as the problem is NP-hard.
// Applies: every objective and instance, in both handover models.

package solver

import (
	"context"
	"time"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/solver/internal/network"
	"github.com/handover/handover/solver/internal/search"
)

// frugalWork is the most kinds times nodes at which the least-energy bound is worth its price.
const frugalWork = 4_000_000

func (t *task) exact(ctx context.Context) (answer, error) {
	// For these the first schedule already meets the bound.
	switch t.Objective {
	case delivery.Time:
		return t.fast(ctx)
	case delivery.Energy, delivery.EnergyTime:
		return t.frugal(ctx)
	default:
	}
	p := &search.Problem{Graph: t.graph, Fleet: network.NewFleet(t.in, t.agents), AtNodes: t.atNodes(), Off: t.off, Stats: &t.work}
	firsts, err := t.polynomialBounds(ctx, p)
	if err != nil {
		return answer{}, err
	}
	least := p.Earliest[t.in.Target]
	switch t.Objective {
	case delivery.Combined:
		p.Price = t.Epsilon.Div(rational.Int(1).Sub(t.Epsilon))
	case delivery.Deadline:
		if p.Deadline = t.Deadline; t.Deadline.Less(least) {
			return t.tooLate(least), nil
		}
	default:
		p.Deadline = least
	}
	found := t.improve(ctx, p, firsts)
	if t.Objective == delivery.Front && found.status == delivery.Optimal {
		p.Deadline = firsts[1].Time
		if found.front, err = search.Front(ctx, p, delivery.Cost{Time: least, Energy: *found.energy}); err != nil {
			found.status, found.lowerBound = delivery.Feasible, &firsts[1].Energy
		}
	}
	return found, nil
}

// polynomialBounds fills in the problem's bounds, and returns first schedules:
// a fastest, then a cheapest if that was worked out, and then any others.
func (t *task) polynomialBounds(ctx context.Context, p *search.Problem) (firsts []*delivery.Itinerary, err error) {
	patient, cancel := withGrace(ctx)
	defer cancel()
	earliest, err := t.earliest(patient, t.agents)
	if err != nil {
		return nil, err
	}
	schedules := []delivery.Schedule{earliest[t.in.Target].relay.schedule(t.in.Target)}
	p.Earliest, p.LeastEnergy = make([]rat, len(earliest)), make([]rat, len(earliest))
	for node := range earliest {
		p.Earliest[node] = earliest[node].Time
	}
	if len(p.Fleet.Kinds)*len(earliest) <= frugalWork || t.Objective == delivery.Front || len(t.weightless()) > 0 {
		// If time runs out here, the fastest schedule is still worth returning.
		if cheapest, err := t.cheapest(ctx); err == nil {
			schedules = append(schedules, cheapest[t.in.Target].relay.schedule(t.in.Target))
			for node := range cheapest {
				p.LeastEnergy[node] = cheapest[node].Energy
			}
		} else if t.Objective == delivery.Front {
			return nil, err
		}
	}
	if t.Objective == delivery.Combined {
		alone, _ := t.bestAlone(t.combinedRate)
		schedules = append(schedules, alone)
	}
	for _, schedule := range schedules {
		itinerary, err := t.replay(schedule)
		if err != nil {
			return nil, err
		}
		firsts = append(firsts, itinerary)
	}
	return firsts, nil
}

// withGrace returns a context that outlasts ctx a little, so that even a solve
// that is stopped at once has a schedule to show.
func withGrace(ctx context.Context) (context.Context, context.CancelFunc) {
	patient, cancel := context.WithCancel(context.WithoutCancel(ctx))
	stop := context.AfterFunc(ctx, func() { time.AfterFunc(time.Second, cancel) })
	return patient, func() {
		stop()
		cancel()
	}
}

// improve runs the search from the best of the first schedules.
func (t *task) improve(ctx context.Context, p *search.Problem, firsts []*delivery.Itinerary) answer {
	first := firsts[0]
	for _, rival := range firsts {
		inTime := t.Objective == delivery.Combined || !p.Deadline.Less(rival.Time)
		if inTime && p.Cost(rival.Cost).Less(p.Cost(first.Cost)) {
			first = rival
		}
	}
	// The objective is base + scale·cost.
	base, scale := rat{}, rational.Int(1)
	if t.Objective == delivery.Combined {
		base, scale = t.Epsilon.Mul(p.Earliest[t.in.Target]), scale.Sub(t.Epsilon)
	}
	objective := func(cost rat) rat { return base.Add(scale.Mul(cost)) }
	goal := search.Goal{Upper: p.Cost(first.Cost), Decide: t.Decide}
	if t.Threshold != nil {
		cost := t.Threshold.Sub(base).Div(scale)
		goal.Threshold = &cost
	}
	if t.Progress != nil {
		goal.Progress = func(lower, upper rat) { t.Progress(objective(lower), objective(upper)) }
	}
	outcome := search.Minimize(ctx, p, goal)
	found := answer{status: delivery.Optimal, schedule: outcome.Schedule}
	if found.schedule == nil {
		found.schedule = first.Schedule()
	}
	switch lower, upper := objective(outcome.Lower), objective(outcome.Upper); {
	case lower.Less(upper):
		found.status, found.lowerBound, found.strict = delivery.Feasible, &lower, outcome.Strict
	case t.Objective == delivery.Combined:
		found.value = &upper
	case t.Objective == delivery.Deadline:
		found.energy = &upper
	default:
		found.time, found.energy = &p.Earliest[t.in.Target], &upper
	}
	return found
}
