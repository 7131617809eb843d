package planar

// A Path is a stretch of a subgraph whose inner nodes have two edges there, and whose ends have not.
type Path struct {
	// Nodes begins with the lesser end.
	Nodes []int32
	// Edges are indices into the edges of the graph.
	Edges []int32
}

func (p Path) first() int32 { return p.Nodes[0] }
func (p Path) last() int32  { return p.Nodes[len(p.Nodes)-1] }

// Paths returns the paths between the branch nodes: ten for K5, and nine for K3,3.
func (k *Kuratowski) Paths(g Graph) []Path { return splitIntoPaths(g, k.Edges) }

// splitIntoPaths cuts a subgraph at each node that does not have two edges. It leaves out cycles that have no such node.
func splitIntoPaths(g Graph, edges []int32) []Path {
	subgraph := Graph{Nodes: g.Nodes, Edges: make([]Edge, len(edges))}
	for i, edge := range edges {
		subgraph.Edges[i] = g.Edges[edge]
	}
	adjacent := newAdjacency(subgraph)
	isInner := func(node int32) bool { return len(adjacent.leaving(node)) == 2 }
	used := make([]bool, len(edges))
	follow := func(dart int32) Path {
		p := Path{Nodes: []int32{subgraph.Tail(dart)}}
		for {
			node := subgraph.Head(dart)
			used[edgeOf(dart)] = true
			p.Nodes = append(p.Nodes, node)
			p.Edges = append(p.Edges, edges[edgeOf(dart)])
			if !isInner(node) {
				return p
			}
			if ways := adjacent.leaving(node); ways[0] == reverse(dart) {
				dart = ways[1]
			} else {
				dart = ways[0]
			}
		}
	}
	var paths []Path
	for _, dart := range adjacent.darts {
		if !used[edgeOf(dart)] && !isInner(subgraph.Tail(dart)) {
			paths = append(paths, follow(dart))
		}
	}
	return paths
}
