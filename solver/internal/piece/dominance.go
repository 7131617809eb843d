package piece

import "github.com/handover/handover/rational"

// Gap reports whether the rival dominates all of the piece, and by how much at
// least it is then cheaper. The rival's cost is convex, so the two ends decide.
func (p *Piece) Gap(rival *Piece) (gap rational.Rat, dominated bool) {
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
	if !s.paysAsMuch(p, rival, latestOf, costOf) {
		return s, false
	}
	switch rival.Cheap.Drop.Cmp(rival.Late.Drop) {
	case -1: // a farther drop-off costs the rival more
		ok := s.paysAsMuch(p, rival, dropOf, costOf)
		return s, ok
	case 1: // it costs time
		ok := s.paysAsMuch(p, rival, dropOf, earlinessOf)
		return s, ok
	}
	return s, true
}

func dropOf(v *Vertex) rat      { return v.Drop }
func latestOf(v *Vertex) rat    { return v.Latest }
func earlinessOf(v *Vertex) rat { return v.Latest.Neg() }
func costOf(v *Vertex) rat      { return v.Cost }

// paysAsMuch narrows the span to where the piece pays at least as much for a good as the rival's line does.
func (s *Span) paysAsMuch(p, rival *Piece, good, payment func(*Vertex) rat) bool {
	price := payment(&rival.Late).Sub(payment(&rival.Cheap)).Div(good(&rival.Late).Sub(good(&rival.Cheap)))
	excess := func(v *Vertex) rat { return payment(v).Sub(price.Mul(good(v))) }
	return s.atLeast(excess(&p.Cheap), excess(&p.Late), excess(&rival.Cheap))
}
