package search

import "github.com/handover/handover/solver/internal/contest"

// layout is the part of the label graph within a limit, as a contest.
type layout struct {
	contest.Graph
	// node is by label. A label that offers no choice shares the node of its parent.
	node []int32
	// hops has the hop for each arc. One that leaves the contest's start has the label that it leads to.
	hops []hop
	// base is the cost of the cheapest route with clones. The arcs have only what a route pays beyond that.
	base rat
}

func (g *graph) layOut(d *distances, l limit) *layout {
	out := &layout{base: d.costs[0], node: make([]int32, len(d.level))}
	out.Limit, out.Unreduced = l.value.Sub(out.base), !g.uses(MeshReduction)
	out.Capacity = make([]int, len(g.Fleet.Groups))
	for i := range out.Capacity {
		out.Capacity[i] = len(g.Fleet.Groups[i].Agents)
	}
	choices := g.numberNodes(d, out)
	arcs := len(g.starts()) + len(choices) + d.coversWithin
	out.Arcs, out.hops = make([]contest.Arc, 0, arcs), make([]hop, 0, arcs)
	// add takes the cost of the cheapest route through the arc. Charging the arc only for
	// the rise over that of its head leaves most arcs free, and all routes' costs as they were.
	add := func(arc contest.Arc, h hop, toLabel int32, through rat) {
		arc.To, arc.Cost = out.nodeOf(toLabel), through.Sub(d.costs[d.levelOf(toLabel)])
		out.Arcs, out.hops = append(out.Arcs, arc), append(out.hops, h)
	}
	for _, start := range g.starts() {
		if cost := g.labels.At(start.label).Cheap.Cost; l.admits(cost) {
			add(contest.Arc{From: contest.Start, Resource: contest.Free}, hop{start.label, none}, start.label, cost)
		}
	}
	for _, id := range choices {
		own, from := g.labels.At(id), out.node[id]
		add(contest.Arc{From: from, Resource: g.resource(&own.move)}, hop{id, none}, own.parent, d.through(id))
		for i, c := range g.coversOf(id) {
			if d.within[i] {
				arc := contest.Arc{From: from, Resource: g.resource(&c.move), Doubts: int32(c.fit)}
				add(arc, hop{id, i}, c.parent, d.through(id).Add(c.gap))
			}
		}
	}
	return out
}

// numberNodes returns the labels that get a node of their own. A parent is older than its child, and so comes first.
func (g *graph) numberNodes(d *distances, out *layout) (choices []int32) {
	out.Order = make([]float64, contest.Goal+1)
	for id := range int32(len(d.level)) {
		if d.level[id] == none {
			continue
		}
		l := g.labels.At(id)
		out.node[id] = out.nodeOf(l.parent)
		if g.offersChoice(d, out, id) {
			out.node[id] = int32(len(out.Order))
			out.Order, choices = append(out.Order, l.Late.Latest.Float64()), append(choices, id)
		}
	}
	return choices
}

// offersChoice reports whether a label's own move costs anything, or one of its covers leads elsewhere.
func (g *graph) offersChoice(d *distances, out *layout, id int32) bool {
	l := g.labels.At(id)
	if !g.uses(MeshReduction) || d.level[id] != d.levelOf(l.parent) || g.resource(&l.move) != contest.Free {
		return true
	}
	for i, c := range g.coversOf(id) {
		// A younger parent has no node yet.
		if d.within[i] && (c.parent > id || out.nodeOf(c.parent) != out.node[id]) {
			return true
		}
	}
	return false
}

func (d *distances) levelOf(label int32) int32 {
	if label == none {
		return 0
	}
	return d.level[label]
}

func (out *layout) nodeOf(label int32) int32 {
	if label == none {
		return contest.Goal
	}
	return out.node[label]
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

// routeOf puts back the moves that the arcs of a contest pass over.
func (g *graph) routeOf(out *layout, arcs []int32) (route []hop) {
	at := out.hops[arcs[0]].label
	for _, arc := range arcs[1:] {
		h := out.hops[arc]
		for ; at != h.label; at = g.labels.At(at).parent {
			route = append(route, hop{at, none})
		}
		route, at = append(route, h), g.moveOf(h).parent
	}
	return append(route, g.treeRoute(at)...)
}
