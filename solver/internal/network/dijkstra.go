package network

import (
	"context"

	"github.com/handover/handover/internal/pqueue"
	"github.com/handover/handover/rational"
)

// Origin is a node that a search starts from, with a name of the caller's choice.
type Origin struct{ Node, ID int32 }

// Near says that the origin with this ID lies at this distance.
type Near struct {
	ID       int32
	Distance rational.Rat
}

// Dijkstra runs multi-source searches. A search costs only as much as the part of the graph that it visits.
type Dijkstra struct {
	graph *Graph
	queue *pqueue.Queue[entry]
	best  []rational.Rat
	stamp []int32
	round int32
}

type entry struct {
	node, id int32
	distance rational.Rat
}

// NewDijkstra returns a reusable search on the graph.
func NewDijkstra(g *Graph) *Dijkstra {
	return &Dijkstra{
		graph: g,
		queue: pqueue.New(func(a, b *entry) bool { return a.distance.Less(b.distance) }),
		best:  make([]rational.Rat, g.Nodes()),
		stamp: make([]int32, g.Nodes()),
	}
}

// Nearest visits nodes by rising distance, each once with its nearest origin.
// The search does not go on through a node for which visit returns false.
func (d *Dijkstra) Nearest(ctx context.Context, origins []Origin, visit func(node int32, near Near) bool) error {
	d.queue.Clear()
	d.round++
	for _, origin := range origins {
		d.offer(entry{node: origin.Node, id: origin.ID})
	}
	for g := d.graph; d.queue.Len() > 0; {
		if err := ctx.Err(); err != nil {
			return err
		}
		at := d.queue.Pop()
		if !at.distance.Equal(d.best[at.node]) || !visit(at.node, Near{at.id, at.distance}) {
			continue
		}
		d.stamp[at.node] = -d.round
		for arc := g.First[at.node]; arc < g.First[at.node+1]; arc++ {
			if head := g.Head[arc]; d.stamp[head] != -d.round && g.Allows(arc) {
				d.offer(entry{head, at.id, at.distance.Add(g.Length[arc])})
			}
		}
	}
	return nil
}

func (d *Dijkstra) offer(e entry) {
	if d.stamp[e.node] != d.round || e.distance.Less(d.best[e.node]) {
		d.stamp[e.node], d.best[e.node] = d.round, e.distance
		d.queue.Push(e)
	}
}

// From returns the distance from one node to each node; it is 0 for those out of reach.
func (d *Dijkstra) From(ctx context.Context, node int32) ([]rational.Rat, error) {
	distances := make([]rational.Rat, d.graph.Nodes())
	err := d.Nearest(ctx, []Origin{{Node: node}}, func(node int32, near Near) bool {
		distances[node] = near.Distance
		return true
	})
	return distances, err
}
