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
	replayed
	staffed bool
	shortage
}

// try replays a route, and offers its schedule if it has one.
func (s *search) try(route []hop, promised rat, l limit) *trial {
	t := &trial{route: route, promised: promised, replayed: s.replay(route, rational.Max(promised, l.value))}
	if !t.delivered {
		return t
	}
	if s.curves == nil { // on a curve, every carrier may have something to carry
		t.dropNeedless(delivery.AtNode(int(s.Graph.Target)))
	}
	var schedule delivery.Schedule
	schedule, t.shortage = s.staff(t.legs)
	t.staffed = schedule != nil
	if t.staffed {
		s.accept(route, schedule, t.cost)
	}
	return t
}

// kept reports whether a schedule is known that is as cheap as the route promised.
func (s *search) kept(t *trial) bool { return !t.promised.Less(s.Upper) }

// learn refines the graph, so that a route cannot fail in the same way again.
func (s *search) learn(ctx context.Context, t *trial) error {
	switch {
	case len(t.broken) > 0:
		s.learnFrom(t.route, &t.replayed)
		return nil
	case t.staffed:
		s.pinLooseCovers(t.route) // the route arrives just at an open deadline
	}
	return s.deepen(ctx, t.shallow)
}

func (s *search) accept(route []hop, schedule delivery.Schedule, cost rat) {
	if s.curves != nil {
		curve := s.curve(route)
		s.curves.add(curve...)
		var inTime bool
		cost, inTime = s.leastOn(curve)
		if !inTime {
			return
		}
	}
	s.offer(schedule, cost)
	s.ceiling = s.space.Floats.Ceiling(s.widest().value)
}
