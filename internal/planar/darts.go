package planar

import "slices"

// none stands for a missing node or dart.
const none = -1

// Tail returns the node that a dart leaves.
func (g Graph) Tail(dart int32) int32 { return g.Edges[dart/2][dart%2] }

// Head returns the node that a dart enters.
func (g Graph) Head(dart int32) int32 { return g.Tail(reverse(dart)) }

func reverse(dart int32) int32 { return dart ^ 1 }

func edgeOf(dart int32) int32 { return dart / 2 }

// adjacency has the darts of a graph, grouped by the node that they leave.
type adjacency struct {
	darts []int32
	start []int32 // by node: where its darts begin, which is where those of the node before it end
}

func newAdjacency(g Graph) adjacency {
	a := adjacency{darts: make([]int32, 2*len(g.Edges)), start: make([]int32, g.Nodes+1)}
	for _, edge := range g.Edges {
		a.start[edge[0]+1]++
		a.start[edge[1]+1]++
	}
	for node := range g.Nodes {
		a.start[node+1] += a.start[node]
	}
	free := slices.Clone(a.start)
	for dart := range int32(len(a.darts)) {
		tail := g.Tail(dart)
		a.darts[free[tail]] = dart
		free[tail]++
	}
	return a
}

func (a adjacency) leaving(node int32) []int32 { return a.darts[a.start[node]:a.start[node+1]] }

// filled returns a slice that holds none everywhere.
func filled(length int) []int32 { return slices.Repeat([]int32{none}, length) }
