package network

import (
	"slices"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/rational"
)

// Graph has two opposite arcs for each edge, and no loops or parallel edges. One of the two may be forbidden.
type Graph struct {
	// The arcs that leave node v are numbered from First[v] up to First[v+1].
	First          []int32
	Head, Twin     []int32
	Length         []rational.Rat
	Source, Target int32
	// forbidden marks the arcs that go the wrong way along a one-way edge. It may be nil.
	forbidden []bool
}

// Allows reports whether the arc may be used.
func (g *Graph) Allows(arc int32) bool { return g.forbidden == nil || !g.forbidden[arc] }

// NewGraph builds the graph of a valid instance in linear time.
func NewGraph(in *delivery.Instance, terrain delivery.Terrain) *Graph {
	edges := simpleEdges(in)
	g := &Graph{
		First:  make([]int32, len(in.Nodes)+2),
		Head:   make([]int32, 2*len(edges)),
		Twin:   make([]int32, 2*len(edges)),
		Length: make([]rational.Rat, 2*len(edges)),
		Source: int32(in.Source), Target: int32(in.Target),
	}
	for _, i := range edges {
		g.First[in.Edges[i].From+2]++
		g.First[in.Edges[i].To+2]++
	}
	for v := 1; v < len(g.First); v++ {
		g.First[v] += g.First[v-1]
	}
	for _, i := range edges {
		edge := &in.Edges[i]
		out, back := g.First[edge.From+1], g.First[edge.To+1]
		g.First[edge.From+1]++
		g.First[edge.To+1]++
		g.Head[out], g.Twin[out], g.Length[out] = int32(edge.To), back, edge.Length
		g.Head[back], g.Twin[back], g.Length[back] = int32(edge.From), out, edge.Length
	}
	g.First = g.First[:len(in.Nodes)+1]
	if terrain.IsDirected() {
		g.direct(in.Edges)
	}
	return g
}

// direct gives each arc the least length of the edges that lead its way.
func (g *Graph) direct(edges []delivery.Edge) {
	// Linked lists, counted from 1, of the edges by their first end.
	latest, earlier := make([]int32, g.Nodes()), make([]int32, len(edges))
	for i := range edges {
		if from := edges[i].From; from != edges[i].To {
			earlier[i], latest[from] = latest[from], int32(i+1)
		}
	}
	g.forbidden = slices.Repeat([]bool{true}, len(g.Head))
	offer := func(arc int32, length rational.Rat) {
		if g.forbidden[arc] || length.Less(g.Length[arc]) {
			g.forbidden[arc], g.Length[arc] = false, length
		}
	}
	arcTo := make([]int32, g.Nodes())
	for tail, link := range latest {
		for arc := g.First[tail]; arc < g.First[tail+1]; arc++ {
			arcTo[g.Head[arc]] = arc
		}
		for ; link != 0; link = earlier[link-1] {
			edge := &edges[link-1]
			offer(arcTo[edge.To], edge.Length)
			if back, allowed := edge.Back(); allowed {
				offer(g.Twin[arcTo[edge.To]], back)
			}
		}
	}
}

// Reversed returns the graph with every arc turned around.
func (g *Graph) Reversed() *Graph {
	if g.forbidden == nil {
		return g
	}
	r := *g
	r.Length, r.forbidden = make([]rational.Rat, len(g.Length)), make([]bool, len(g.Length))
	for arc, twin := range g.Twin {
		r.Length[arc], r.forbidden[arc] = g.Length[twin], g.forbidden[twin]
	}
	return &r
}

// BackRate returns the length against an arc for each unit along it. Both ways must be allowed, and the arc longer than 0.
func (g *Graph) BackRate(arc int32) rational.Rat {
	if g.forbidden == nil {
		return rational.Int(1)
	}
	return g.Length[g.Twin[arc]].Div(g.Length[arc])
}

// simpleEdges returns the index of the shortest edge between each pair of distinct nodes.
func simpleEdges(in *delivery.Instance) []int32 {
	// Linked lists, counted from 1, of the edges by their lower end.
	latest, earlier := make([]int32, len(in.Nodes)), make([]int32, len(in.Edges))
	for i, edge := range in.Edges {
		if low := min(edge.From, edge.To); edge.From != edge.To {
			earlier[i], latest[low] = latest[low], int32(i+1)
		}
	}
	kept := make([]int32, 0, len(in.Edges))
	slot := make([]int32, len(in.Nodes)) // by higher end: one more than its place in kept
	for _, link := range latest {
		start := int32(len(kept))
		for ; link != 0; link = earlier[link-1] {
			edge := &in.Edges[link-1]
			high := max(edge.From, edge.To)
			if slot[high] <= start {
				kept = append(kept, link-1)
				slot[high] = int32(len(kept))
			} else if rival := &kept[slot[high]-1]; edge.Length.Less(in.Edges[*rival].Length) {
				*rival = link - 1
			}
		}
	}
	return kept
}

// Nodes returns the number of nodes.
func (g *Graph) Nodes() int { return len(g.First) - 1 }

// Tail returns the node that an arc leaves.
func (g *Graph) Tail(arc int32) int32 { return g.Head[g.Twin[arc]] }

// Point returns the point at an offset along an arc; an end is given as its node.
func (g *Graph) Point(arc int32, offset rational.Rat) delivery.Point {
	switch {
	case offset.IsZero():
		return delivery.AtNode(int(g.Tail(arc)))
	case offset.Equal(g.Length[arc]):
		return delivery.AtNode(int(g.Head[arc]))
	}
	return delivery.Point{From: int(g.Tail(arc)), To: int(g.Head[arc]), Offset: offset}
}

// SamePoint reports whether two points, seen along the same direction of travel, coincide.
func SamePoint(a, b delivery.Point) bool {
	return a.From == b.From && a.To == b.To && a.Offset.Equal(b.Offset)
}

// Reachable marks the nodes that can be reached from the start.
func (g *Graph) Reachable(start int32) []bool {
	reached := make([]bool, g.Nodes())
	reached[start] = true
	for stack := []int32{start}; len(stack) > 0; {
		node := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		for arc := g.First[node]; arc < g.First[node+1]; arc++ {
			if next := g.Head[arc]; !reached[next] && g.Allows(arc) {
				reached[next] = true
				stack = append(stack, next)
			}
		}
	}
	return reached
}
