package family

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/handover/handover/delivery"
)

// newNetwork has no edges yet. The package goes from its first node to its last.
func newNetwork(size int) *delivery.Instance {
	in := &delivery.Instance{Nodes: make([]delivery.Node, size), Target: size - 1}
	for node := range in.Nodes {
		in.Nodes[node].ID = fmt.Sprint("n", node)
	}
	return in
}

// addEdge takes the length in thousandths.
func addEdge(in *delivery.Instance, from, to, length int) {
	in.Edges = append(in.Edges, delivery.Edge{From: from, To: to, Length: thousandths(length)})
}

func gridNetwork(r *rand.Rand, size int, uneven bool) *delivery.Instance {
	shortest, longest := unit, unit
	if uneven {
		shortest, longest = unit/20, unit/4 // city blocks, in kilometres
	}
	rows := int(math.Sqrt(float64(size)))
	columns := size / rows
	in := newNetwork(rows * columns)
	for node := range in.Nodes {
		row, column := node/columns, node%columns
		in.Nodes[node].Position = &delivery.Position{X: float64(column), Y: float64(row)}
		if column+1 < columns {
			addEdge(in, node, node+1, between(r, shortest, longest))
		}
		if row+1 < rows {
			addEdge(in, node, node+columns, between(r, shortest, longest))
		}
	}
	return in
}

// A node of a tree hangs on one of so many nodes before it.
const (
	pathReach = 1
	treeReach = 9 // the mean step is 5, so a fifth of the nodes lie on the route
)

func treeNetwork(r *rand.Rand, size, reach int) *delivery.Instance {
	const shortest, longest = unit / 2, 5 * unit // uneven enough that ties are rare
	in := newNetwork(size)
	for node := 1; node < size; node++ {
		parent := between(r, max(0, node-reach), node-1)
		addEdge(in, parent, node, between(r, shortest, longest))
	}
	return in
}

// givenNetwork copies the nodes and edges, and chooses a source and a target far from it.
func givenNetwork(r *rand.Rand, given *delivery.Instance) *delivery.Instance {
	const attempts = 10 // a source may lie in a dead end or on an island, but hardly so many in a row
	in := &delivery.Instance{Nodes: slices.Clone(given.Nodes), Edges: slices.Clone(given.Edges)}
	var reached []int
	for range attempts {
		source := in.Edges[r.IntN(len(in.Edges))].From
		if nodes := routesFrom(in, source).nearestFirst; len(nodes) > len(reached) {
			in.Source, reached = source, nodes
		}
		if len(reached) > len(in.Nodes)/2 {
			break
		}
	}
	in.Target = reached[len(reached)*3/4]
	return in
}
