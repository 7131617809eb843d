package planar

import "slices"

// At an impasse, the external face of a block is a cycle through its root, an externally active vertex x,
// a pertinent vertex w, and another externally active vertex y. Boyer and Myrvold show that a Kuratowski subgraph lies
// within these few paths:
//
//   - the cycle, and the tree path from its root upwards;
//   - paths from x and y to ancestors of the current vertex, and one from w to the current vertex;
//   - a path that branches off that of w, and leads to an ancestor;
//   - the highest path through the block that parts w from the root, and a path from its middle to the root;
//   - a path to an ancestor from a vertex z of the cycle, below that parting path.
//
// They tell nine cases apart, to say which paths are needed. This code takes all that exist, and leaves the rest to minimize.

type isolator struct {
	embedder *embedder
	forest   *forest
	kept     []bool  // by edge
	cycle    []int32 // the vertices of the external face, from the root on
	position []int32 // by vertex: its index in cycle, or none
	// reachedBy is, for a vertex inside the cycle, the dart by which explore came to it, or none.
	reachedBy []int32
}

// isolate returns the edges of a subgraph that is not planar, and consists of a bounded number of paths.
func (e *embedder) isolate(stuck *impasse) []int32 {
	f := e.forest
	s := &isolator{embedder: e, forest: f, kept: make([]bool, len(f.graph.Edges)), position: filled(len(f.vertices)), reachedBy: filled(len(f.vertices))}
	s.keepCycle(stuck.root)
	s.keepTreePath(s.cycle[0], none)
	for side := range int32(2) {
		xOrY := e.blocks.across[portOf(stuck.root, side)].vertex()
		s.keepPathToAncestor(xOrY)
	}
	w := s.cycle[1+slices.IndexFunc(s.cycle[1:], e.pertinent)]
	s.keepPertinentPaths(w)
	if parting, found := s.highestBridge(s.position[w]); found {
		s.keepBridgePath(parting.toRight)
		s.keepBridgePath(parting.toRoot)
		below := s.cycle[parting.left+1 : parting.right]
		if z := slices.IndexFunc(below, e.externallyActive); z >= 0 {
			s.keepPathToAncestor(below[z])
		}
	}
	var edges []int32
	for edge, kept := range s.kept {
		if kept {
			edges = append(edges, int32(edge))
		}
	}
	return edges
}

// keepCycle follows the darts of the external face, since the links across it skip vertices.
func (s *isolator) keepCycle(root int32) {
	endDart := s.embedder.blocks.endDart
	dart := endDart[portOf(root, 0)]
	for v := s.forest.tail(dart); s.position[v] == none; {
		s.position[v] = int32(len(s.cycle))
		s.cycle = append(s.cycle, v)
		s.kept[edgeOf(dart)] = true
		v = s.forest.head(dart)
		exit := portOf(v, 0)
		if endDart[exit] == reverse(dart) {
			exit = exit.opposite()
		}
		dart = endDart[exit]
	}
}

// keepTreePath keeps the way from v up to an ancestor. For none, it goes to the top.
func (s *isolator) keepTreePath(v, ancestor int32) {
	for ; v != ancestor && s.forest.parent(v) != none; v = s.forest.parent(v) {
		s.kept[edgeOf(s.forest.vertices[v].fromParent)] = true
	}
}

// keepPathToAncestor keeps a path that makes v externally active.
func (s *isolator) keepPathToAncestor(v int32) {
	if ancestor := s.forest.vertices[v].leastAncestor; ancestor < s.embedder.current {
		s.keepEdge(v, ancestor)
		return
	}
	child := s.embedder.activeChild(v)
	s.keepPathThrough(child, s.forest.vertices[child].lowpoint)
}

// keepPertinentPaths keeps a path that makes w pertinent. If it can, it takes one through a block that is also
// externally active, and then keeps the path that makes it so.
func (s *isolator) keepPertinentPaths(w int32) {
	state := s.embedder.states[w]
	if state.firstPertinent == none {
		s.kept[edgeOf(state.pending)] = true
		return
	}
	child := state.lastPertinent
	s.keepPathThrough(child, s.embedder.current)
	if s.embedder.reachesAbove(child) {
		s.keepPathThrough(child, s.forest.vertices[child].lowpoint)
	}
}

// keepPathThrough keeps a path from the parent of child down into the child's subtree, and by a back edge to ancestor.
// There must be such an edge.
func (s *isolator) keepPathThrough(child, ancestor int32) {
	descendant := child
	for !s.keepEdge(descendant, ancestor) {
		descendant++
	}
	s.keepTreePath(descendant, s.forest.parent(child))
}

// keepEdge keeps an edge between two vertices, and reports whether there is one.
func (s *isolator) keepEdge(from, to int32) bool {
	for _, dart := range s.forest.leaving(from) {
		if s.forest.head(dart) == to {
			s.kept[edgeOf(dart)] = true
			return true
		}
	}
	return false
}

// A bridge is a chord of the cycle, or a connected piece of the block inside the cycle with its edges to the cycle.
type bridge struct {
	left, right int32 // the least and the greatest position at which it meets the cycle, apart from the root
	toRight     int32 // a dart by which it meets the cycle at right
	toRoot      int32 // a dart by which it meets the root, or none
}

// highestBridge returns, of the bridges that part the root from a position of the cycle, the one nearest to the root.
func (s *isolator) highestBridge(position int32) (highest bridge, found bool) {
	for _, v := range s.cycle[1:position] {
		for dart := range s.embedder.blocks.dartsFrom(portOf(v, 0)) {
			b := s.explore(dart)
			if b.right > highest.right || b.right == highest.right && b.toRoot != none {
				highest = b
			}
		}
		if highest.right > position {
			return highest, true
		}
	}
	return bridge{}, false
}

// explore searches the bridge that begins with a dart from the cycle. It does not enter a bridge twice.
func (s *isolator) explore(first int32) bridge {
	b := bridge{left: s.position[s.forest.tail(first)], right: none, toRight: none, toRoot: none}
	for queue := []int32{first}; len(queue) > 0; queue = queue[1:] {
		dart := queue[0]
		v := s.forest.head(dart)
		switch position := s.position[v]; {
		case position == none && s.reachedBy[v] == none:
			s.reachedBy[v] = dart
			queue = slices.AppendSeq(queue, s.embedder.blocks.dartsFrom(portOf(v, 0)))
		case position == 0:
			b.toRoot = dart
		case position > b.right:
			b.right = position
			b.toRight = dart
		}
	}
	return b
}

// keepBridgePath keeps the way by which explore came from the cycle to a dart.
func (s *isolator) keepBridgePath(dart int32) {
	for ; dart != none; dart = s.reachedBy[s.forest.tail(dart)] {
		s.kept[edgeOf(dart)] = true
	}
}
