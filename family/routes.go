package family

import (
	"cmp"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/pqueue"
	"github.com/handover/handover/rational"
)

// arc is one direction of an edge.
type arc struct {
	from, to  int
	length    rational.Rat
	edge      int
	isWayBack bool
}

// routes are the shortest ones between a root and every node.
type routes struct {
	// distance is nil for a node that has no route.
	distance []*rational.Rat
	// nearestFirst lists the nodes that have one, starting with the root.
	nearestFirst []int
	// via is the arc by which the search came to each node.
	via []*arc
}

func routesFrom(in *delivery.Instance, root int) routes {
	return dijkstra(arcsOf(in), len(in.Nodes), root)
}

func routesTo(in *delivery.Instance, root int) routes {
	arcs := arcsOf(in)
	for i, a := range arcs {
		arcs[i].from, arcs[i].to = a.to, a.from
	}
	return dijkstra(arcs, len(in.Nodes), root)
}

func arcsOf(in *delivery.Instance) []arc {
	arcs := make([]arc, 0, 2*len(in.Edges))
	for i, edge := range in.Edges {
		arcs = append(arcs, arc{from: edge.From, to: edge.To, length: edge.Length, edge: i})
		if back, allowed := edge.Back(); allowed {
			arcs = append(arcs, arc{from: edge.To, to: edge.From, length: back, edge: i, isWayBack: true})
		}
	}
	return arcs
}

func dijkstra(arcs []arc, nodes, root int) routes {
	leaving := make([][]*arc, nodes)
	for i, a := range arcs {
		leaving[a.from] = append(leaving[a.from], &arcs[i])
	}
	type visit struct {
		node     int
		distance rational.Rat
	}
	// Ties go by number, so that an instance does not depend on how the queue is built.
	queue := pqueue.New(func(a, b *visit) bool { return cmp.Or(a.distance.Cmp(b.distance), a.node-b.node) < 0 })
	queue.Push(visit{node: root})
	found := routes{distance: make([]*rational.Rat, nodes), via: make([]*arc, nodes)}
	found.distance[root] = new(rational.Rat)
	for queue.Len() > 0 {
		at := queue.Pop()
		if found.distance[at.node].Less(at.distance) {
			continue
		}
		found.nearestFirst = append(found.nearestFirst, at.node)
		for _, a := range leaving[at.node] {
			distance := at.distance.Add(a.length)
			if known := found.distance[a.to]; known == nil || distance.Less(*known) {
				found.distance[a.to], found.via[a.to] = new(distance), a
				queue.Push(visit{a.to, distance})
			}
		}
	}
	return found
}

// steps returns the arcs between a node and the root.
func (r routes) steps(node int) (steps []*arc) {
	for step := r.via[node]; step != nil; step = r.via[step.from] {
		steps = append(steps, step)
	}
	return steps
}
