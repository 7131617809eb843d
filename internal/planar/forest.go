package planar

// The test begins with a depth-first search. Each edge that is not in its forest is a loop or a back edge,
// which joins a vertex to one of its ancestors.
//
// A vertex is a node under the number that the search gives it. So ancestors are less than their descendants,
// and the vertices of a subtree are consecutive.

type forest struct {
	// graph and adjacency go by node during the search, and by vertex after it.
	graph     Graph
	adjacency adjacency
	vertexOf  []int32 // by node
	vertices  []treeVertex
}

type treeVertex struct {
	node       int32
	parent     int32 // or none
	fromParent int32 // the dart of the tree edge, or none
	// leastAncestor is the least vertex that a back edge from here reaches, or else this vertex.
	leastAncestor int32
	// lowpoint is the least leastAncestor in the subtree.
	lowpoint int32
}

func newForest(g Graph) *forest {
	f := &forest{graph: g, adjacency: newAdjacency(g), vertexOf: filled(g.Nodes), vertices: make([]treeVertex, 0, g.Nodes)}
	tried := make([]int32, g.Nodes) // by vertex: how many of its darts the search has tried
	for node := range int32(g.Nodes) {
		if f.vertexOf[node] == none {
			f.searchFrom(node, tried)
		}
	}
	f.renumber()
	return f
}

// renumber puts vertices in the place of nodes. The later passes go by vertex, and so read memory in order.
func (f *forest) renumber() {
	edges := make([]Edge, len(f.graph.Edges))
	for i, edge := range f.graph.Edges {
		edges[i] = Edge{f.vertexOf[edge[0]], f.vertexOf[edge[1]]}
	}
	f.graph.Edges = edges
	f.adjacency = newAdjacency(f.graph)
}

// searchFrom adds a tree. It needs no stack, because the parents lead back.
func (f *forest) searchFrom(node int32, tried []int32) {
	for v := f.discover(node, none, none); v != none; {
		vertex := &f.vertices[v]
		darts := f.adjacency.leaving(vertex.node)
		if int(tried[v]) == len(darts) {
			v = f.finish(v)
			continue
		}
		dart := darts[tried[v]]
		tried[v]++
		head := f.graph.Head(dart)
		if w := f.vertexOf[head]; w == none {
			v = f.discover(head, v, dart)
		} else if reverse(dart) != vertex.fromParent {
			vertex.leastAncestor = min(vertex.leastAncestor, w)
		}
	}
}

// discover makes a vertex of a node.
func (f *forest) discover(node, parent, fromParent int32) int32 {
	v := int32(len(f.vertices))
	f.vertexOf[node] = v
	f.vertices = append(f.vertices, treeVertex{node: node, parent: parent, fromParent: fromParent, leastAncestor: v, lowpoint: v})
	return v
}

// finish settles the lowpoint of v, passes it on to the parent, and returns the parent.
func (f *forest) finish(v int32) int32 {
	vertex := &f.vertices[v]
	vertex.lowpoint = min(vertex.lowpoint, vertex.leastAncestor)
	if vertex.parent != none {
		parent := &f.vertices[vertex.parent]
		parent.lowpoint = min(parent.lowpoint, vertex.lowpoint)
	}
	return vertex.parent
}

func (f *forest) size() int32 { return int32(len(f.vertices)) }

func (f *forest) parent(v int32) int32 { return f.vertices[v].parent }

func (f *forest) leaving(v int32) []int32 { return f.adjacency.leaving(v) }

// head returns the vertex that a dart enters.
func (f *forest) head(dart int32) int32 { return f.graph.Head(dart) }

// tail returns the vertex that a dart leaves.
func (f *forest) tail(dart int32) int32 { return f.graph.Tail(dart) }
