package delivery

import (
	"context"
	"slices"

	"github.com/handover/handover/internal/pqueue"
	"github.com/handover/handover/rational"
)

// ruler measures distances between points for the evaluator. The solvers have
// their own shortest-path code on purpose: a mistake in one shows up in the other.
type ruler struct {
	// ctx cuts every search short when it ends.
	ctx      context.Context
	edges    []Edge
	first    []int32 // the edges at node v are incident[first[v]:first[v+1]]
	incident []int32
	line     *line // set if the source lies on a path graph

	visits []visit
	round  int32
	queue  *pqueue.Queue[lead]

	// fromSource guides the searches for walks, once those have done as much work as it takes to find.
	// It is nil for a node out of reach.
	fromSource []*rational.Rat
	source     int
	work       int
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

// lead is a node in the queue, with a lower bound on the distance by way of it.
type lead struct {
	reach
	bound rational.Rat
}

func newRuler(ctx context.Context, in *Instance, terrain Terrain) *ruler {
	r := &ruler{ctx: ctx, edges: in.Edges, source: in.Source, first: make([]int32, len(in.Nodes)+2), incident: make([]int32, 2*len(in.Edges))}
	for i := range in.Edges {
		r.first[in.Edges[i].From+2]++
		r.first[in.Edges[i].To+2]++
	}
	for v := 1; v < len(r.first); v++ {
		r.first[v] += r.first[v-1]
	}
	for i := range in.Edges {
		for _, end := range [2]int{in.Edges[i].From, in.Edges[i].To} {
			r.incident[r.first[end+1]] = int32(i)
			r.first[end+1]++
		}
	}
	if terrain.IsPlain() {
		r.line = r.straighten(in.Source, len(in.Nodes))
	}
	if r.line == nil {
		r.visits = make([]visit, len(in.Nodes))
		r.queue = pqueue.New(func(a, b *lead) bool { return a.bound.Less(b.bound) })
	}
	return r
}

func (r *ruler) edgesAt(node int) []int32 { return r.incident[r.first[node]:r.first[node+1]] }

func (r *ruler) across(edge int32, node int) int { return r.edges[edge].From + r.edges[edge].To - node }

// lengthFrom returns the length of an edge for one who starts on this end, or false if that is the wrong way.
func (r *ruler) lengthFrom(edge int32, node int) (rational.Rat, bool) {
	if r.edges[edge].From == node {
		return r.edges[edge].Length, true
	}
	return r.edges[edge].Back()
}

// arcLength returns the length of the shortest edge that leads from a to b.
func (r *ruler) arcLength(a, b int) (length rational.Rat, exists bool) {
	for _, edge := range r.edgesAt(a) {
		if a == b || r.across(edge, a) != b {
			continue
		}
		if rival, allowed := r.lengthFrom(edge, a); allowed && (!exists || rival.Less(length)) {
			length, exists = rival, true
		}
	}
	return length, exists
}

// span is the edge of a point that is not a node.
type span struct {
	length rational.Rat
	// backRate is the length against the point's direction for each unit along it.
	backRate rational.Rat
	twoWay   bool
}

func (r *ruler) spanOf(p Point) (s span) {
	s.length, _ = r.arcLength(p.From, p.To)
	back, twoWay := r.arcLength(p.To, p.From)
	s.backRate, s.twoWay = back.Div(s.length), twoWay
	return s
}

// exits returns the ends of a point's edge that can be reached from it, with their distances.
func (r *ruler) exits(p Point) []reach {
	if p.IsNode() {
		return []reach{{node: p.From}}
	}
	s := r.spanOf(p)
	ends := []reach{{p.From, p.Offset.Mul(s.backRate)}, {p.To, s.length.Sub(p.Offset)}}
	if !s.twoWay {
		return ends[1:]
	}
	return ends
}

// entries returns the ends from which a point can be reached.
func (r *ruler) entries(p Point) []reach {
	if p.IsNode() {
		return []reach{{node: p.From}}
	}
	s := r.spanOf(p)
	ends := []reach{{p.From, p.Offset}, {p.To, s.length.Sub(p.Offset).Mul(s.backRate)}}
	if !s.twoWay {
		return ends[:1]
	}
	return ends
}

// withinEdge returns the distance from a to b without leaving their edge, if there is such a way.
func (r *ruler) withinEdge(a, b Point) (rational.Rat, bool) {
	sameWay, opposite := a.From == b.From && a.To == b.To, a.From == b.To && a.To == b.From
	if a.IsNode() || !sameWay && !opposite {
		return rational.Rat{}, false
	}
	s, offset := r.spanOf(a), b.Offset
	if opposite {
		offset = s.length.Sub(offset.Div(s.backRate))
	}
	if offset.Less(a.Offset) {
		return a.Offset.Sub(offset).Mul(s.backRate), s.twoWay
	}
	return offset.Sub(a.Offset), true
}

// measure returns the distance from a to b. If route is not nil it receives the nodes on the way.
func (r *ruler) measure(a, b Point, route *[]int) (best rational.Rat, found bool) {
	if r.line != nil {
		return r.line.measure(a, b, route)
	}
	best, found = r.withinEdge(a, b)
	entries := r.entries(b)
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
	for r.queue.Len() > 0 && r.ctx.Err() == nil {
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
		if length, allowed := r.lengthFrom(edge, at.node); allowed {
			r.offer(reach{r.across(edge, at.node), at.distance.Add(length)}, at.node, depth)
		}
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
	if !depth.IsZero() {
		if here := r.fromSource[to.node]; here != nil && here.Less(depth) {
			bound = bound.Add(depth.Sub(*here))
		}
	}
	r.queue.Push(lead{to, bound})
}

// depthOf returns the distance from the source to a point, or 0 while that is not known.
func (r *ruler) depthOf(entries []reach) (depth rational.Rat) {
	if r.fromSource == nil && r.work < len(r.visits) {
		return depth
	}
	if r.fromSource == nil {
		r.measureFromSource()
	}
	known := false
	for _, entry := range entries {
		if before := r.fromSource[entry.node]; before != nil {
			if total := before.Add(entry.distance); !known || total.Less(depth) {
				depth, known = total, true
			}
		}
	}
	return depth
}

func (r *ruler) measureFromSource() {
	distances := make([]rational.Rat, len(r.visits))
	r.fromSource = make([]*rational.Rat, len(r.visits))
	r.round++
	r.queue.Clear()
	r.offer(reach{node: r.source}, -1, rational.Rat{})
	for r.queue.Len() > 0 && r.ctx.Err() == nil {
		if at := r.queue.Pop(); r.fromSource[at.node] == nil {
			distances[at.node], r.fromSource[at.node] = at.distance, &distances[at.node]
			r.relaxEdges(at.reach, rational.Rat{})
		}
	}
}
