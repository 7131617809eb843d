package show

import "slices"

// CombLevels stacks clauses over a line so that nested ones do not touch.
// It gives each comb a level from 1 up, above every narrower comb that it
// overlaps. A comb is the columns of its teeth, in order, and no two combs share a column.
func CombLevels(combs [][]int) []int {
	order, columns := make([]int, len(combs)), 0
	for i, teeth := range combs {
		order[i], columns = i, max(columns, teeth[len(teeth)-1]+1)
	}
	width := func(i int) int { return combs[i][len(combs[i])-1] - combs[i][0] }
	slices.SortStableFunc(order, func(a, b int) int { return width(a) - width(b) })
	// An earlier comb is no wider, so if it overlaps, one of its ends lies within. A tree of maxima holds the ends.
	levels, tree := make([]int, len(combs)), make([]int, 2*columns)
	for _, i := range order {
		first, last := combs[i][0]+columns, combs[i][len(combs[i])-1]+columns
		for low, high := first, last+1; low < high; low, high = (low+1)/2, high/2 {
			levels[i] = max(levels[i], tree[low], tree[high-1])
		}
		levels[i]++
		for _, at := range []int{first, last} {
			for ; at > 0; at /= 2 {
				tree[at] = max(tree[at], levels[i])
			}
		}
	}
	return levels
}
