package search

import (
	"context"
	"math"

	"github.com/handover/handover/rational"
	"github.com/handover/handover/solver/internal/contest"
	"github.com/handover/handover/solver/internal/relax"
)

// fewKinds is the most kinds for which it is cheaper to let all go everywhere than to try budgets.
const fewKinds = 8

// budgetGrowth trades the number of spaces against how far the last one overshoots.
var budgetGrowth = rational.Int(4)

// Minimize looks for a schedule that beats the goal's. When the context ends it returns what it has proved.
func Minimize(ctx context.Context, p *Problem, o Objective, goal Goal) Outcome {
	p, units := p.inUnits()
	goal = units.goalIn(goal)
	r := &record{Outcome: Outcome{Lower: goal.Lower, Upper: goal.Upper}, goal: goal}
	minimize(ctx, p, units.objectiveIn(o), r)
	r.units = units
	return units.outcomeOut(r.Outcome)
}

// minimize searches in spaces of rising budgets, until the best schedule is within the horizon of one.
func minimize(ctx context.Context, p *Problem, o Objective, r *record) {
	builder, known := relax.NewBuilder(p.relaxed(&o)), p.newScarcity()
	budget := r.Upper
	if len(p.Fleet.Kinds) > fewKinds && p.uses(Budgets) {
		budget = rat{}
	}
	for !r.settled() {
		r.last = nil // so that its memory is free for the next
		field, err := newField(ctx, p, builder, known, budget, r.Upper)
		if err != nil {
			return
		}
		r.last = field.search(&o, r)
		if r.last.run(ctx) != nil {
			r.last.dive(ctx)
			return
		}
		if field.space.Horizon == nil {
			return
		}
		budget = rational.Min(r.Upper, field.space.Horizon.Mul(budgetGrowth))
	}
}

// search closes the gap between the bounds of a record, as far as the horizon of one space.
type search struct {
	*graph
	*record
	// overdrawn lists the groups of which the cheapest route with clones needs too many.
	overdrawn []int32
	// prover is nil unless a certificate is being written.
	prover *prover
}

// run is the strategy. It finds the cheapest route with clones. If that needs a
// clone, it holds contests within rising limits until the best schedule is within
// one, or else starts again with labels that count the few groups at fault.
func (s *search) run(ctx context.Context) error {
	for {
		if err := s.relax(ctx); err != nil {
			return err
		}
		if err := s.holdContests(ctx); err != nil || !s.unfinished() {
			return err
		}
		s.track(s.overdrawn)
		s.graph, s.overdrawn = newGraph(s.field, s.Objective, s.widest()), nil
	}
}

func (s *search) shouldTrack() bool {
	return s.prover == nil && s.tracker.wanted && s.canTrack(s.overdrawn)
}

func (s *search) holdContests(ctx context.Context) (err error) {
	for l := s.firstLimit(); s.unfinished() && !s.shouldTrack(); {
		if l, err = s.growTowards(ctx, l); err != nil {
			return err
		}
		if l, err = s.settleLimit(ctx, l); err != nil {
			return err
		}
	}
	return nil
}

// widest admits every cost that is of interest in this space.
func (s *search) widest() limit { return s.widestBelow(s.space.Horizon) }

func (s *search) unfinished() bool {
	return !s.settled() && s.Lower.Less(s.widest().value) || s.tiesLeft()
}

// tiesLeft reports whether only schedules that meet the threshold exactly remain to be ruled out.
func (s *search) tiesLeft() bool { return !s.settled() && !s.Strict && s.widest().admits(s.Lower) }

// relax grows the graph until no route with clones is cheaper than its cheapest.
func (s *search) relax(ctx context.Context) error {
	for !s.settled() && !s.completeWithin(s.belowStarts()) {
		if err := s.growAndTry(ctx, s.belowStarts(), math.MaxInt); err != nil {
			return err
		}
	}
	s.ruleOut(s.completePart(s.belowStarts()))
	return nil
}

// belowStarts admits the costs of interest that no known route has, even with clones.
func (s *search) belowStarts() limit {
	if start := s.cheapestStart(); start != none {
		return tighter(s.widest(), limit{s.labels.At(start).Cheap.Cost, true})
	}
	return s.widest()
}

// growAndTry grows the graph, and tries the route of a new cheapest start. Most instances need no more.
func (s *search) growAndTry(ctx context.Context, l limit, size int) error {
	start := s.cheapestStart()
	err := s.grow(ctx, l, size)
	s.ruleOut(s.completePart(s.belowStarts()))
	if err != nil || s.cheapestStart() == start || !s.uses(TreeRoutes) {
		return err
	}
	start = s.cheapestStart()
	if t := s.try(s.treeRoute(start), s.labels.At(start).Cheap.Cost, l); !s.kept(t) {
		s.overdrawn = t.overdrawn
		return s.learn(ctx, t)
	}
	return nil
}

func (s *search) firstLimit() limit {
	switch {
	case !s.uses(TightLimits):
		return s.widest()
	case s.thresholdOpen():
		return limit{value: *s.goal.Threshold}
	}
	return limit{value: s.Lower}
}

// smallGraph is a size up to which growth is not worth rationing.
const smallGraph = 1 << 12

// growTowards returns the limit, or a tighter one if reaching it would more than double the graph.
func (s *search) growTowards(ctx context.Context, l limit) (limit, error) {
	for size := max(smallGraph, 2*s.size()); ; {
		l = tighter(l, s.widest())
		part := s.completePart(l)
		if s.completeWithin(l) || s.size() >= size && s.Lower.Less(part.value) {
			return part, nil
		}
		if s.size() >= size {
			size *= 2
		}
		if err := s.growAndTry(ctx, l, size); err != nil {
			return l, err
		}
	}
}

// settleLimit finds the best schedule within the limit, or proves that there is none. It returns the next limit.
func (s *search) settleLimit(ctx context.Context, l limit) (next limit, err error) {
	s.Stats.Limits++
	for s.unfinished() && !s.shouldTrack() {
		l = tighter(l, s.widest())
		if !s.completeWithin(l) {
			if err := s.growAndTry(ctx, l, math.MaxInt); err != nil {
				return l, err
			}
			continue
		}
		d, err := s.findDistances(ctx, l)
		if err != nil {
			return l, err
		}
		upper := s.Upper
		if done, err := s.holdContest(ctx, d, l); err != nil || done {
			return s.nextLimit(d, l, s.Upper.Less(upper)), err
		}
	}
	return l, nil
}

// nextLimit goes straight for a proof if the contest has found a schedule, which is then likely to be near the best.
func (s *search) nextLimit(d *distances, l limit, improved bool) limit {
	if !s.unfinished() {
		return l
	}
	if s.thresholdOpen() {
		return limit{value: *s.goal.Threshold}
	}
	if improved {
		return s.widest()
	}
	if wider, ok := s.widerLimit(d); ok {
		return wider
	}
	return s.widest()
}

// holdContest tries ever cheaper routes of the part of the graph within the
// limit. It is not done if the cheapest fails, since that changes the graph.
func (s *search) holdContest(ctx context.Context, d *distances, l limit) (done bool, err error) {
	defer timed(&s.Stats.ConflictTime)()
	if len(d.costs) == 0 {
		s.ruleOut(l)
		return true, nil
	}
	out := s.layOut(d, l)
	out.Log = s.prover.newLog(d, out)
	c, err := contest.New(ctx, &out.Graph)
	if err != nil {
		return false, err
	}
	defer func() { s.Stats.Conflicts += c.Conflicts() }()
	var best *trial
	for upper := s.Upper; ; {
		bound := out.base.Add(c.Lower())
		s.ruleOut(tighter(l, limit{rational.Min(bound, upper), true}))
		if s.settled() || !bound.Less(upper) {
			break
		}
		route, err := c.Step(ctx, upper.Sub(out.base))
		if err != nil {
			return false, err
		}
		if route != nil {
			best = s.try(s.routeOf(out, route.Arcs), out.base.Add(route.Cost), l)
			upper = rational.Min(best.promised, s.Upper)
		}
	}
	// Dearer routes take needless detours, and to learn from those would swell the graph.
	if best == nil || s.settled() || s.kept(best) {
		return true, nil
	}
	s.tracker.wanted = s.tracker.wanted || len(best.broken) > 0
	return !l.admits(best.promised), s.learn(ctx, best)
}
