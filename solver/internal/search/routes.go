package search

import (
	"cmp"
	"context"
	"slices"

	"github.com/handover/handover/internal/pqueue"
	"github.com/handover/handover/solver/internal/relax"
)

// hop is an arc of the label graph: one of the label's covers, or else its own move.
type hop struct{ label, cover int32 }

func (g *labelGraph) moveOf(h hop) *move {
	if h.cover == none {
		return &g.labels.At(h.label).move
	}
	return &g.covers.At(h.cover).move
}

// treeRoute follows the labels' own moves from a start to the target.
func (g *labelGraph) treeRoute(start int32) (route []hop) {
	for id := start; id != none; id = g.labels.At(id).move.parent {
		route = append(route, hop{id, none})
	}
	return route
}

// coversOf iterates over the covers of a label that are in force.
func (g *labelGraph) coversOf(id int32) func(func(int32, *cover) bool) {
	return func(yield func(int32, *cover) bool) {
		for i := g.labels.At(id).firstCover; i != none; i = g.covers.At(i).next {
			if c := g.covers.At(i); !c.withdrawn && !yield(i, c) {
				return
			}
		}
	}
}

// distances has the cost of the cheapest route with clones through each label
// within a limit. A route pays the cost of its start, and the gap of each cover on it.
type distances struct {
	// costs lists the distinct ones, rising. The first is that of the cheapest route.
	costs []rat
	// level is, by label, an index into costs, or none if the label is beyond the limit.
	level []int32
	// within says, by cover, whether a route within the limit can take it. There are coversWithin such.
	within       []bool
	coversWithin int
}

func (d *distances) through(label int32) rat { return d.costs[d.level[label]] }

// findDistances is Dijkstra's algorithm. Most arcs are free, and are followed without the queue.
func (g *labelGraph) findDistances(ctx context.Context, l limit) (*distances, error) {
	type entry struct {
		label int32
		cost  rat
	}
	d := &distances{level: slices.Repeat([]int32{none}, int(g.labels.Len())), within: make([]bool, g.covers.Len())}
	queue := pqueue.New(func(a, b *entry) bool { return a.cost.Less(b.cost) })
	for _, start := range g.starts() {
		if cost := g.costOf(start.label); l.admits(cost) {
			queue.Push(entry{start.label, cost})
		}
	}
	var stack []int32
	for queue.Len() > 0 {
		at := queue.Pop()
		if len(d.costs) == 0 || !at.cost.Equal(d.costs[len(d.costs)-1]) {
			d.costs = append(d.costs, at.cost)
		}
		stack = append(stack, at.label)
		for len(stack) > 0 && ctx.Err() == nil {
			id := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			if id == none || d.level[id] != none {
				continue
			}
			d.level[id], stack = int32(len(d.costs)-1), append(stack, g.labels.At(id).move.parent)
			for i, c := range g.coversOf(id) {
				cost := at.cost.Add(c.gap)
				if !l.admits(cost) {
					continue
				}
				d.within[i] = true
				d.coversWithin++
				if c.gap.IsZero() {
					stack = append(stack, c.move.parent)
				} else if c.move.parent != none && d.level[c.move.parent] == none {
					queue.Push(entry{c.move.parent, cost})
				}
			}
		}
	}
	return d, ctx.Err()
}

const (
	// coverGrowth says that a wider limit admits a quarter more covers. The work of a contest rises steeply with them.
	coverGrowth = 4
	// fewestNewCovers keeps a contest from being repeated for the sake of a handful of arcs.
	fewestNewCovers = 16
)

// widerLimit returns a limit that admits more covers than that of the distances, or false if they lead to too few.
func (g *labelGraph) widerLimit(d *distances, floats *relax.Floats) (limit, bool) {
	type further struct {
		excess float64
		cover  int32
	}
	through := func(c *cover) rat { return d.through(c.label).Add(c.gap) }
	beyond := make([]further, 0, len(d.within)-d.coversWithin)
	for i, within := range d.within {
		if c := g.covers.At(int32(i)); !within && !c.withdrawn && d.level[c.label] != none {
			beyond = append(beyond, further{floats.Key(through(c).Sub(d.costs[0])), int32(i)})
		}
	}
	wanted := max(d.coversWithin/coverGrowth, fewestNewCovers)
	if len(beyond) <= wanted {
		return limit{}, false
	}
	slices.SortFunc(beyond, func(a, b further) int { return cmp.Compare(a.excess, b.excess) })
	return limit{value: through(g.covers.At(beyond[wanted].cover))}, true
}
