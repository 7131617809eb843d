package search

import (
	"context"
	"math"

	"github.com/handover/handover/solver/internal/relax"
)

// Minimize looks for a schedule that beats the goal's. When the context ends it returns what it has proved.
func Minimize(ctx context.Context, p *Problem, o Objective, goal Goal) Outcome {
	p, units := p.inUnits()
	s := newSearch(p, units.objectiveIn(o), units.goalIn(goal))
	if s.run(ctx) != nil {
		s.dive(ctx)
	}
	b := s.bounds
	return units.outcomeOut(Outcome{Schedule: b.schedule, Lower: b.lower, Upper: b.upper, Strict: b.strict, Enough: b.enough, search: s, units: units})
}

// search closes the gap between its bounds.
type search struct {
	problem   *Problem
	objective *Objective
	bounds    *bounds
	supply    *supply

	// spaces makes ever wider spaces. The labeling belongs to the current one, and is nil at first.
	spaces   *relax.Builder
	labeling *labeling
	beams    beams
	rebates  rebates

	// limit is that of the next contest, or nil before the first. Growing toward it pauses at the size pause.
	limit *limit
	pause int
	// overdrawn lists the groups of which the cheapest route with clones needs too many.
	overdrawn []int32

	// curves, if not nil, collects the trade-off of every route that needs no clone.
	curves *frontier
	// prover is nil unless a certificate is being written.
	prover *prover
}

func newSearch(p *Problem, o Objective, goal Goal) *search {
	return &search{problem: p, objective: &o, bounds: newBounds(goal, &o), supply: newSupply(p)}
}

// run is the strategy. Each turn does the first thing that is due.
func (s *search) run(ctx context.Context) (err error) {
	for err == nil && !s.bounds.settled() {
		switch {
		case s.labeling == nil || s.spaceIsExhausted():
			err = s.widenSpace(ctx)
		case s.isDue(s.rebates.nextAt):
			err = s.growRebated(ctx)
		case s.isDue(s.beams.nextAt):
			err = s.beam(ctx)
		case !s.labeling.completeWithin(s.belowStarts()):
			// Find the cheapest route with clones. Most instances need no more.
			err = s.growAndTry(ctx, s.belowStarts(), s.nextPause())
		case s.shouldTrack():
			s.supply.tracker.track(s.problem.Fleet, s.overdrawn)
			s.startLabeling(s.labeling.space)
		case s.limit == nil:
			s.setLimit(s.firstLimit())
		case !s.labeling.completeWithin(s.contestLimit()):
			err = s.growTowardLimit(ctx)
		default:
			err = s.holdContest(ctx)
		}
	}
	return err
}

// widest admits every cost that is of interest in the current space.
func (s *search) widest() limit { return s.bounds.widestBelow(s.labeling.space.Horizon) }

// spaceIsExhausted reports whether every cost below the horizon is ruled out.
func (s *search) spaceIsExhausted() bool {
	widest := s.widest()
	tiesLeft := !s.bounds.strict && widest.admits(s.bounds.lower)
	return !s.bounds.lower.Less(widest.value) && !tiesLeft
}

// widenSpace goes on to a space with a higher horizon. Schedules that turn up on the way may settle the search.
func (s *search) widenSpace(ctx context.Context) error {
	defer timed(&s.problem.Stats.BoundTime)()
	s.labeling, s.rebates.labeling, s.supply.ranking = nil, nil, nil // so that their memory is free for the next
	if s.spaces == nil {
		s.spaces = relax.NewBuilder(s.problem.relaxed(s.objective))
	}
	space, err := s.spaces.Next(ctx, s.bounds.widestBelow(nil).value, s.offerRelay)
	if err == nil {
		err = s.supply.moveTo(ctx, space)
	}
	if err == nil {
		s.planLookAhead(space)
		s.startLabeling(space)
	}
	return err
}

// planLookAhead plans the beams and rebates of a space. There are none where there is
// no time to spare: the fastest schedule is then a good start already.
func (s *search) planLookAhead(space *relax.Space) {
	s.beams, s.rebates = beams{firstWidth, math.MaxInt}, rebates{nextAt: math.MaxInt}
	if s.curves != nil || s.prover != nil || s.objective.Deadline.Equal(s.objective.From) {
		return
	}
	s.beams, s.rebates = s.newBeams(), s.newRebates(space)
}

func (s *search) startLabeling(space *relax.Space) {
	s.labeling = newLabeling(s.problem, s.objective, space, s.supply, s.bounds.widestBelow(space.Horizon))
	s.limit, s.overdrawn = nil, nil
	s.rebates.labeling = nil // it lacks the moves of groups that have been told apart since it began
	s.raiseLowerBound()
}

// belowStarts admits the costs of interest that no known route has, even with clones.
func (s *search) belowStarts() limit { return s.labeling.belowStarts(s.widest()) }

// isDue reports whether the beam or rebate that was planned for this size is the next, and the graph has grown that far.
func (s *search) isDue(size int) bool {
	return size <= s.labeling.graph.size() && size == s.nextPause()
}

// nextPause is the size for which the next beam or rebate is planned. Neither is of use once the graph has a start.
func (s *search) nextPause() int {
	if s.labeling.graph.cheapestStart() != none {
		return math.MaxInt
	}
	return min(s.beams.nextAt, s.rebates.nextAt)
}

// raiseLowerBound rules out the costs for which the graph is complete, and has no route.
func (s *search) raiseLowerBound() { s.bounds.ruleOut(s.labeling.completePart(s.belowStarts())) }

// growAndTry grows the graph, and tries the route of a new cheapest start.
func (s *search) growAndTry(ctx context.Context, l limit, size int) error {
	graph := s.labeling.graph
	before := graph.cheapestStart()
	err := s.labeling.grow(ctx, l, size)
	s.raiseLowerBound()
	start := graph.cheapestStart()
	if err != nil || start == before || !s.problem.uses(TreeRoutes) {
		return err
	}
	t, err := s.try(ctx, s.labeling.mover, graph.treeRoute(start), graph.costOf(start), l)
	if err != nil || s.kept(t) {
		return err
	}
	s.overdrawn = t.shortage.overdrawn
	return s.learn(ctx, t)
}

// shouldTrack reports whether to start again, with labels that count the few groups at fault.
func (s *search) shouldTrack() bool {
	return s.supply.coversMislead && s.prover == nil && s.problem.uses(Tracking) && s.supply.tracker.canTrack(s.problem.Fleet, s.overdrawn)
}
