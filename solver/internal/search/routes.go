package search

import (
	"context"
	"slices"

	"github.com/handover/handover/internal/pqueue"
	"github.com/handover/handover/solver/internal/contest"
)

// hop is an arc of the label graph: one of the label's covers, or else its own move.
type hop struct{ label, cover int32 }

func (g *graph) moveOf(h hop) *move {
	if h.cover == none {
		return &g.labels.At(h.label).move
	}
	return &g.covers.At(h.cover).move
}

// treeRoute follows the labels' own moves from a start to the target.
func (g *graph) treeRoute(start int32) (route []hop) {
	for id := start; id != none; id = g.labels.At(id).parent {
		route = append(route, hop{id, none})
	}
	return route
}

// coversOf iterates over the covers of a label that are in force.
func (g *graph) coversOf(id int32) func(func(int32, *cover) bool) {
	return func(yield func(int32, *cover) bool) {
		for i := g.labels.At(id).firstCover; i != none; i = g.covers.At(i).next {
			if c := g.covers.At(i); !c.withdrawn && !yield(i, c) {
				return
			}
		}
	}
}

// distances has the cost of the cheapest route with clones through each label.
// A route pays the cost of its start, and the gap of each cover on it.
type distances struct {
	// labels lists those within the limit, by rising distance.
	labels []int32
	// node is, by label, its node in a contest, or 0 if it is beyond the limit.
	node []int32
	// through is by node.
	through []rat
}

// findDistances is Dijkstra's algorithm. A label's own move is free, so it is followed at once.
func (g *graph) findDistances(ctx context.Context, l limit) (*distances, error) {
	type entry struct {
		label int32
		cost  rat
	}
	d := &distances{node: make([]int32, g.labels.Len()), through: make([]rat, contest.Goal+1)}
	queue := pqueue.New(func(a, b *entry) bool { return a.cost.Less(b.cost) })
	for _, start := range g.starts() {
		queue.Push(entry{start.label, g.labels.At(start.label).Cheap.Cost})
	}
	for queue.Len() > 0 && ctx.Err() == nil {
		at := queue.Pop()
		if !l.admits(at.cost) {
			break
		}
		for id := at.label; id != none && d.node[id] == 0; id = g.labels.At(id).parent {
			d.node[id] = int32(len(d.through))
			d.labels, d.through = append(d.labels, id), append(d.through, at.cost)
			for _, c := range g.coversOf(id) {
				if c.parent != none && d.node[c.parent] == 0 {
					queue.Push(entry{c.parent, at.cost.Add(c.gap)})
				}
			}
		}
	}
	return d, ctx.Err()
}

// layout is the part of the label graph within a limit, as a contest.
type layout struct {
	contest.Graph
	// hops has the hop for each arc; one that leaves the contest's start has no label.
	hops []hop
	// base is the cost of the cheapest route with clones. The arcs have only what a route pays beyond that.
	base rat
}

func (g *graph) layOut(d *distances, l limit) *layout {
	out := &layout{base: g.labels.At(g.cheapestStart()).Cheap.Cost}
	d.through[contest.Goal] = out.base
	out.Limit, out.Unreduced = l.value.Sub(out.base), !g.uses(MeshReduction)
	out.Order = make([]float64, len(d.through))
	for _, group := range g.Fleet.Groups {
		out.Capacity = append(out.Capacity, len(group.Agents))
	}
	// add takes the cost of the cheapest route through the arc. Charging the arc only for
	// the rise over that of its head leaves most arcs free, and all routes' costs as they were.
	add := func(from, toLabel int32, h hop, through rat, arc contest.Arc) {
		if !l.admits(through) {
			return
		}
		arc.From, arc.To = from, contest.Goal
		if toLabel != none {
			arc.To = d.node[toLabel]
		}
		arc.Cost = through.Sub(d.through[arc.To])
		out.Arcs, out.hops = append(out.Arcs, arc), append(out.hops, h)
	}
	for _, start := range g.starts() {
		add(contest.Start, start.label, hop{none, none}, g.labels.At(start.label).Cheap.Cost, contest.Arc{Resource: contest.Free})
	}
	for _, id := range d.labels {
		own, node := g.labels.At(id), d.node[id]
		out.Order[node] = own.Late.Latest.Float64()
		add(node, own.parent, hop{id, none}, d.through[node], contest.Arc{Resource: g.resource(&own.move)})
		for i, c := range g.coversOf(id) {
			add(node, c.parent, hop{id, i}, d.through[node].Add(c.gap), contest.Arc{Resource: g.resource(&c.move), Doubts: int32(c.fit)})
		}
	}
	return out
}

// resource returns the group that a move draws on. A wildcard draws on none.
func (g *graph) resource(m *move) int32 {
	if !m.handsOver() {
		return contest.Free
	}
	kind, group := g.taker(m)
	if int(m.rank) == g.depth[kind] {
		return contest.Free
	}
	return group.ID
}

func (out *layout) route(arcs []int32) (route []hop) {
	for _, arc := range arcs[1:] {
		route = append(route, out.hops[arc])
	}
	return route
}

const (
	// coverGrowth says that a wider limit admits a quarter more covers. The work of a contest rises steeply with them.
	coverGrowth = 4
	// fewestNewCovers keeps a contest from being repeated for the sake of a handful of arcs.
	fewestNewCovers = 16
)

// widerLimit returns a limit that admits more covers than the
// given one, or false if the distances know too few.
func (g *graph) widerLimit(d *distances, l limit) (limit, bool) {
	var beyond []rat
	within := 0
	for _, id := range d.labels {
		for _, c := range g.coversOf(id) {
			if through := d.through[d.node[id]].Add(c.gap); l.admits(through) {
				within++
			} else {
				beyond = append(beyond, through)
			}
		}
	}
	wanted := max(within/coverGrowth, fewestNewCovers)
	if len(beyond) <= wanted {
		return l, false
	}
	slices.SortFunc(beyond, rat.Cmp)
	return limit{value: beyond[wanted]}, true
}
