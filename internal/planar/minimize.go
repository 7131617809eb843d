package planar

import "slices"

// By Kuratowski's theorem, a graph that is not planar, but is so without any one of its edges, is a subdivision of K5 or K3,3.
// The length of a path has no bearing on planarity, so the tests run on a small graph with one edge for each path.

// minimize finds a Kuratowski subgraph among edges that form few paths, and are not planar.
func minimize(g Graph, edges []int32) *Kuratowski {
	paths := splitIntoPaths(g, edges)
	for i := len(paths) - 1; i >= 0; i-- {
		others := slices.Concat(paths[:i], paths[i+1:])
		if newEmbedder(smoothed(others)).addBackEdges() != nil {
			paths = others
		}
	}
	k := &Kuratowski{}
	for _, p := range paths {
		k.Edges = append(k.Edges, p.Edges...)
	}
	k.Branches = branches(k.Paths(g))
	return k
}

// smoothed returns the graph of the paths' ends, with an edge for each path.
func smoothed(paths []Path) Graph {
	nodes := ends(paths)
	g := Graph{Nodes: len(nodes)}
	for _, p := range paths {
		from, to := slices.Index(nodes, p.first()), slices.Index(nodes, p.last())
		g.Edges = append(g.Edges, Edge{int32(from), int32(to)})
	}
	return g
}

// ends returns the nodes at which paths begin or end, in ascending order.
func ends(paths []Path) []int32 {
	var nodes []int32
	for _, p := range paths {
		nodes = append(nodes, p.first(), p.last())
	}
	slices.Sort(nodes)
	return slices.Compact(nodes)
}

// branches returns the ends of the paths of a Kuratowski subgraph, with the least one's side first.
func branches(paths []Path) []int32 {
	nodes := ends(paths)
	var neighbours []int32
	for _, p := range paths {
		if p.first() == nodes[0] {
			neighbours = append(neighbours, p.last())
		}
	}
	slices.Sort(neighbours)
	others := slices.DeleteFunc(nodes, func(node int32) bool { return slices.Contains(neighbours, node) })
	return append(others, neighbours...)
}
