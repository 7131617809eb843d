package delivery

import (
	"slices"

	"github.com/handover/handover/internal/pqueue"
	"github.com/handover/handover/rational"
)

// ruler measures distances between points for the evaluator. The solvers have
// their own shortest-path code on purpose: a mistake in one shows up in the other.
type ruler struct {
	edges    []Edge
	first    []int32 // the edges at node v are incident[first[v]:first[v+1]]
	incident []int32
	line     *line // set if the source lies on a path graph

	visits []visit
	round  int32
	queue  *pqueue.Queue[lead]

	// fromSource guides the searches for walks, once those have done as much work as it takes to find.
	fromSource []rational.Rat
	source     int
	work       int
}

// lead is a node in the queue, with a lower bound on the distance by way of it.
type lead struct {
	reach
	bound rational.Rat
}

type visit struct {
	distance        rational.Rat
	round, previous int32
}

// reach is a node at a distance.
type reach struct {
	node     int
	distance rational.Rat
}

func newRuler(in *Instance) *ruler {
	r := &ruler{edges: in.Edges, source: in.Source, first: make([]int32, len(in.Nodes)+2), incident: make([]int32, 2*len(in.Edges))}
	for _, edge := range in.Edges {
		r.first[edge.From+2]++
		r.first[edge.To+2]++
	}
	for v := 1; v < len(r.first); v++ {
		r.first[v] += r.first[v-1]
	}
	for i, edge := range in.Edges {
		for _, end := range [2]int{edge.From, edge.To} {
			r.incident[r.first[end+1]] = int32(i)
			r.first[end+1]++
		}
	}
	if r.line = r.straighten(in.Source, len(in.Nodes)); r.line == nil {
		r.visits = make([]visit, len(in.Nodes))
		r.queue = pqueue.New(func(a, b *lead) bool { return a.bound.Less(b.bound) })
	}
	return r
}

func (r *ruler) edgesAt(node int) []int32 { return r.incident[r.first[node]:r.first[node+1]] }

func (r *ruler) across(edge int32, node int) int { return r.edges[edge].From + r.edges[edge].To - node }

func (r *ruler) edgeLength(a, b int) (length rational.Rat, exists bool) {
	for _, edge := range r.edgesAt(a) {
		if a != b && r.across(edge, a) == b && (!exists || r.edges[edge].Length.Less(length)) {
			length, exists = r.edges[edge].Length, true
		}
	}
	return length, exists
}

// exits returns the ends of a point's edge; for a node, the node twice.
func (r *ruler) exits(p Point) [2]reach {
	length, _ := r.edgeLength(p.From, p.To)
	return [2]reach{{p.From, p.Offset}, {p.To, length.Sub(p.Offset)}}
}

// measure returns the distance from a to b. If route is not nil it receives the nodes on the way.
func (r *ruler) measure(a, b Point, route *[]int) (best rational.Rat, found bool) {
	if r.line != nil {
		return r.line.measure(a, b, route)
	}
	entries := r.exits(b)
	if !a.IsNode() && a.From+a.To == b.From+b.To {
		for _, entry := range entries {
			if entry.node == a.From && !b.IsNode() {
				best, found = a.Offset.Sub(entry.distance).Abs(), true
			}
		}
	}
	var depth rational.Rat
	if route == nil { // a guide could choose another of several shortest routes
		depth = r.depthOf(entries)
	}
	r.round++
	r.queue.Clear()
	for _, exit := range r.exits(a) {
		r.offer(exit, -1, depth)
	}
	last := -1
	for r.queue.Len() > 0 {
		at := r.queue.Pop()
		if r.visits[at.node].distance.Less(at.distance) {
			continue
		}
		for _, entry := range entries {
			if entry.node != at.node {
				continue
			}
			if total := at.distance.Add(entry.distance); !found || total.Less(best) {
				best, found, last = total, true, at.node
			}
		}
		if found && !at.bound.Less(best) {
			break
		}
		r.relaxEdges(at.reach, depth)
	}
	if route != nil {
		for ; last >= 0; last = int(r.visits[last].previous) {
			*route = append(*route, last)
		}
		slices.Reverse(*route)
	}
	return best, found
}

func (r *ruler) relaxEdges(at reach, depth rational.Rat) {
	r.work++
	for _, edge := range r.edgesAt(at.node) {
		r.offer(reach{r.across(edge, at.node), at.distance.Add(r.edges[edge].Length)}, at.node, depth)
	}
}

// offer queues a node. This is A* with the source as a landmark: if the goal is at this
// depth from the source, then no way there is shorter than the difference in depth.
func (r *ruler) offer(to reach, previous int, depth rational.Rat) {
	seen := &r.visits[to.node]
	if seen.round == r.round && !to.distance.Less(seen.distance) {
		return
	}
	*seen = visit{to.distance, r.round, int32(previous)}
	bound := to.distance
	if !depth.IsZero() && r.fromSource[to.node].Less(depth) {
		bound = bound.Add(depth.Sub(r.fromSource[to.node]))
	}
	r.queue.Push(lead{to, bound})
}

// depthOf returns the distance from the source to a point that the package can reach, or 0 while that is not known.
func (r *ruler) depthOf(entries [2]reach) rational.Rat {
	if r.fromSource == nil && r.work < len(r.visits) {
		return rational.Rat{}
	}
	if r.fromSource == nil {
		r.measureFromSource()
	}
	byEntry := func(entry reach) rational.Rat { return r.fromSource[entry.node].Add(entry.distance) }
	return rational.Min(byEntry(entries[0]), byEntry(entries[1]))
}

func (r *ruler) measureFromSource() {
	r.fromSource = make([]rational.Rat, len(r.visits))
	r.round++
	r.queue.Clear()
	for r.offer(reach{node: r.source}, -1, rational.Rat{}); r.queue.Len() > 0; {
		if at := r.queue.Pop(); at.distance.Equal(r.visits[at.node].distance) {
			r.fromSource[at.node] = at.distance
			r.relaxEdges(at.reach, rational.Rat{})
		}
	}
}
