// The exact search, which branches over the order of the agents.
//
// Idea: the polynomial algorithms give first schedules, the least energy, and
// the least time at every node. Package internal/search closes the gap.
//
// Theorem: no limit on the cost that the search exhausts has a schedule within it; docs/search.md has the proof.
// Bound: exponential at worst, as the problem is NP-hard.
// Applies: every objective and instance, in both handover models.

package solver

import (
	"context"
	"time"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/solver/internal/piece"
	"github.com/handover/handover/solver/internal/search"
)

const (
	// frugalWork is the most kinds times nodes at which the least energy is worth its price as a bound.
	frugalWork = 4_000_000
	// fewVelocities is the most at which so few carriers are idle that the rays are not worth their memory.
	fewVelocities = 8
	// grace is how long a stopped solve may still work for a first schedule. It leaves half of the promised second to spare.
	grace = 500 * time.Millisecond
)

// firsts are the schedules that the polynomial algorithms give. All but the fastest may be nil.
type firsts struct{ fastest, cheapest, alone *delivery.Itinerary }

func (t *task) exact(ctx context.Context) (answer, error) {
	switch t.Objective {
	case delivery.Time:
		return t.fast(ctx)
	case delivery.Energy:
		return t.frugal(ctx)
	case delivery.EnergyTime:
		return t.energyTime(ctx)
	default:
	}
	p, fastest, err := t.searchProblem(ctx)
	if err != nil {
		return answer{}, err
	}
	known := firsts{fastest: fastest}
	t.leastTime = &known.fastest.Time
	if t.Objective == delivery.Deadline && t.Deadline.Less(known.fastest.Time) {
		return t.tooLate(known.fastest.Time), nil
	}
	if err := t.cheaperFirsts(ctx, &known); err != nil {
		return answer{}, err
	}
	if t.Objective == delivery.Front {
		return t.front(ctx, p, known)
	}
	return t.improve(ctx, p, known), nil
}

// searchProblem restates the instance for the search. It finds a fastest schedule on the way.
func (t *task) searchProblem(ctx context.Context) (p *search.Problem, fastest *delivery.Itinerary, err error) {
	patient, cancel := withGrace(ctx)
	defer cancel()
	caster := &rayCaster{task: t}
	if err := caster.findArrivals(patient, t.fleet()); err != nil {
		return nil, nil, err
	}
	stages, err := caster.earliest(patient)
	if err != nil {
		return nil, nil, err
	}
	p = &search.Problem{Graph: t.graph, Fleet: t.fleet(), AtNodes: t.atNodes(), Earliest: make([]rat, len(stages)), Off: t.off, Stats: &t.work}
	for node := range stages {
		p.Earliest[node] = stages[node].Time
	}
	if earliest := p.Earliest; t.fleet().Velocities() > fewVelocities || t.off&search.Rationing != 0 {
		p.Rays = func(arc int32) []piece.Linear { return caster.raysOn(arc, earliest[t.graph.Tail(arc)]) }
	}
	fastest, err = t.replay(stages[t.in.Target].relay.schedule(t.in.Target))
	return p, fastest, err
}

// cheaperFirsts adds the schedules that the objective has a use for, as far as time allows.
func (t *task) cheaperFirsts(ctx context.Context, known *firsts) (err error) {
	if known.alone, err = t.bestAloneInTime(known.fastest); err != nil {
		return err
	}
	if t.Objective == delivery.TimeEnergy || t.Objective == delivery.Deadline && t.Deadline.Equal(known.fastest.Time) {
		return nil
	}
	affordable := len(t.fleet().Kinds)*t.graph.Nodes() <= frugalWork || len(t.weightless()) > 0
	if !affordable && t.Objective != delivery.Front {
		return nil
	}
	known.cheapest, err = t.cheapestItinerary(ctx)
	if isStop(err) {
		return nil
	}
	return err
}

// bestAloneInTime returns the best schedule of one agent, or nil if none is in time.
func (t *task) bestAloneInTime(fastest *delivery.Itinerary) (*delivery.Itinerary, error) {
	score, deadline := energyOf, &fastest.Time
	switch t.Objective {
	case delivery.Combined:
		score, deadline = t.combinedValue, nil
	case delivery.Deadline:
		deadline = &t.Deadline
	default:
	}
	alone, _ := t.bestAlone(score, deadline)
	if alone == nil {
		return nil, nil
	}
	return t.replay(alone)
}

// withGrace returns a context that outlasts ctx a little, so that even a solve
// that is stopped at once has a schedule to show.
func withGrace(ctx context.Context) (context.Context, context.CancelFunc) {
	patient, cancel := context.WithCancel(context.WithoutCancel(ctx))
	stop := context.AfterFunc(ctx, func() { time.AfterFunc(grace, cancel) })
	return patient, func() {
		stop()
		cancel()
	}
}

// objective restates the task for the search, and picks the best of the first schedules.
func (t *task) objective(known firsts) (o search.Objective, first *delivery.Itinerary) {
	o.From, o.Deadline = known.fastest.Time, known.fastest.Time
	switch t.Objective {
	case delivery.Deadline:
		o.Deadline = t.Deadline
	case delivery.Combined:
		o.Price = t.Epsilon.Div(rational.Int(1).Sub(t.Epsilon))
	default:
	}
	first = known.fastest
	for _, rival := range []*delivery.Itinerary{known.cheapest, known.alone} {
		inTime := rival != nil && (t.Objective == delivery.Combined || !o.Deadline.Less(rival.Time))
		if inTime && o.Cost(rival.Cost).Less(o.Cost(first.Cost)) {
			first = rival
		}
	}
	if t.Objective == delivery.Combined {
		// Any later, the time alone would cost more than the first schedule.
		o.Deadline = o.From.Add(o.Cost(first.Cost).Div(o.Price))
	}
	// Nothing after the cheapest schedule is of use. The checker of a certificate does not know that.
	if known.cheapest != nil && t.Certificate == nil {
		o.Deadline = rational.Min(o.Deadline, known.cheapest.Time)
	}
	return o, first
}

// scoreOf turns a cost of the search into the energy, or the value of the combined objective.
func (t *task) scoreOf(cost, leastTime rat) rat {
	if t.Objective != delivery.Combined {
		return cost
	}
	return delivery.Cost{Time: leastTime, Energy: cost}.Combined(t.Epsilon)
}

// costOf is the inverse of scoreOf.
func (t *task) costOf(score, leastTime rat) rat {
	if t.Objective != delivery.Combined {
		return score
	}
	return score.Sub(t.Epsilon.Mul(leastTime)).Div(rational.Int(1).Sub(t.Epsilon))
}

// improve runs the search from the best of the first schedules.
func (t *task) improve(ctx context.Context, p *search.Problem, known firsts) answer {
	o, first := t.objective(known)
	shown := func(cost rat) rat { return t.scoreOf(cost, o.From) }
	goal := search.Goal{Upper: o.Cost(first.Cost), Decide: t.Decide}
	if !t.provesThreshold() {
		goal.Within = t.Within
	}
	if known.cheapest != nil {
		goal.Lower = known.cheapest.Energy
	}
	if t.Threshold != nil {
		goal.Threshold = new(t.costOf(*t.Threshold, o.From))
	}
	if t.Progress != nil {
		goal.Progress = func(lower, upper rat) { t.Progress(shown(lower), shown(upper)) }
	}
	outcome := search.Minimize(ctx, p, o, goal)
	if t.Certificate != nil {
		t.searched = &searched{o, goal.Lower, outcome}
	}
	found := answer{status: delivery.Optimal, schedule: outcome.Schedule}
	if found.schedule == nil {
		found.itinerary = first
	}
	switch lower, upper := shown(outcome.Lower), shown(outcome.Upper); {
	case lower.Less(upper) && !outcome.Lower.Less(outcome.Enough):
		if t.Certificate != nil { // a higher bound may rest on a graph that is gone
			lower = shown(rational.Max(outcome.Enough, goal.Lower))
		}
		found.status, found.lowerBound = delivery.Approximate, &lower
	case lower.Less(upper):
		found.status, found.lowerBound, found.strict = delivery.Feasible, &lower, outcome.Strict
	case t.Objective == delivery.Combined:
		found.value = &upper
	case t.Objective == delivery.Deadline:
		found.energy = &upper
	default:
		found.time, found.energy = &o.From, &upper
	}
	return found
}

// front finds the fastest end, and then the rest. If it is stopped, its lower
// bound is the least energy, which holds for the parts that it lacks too.
func (t *task) front(ctx context.Context, p *search.Problem, known firsts) (found answer, err error) {
	found = t.improve(ctx, p, known)
	if found.status == delivery.Optimal && known.cheapest != nil {
		cheapest := known.cheapest
		if t.frugalObstacle() != nil {
			cheapest, _, err = t.fastestOfTheCheapest(ctx, p, known.fastest, cheapest)
		}
		if err == nil {
			found.front, err = search.Front(ctx, p, delivery.Cost{Time: *found.time, Energy: *found.energy}, cheapest.Cost)
		}
		if !isStop(err) {
			return found, err
		}
	}
	found.status, found.lowerBound, found.strict = delivery.Feasible, &rat{}, false
	if known.cheapest != nil {
		found.lowerBound = &known.cheapest.Energy
	}
	return found, nil
}
