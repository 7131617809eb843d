package route

import (
	"context"
	"errors"
	"slices"

	"github.com/handover/handover/internal/pqueue"
)

// ErrCycle says that the part of the graph that leads to a goal has a cycle.
var ErrCycle = errors.New("the graph has a cycle")

// Arc takes one unit of a resource, or nothing if Resource is negative.
type Arc struct{ From, To, Resource int32 }

// Graph is a directed graph in which every node can be reached from node 0, where routes start.
type Graph struct {
	Arcs []Arc
	// Order has a number for each node. It breaks ties in the topological order,
	// and should keep alternatives close together.
	Order    []int32
	Capacity []int
	// Unreduced skips the shrinking, for tests.
	Unreduced bool
}

// Find returns the arcs of a route to any goal, or nil if there is none, and
// the number of conflicts met. The route takes none of the arcs to avoid, which are sorted.
func (g *Graph) Find(ctx context.Context, goals, avoid []int32) (arcs []int32, conflicts int, err error) {
	rank, count, err := g.rankUseful(goals)
	if err != nil || count == 0 {
		return nil, 0, err
	}
	m := newMesh(count+1, g.Capacity, len(g.Arcs))
	for i, arc := range g.Arcs {
		if len(avoid) > 0 && avoid[0] == int32(i) {
			avoid = avoid[1:]
		} else if rank[arc.To] >= 0 {
			var uses []int32
			if arc.Resource >= 0 {
				uses = []int32{arc.Resource}
			}
			m.connect(link{from: rank[arc.From], to: rank[arc.To], uses: uses, trail: int32(i)})
		}
	}
	for _, goal := range goals {
		m.connect(link{from: rank[goal], to: m.sink(), trail: noTrail})
	}
	if !g.Unreduced {
		if err := m.reduce(ctx); err != nil {
			return nil, 0, err
		}
	}
	links, conflicts, err := m.search(ctx)
	if links == nil {
		return nil, conflicts, err
	}
	arcs = []int32{}
	for _, l := range links {
		arcs = m.appendTrail(arcs, l.trail)
	}
	return arcs, conflicts, nil
}

// rankUseful numbers the nodes that lead to a goal in topological order, and gives the others −1.
func (g *Graph) rankUseful(goals []int32) (rank []int32, count int, err error) {
	nodes := len(g.Order)
	before := newIndex(nodes, g.Arcs, func(a Arc) (int32, int32) { return a.To, a.From })
	after := newIndex(nodes, g.Arcs, func(a Arc) (int32, int32) { return a.From, a.To })
	useful, usefulCount := make([]bool, nodes), 0
	for stack := slices.Clone(goals); len(stack) > 0; {
		node := stack[len(stack)-1]
		if stack = stack[:len(stack)-1]; !useful[node] {
			useful[node] = true
			usefulCount++
			stack = append(stack, before.of(node)...)
		}
	}
	rank = slices.Repeat([]int32{-1}, nodes)
	ready := pqueue.New(func(a, b *int32) bool { return g.Order[*a] < g.Order[*b] })
	if useful[0] && len(before.of(0)) == 0 {
		ready.Push(0)
	}
	for seen := make([]int, nodes); ready.Len() > 0; count++ {
		node := ready.Pop()
		rank[node] = int32(count)
		for _, next := range after.of(node) {
			if seen[next]++; useful[next] && seen[next] == len(before.of(next)) {
				ready.Push(next)
			}
		}
	}
	if count < usefulCount {
		return nil, 0, ErrCycle
	}
	return rank, count, nil
}

// index lists each node's neighbours in one direction.
type index struct{ first, neighbours []int32 }

func newIndex(nodes int, arcs []Arc, ends func(Arc) (node, neighbour int32)) index {
	x := index{make([]int32, nodes+2), make([]int32, len(arcs))}
	for _, arc := range arcs {
		node, _ := ends(arc)
		x.first[node+2]++
	}
	for i := range nodes + 1 {
		x.first[i+1] += x.first[i]
	}
	for _, arc := range arcs {
		node, neighbour := ends(arc)
		x.neighbours[x.first[node+1]] = neighbour
		x.first[node+1]++
	}
	return x
}

func (x index) of(node int32) []int32 { return x.neighbours[x.first[node]:x.first[node+1]] }
