package search

import (
	"cmp"
	"slices"
)

// polygon collects the corners of a handover: at most four, and a crossing on each side.
type polygon struct {
	corners [8]vertex
	count   int
}

func (p *polygon) add(v vertex) {
	p.corners[p.count] = v
	p.count++
}

// chain is the lower left convex chain of a polygon in (t, e).
type chain struct {
	polygon *polygon
	order   [8]uint8
	count   int
}

// lowerLeft drops every corner that others dominate in (t, e), whatever its x.
// That is safe because in an optimum with the fewest agents each carries
// something, so the order of the handovers within an arc constrains nothing.
func (p *polygon) lowerLeft() chain {
	c := chain{polygon: p, order: [8]uint8{0, 1, 2, 3, 4, 5, 6, 7}}
	sorted := c.order
	slices.SortFunc(sorted[:p.count], func(i, j uint8) int {
		a, b := &p.corners[i], &p.corners[j]
		if order := a.t.Cmp(b.t); order != 0 {
			return order
		}
		return cmp.Or(a.e.Cmp(b.e), a.x.Cmp(b.x))
	})
	for _, i := range sorted[:p.count] {
		next := &p.corners[i]
		if c.count > 0 && !next.e.Less(c.corner(c.count-1).e) {
			continue
		}
		for c.count > 1 && !bendsUp(c.corner(c.count-2), c.corner(c.count-1), next) {
			c.count--
		}
		c.order[c.count] = i
		c.count++
	}
	return c
}

func bendsUp(a, b, c *vertex) bool {
	return b.e.Sub(a.e).Mul(c.t.Sub(b.t)).Less(c.e.Sub(b.e).Mul(b.t.Sub(a.t)))
}

func (c *chain) corner(i int) *vertex { return &c.polygon.corners[c.order[i]] }

// pieces counts a lone corner as one piece.
func (c *chain) pieces() int { return max(c.count-1, min(c.count, 1)) }

func (c *chain) piece(i int) segment { return segment{*c.corner(i), *c.corner(min(i+1, c.count-1))} }
