package planarize

import (
	"slices"
	"sort"

	"github.com/handover/handover/internal/planar"
)

// The planar subgraph is greedy: an edge stays if the graph stays planar with it.
// So the order matters. One stray edge, let in early, can cost hundreds of others
// their place. A stray edge lies on no short cycle, while the others mostly
// border a small face, so those on short cycles go first.

// Both phases stop after a fixed amount of work, which takes some seconds. The subgraph is then smaller, but still planar.
const (
	cycleSearchSteps = 30_000_000
	edgesToTest      = 10_000_000 // summed over all planarity tests
)

// planarSubgraph returns the darts around each node in a planar subgraph that has
// the components of g, and the edges that it leaves out, with the likely strays last.
func planarSubgraph(g planar.Graph, variables int) (around [][]int32, leftOut []int32) {
	var kept, waiting []int32
	components := newPartition(g.Nodes)
	for _, edge := range shortCyclesFirst(g, variables) {
		if components.join(g.Edges[edge][0], g.Edges[edge][1]) {
			kept = append(kept, edge)
		} else {
			waiting = append(waiting, edge)
		}
	}
	testsLeft := edgesToTest / len(g.Edges)
	for len(waiting) > 0 && testsLeft > 0 {
		fitting := sort.Search(len(waiting), func(last int) bool {
			testsLeft--
			return testsLeft < 0 || embedPart(g, slices.Concat(kept, waiting[:last+1])) == nil
		})
		kept = append(kept, waiting[:fitting]...)
		waiting = waiting[fitting:]
		if len(waiting) > 0 {
			leftOut = append(leftOut, waiting[0])
			waiting = waiting[1:]
		}
	}
	around = embedPart(g, kept).Around
	for _, darts := range around {
		for i, dart := range darts {
			darts[i] = 2*kept[dart/2] + dart%2
		}
	}
	return around, append(leftOut, waiting...)
}

func embedPart(g planar.Graph, edges []int32) *planar.Embedding {
	part := planar.Graph{Nodes: g.Nodes, Edges: make([]planar.Edge, len(edges))}
	for i, edge := range edges {
		part.Edges[i] = g.Edges[edge]
	}
	return planar.Embed(part)
}
