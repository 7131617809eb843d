package search

import (
	"math"
	"slices"

	"github.com/handover/handover/rational"
)

type rat = rational.Rat

var one = rational.Int(1)

// vertex is one partial schedule. Less is better in x, t and e.
//
// Going forward, x is the offset at which the carrier picked up, and t and e are
// time and energy, carried back to the start of the arc at the carrier's own
// pace and weight. Going backward, x and t are the negated drop-off offset and
// latest time, and e is the cost to finish.
type vertex struct {
	x, t, e rat
	// parent is where on the parent label's segment this vertex comes from.
	parent rat
}

// segment runs from its earliest vertex to its cheapest. A point has both the same.
type segment [2]vertex

func lerp(a, b, share rat) rat {
	if a.Equal(b) {
		return a
	}
	return a.Add(b.Sub(a).Mul(share))
}

func between(a, b *vertex, share rat) vertex {
	switch {
	case share.IsZero():
		return *a
	case share.Equal(one):
		return *b
	}
	return vertex{lerp(a.x, b.x, share), lerp(a.t, b.t, share), lerp(a.e, b.e, share), lerp(a.parent, b.parent, share)}
}

func (s *segment) at(share rat) vertex { return between(&s[0], &s[1], share) }

func (s *segment) isPoint() bool { return s[0].t.Equal(s[1].t) }

func (s *segment) equal(other *segment) bool {
	for i := range s {
		if !s[i].t.Equal(other[i].t) || !s[i].e.Equal(other[i].e) || !s[i].x.Equal(other[i].x) {
			return false
		}
	}
	return true
}

// shifted adds a time and an energy, and sets the offset.
func (s *segment) shifted(x, time, energy rat) segment {
	first := vertex{x: x, t: s[0].t.Add(time), e: s[0].e.Add(energy)}
	if s.isPoint() {
		return segment{first, first}
	}
	return segment{first, {x: x, t: s[1].t.Add(time), e: s[1].e.Add(energy), parent: one}}
}

// span is a closed range of shares along a segment.
type span struct{ low, high rat }

var whole = span{high: one}

func (r span) isWhole() bool { return r.low.IsZero() && r.high.Equal(one) }

func (s *segment) cut(r span) {
	if !r.isWhole() {
		*s = segment{s.at(r.low), s.at(r.high)}
	}
}

// require narrows the span to where a linear function, given by its values at
// the two ends of the segment, is not negative. It reports whether any is left.
func (r *span) require(first, last rat) bool {
	switch badFirst, badLast := first.Sign() < 0, last.Sign() < 0; {
	case badFirst && badLast:
		return false
	case badFirst:
		r.low = rational.Max(r.low, zeroCrossing(first, last))
	case badLast:
		r.high = rational.Min(r.high, zeroCrossing(first, last))
	default:
		return true
	}
	return !r.high.Less(r.low)
}

func zeroCrossing(first, last rat) rat { return first.Div(first.Sub(last)) }

// atLeast narrows the span to where a coordinate, given at the two ends, reaches the floor.
// Comparing is much cheaper than subtracting, and mostly enough.
func (r *span) atLeast(first, last, floor rat) bool {
	lowFirst, lowLast := first.Less(floor), last.Less(floor)
	if lowFirst == lowLast {
		return !lowFirst
	}
	return r.require(first.Sub(floor), last.Sub(floor))
}

// clip cuts the segment to the part that has at most this t and e.
func (s *segment) clip(t, e rat) bool {
	r := whole
	if t.Less(s[0].t) || e.Less(s[1].e) || !r.atLeast(s[0].t.Neg(), s[1].t.Neg(), t.Neg()) || !r.atLeast(s[0].e.Neg(), s[1].e.Neg(), e.Neg()) {
		return false
	}
	s.cut(r)
	return true
}

// dominatedBy returns the part of s that some point of the rival matches or
// beats in t and e, and in x unless that is ignored. It eliminates the rival's
// parameter: each coordinate bounds it from one side, and the bounds must not cross.
func (s *segment) dominatedBy(rival *segment, ignoreX bool) (span, bool) {
	r := whole
	if s[0].t.Less(rival[0].t) && s[1].t.Less(rival[0].t) || s[0].e.Less(rival[1].e) && s[1].e.Less(rival[1].e) {
		return r, false
	}
	sides := 2 // a point has no line to be above
	if !rival.isPoint() {
		if sides = clearSide(&s[0], rival) + clearSide(&s[1], rival); sides == -2 {
			return r, false
		}
	}
	if !ignoreX && !r.atLeast(s[0].x, s[1].x, rational.Min(rival[0].x, rival[1].x)) ||
		!r.atLeast(s[0].t, s[1].t, rival[0].t) || !r.atLeast(s[0].e, s[1].e, rival[1].e) {
		return r, false
	}
	// Against the rival's largest offset, x constrains nothing more.
	farthest := rational.Max(rival[0].x, rival[1].x)
	ignoreX = ignoreX || rival[0].x.Equal(rival[1].x) || !s[0].x.Less(farthest) && !s[1].x.Less(farthest)
	if sides == 2 && ignoreX || rival.isPoint() {
		return r, true
	}
	time := room{s[0].t.Sub(rival[0].t), s[1].t.Sub(rival[0].t), rival[1].t.Sub(rival[0].t)}
	energy := room{s[0].e.Sub(rival[0].e), s[1].e.Sub(rival[0].e), rival[1].e.Sub(rival[0].e)}
	if ok := sides == 2 || r.reconcile(&time, &energy); !ok || ignoreX {
		return r, ok
	}
	offset := room{s[0].x.Sub(rival[0].x), s[1].x.Sub(rival[0].x), rival[1].x.Sub(rival[0].x)}
	if offset.slope.Sign() > 0 {
		return r, r.reconcile(&offset, &energy)
	}
	return r, r.reconcile(&time, &offset)
}

// clearSide is a filter. It returns +1 or −1 only if floats prove, with their
// error bounded, that v lies above or below the segment's line in (t, e). Else exact arithmetic decides.
func clearSide(v *vertex, s *segment) int {
	t, e := v.t.Float64(), v.e.Float64()
	t0, e0, t1, e1 := s[0].t.Float64(), s[0].e.Float64(), s[1].t.Float64(), s[1].e.Float64()
	// The few roundings stay below 2⁻⁴⁹ of these products. The small term covers underflow, and overflow fails both tests.
	size := func(a, b float64) float64 { return math.Abs(a) + math.Abs(b) + 0x1p-400 }
	doubt := 0x1p-46 * (size(e, e0)*size(t1, t0) + size(t, t0)*size(e1, e0))
	switch side := (e-e0)*(t1-t0) - (t-t0)*(e1-e0); {
	case side > doubt:
		return 1
	case side < -doubt:
		return -1
	}
	return 0
}

// room is, in one coordinate, how far the two ends of a segment lie above a
// rival's first vertex, and how much the rival changes along its length.
type room struct{ first, last, slope rat }

func (r *span) reconcile(rising, falling *room) bool {
	return r.require(
		falling.first.Mul(rising.slope).Sub(rising.first.Mul(falling.slope)),
		falling.last.Mul(rising.slope).Sub(rising.last.Mul(falling.slope)),
	)
}

// within reports whether the rival dominates all of s.
func (s *segment) within(rival *segment) bool {
	if s[0].t.Less(rival[0].t) || s[1].e.Less(rival[1].e) {
		return false
	}
	r, ok := s.dominatedBy(rival, false)
	return ok && r.isWhole()
}

// trim cuts the dominated spans off both ends, and reports whether any of the
// segment is left. Spans in the middle stay: splitting there costs more than it saves.
func (s *segment) trim(dominated []span) bool {
	if len(dominated) == 0 {
		return true
	}
	left := whole
	slices.SortFunc(dominated, func(a, b span) int { return a.low.Cmp(b.low) })
	for _, r := range dominated {
		if !left.low.Less(r.low) {
			left.low = rational.Max(left.low, r.high)
		}
	}
	if left.low.Equal(one) {
		return false
	}
	slices.SortFunc(dominated, func(a, b span) int { return b.high.Cmp(a.high) })
	for _, r := range dominated {
		if !r.high.Less(left.high) {
			left.high = rational.Min(left.high, r.low)
		}
	}
	s.cut(left)
	return true
}

// finish joins a forward segment to a backward one. It returns the least total
// cost of a pair of points that is in time, and the share of s at that pair.
func (s *segment) finish(rest *segment) (cost, share rat, ok bool) {
	if rest[0].t.Neg().Less(s[0].t) {
		return cost, share, false
	}
	cost = s[1].e.Add(rest[1].e)
	late := s[1].t.Add(rest[1].t)
	if late.Sign() <= 0 {
		return cost, one, true
	}
	// Buy the time where it is cheaper first.
	ownSpan, ownRate := s.tradeOff()
	restSpan, restRate := rest.tradeOff()
	own := rational.Min(late, ownSpan)
	if restRate.Less(ownRate) {
		own = rational.Max(late.Sub(restSpan), rat{})
	}
	share = one
	if !own.IsZero() {
		share = one.Sub(own.Div(ownSpan))
	}
	return cost.Add(own.Mul(ownRate)).Add(late.Sub(own).Mul(restRate)), share, true
}

// tradeOff returns how much time the segment can buy, and the energy that a unit costs.
func (s *segment) tradeOff() (time, rate rat) {
	if time = s[1].t.Sub(s[0].t); !time.IsZero() {
		rate = s[0].e.Sub(s[1].e).Div(time)
	}
	return time, rate
}
