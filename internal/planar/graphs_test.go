package planar

import "math/rand/v2"

func (g *Graph) join(a, b int) { g.Edges = append(g.Edges, Edge{int32(a), int32(b)}) }

func complete(nodes int) Graph {
	g := Graph{Nodes: nodes}
	for b := range nodes {
		for a := range b {
			g.join(a, b)
		}
	}
	return g
}

func k33() Graph {
	g := Graph{Nodes: k33Branches}
	for a := range k33Side {
		for b := range k33Side {
			g.join(a, k33Side+b)
		}
	}
	return g
}

func path(nodes int) Graph {
	g := Graph{Nodes: nodes}
	for node := 1; node < nodes; node++ {
		g.join(node-1, node)
	}
	return g
}

func grid(side int) Graph {
	g := Graph{Nodes: side * side}
	for node := range g.Nodes {
		if node%side > 0 {
			g.join(node-1, node)
		}
		if node >= side {
			g.join(node-side, node)
		}
	}
	return g
}

// crossedGrid has one more edge, from a corner to the middle.
func crossedGrid(side int) Graph {
	g := grid(side)
	g.join(0, side/2*side+side/2)
	return g
}

// moebiusLadder is a cycle with an edge between each two opposite nodes.
func moebiusLadder(rungs int) Graph {
	g := path(2 * rungs)
	g.join(2*rungs-1, 0)
	for node := range rungs {
		g.join(node, node+rungs)
	}
	return g
}

// subdivided puts a path of the given length in the place of each edge.
func subdivided(g Graph, length int) Graph {
	longer := Graph{Nodes: g.Nodes}
	for _, edge := range g.Edges {
		last := int(edge[0])
		for range length - 1 {
			longer.join(last, longer.Nodes)
			last = longer.Nodes
			longer.Nodes++
		}
		longer.join(last, int(edge[1]))
	}
	return longer
}

// triangulation puts each new node into a random face.
func triangulation(random *rand.Rand, nodes int) Graph {
	g := complete(3)
	faces := [][3]int{{0, 1, 2}, {0, 1, 2}}
	for ; g.Nodes < nodes; g.Nodes++ {
		i := random.IntN(len(faces))
		a, b, c := faces[i][0], faces[i][1], faces[i][2]
		g.join(a, g.Nodes)
		g.join(b, g.Nodes)
		g.join(c, g.Nodes)
		faces[i] = [3]int{a, b, g.Nodes}
		faces = append(faces, [3]int{b, c, g.Nodes}, [3]int{c, a, g.Nodes})
	}
	return g
}

// withRandomEdges may add loops and parallel edges.
func withRandomEdges(random *rand.Rand, g Graph, count int) Graph {
	for range count {
		g.join(random.IntN(g.Nodes), random.IntN(g.Nodes))
	}
	return g
}

// shuffled changes the numbers of the nodes, and the order and directions of the edges.
func shuffled(random *rand.Rand, g Graph) Graph {
	names := random.Perm(g.Nodes)
	result := Graph{Nodes: g.Nodes}
	for _, i := range random.Perm(len(g.Edges)) {
		first := random.IntN(2)
		result.join(names[g.Edges[i][first]], names[g.Edges[i][1-first]])
	}
	return result
}
