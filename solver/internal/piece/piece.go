// Package piece is the geometry of the exact search: linear pieces of the
// trade-off between the time at which a carrier has the package and the cost
// of finishing from there. Everything in it is exact.
//
// Inside an arc, times and costs are carried back to the arc's tail at the
// carrier's own pace and weight, as if it had picked up there. One piece then
// serves for every point at which the carrier may really pick up.
package piece

import "github.com/handover/handover/rational"

type rat = rational.Rat

var one = rational.Int(1)

// Vertex is one way to finish the delivery. A larger Drop, a larger Latest and a smaller Cost are better.
type Vertex struct {
	// Drop is the offset up to which the carrier takes the package in its arc. On a node it is 0.
	Drop rat
	// Latest is the last time at which the carrier may have the package.
	Latest rat
	// Cost is all that is still to pay. The carrier's walk to the package is not part of it.
	Cost rat
}

// Piece is a line segment of ways to finish. From Cheap to Late both the
// latest time and the cost rise strictly, unless the two are the same vertex.
type Piece struct{ Cheap, Late Vertex }

// Point returns the piece that has only one vertex.
func Point(v Vertex) Piece { return Piece{v, v} }

// IsPoint reports whether the piece has only one vertex.
func (p *Piece) IsPoint() bool { return p.Cheap.Latest.Equal(p.Late.Latest) }

// WellFormed reports whether the piece is a point, or rises strictly.
func (p *Piece) WellFormed() bool {
	if p.IsPoint() {
		return p.Cheap.Cost.Equal(p.Late.Cost) && p.Cheap.Drop.Equal(p.Late.Drop)
	}
	return p.Cheap.Latest.Less(p.Late.Latest) && p.Cheap.Cost.Less(p.Late.Cost)
}

// At returns the vertex at a share of the way from Cheap to Late.
func (p *Piece) At(share rat) Vertex { return between(&p.Cheap, &p.Late, share) }

// Part returns the part of the piece within the span.
func (p *Piece) Part(s Span) Piece { return Piece{p.At(s.Low), p.At(s.High)} }

// Prepend puts a stretch that takes this time and cost before the piece, and sets the drop-off.
func (p *Piece) Prepend(time, cost, drop rat) {
	isPoint := p.IsPoint()
	p.Cheap = Vertex{drop, p.Cheap.Latest.Sub(time), p.Cheap.Cost.Add(cost)}
	if isPoint {
		p.Late = p.Cheap
		return
	}
	p.Late = Vertex{drop, p.Late.Latest.Sub(time), p.Late.Cost.Add(cost)}
}

// ClipBefore cuts off the vertices whose latest time is before the given one,
// and reports whether any is left. If open, some must have time to spare.
func (p *Piece) ClipBefore(time rat, open bool) bool {
	order := p.Late.Latest.Cmp(time)
	if order < 0 || order == 0 && open {
		return false
	}
	if p.Cheap.Latest.Less(time) {
		p.Cheap = p.At(shareAt(p.Cheap.Latest, p.Late.Latest, time))
	}
	return true
}

// Serving returns the span of the vertices that serve a carrier who picks up
// at this offset and time. The low end of the span is the cheapest of them.
func (p *Piece) Serving(time, offset rat) (s Span, ok bool) {
	s = Whole
	ok = s.atLeast(p.Cheap.Latest, p.Late.Latest, time) && s.atLeast(p.Cheap.Drop, p.Late.Drop, offset)
	return s, ok
}

// CostAt returns the least cost of finishing for a carrier who picks up at this offset and time.
func (p *Piece) CostAt(time, offset rat) (cost rational.Rat, ok bool) {
	s, ok := p.Serving(time, offset)
	if !ok {
		return cost, false
	}
	return interpolate(p.Cheap.Cost, p.Late.Cost, s.Low), true
}

func between(a, b *Vertex, share rat) Vertex {
	return Vertex{
		Drop:   interpolate(a.Drop, b.Drop, share),
		Latest: interpolate(a.Latest, b.Latest, share),
		Cost:   interpolate(a.Cost, b.Cost, share),
	}
}

func interpolate(first, last, share rat) rat {
	switch {
	case share.IsZero() || first.Equal(last):
		return first
	case share.Equal(one):
		return last
	}
	return first.Add(last.Sub(first).Mul(share))
}

// shareAt is the inverse of interpolate.
func shareAt(first, last, value rat) rat {
	if value.Equal(last) {
		return one
	}
	return value.Sub(first).Div(last.Sub(first))
}
