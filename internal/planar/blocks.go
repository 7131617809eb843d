package planar

import (
	"iter"
	"slices"
)

// The part of the graph that is embedded so far falls into blocks, its biconnected components. At first, each
// tree edge is a block. The least vertex of a block is stood in for by a copy, the block's root, so that the block can
// still be flipped over. A root has one child in its block, and is numbered after it.
//
// The darts of a vertex or root form a list, in their order around it. On the external face of a block, the two
// ends of that list are the darts along the face. Flipping a block would reverse all of its lists. To save that time,
// the flip is only noted, and carried out at the end. Until then, neighbours need not agree on which way is clockwise.

// A port is one of the two ends, side 0 or side 1, of the list of a vertex or root.
type port int32

func portOf(vertex, side int32) port { return port(2*vertex + side) }
func (p port) vertex() int32         { return int32(p >> 1) }
func (p port) side() int32           { return int32(p & 1) }
func (p port) opposite() port        { return p ^ 1 }

type blocks struct {
	forest  *forest
	endDart []int32    // by port: the dart at that end of the list, or none
	beside  [][2]int32 // by dart and side: the next dart of its list towards that side, or none
	// across gives, for a port on an external face, the port at which the face goes on.
	// It may skip vertices that will get no more edges.
	across  []port
	merged  []bool // by child: its root has become one with its parent
	flipped []bool // by child: its list runs against that of its parent
}

func newBlocks(f *forest) *blocks {
	const portsPerVertex = 4 // two of its own, and two of its root
	b := &blocks{
		forest:  f,
		endDart: filled(portsPerVertex * len(f.vertices)),
		beside:  make([][2]int32, 2*len(f.graph.Edges)),
		across:  make([]port, portsPerVertex*len(f.vertices)),
		merged:  make([]bool, f.size()),
		flipped: make([]bool, f.size()),
	}
	for child := range f.size() {
		if dart := f.vertices[child].fromParent; dart != none {
			root := b.rootOf(child)
			b.addEdge(portOf(root, 0), portOf(child, 1), dart)
			b.link(portOf(root, 1), portOf(child, 0))
		}
	}
	return b
}

func (b *blocks) rootOf(child int32) int32 { return child + b.forest.size() }
func (b *blocks) childOf(root int32) int32 { return root - b.forest.size() }
func (b *blocks) isRoot(v int32) bool      { return v >= b.forest.size() }

// link makes two ports neighbours on the external face.
func (b *blocks) link(p, q port) {
	b.across[p] = q
	b.across[q] = p
}

// onward returns where the external face leads after it has entered a vertex at the given port.
func (b *blocks) onward(entry port) port { return b.across[entry.opposite()] }

// addEdge embeds a dart and its reverse on the external face.
func (b *blocks) addEdge(from, to port, dart int32) {
	b.attach(from, dart)
	b.attach(to, reverse(dart))
	b.link(from, to)
}

// attach puts a dart at one end of a list.
func (b *blocks) attach(at port, dart int32) {
	last := b.endDart[at]
	b.beside[dart][at.side()] = none
	b.beside[dart][at.opposite().side()] = last
	if last == none {
		b.endDart[at.opposite()] = dart
	} else {
		b.beside[last][at.side()] = dart
	}
	b.endDart[at] = dart
}

// dartsFrom goes through a list from one end. The caller may move each dart to another list.
func (b *blocks) dartsFrom(end port) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for dart := b.endDart[end]; dart != none; {
			next := b.beside[dart][end.opposite().side()]
			if !yield(dart) {
				return
			}
			dart = next
		}
	}
}

// A descent is a step from a vertex into a block that hangs from it.
type descent struct {
	entry port // of the vertex
	exit  port // of the block's root
}

// merge makes a root one with its vertex. The two ports of the descent come to face each other, and leave the external face.
func (b *blocks) merge(d descent) {
	for dart := range b.dartsFrom(d.exit) {
		b.attach(d.entry, dart)
	}
	b.link(d.entry, b.across[d.exit.opposite()])
	child := b.childOf(d.exit.vertex())
	b.merged[child] = true
	b.flipped[child] = d.entry.side() == d.exit.side()
}

// embedding finishes the work once all back edges are in. The blocks cannot be used afterwards.
func (b *blocks) embedding() *Embedding {
	f := b.forest
	// Loops, and blocks that hang from a cut vertex, fit between any two darts.
	for i, edge := range f.graph.Edges {
		if edge[0] == edge[1] {
			at := portOf(edge[0], 0)
			b.addEdge(at, at, int32(2*i))
		}
	}
	for child := range f.size() {
		if parent := f.parent(child); parent != none && !b.merged[child] {
			b.merge(descent{entry: portOf(parent, 1), exit: portOf(b.rootOf(child), 0)})
		}
	}
	around := make([][]int32, f.size())
	darts := make([]int32, 0, len(b.beside))
	firstSide := make([]int32, f.size()) // by vertex: the side from which its list runs clockwise
	for v := range f.size() {
		if parent := f.parent(v); parent != none {
			firstSide[v] = firstSide[parent]
		}
		if b.flipped[v] {
			firstSide[v] = 1 - firstSide[v]
		}
		start := len(darts)
		for dart := range b.dartsFrom(portOf(v, firstSide[v])) {
			darts = append(darts, dart)
		}
		around[f.vertices[v].node] = slices.Clip(darts[start:])
	}
	return &Embedding{Around: around}
}
