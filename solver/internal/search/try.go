package search

import (
	"context"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/rational"
)

// trial is a route, and what came of it.
type trial struct {
	route    []hop
	promised rat
	replayed replayed
	staffed  bool
	shortage shortage
}

// try replays a route of the mover's graph, and offers its schedule if it has one.
func (s *search) try(ctx context.Context, mv *mover, route []hop, promised rat, l limit) (t *trial, err error) {
	t = &trial{route: route, promised: promised}
	t.replayed, err = mv.replay(ctx, route, rational.Max(promised, l.value))
	if !t.replayed.delivered {
		return t, err
	}
	if s.curves == nil { // on a curve, every carrier may have something to carry
		t.replayed.dropNeedless(delivery.AtNode(int(s.problem.Graph.Target)))
	}
	var schedule delivery.Schedule
	schedule, t.shortage = s.problem.staff(t.replayed.legs)
	t.staffed = schedule != nil
	switch {
	case t.staffed && s.curves != nil:
		s.offerCurve(schedule, mv.curve(route))
	case t.staffed:
		s.offer(schedule, t.replayed.cost)
	}
	return t, nil
}

// kept reports whether a schedule is known that is as cheap as the route promised.
func (s *search) kept(t *trial) bool { return !t.promised.Less(s.bounds.upper) }

// learn refines the graph, so that a route cannot fail in the same way again.
func (s *search) learn(ctx context.Context, t *trial) error {
	switch {
	case len(t.replayed.broken) > 0:
		s.labeling.learnFrom(t.route, &t.replayed)
		return nil
	case t.staffed:
		s.labeling.pinLooseCovers(t.route) // the route arrives just at an open deadline
	}
	return s.labeling.deepen(ctx, t.shortage.shallow)
}

func (s *search) offer(schedule delivery.Schedule, cost rat) {
	s.bounds.offer(schedule, cost)
	if s.labeling != nil && !s.bounds.settled() { // a settled search keeps its ceiling for the certificate
		s.labeling.queue.ceiling = s.labeling.space.Floats.Ceiling(s.widest().value)
	}
}

func (s *search) offerCurve(schedule delivery.Schedule, curve frontier) {
	s.curves.add(curve...)
	if cost, inTime := s.objective.leastOn(curve); inTime {
		s.offer(schedule, cost)
	}
}

// offerRelay takes a schedule that the relaxation has come upon. It returns the highest cost that is still of interest.
func (s *search) offerRelay(schedule delivery.Schedule, totals delivery.Cost) rat {
	switch {
	case s.curves != nil:
		s.offerCurve(schedule, frontier{pointAt(totals)})
	case !s.objective.Deadline.Less(totals.Time):
		s.offer(schedule, s.objective.Cost(totals))
	}
	return s.bounds.widestBelow(nil).value
}
