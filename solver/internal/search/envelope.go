// Idle carriers. The earliest time at which the package can be at each offset of an arc is a concave function, its envelope.
// A carrier whose line of travel is before the envelope at the tail, and not after it at the drop-off, is before it
// all the way between. So it cannot have carried any length, and the schedule is found without it.

package search

import (
	"math"
	"slices"

	"github.com/handover/handover/solver/internal/piece"
	"github.com/handover/handover/solver/internal/relax"
)

// envelopes works out the envelope of each arc that is asked about. If it is nil, no carrier counts as idle.
type envelopes struct {
	mover *mover
	byArc map[int32]*envelope
}

// envelope is the minimum of its rays.
type envelope struct {
	rays   []piece.Linear
	floats []floatRay
	// firstPace is the slope with which it leaves the tail, or infinite if it starts after the tail's earliest time.
	firstPace float64
}

type floatRay struct{ atTail, slope float64 }

// nearlyEqual is the relative difference up to which a time is compared exactly with an envelope. It only saves work.
const nearlyEqual = 1e-6

func newEnvelopes(mv *mover) *envelopes {
	if mv.problem.Rays == nil || !mv.problem.uses(Envelopes) || !mv.space.Floats.Tame {
		return nil
	}
	return &envelopes{mover: mv, byArc: map[int32]*envelope{}}
}

func (e *envelopes) of(arc int32) *envelope {
	found := e.byArc[arc]
	if found == nil {
		found = &envelope{rays: e.mover.problem.Rays(arc), firstPace: math.Inf(1)}
		earliest := e.mover.problem.Earliest[e.mover.problem.Graph.Tail(arc)]
		for _, ray := range found.rays {
			found.floats = append(found.floats, floatRay{ray.AtTail.Float64(), ray.Slope.Float64()})
			if ray.AtTail.Equal(earliest) {
				found.firstPace = min(found.firstPace, relax.Upper(ray.Slope.Float64()))
			}
		}
		e.byArc[arc] = found
	}
	return found
}

// isClearlyBefore reports whether floats show the envelope to be before the time.
func (e *envelope) isClearlyBefore(offset, time float64) bool {
	return slices.ContainsFunc(e.floats, func(ray floatRay) bool { return (ray.atTail+ray.slope*offset)*(1+nearlyEqual) < time })
}

func (e *envelope) isBefore(offset, time rat) bool {
	return slices.ContainsFunc(e.rays, func(ray piece.Linear) bool { return ray.At(offset).Less(time) })
}

// isIdle reports whether the carrier of a piece in a lane is idle at both ends of the piece, and so all along it.
func (e *envelopes) isIdle(state relax.State, p *piece.Piece) bool {
	if e == nil || !e.mover.space.IsLane(state) {
		return false
	}
	space := e.mover.space
	lane := space.Lane(state)
	order := p.Late.Latest.Cmp(space.Earliest[space.Presence(lane.Tail).Node])
	if order > 0 || order == 0 && (!p.Late.Drop.IsZero() || !space.ComesLate(lane.Tail)) {
		return false
	}
	envelope, pace := e.of(lane.Arc), space.Fleet.Kinds[lane.Kind].Pace
	for _, v := range []*piece.Vertex{&p.Late, &p.Cheap} {
		if envelope.isClearlyBefore(v.Drop.Float64(), space.LatestAtDrop(state, v)) || envelope.isBefore(v.Drop, v.Latest.Add(pace.Mul(v.Drop))) {
			return false
		}
	}
	return true
}

// withoutSlack returns the arc's envelope if a taker needs the package no later than that, wherever they meet.
// Each giver is then idle, unless it can have had the package from the tail.
func (e *envelopes) withoutSlack(m *move, s *sketch) *envelope {
	if e == nil {
		return nil
	}
	envelope := e.of(s.lane.Arc)
	for _, c := range s.corners[:s.count] {
		if envelope.isClearlyBefore(c.Drop, c.Latest) {
			return nil
		}
	}
	mv := e.mover
	taker := mv.graph.labels.At(m.parent)
	own := *m
	own.lane = taker.move.state
	meeting, pace := mv.meeting(&own), mv.problem.Fleet.Kinds[s.lane.Kind].Pace
	for _, v := range meeting.Corners(&taker.piece, &mv.chain) {
		if envelope.isBefore(v.Drop, v.Latest.Add(pace.Mul(v.Drop))) {
			return nil
		}
	}
	return envelope
}
