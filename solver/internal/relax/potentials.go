package relax

import (
	"context"

	"github.com/handover/handover/internal/pqueue"
)

// spreader is Dijkstra's algorithm for the potentials of one price on time. The
// potential of a state is a lower bound on the energy, plus the price times the
// time, that brings the package there. Agents are cloned, and within an edge
// nobody waits, so that a handover there gains nothing over one at an end.
//
// Waiting counts on nodes. A package that is in a presence no sooner than time t
// has, for any lower price μ, at least the potential for μ plus (price − μ)·t.
type spreader struct {
	*Space
	price float64
	// cheaper is the number of known prices below this one.
	cheaper int
	// By presence and hub: the best way to come, and the best way to go on after waiting.
	coming, going []way
	// queue has a state to go on from, or the complement of a hub that the package has come to.
	queue         pqueue.Keyed[State]
	soonest, walk []float64 // by presence
}

// way is a relaxed beginning of a schedule.
type way struct {
	value sum
	time  float64
}

func (w way) plus(value, time float64) way { return way{w.value.plus(value), w.time + time} }

func newSpreader(s *Space) *spreader {
	rows := int(s.firstLane[0])
	sp := &spreader{
		Space: s, coming: make([]way, rows), going: make([]way, rows),
		soonest: make([]float64, len(s.presences)), walk: make([]float64, len(s.presences)),
	}
	for i := range s.presences {
		p := &s.presences[i]
		sp.soonest[i] = p.Soonest.Float64()
		sp.walk[i] = s.Floats.EmptyWeight[p.Kind] * p.nearest.Distance.Float64()
	}
	return sp
}

// spread finds the best ways to come for a price. Those above the ceiling get its value, and time 0.
func (s *spreader) spread(ctx context.Context, price, ceiling float64, cheaper int) error {
	s.price, s.cheaper = price, cheaper
	for state := range s.coming {
		s.coming[state], s.going[state] = way{value: sum{high: ceiling}}, way{value: sum{high: ceiling}}
	}
	s.setDown(s.Graph.Source, way{})
	for s.queue.Len() > 0 {
		if err := ctx.Err(); err != nil {
			return err
		}
		at := s.queue.Pop()
		switch value := (sum{at.Key[0], at.Key[1]}); {
		case at.Item < 0:
			if hub := ^at.Item; value == s.coming[hub].value {
				s.pickUp(hub)
			}
		case value != s.going[at.Item].value:
		case s.IsPresence(at.Item):
			s.carry(at.Item)
		default:
			s.handOverAhead(at.Item)
		}
	}
	return nil
}

func (s *spreader) setDown(node int32, w way) {
	if hub := s.Hub(node); w.value.less(s.coming[hub].value) {
		s.coming[hub] = w
		s.queue.Push(w.value.key(), ^hub)
	}
}

func (s *spreader) pickUp(hub State) {
	for taker, end := s.PresencesAt(s.HubNode(hub)); taker < end; taker++ {
		s.come(taker, s.coming[hub].plus(s.walk[taker], 0))
	}
}

func (s *spreader) carry(from State) {
	kind := s.presences[from].Kind
	pace := s.Floats.Pace[kind]
	rate := s.Floats.Weight[kind] + s.price*pace
	for _, lane := range s.outOf.of(from) {
		l := s.Lane(lane)
		length := s.Floats.Length[l.Arc]
		s.come(l.Head, s.going[from].plus(rate*length, pace*length))
	}
}

// come notes a way into a presence, and makes it wait there.
func (s *spreader) come(state State, w way) {
	if !w.value.less(s.coming[state].value) {
		return
	}
	s.coming[state] = w
	waited := way{w.value, max(w.time, s.soonest[state])}
	for i, potential := range s.potentials.of(state)[:s.cheaper] {
		if floor := potential + (s.price-s.potentials.prices[i])*s.soonest[state]; floor > waited.value.high {
			waited.value = sum{high: floor}
		}
	}
	s.goOn(state, waited)
	node := s.presences[state].Node
	if s.AtNodes {
		s.setDown(node, waited)
		return
	}
	s.setDown(node, w) // the carrier may have had it for only a part of the edge
	s.goOn(s.Hub(node), waited)
}

// handOverAhead stands for a handover somewhere in the next edge, for which the taker need not be on the node.
func (s *spreader) handOverAhead(hub State) {
	for taker, end := s.PresencesAt(s.HubNode(hub)); taker < end; taker++ {
		s.goOn(taker, s.going[hub].plus(s.walk[taker], 0))
	}
}

func (s *spreader) goOn(state State, w way) {
	if w.value.less(s.going[state].value) {
		s.going[state] = w
		s.queue.Push(w.value.key(), state)
	}
}
