package network

import (
	"cmp"

	"github.com/handover/handover/internal/plural"
	"github.com/handover/handover/rational"
)

// makeTwoWay gives each edge its shorter length both ways, and warns if the file shows that to be wrong.
func (r *reader) makeTwoWay(edges []Edge, ways []direction) []Edge {
	r.warnOfDirections(countDirections(edges, ways))
	for i, e := range edges {
		if back, _ := e.back(); ways[i] != asWritten {
			edges[i] = Edge{From: e.From, To: e.To, Length: rational.Min(e.Length, back)}
		}
	}
	return edges
}

func (r *reader) warnOfDirections(count directionCount) {
	oneWay, slopes := count.oneWay, count.slopes
	// A table that says nothing still shows its meaning if it lists most roads in both directions.
	if count.listedTwice > count.listedOnce {
		oneWay += count.listedOnce
	}
	const advice = "but all edges count as two-way, with the shorter length; add --directed to keep to the directions"
	if oneWay > 0 {
		r.warnf("the file shows %s, %s", plural.Count(oneWay, "one-way edge"), advice)
	} else if slopes > 0 {
		r.warnf("the file shows %s whose length differs by direction, %s", plural.Count(slopes, "edge"), advice)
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
	there, back := &e.Length, cmp.Or(e.BackLength, &e.Length)
	if d == asWritten {
		back = there // it is acted on, and needs no warning
	} else if e.OneWay {
		back = nil
	}
	if e.From > e.To {
		there, back = back, there
	}
	n.up, n.down = shorter(n.up, there), shorter(n.down, back)
}

func shorter(a, b *rational.Rat) *rational.Rat {
	if a == nil || b != nil && b.Less(*a) {
		return b
	}
	return a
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
