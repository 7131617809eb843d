package piece

import "github.com/handover/handover/rational"

// Gap reports whether the rival dominates all of the piece, and by how much at
// least it is then cheaper. The rival's cost is convex, so the two ends decide.
func (p *Piece) Gap(rival *Piece) (gap rat, dominated bool) {
	if rival.Late.Latest.Less(p.Late.Latest) || p.Cheap.Cost.Less(rival.Cheap.Cost) {
		return gap, false
	}
	gap, dominated = p.Cheap.gap(rival)
	if !dominated || p.IsPoint() {
		return gap, dominated
	}
	lateGap, dominated := p.Late.gap(rival)
	return rational.Min(gap, lateGap), dominated
}

func (v *Vertex) gap(rival *Piece) (gap rat, dominated bool) {
	cost, ok := rival.CostAt(v.Latest, v.Drop)
	if !ok || v.Cost.Less(cost) {
		return gap, false
	}
	return v.Cost.Sub(cost), true
}

// Parallel reports whether the two pieces differ by at most a constant cost.
func (p *Piece) Parallel(other *Piece) bool {
	return p.Cheap.Latest.Equal(other.Cheap.Latest) && p.Late.Latest.Equal(other.Late.Latest) &&
		p.Cheap.Drop.Equal(other.Cheap.Drop) && p.Late.Drop.Equal(other.Late.Drop) &&
		p.Late.Cost.Sub(p.Cheap.Cost).Equal(other.Late.Cost.Sub(other.Cheap.Cost))
}

// DominatedBy returns the span of the piece that some vertex of the rival matches or beats.
//
// This is Fourier–Motzkin elimination of the rival's share: each coordinate
// bounds that share from one side, and the bounds must not cross.
func (p *Piece) DominatedBy(rival *Piece) (Span, bool) {
	s := Whole
	if rival.Late.Latest.Less(p.Cheap.Latest) || p.Late.Cost.Less(rival.Cheap.Cost) {
		return s, false
	}
	farthest := rational.Max(rival.Cheap.Drop, rival.Late.Drop)
	inBox := s.atMost(p.Cheap.Drop, p.Late.Drop, farthest) &&
		s.atMost(p.Cheap.Latest, p.Late.Latest, rival.Late.Latest) &&
		s.atLeast(p.Cheap.Cost, p.Late.Cost, rival.Cheap.Cost)
	if !inBox || rival.IsPoint() {
		return s, inBox
	}
	neededForTime := sharesAt(rival.Cheap.Latest, rival.Late.Latest, p.Cheap.Latest, p.Late.Latest)
	affordable := sharesAt(rival.Cheap.Cost, rival.Late.Cost, p.Cheap.Cost, p.Late.Cost)
	ok := s.ordered(neededForTime, affordable)
	if !ok || rival.Cheap.Drop.Equal(rival.Late.Drop) {
		return s, ok
	}
	forDrop := sharesAt(rival.Cheap.Drop, rival.Late.Drop, p.Cheap.Drop, p.Late.Drop)
	if rival.Cheap.Drop.Less(rival.Late.Drop) {
		ok = s.ordered(forDrop, affordable)
	} else {
		ok = s.ordered(neededForTime, forDrop)
	}
	return s, ok
}

// shares are the places on a rival's line at which a coordinate has the values of a piece's two ends.
type shares struct{ cheap, late rat }

func sharesAt(first, last, cheap, late rat) shares {
	width := last.Sub(first)
	return shares{cheap.Sub(first).Div(width), late.Sub(first).Div(width)}
}

// ordered narrows the span to where the lower bound does not pass the upper.
func (s *Span) ordered(lower, upper shares) bool {
	return s.atLeast(upper.cheap.Sub(lower.cheap), upper.late.Sub(lower.late), rat{})
}
