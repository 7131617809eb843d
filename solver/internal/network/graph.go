package network

import (
	"github.com/handover/handover/delivery"
	"github.com/handover/handover/rational"
)

// Graph has two opposite arcs for each edge, and no loops or parallel edges.
type Graph struct {
	// The arcs that leave node v are numbered from First[v] up to First[v+1].
	First          []int32
	Head, Twin     []int32
	Length         []rational.Rat
	Source, Target int32
}

// NewGraph builds the graph of a valid instance in linear time.
func NewGraph(in *delivery.Instance) *Graph {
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
	return g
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

// Component marks the nodes that can be reached from the source.
func (g *Graph) Component() []bool {
	reached := make([]bool, g.Nodes())
	reached[g.Source] = true
	for stack := []int32{g.Source}; len(stack) > 0; {
		node := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		for _, next := range g.Head[g.First[node]:g.First[node+1]] {
			if !reached[next] {
				reached[next] = true
				stack = append(stack, next)
			}
		}
	}
	return reached
}
