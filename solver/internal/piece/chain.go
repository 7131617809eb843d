package piece

// mostCorners is that of a quadrilateral with a crossing on two of its sides.
const mostCorners = 6

// Chain is a convex chain of pieces, from the cheapest to the latest. It is
// first filled with the corners of a polygon, and then cut to the useful ones.
type Chain struct {
	corners [mostCorners]Vertex
	count   int
}

// Clear empties the chain.
func (c *Chain) Clear() { c.count = 0 }

// Len returns the number of pieces. A lone corner is one.
func (c *Chain) Len() int { return max(c.count-1, min(c.count, 1)) }

// Piece returns the piece with this index.
func (c *Chain) Piece(i int) Piece { return Piece{c.corners[i], c.corners[min(i+1, c.count-1)]} }

// ClipBefore is [Piece.ClipBefore] for a whole chain.
func (c *Chain) ClipBefore(time rat, open bool) {
	first := 0
	for first+1 < c.count && !time.Less(c.corners[first+1].Latest) {
		first++
	}
	c.count = copy(c.corners[:], c.corners[first:c.count])
	p := c.Piece(0)
	if !p.ClipBefore(time, open) {
		c.Clear()
	}
	c.corners[0] = p.Cheap
}

// add inserts a corner, so that the corners stay sorted.
func (c *Chain) add(v *Vertex) {
	at := c.count
	for at > 0 && v.precedes(&c.corners[at-1]) {
		c.corners[at] = c.corners[at-1]
		at--
	}
	c.corners[at] = *v
	c.count++
}

// precedes sorts by cost, and puts the better of two equally cheap vertices first.
func (v *Vertex) precedes(other *Vertex) bool {
	if order := v.Cost.Cmp(other.Cost); order != 0 {
		return order < 0
	}
	if order := v.Latest.Cmp(other.Latest); order != 0 {
		return order > 0
	}
	return other.Drop.Less(v.Drop)
}

// keepLowerHull is Andrew's monotone chain. It drops every corner that others
// dominate in time and cost, whatever its drop-off. If a schedule needed that
// farther drop-off, an equally good one would exist in which this carrier
// carries nothing, and the search finds that one without the carrier.
func (c *Chain) keepLowerHull() {
	kept := 0
	for i := range c.count {
		next := &c.corners[i]
		if kept > 0 && !c.corners[kept-1].Latest.Less(next.Latest) {
			continue
		}
		for kept > 1 && !bendsUp(&c.corners[kept-2], &c.corners[kept-1], next) {
			kept--
		}
		c.corners[kept] = *next
		kept++
	}
	c.count = kept
}

// bendsUp reports whether time is dearer from b to c than from a to b.
func bendsUp(a, b, c *Vertex) bool { return slope(a, b).Less(slope(b, c)) }

// slope is the price of time. It is often a short number where the products of the differences are not.
func slope(from, to *Vertex) rat { return to.Cost.Sub(from.Cost).Div(to.Latest.Sub(from.Latest)) }
