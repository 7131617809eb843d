package search

import "github.com/handover/handover/solver/internal/contest"

// layout is the part of the label graph within a limit, as a contest.
type layout struct {
	problem   *Problem
	graph     *labelGraph
	mover     *mover
	distances *distances
	contest   contest.Graph
	// node is by label. A label that offers no choice shares the node of its parent.
	node []int32
	// hops has the hop for each arc. One that leaves the contest's start has the label that it leads to.
	hops []hop
	// base is the cost of the cheapest route with clones. The arcs have only what a route pays beyond that.
	base rat
}

func newLayout(mv *mover, d *distances, l limit) *layout {
	g := mv.graph
	out := &layout{problem: mv.problem, graph: g, mover: mv, distances: d, base: d.costs[0], node: make([]int32, len(d.level))}
	out.contest.Limit, out.contest.Unreduced = l.value.Sub(out.base), !out.problem.uses(MeshReduction)
	out.contest.Capacity = make([]int, len(out.problem.Fleet.Groups))
	for i := range out.contest.Capacity {
		out.contest.Capacity[i] = len(out.problem.Fleet.Groups[i].Agents)
	}
	choices := out.numberNodes()
	arcs := len(g.starts()) + len(choices) + d.coversWithin
	out.contest.Arcs, out.hops = make([]contest.Arc, 0, arcs), make([]hop, 0, arcs)
	// add takes the cost of the cheapest route through the arc. Charging the arc only for
	// the rise over that of its head leaves most arcs free, and all routes' costs as they were.
	add := func(arc contest.Arc, h hop, toLabel int32, through rat) {
		arc.To, arc.Cost = out.nodeOf(toLabel), through.Sub(d.costs[d.levelOf(toLabel)])
		out.contest.Arcs, out.hops = append(out.contest.Arcs, arc), append(out.hops, h)
	}
	for _, start := range g.starts() {
		if cost := g.costOf(start.label); l.admits(cost) {
			add(contest.Arc{From: contest.Start, Resource: contest.Free}, hop{start.label, none}, start.label, cost)
		}
	}
	for _, id := range choices {
		own, from := g.labels.At(id), out.node[id]
		add(contest.Arc{From: from, Resource: out.mover.resource(&own.move)}, hop{id, none}, own.move.parent, d.through(id))
		for i, c := range g.coversOf(id) {
			if d.within[i] {
				arc := contest.Arc{From: from, Resource: out.mover.resource(&c.move), Doubts: int32(c.fit)}
				add(arc, hop{id, i}, c.move.parent, d.through(id).Add(c.gap))
			}
		}
	}
	return out
}

// numberNodes returns the labels that get a node of their own. A parent is older than its child, and so comes first.
func (out *layout) numberNodes() (choices []int32) {
	g, d := out.graph, out.distances
	out.contest.Order = make([]float64, contest.Goal+1)
	for id := range int32(len(d.level)) {
		if d.level[id] == none {
			continue
		}
		l := g.labels.At(id)
		out.node[id] = out.nodeOf(l.move.parent)
		if out.offersChoice(id) {
			out.node[id] = int32(len(out.contest.Order))
			out.contest.Order, choices = append(out.contest.Order, l.piece.Late.Latest.Float64()), append(choices, id)
		}
	}
	return choices
}

// offersChoice reports whether a label's own move costs anything, or one of its covers leads elsewhere.
func (out *layout) offersChoice(id int32) bool {
	g, d := out.graph, out.distances
	l := g.labels.At(id)
	if !out.problem.uses(MeshReduction) || d.level[id] != d.levelOf(l.move.parent) || out.mover.resource(&l.move) != contest.Free {
		return true
	}
	for i, c := range g.coversOf(id) {
		// A younger parent has no node yet.
		if d.within[i] && (c.move.parent > id || out.nodeOf(c.move.parent) != out.node[id]) {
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

// routeOf puts back the moves that the arcs of a contest pass over.
func (out *layout) routeOf(arcs []int32) (route []hop) {
	g := out.graph
	at := out.hops[arcs[0]].label
	for _, arc := range arcs[1:] {
		h := out.hops[arc]
		for ; at != h.label; at = g.labels.At(at).move.parent {
			route = append(route, hop{at, none})
		}
		route, at = append(route, h), g.moveOf(h).parent
	}
	return append(route, g.treeRoute(at)...)
}
