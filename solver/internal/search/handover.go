package search

import (
	"github.com/handover/handover/rational"
	"github.com/handover/handover/solver/internal/network"
)

// approach is how an agent walks to a handover inside an arc.
type approach struct {
	// toStart is the walk to offset 0, and the walk is affine in the offset.
	toStart rat
	headOn  bool
}

// newApproach takes the agent's distance to the end of the arc by which it enters.
func newApproach(distance, length rat, headOn bool) approach {
	if headOn {
		distance = distance.Add(length)
	}
	return approach{distance, headOn}
}

// detour is the walk to an offset, less the offset: what the agent has spent
// beyond carrying from the start of the arc.
func (a approach) detour(offset rat) rat {
	if a.headOn {
		return a.toStart.Sub(offset.Add(offset))
	}
	return a.toStart
}

// quadrilateral holds the corners, in order around, of the parent's parameter
// and the handover offset. Everything is affine on it, lateness included: by
// how much the agent comes after the package.
type quadrilateral struct {
	corners  [4]vertex
	lateness [4]rat
}

// around gives each corner's end of the parent segment, and whether it hands over at the arc's own end.
var around = [4]struct {
	end      int
	atArcEnd bool
}{{0, false}, {0, true}, {1, true}, {1, false}}

// cornersOf spares the work on the two repeated corners of a point.
func cornersOf(s *segment) int {
	if s.isPoint() {
		return 2
	}
	return 4
}

// addCrossings adds the points at which the agent arrives with the package.
func (q *quadrilateral) addCrossings(count int, into *polygon) {
	for i := range count {
		if j := (i + 1) % count; q.lateness[i].Sign()*q.lateness[j].Sign() < 0 && (count > 2 || i == 0) {
			into.add(between(&q.corners[i], &q.corners[j], zeroCrossing(q.lateness[i], q.lateness[j])))
		}
	}
}

// handOverForward gives the states of the taker after it gets the package anywhere past the giver's pick-up.
func handOverForward(from *segment, giver, taker *network.Kind, walk approach, length rat, into *polygon) {
	pace, weight := giver.Pace.Sub(taker.Pace), giver.Weight
	var q quadrilateral
	count := cornersOf(from)
	into.count = 0
	for i, corner := range around[:count] {
		v := &from[corner.end]
		offset := v.x
		if corner.atArcEnd {
			offset = length
		}
		detour := walk.detour(offset)
		q.corners[i] = vertex{
			x:      offset,
			t:      v.t.Add(pace.Mul(offset)),
			e:      v.e.Add(weight.Mul(offset)).Add(taker.Weight.Mul(detour)),
			parent: rational.Int(int64(corner.end)),
		}
		arrival := taker.Pace.Mul(detour)
		q.lateness[i] = arrival.Sub(q.corners[i].t)
		waited := q.corners[i]
		waited.t = rational.Max(waited.t, arrival)
		into.add(waited)
	}
	q.addCrossings(count, into)
}

// handOverBackward gives the states of the giver from which the taker can get the package before its own drop-off.
func handOverBackward(from *segment, giver, taker *network.Kind, walk approach, into *polygon) {
	pace := giver.Pace.Sub(taker.Pace)
	var q quadrilateral
	count := cornersOf(from)
	into.count = 0
	for i, corner := range around[:count] {
		v := &from[corner.end]
		offset := v.x.Neg()
		if corner.atArcEnd {
			offset = rat{}
		}
		detour := walk.detour(offset)
		q.corners[i] = vertex{
			x: offset.Neg(),
			t: v.t.Add(pace.Mul(offset)),
			e: v.e.Add(giver.Weight.Mul(offset)).Add(taker.Weight.Mul(detour)),
		}
		if q.lateness[i] = taker.Pace.Mul(detour).Add(v.t); q.lateness[i].Sign() <= 0 {
			into.add(q.corners[i])
		}
	}
	q.addCrossings(count, into)
}

// pickUpAtNode gives the states of an agent that reaches the package's node at
// a time and a cost. To be there before the agent buys nothing.
func pickUpAtNode(from *segment, arrival, cost rat) segment {
	s := from.shifted(rat{}, rat{}, cost)
	switch {
	case !arrival.Less(s[1].t):
		s[1].t = arrival
		s[0] = s[1]
	case s[0].t.Less(arrival):
		s[0] = s.at(zeroCrossing(s[0].t.Sub(arrival), s[1].t.Sub(arrival)))
	}
	return s
}
