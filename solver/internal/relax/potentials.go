package relax

import (
	"context"
	"math"
	"slices"

	"github.com/handover/handover/internal/pqueue"
)

// spreader is Dijkstra's algorithm for the potentials of one price on time. The potential of a state is a
// lower bound on the energy, plus the price times the time, that brings the package there. Agents are cloned.
// docs/certificates.md has the rules, with their proof.
//
// Waiting counts on nodes. A package that is in a presence no sooner than time t
// has, for any lower price μ, at least the potential for μ plus (price − μ)·t.
type spreader struct {
	space *Space
	price float64
	// cheaper is the number of known prices below this one.
	cheaper int
	// coming has the best way into each presence. going has the best way on from each presence and hub, after waiting.
	coming, going []way
	queue         pqueue.Keyed[State]
	soonest, walk []float64 // by presence
}

// way is a relaxed beginning of a schedule.
type way struct {
	value sum
	time  float64
}

func (w way) plus(value, time float64) way { return way{w.value.plus(value), w.time + time} }

// newSpreader gives each state the ceiling as its value, and the time 0.
func newSpreader(s *Space, price, ceiling float64, cheaper int) *spreader {
	unreached := []way{{value: sum{high: ceiling}}}
	sp := &spreader{
		space: s, price: price, cheaper: cheaper,
		coming: slices.Repeat(unreached, len(s.presences)), going: slices.Repeat(unreached, int(s.firstLane[0])),
		soonest: make([]float64, len(s.presences)), walk: make([]float64, len(s.presences)),
	}
	for i := range s.presences {
		p := &s.presences[i]
		sp.soonest[i] = p.Soonest.Float64()
		sp.walk[i] = s.Floats.EmptyWeight[p.Kind] * p.nearest.Distance.Float64()
	}
	return sp
}

func (s *spreader) spread(ctx context.Context) error {
	for taker, end := s.space.PresencesAt(s.space.Graph.Source); taker < end; taker++ {
		s.come(taker, way{value: sum{high: s.walk[taker]}})
	}
	for s.queue.Len() > 0 {
		if err := ctx.Err(); err != nil {
			return err
		}
		switch at := s.queue.Pop(); {
		case s.going[at.Item].value != sum{at.Key[0], at.Key[1]}:
		case s.space.IsPresence(at.Item):
			s.carry(at.Item)
		default:
			s.pickUp(at.Item)
		}
	}
	return nil
}

func (s *spreader) pickUp(hub State) {
	for taker, end := s.space.PresencesAt(s.space.HubNode(hub)); taker < end; taker++ {
		taken := s.going[hub].plus(s.walk[taker], 0)
		s.come(taker, taken)
		if !s.space.AtNodes {
			s.goOn(taker, taken) // it may take over somewhere in the next edge, and need not be on the node by now
		}
	}
}

func (s *spreader) carry(from State) {
	for _, state := range s.space.outOf.of(from) {
		lane := s.space.Lane(state)
		s.come(lane.Head, s.along(lane))
	}
}

// along is the best way to the head of a lane for a carrier who has the package from the tail on.
func (s *spreader) along(lane *Lane) way {
	f := s.space.Floats
	pace, length := f.Pace[lane.Kind], f.Length[lane.Arc]
	return s.going[lane.Tail].plus((f.Weight[lane.Kind]+s.price*pace)*length, pace*length)
}

// come notes a way into a presence, and makes it wait there.
func (s *spreader) come(state State, w way) {
	if w.value.less(s.coming[state].value) {
		s.coming[state] = w
		waited := s.waited(state, w)
		s.goOn(state, waited)
		s.goOn(s.space.Hub(s.space.presences[state].Node), waited)
	}
}

func (s *spreader) waited(state State, w way) way {
	known := &s.space.potentials
	w.time = max(w.time, s.soonest[state])
	for i, potential := range known.of(state)[:s.cheaper] {
		if floor := potential + (s.price-known.prices[i])*s.soonest[state]; floor > w.value.high {
			w.value = sum{high: floor}
		}
	}
	return w
}

func (s *spreader) goOn(state State, w way) {
	if w.value.less(s.going[state].value) {
		s.going[state] = w
		s.queue.Push(w.value.key(), state)
	}
}

// values returns the potential of each state. That of a lane is at its head: its kind has either
// carried the package all the way, or has taken it from the best carrier on this very arc.
func (s *spreader) values() []float64 {
	values := make([]float64, s.space.States())
	for state, w := range s.going {
		values[state] = w.value.high
	}
	values[s.space.Hub(s.space.Graph.Source)] = 0 // the package lies there before anybody has come
	for arc := range int32(len(s.space.Graph.Head)) {
		first, end := s.space.LanesOf(arc)
		across := math.Inf(1)
		for state := first; state < end; state++ {
			lane := s.space.Lane(state)
			values[state] = s.along(lane).value.high
			across = min(across, max(values[state], values[lane.Head]))
		}
		for state := first; state < end; state++ {
			values[state] = min(values[state], across+s.walk[s.space.Lane(state).Head])
		}
	}
	return values
}
