// Contests for the scarce agents, among the routes within a limit that rises from one contest to the next.

package search

import (
	"context"
	"math"

	"github.com/handover/handover/rational"
	"github.com/handover/handover/solver/internal/contest"
)

// smallGraph is a size up to which growth is not worth rationing.
const smallGraph = 1 << 12

func (s *search) firstLimit() limit {
	switch {
	case !s.problem.uses(TightLimits) || s.prover != nil:
		return s.widest()
	case s.bounds.thresholdOpen():
		return limit{value: *s.bounds.goal.Threshold}
	}
	return limit{value: s.bounds.lower}
}

// nextLimit goes straight for a proof if the contest has found a schedule, which is then likely to be near the best.
func (s *search) nextLimit(d *distances, improved bool) limit {
	if s.bounds.thresholdOpen() {
		return limit{value: *s.bounds.goal.Threshold}
	}
	if improved || s.prover != nil {
		return s.widest()
	}
	if wider, ok := s.labeling.graph.widerLimit(d, s.labeling.space.Floats); ok {
		return wider
	}
	return s.widest()
}

func (s *search) setLimit(l limit) {
	s.problem.Stats.Limits++
	s.limit, s.pause = &l, max(smallGraph, 2*s.labeling.graph.size())
}

func (s *search) contestLimit() limit { return tighter(*s.limit, s.widest()) }

// growTowardLimit makes do with a tighter limit if reaching this one would more than double the graph.
func (s *search) growTowardLimit(ctx context.Context) error {
	if s.labeling.graph.size() < s.pause {
		return s.growAndTry(ctx, s.contestLimit(), s.pause)
	}
	if part := s.labeling.completePart(s.contestLimit()); s.bounds.lower.Less(part.value) && s.prover == nil {
		s.limit = &part
	} else {
		s.pause *= 2
	}
	return nil
}

// holdContest finds the best schedule within the limit, or proves that there is none, and sets the next limit.
// If the cheapest route fails, it refines the graph instead, and the limit stays.
func (s *search) holdContest(ctx context.Context) error {
	defer timed(&s.problem.Stats.ConflictTime)()
	l, upper := s.contestLimit(), s.bounds.upper
	s.pause = math.MaxInt
	d, err := s.labeling.graph.findDistances(ctx, l)
	if err != nil {
		return err
	}
	best, err := s.cheapestAllowedRoute(ctx, d, l)
	if err != nil || s.bounds.settled() {
		return err
	}
	// Dearer routes take needless detours, and to learn from those would swell the graph.
	if best != nil && !s.kept(best) {
		s.supply.coversMislead = s.supply.coversMislead || len(best.replayed.broken) > 0
		if err := s.learn(ctx, best); err != nil || l.admits(best.promised) {
			return err
		}
	}
	if !s.spaceIsExhausted() {
		s.setLimit(s.nextLimit(d, s.bounds.upper.Less(upper)))
	}
	return nil
}

// cheapestAllowedRoute tries ever cheaper routes that overdraw no group, and returns the last, or nil.
func (s *search) cheapestAllowedRoute(ctx context.Context, d *distances, l limit) (best *trial, err error) {
	if len(d.costs) == 0 {
		s.bounds.ruleOut(l)
		return nil, nil
	}
	out := newLayout(s.labeling.mover, d, l)
	out.contest.Log = s.prover.newLog(d, out)
	c, err := contest.New(ctx, &out.contest)
	if err != nil {
		return nil, err
	}
	defer func() { s.problem.Stats.Conflicts += c.Conflicts() }()
	for upper := s.bounds.upper; ; {
		bound := out.base.Add(c.Lower())
		s.bounds.ruleOut(tighter(l, limit{rational.Min(bound, upper), true}))
		if s.bounds.settled() || !bound.Less(upper) {
			return best, nil
		}
		route, err := c.Step(ctx, upper.Sub(out.base))
		if err != nil {
			return nil, err
		}
		if route == nil {
			continue
		}
		if best, err = s.try(ctx, s.labeling.mover, out.routeOf(route.Arcs), out.base.Add(route.Cost), l); err != nil {
			return nil, err
		}
		upper = rational.Min(best.promised, s.bounds.upper)
	}
}
