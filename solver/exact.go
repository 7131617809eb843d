// The exact search, which settles the order of the agents.
//
// Idea: the polynomial algorithms give first schedules, the least energy, and the least time at every node.
// Package internal/search lets agents be cloned for a lower bound, and holds a contest for those that are scarce.
//
// Theorem: a search that ends has an optimal schedule, or one within Options.Within of it; docs/search.md has the proof.
// Bound: exponential at worst, as the problem is NP-hard.
// Applies: every objective and instance, in both handover models.

package solver

import (
	"cmp"
	"context"

	"golang.org/x/sync/errgroup"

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
	p, known, err := t.firstSchedules(t.patient)
	if isStop(err) && known.fastest == nil && known.alone != nil {
		return answer{status: delivery.Feasible, itinerary: known.alone, lowerBound: &rat{}}, nil
	}
	if known.fastest == nil || err != nil && !isStop(err) {
		return answer{}, err
	}
	t.leastTime = &known.fastest.Time
	if t.isLate(known.fastest.Cost) {
		return t.tooLate(known.fastest.Time), nil
	}
	if t.wantsCheapest(known.fastest) {
		if known.cheapest, err = t.cheapestItinerary(ctx); err != nil && !isStop(err) {
			return answer{}, err
		}
	}
	if t.Objective == delivery.Front {
		return t.front(ctx, p, known)
	}
	return t.improve(ctx, p, known)
}

// firstSchedules finds a fastest schedule and the best single agent, on a core each. If it is stopped, it may have either.
func (t *task) firstSchedules(ctx context.Context) (p *search.Problem, known firsts, err error) {
	// Where time comes first, the single agent is of use only if it is as fast as any schedule.
	timeComesFirst := t.Objective == delivery.TimeEnergy || t.Objective == delivery.Front
	var alone solo
	var other errgroup.Group
	other.Go(func() (err error) {
		alone, err = t.bestAlone(ctx, t.isBetter)
		if err == nil && !timeComesFirst && !t.isLate(alone.Cost) {
			known.alone, err = t.replay(ctx, alone.schedule)
		}
		return err
	})
	p, known.fastest, err = t.searchProblem(ctx)
	err = cmp.Or(err, other.Wait())
	if err == nil && timeComesFirst && alone.Time.Equal(known.fastest.Time) {
		known.alone, err = t.replay(ctx, alone.schedule)
	}
	return p, known, err
}

// searchProblem restates the instance for the search. It finds a fastest schedule on the way.
func (t *task) searchProblem(ctx context.Context) (p *search.Problem, fastest *delivery.Itinerary, err error) {
	caster := &rayCaster{task: t}
	if err := caster.findArrivals(ctx, t.fleet()); err != nil {
		return nil, nil, err
	}
	stages, err := caster.earliest(ctx)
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
	fastest, err = t.replay(ctx, stages[t.in.Target].relay.schedule(t.in.Target))
	return p, fastest, err
}

// wantsCheapest reports whether the objective has a use for a schedule of least energy, at its price.
func (t *task) wantsCheapest(fastest *delivery.Itinerary) bool {
	if t.Objective == delivery.TimeEnergy || t.Objective == delivery.Deadline && t.Deadline.Equal(fastest.Time) {
		return false
	}
	return t.Objective == delivery.Front || len(t.fleet().Kinds)*t.graph.Nodes() <= frugalWork || len(t.weightless()) > 0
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
func (t *task) improve(ctx context.Context, p *search.Problem, known firsts) (found answer, err error) {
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
	lower, upper := shown(outcome.Lower), shown(outcome.Upper)
	found = answer{status: delivery.Optimal, itinerary: first}
	if outcome.Schedule != nil {
		found.itinerary, err = t.replay(t.patient, outcome.Schedule)
	}
	switch {
	case isStop(err): // no schedule is returned that the evaluator has not seen
		return answer{status: delivery.Feasible, itinerary: first, lowerBound: &lower, strict: outcome.Strict}, nil
	case err != nil:
		return answer{}, err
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
	return found, nil
}

// front finds the fastest end, and then the rest. If it is stopped, its lower
// bound is the least energy, which holds for the parts that it lacks too.
func (t *task) front(ctx context.Context, p *search.Problem, known firsts) (found answer, err error) {
	if found, err = t.improve(ctx, p, known); err != nil {
		return answer{}, err
	}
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
