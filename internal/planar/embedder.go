package planar

// The vertices take turns, descendants before ancestors. In its turn, the current vertex gets the back edges from its
// descendants. They are added on the external faces of the blocks, and must not shut in any vertex that has yet to be
// joined to an ancestor of the current one. If that cannot be done, the graph is not planar.
//
// The words are those of Boyer and Myrvold. A vertex is pertinent if it has yet to be joined to the current vertex,
// and externally active if it has yet to be joined to an ancestor of that. Both may be so by a back edge of its own,
// or through a block that hangs from it.

type embedder struct {
	forest  *forest
	blocks  *blocks
	current int32
	states  []vertexState
	// visitedIn is, by vertex or root, the last turn in which walkUp came by.
	visitedIn []int32
	// nextPending links the darts from the current vertex that enter the same descendant. It is indexed by edge.
	nextPending []int32
	// descents have led walkDown to where it is. They are merged when it finds an edge to add.
	descents []descent
}

// vertexState has three linked lists. Each ends with none.
type vertexState struct {
	// pending is the first of the darts from the current vertex to this one that are not embedded yet.
	pending int32
	// The children whose blocks are pertinent. Those that are also externally active come last.
	firstPertinent, lastPertinent, nextPertinent int32
	// The children that may still make this vertex externally active.
	firstChild, nextSibling int32
}

// An impasse is a block in which externally active vertices bar both ways from the root to a pertinent vertex.
type impasse struct{ root int32 }

func newEmbedder(g Graph) *embedder {
	f := newForest(g)
	e := &embedder{
		forest:      f,
		blocks:      newBlocks(f),
		states:      make([]vertexState, g.Nodes),
		visitedIn:   filled(2 * g.Nodes),
		nextPending: make([]int32, len(g.Edges)),
	}
	for v := range f.size() {
		e.states[v] = vertexState{pending: none, firstPertinent: none, firstChild: none}
		if parent := f.parent(v); parent != none {
			e.states[v].nextSibling = e.states[parent].firstChild
			e.states[parent].firstChild = v
		}
	}
	return e
}

// addBackEdges returns nil if it has embedded them all.
func (e *embedder) addBackEdges() *impasse {
	for e.current = e.forest.size() - 1; e.current >= 0; e.current-- {
		if stuck := e.takeTurn(); stuck != nil {
			return stuck
		}
	}
	return nil
}

func (e *embedder) takeTurn() *impasse {
	darts := e.forest.leaving(e.current)
	for _, dart := range darts {
		if w := e.forest.head(dart); w > e.current && dart != e.forest.vertices[w].fromParent {
			e.nextPending[edgeOf(dart)] = e.states[w].pending
			e.states[w].pending = dart
			e.walkUp(w)
		}
	}
	for e.states[e.current].firstPertinent != none {
		root := e.takePertinentBlock(e.current)
		for side := range int32(2) {
			if stuck := e.walkDown(portOf(root, side)); stuck != nil {
				return stuck
			}
		}
	}
	for _, dart := range darts {
		if w := e.forest.head(dart); e.states[w].pending != none {
			return e.impasseAbove(w)
		}
	}
	return nil
}

// impasseAbove names the block at the current vertex from which walkDown did not reach w.
func (e *embedder) impasseAbove(w int32) *impasse {
	for e.forest.parent(w) != e.current {
		w = e.forest.parent(w)
	}
	return &impasse{root: e.blocks.rootOf(w)}
}

// walkUp notes that the blocks between w and the current vertex are pertinent.
func (e *embedder) walkUp(w int32) {
	for w != e.current {
		root := e.findRoot(w)
		if root == none {
			return
		}
		child := e.blocks.childOf(root)
		w = e.forest.parent(child)
		e.addPertinentBlock(w, child)
	}
}

// findRoot returns the root of the block of w, or none if it meets an earlier walk of this turn.
// It goes both ways around at once, and so takes no longer than the new edge takes to shut in one of these ways.
func (e *embedder) findRoot(w int32) int32 {
	left, right := portOf(w, 0), portOf(w, 1)
	for {
		x, y := left.vertex(), right.vertex()
		if e.visitedIn[x] == e.current || e.visitedIn[y] == e.current {
			return none
		}
		e.visitedIn[x] = e.current
		e.visitedIn[y] = e.current
		if e.blocks.isRoot(x) {
			return x
		}
		if e.blocks.isRoot(y) {
			return y
		}
		left, right = e.blocks.onward(left), e.blocks.onward(right)
	}
}

// walkDown follows the external face from one port of a root of the current vertex, and adds the back edges that it can.
func (e *embedder) walkDown(start port) *impasse {
	for at := e.blocks.across[start]; at.vertex() != start.vertex(); {
		w := at.vertex()
		switch {
		case e.states[w].pending != none:
			e.addPendingEdge(start, at)
		case e.states[w].firstPertinent != none:
			root := e.takePertinentBlock(w)
			exit, open := e.chooseExit(root)
			if !open {
				return &impasse{root: root}
			}
			e.descents = append(e.descents, descent{entry: at, exit: exit})
			at = e.blocks.across[exit]
		case e.externallyActive(w):
			// The vertices on the way here will get no more edges, so later walks skip them.
			e.blocks.link(start, at)
			return nil
		default:
			at = e.blocks.onward(at)
		}
	}
	return nil
}

// addPendingEdge embeds a back edge, which makes one block of all those on the way.
func (e *embedder) addPendingEdge(from, to port) {
	for _, d := range e.descents {
		e.blocks.merge(d)
	}
	e.descents = e.descents[:0]
	state := &e.states[to.vertex()]
	e.blocks.addEdge(from, to, state.pending)
	state.pending = e.nextPending[edgeOf(state.pending)]
}

// chooseExit picks a port of a root that leads to a pertinent vertex, and if it can to one that the walk may pass.
func (e *embedder) chooseExit(root int32) (exit port, open bool) {
	for side := range int32(2) {
		candidate := portOf(root, side)
		w := e.blocks.across[candidate].vertex()
		if !e.pertinent(w) {
			continue
		}
		if !e.externallyActive(w) {
			return candidate, true
		}
		exit, open = candidate, true
	}
	return exit, open
}

// addPertinentBlock puts the externally active blocks last, because walkDown does not come back from them.
func (e *embedder) addPertinentBlock(w, child int32) {
	state := &e.states[w]
	e.states[child].nextPertinent = none
	switch {
	case state.firstPertinent == none:
		state.firstPertinent = child
		state.lastPertinent = child
	case e.reachesAbove(child):
		e.states[state.lastPertinent].nextPertinent = child
		state.lastPertinent = child
	default:
		e.states[child].nextPertinent = state.firstPertinent
		state.firstPertinent = child
	}
}

// takePertinentBlock removes the first pertinent block of w from its list, and returns the block's root.
func (e *embedder) takePertinentBlock(w int32) int32 {
	child := e.states[w].firstPertinent
	e.states[w].firstPertinent = e.states[child].nextPertinent
	return e.blocks.rootOf(child)
}

func (e *embedder) pertinent(w int32) bool {
	return e.states[w].pending != none || e.states[w].firstPertinent != none
}

func (e *embedder) externallyActive(w int32) bool {
	return e.forest.vertices[w].leastAncestor < e.current || e.activeChild(w) != none
}

// activeChild returns a child whose block makes w externally active, or none.
// A child that does not will never do so again, and is dropped.
func (e *embedder) activeChild(w int32) int32 {
	child := e.states[w].firstChild
	for child != none && (e.blocks.merged[child] || !e.reachesAbove(child)) {
		child = e.states[child].nextSibling
	}
	e.states[w].firstChild = child
	return child
}

// reachesAbove reports whether a back edge joins the subtree of child to an ancestor of the current vertex.
func (e *embedder) reachesAbove(child int32) bool {
	return e.forest.vertices[child].lowpoint < e.current
}
