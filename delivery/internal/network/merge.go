// Files list most roads once in each direction. One edge for both keeps an instance small, and plain if it can be.

package network

import (
	"cmp"
	"iter"
	"slices"

	"github.com/handover/handover/rational"
)

// parallelEdges yields, for each pair of neighbours, the indices of their edges in rising order. It reuses the slice.
func parallelEdges(edges []Edge) iter.Seq[[]int] {
	// Sorting brings the edges of each pair together, in less time and memory than a map.
	type row struct{ low, high, index int32 }
	rows := make([]row, 0, len(edges))
	for i := range edges {
		if e := &edges[i]; e.From != e.To {
			rows = append(rows, row{int32(min(e.From, e.To)), int32(max(e.From, e.To)), int32(i)})
		}
	}
	byEnds := func(a, b row) int { return cmp.Compare(int64(a.low)<<32|int64(a.high), int64(b.low)<<32|int64(b.high)) }
	slices.SortFunc(rows, byEnds)
	return func(yield func([]int) bool) {
		var parallel []int
		for i, r := range rows {
			parallel = append(parallel, int(r.index))
			if i+1 < len(rows) && byEnds(r, rows[i+1]) == 0 {
				continue
			}
			slices.Sort(parallel)
			if !yield(parallel) {
				return
			}
			parallel = parallel[:0]
		}
	}
}

// mergeParallel keeps the first edge of each pair of neighbours, with the shortest length in each direction. It works in place.
func mergeParallel(edges []Edge) []Edge {
	const merged = -1 // no node has this index
	for parallel := range parallelEdges(edges) {
		for _, i := range parallel[1:] {
			edges[parallel[0]].absorb(edges[i])
			edges[i].From = merged
		}
	}
	return slices.DeleteFunc(edges, func(e Edge) bool { return e.From == merged })
}

// absorb takes over whatever is shorter in an edge with the same ends.
func (e *Edge) absorb(other Edge) {
	e.shorten(other.From, other.Length)
	if back, twoWay := other.back(); twoWay {
		e.shorten(other.To, back)
	}
}

// shorten offers a length for the way that leaves the node start.
func (e *Edge) shorten(start int, length rational.Rat) {
	back, twoWay := e.back()
	switch {
	case start == e.From:
		e.Length = rational.Min(e.Length, length)
	case !twoWay || length.Less(back):
		back, twoWay = length, true
	}
	e.OneWay, e.BackLength = !twoWay, nil
	if twoWay && !back.Equal(e.Length) {
		e.BackLength = new(back)
	}
}
