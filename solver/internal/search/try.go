package search

import (
	"context"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/rational"
)

// try replays a route, and reports whether it kept its promise. If not, the graph learns why.
func (s *search) try(ctx context.Context, route []hop, promised rat, l limit) (kept bool, err error) {
	r := s.replay(route, rational.Max(promised, l.value))
	var schedule delivery.Schedule
	var shallow []int32
	if r.delivered {
		if s.curves == nil { // on a curve, every carrier may have something to carry
			r.dropNeedless(delivery.AtNode(int(s.Graph.Target)))
		}
		schedule, shallow = s.staff(r.stints)
	}
	if schedule != nil {
		s.accept(route, schedule, r.cost)
	}
	switch {
	case !promised.Less(s.Upper):
		return true, nil
	case len(r.broken) > 0:
		s.learnFrom(route, &r)
	case schedule != nil:
		s.pinLooseCovers(route) // the route arrives just at an open deadline
	}
	return false, s.deepen(ctx, shallow)
}

func (s *search) accept(route []hop, schedule delivery.Schedule, cost rat) {
	if s.curves != nil {
		curve := s.curve(route)
		s.curves.add(curve...)
		var inTime bool
		if cost, inTime = s.leastOn(curve); !inTime {
			return
		}
	}
	s.offer(schedule, cost)
	s.ceiling = s.space.Floats.Ceiling(s.widest().value)
}
