package delivery

import "github.com/handover/handover/rational"

// warnOfDirections tells if a file that was read as two-way shows that it is not.
func (r *edgeReader) warnOfDirections() {
	count := countDirections(r.instance.Edges[r.firstEdge:], r.directions)
	oneWay, slopes := count.oneWay, count.slopes+r.slopes
	// A table that says nothing still shows its meaning if it lists most roads in both directions.
	if count.listedTwice > count.listedOnce {
		oneWay += count.listedOnce
	}
	const advice = "but all edges count as two-way, with the shorter length; add --directed to keep to the directions"
	if oneWay > 0 {
		r.warnf("the file shows %s, %s", counted(oneWay, "one-way edge"), advice)
	} else if slopes > 0 {
		r.warnf("the file shows %s whose length differs by direction, %s", counted(slopes, "edge"), advice)
	}
}

// directionCount counts pairs of neighbours.
type directionCount struct {
	// These are by rows that state their direction.
	oneWay, slopes int
	// These are by rows that do not.
	listedOnce, listedTwice int
}

func countDirections(edges []Edge, directions []direction) (count directionCount) {
	for parallel := range parallelEdges(edges) {
		var pair neighbours
		for _, i := range parallel {
			pair.add(&edges[i], directions[i])
		}
		count.add(pair)
	}
	return count
}

// neighbours has the shortest length from the lower node to the higher one, and back, or nil.
type neighbours struct {
	up, down *rational.Rat
	stated   bool
}

func (n *neighbours) add(e *Edge, d direction) {
	n.stated = n.stated || d != unstated
	if (d == bothWays || e.From < e.To) && (n.up == nil || e.Length.Less(*n.up)) {
		n.up = &e.Length
	}
	if (d == bothWays || e.From > e.To) && (n.down == nil || e.Length.Less(*n.down)) {
		n.down = &e.Length
	}
}

func (c *directionCount) add(n neighbours) {
	twoWay := n.up != nil && n.down != nil
	switch {
	case !n.stated && twoWay:
		c.listedTwice++
	case !n.stated:
		c.listedOnce++
	case !twoWay:
		c.oneWay++
	case !n.up.Equal(*n.down):
		c.slopes++
	}
}
