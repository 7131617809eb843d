package search

import (
	"context"
	"errors"
	"slices"

	"github.com/handover/handover/internal/pqueue"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/solver/internal/route"
)

// contested is the engine for instances in which many groups are wanted in
// more places than they have agents. With agents cloned, it lays out every label
// within the limit as a graph whose arcs draw on groups. Package route then
// finds a way through that overdraws none, in whatever order the conflicts suggest.
//
// It cannot prune by dominance: a dominated label may be the only one left once
// its dominator's group is exhausted. Instead, equal labels are merged, and a
// label at a node is covered: it gets a free arc to one that dominates it at a
// similar estimate. Long numbers are rounded in the label's favour. Both only
// add routes, so "no route" is a proof. A route that is found is replayed
// exactly, and if the replay falls short, the engine becomes more precise.
type contested struct {
	expander
	precision precision
	// Bands of estimates begin at the base, and have this width if it is not 0.
	bandBase, bandWidth rat

	labels  arena[graphLabel]
	byID    []*graphLabel
	queue   *pqueue.Queue[*graphLabel]
	similar map[likeness]*graphLabel
	current *graphLabel
	graph   route.Graph
	moves   []move // by arc of the graph
	goals   []*graphLabel
	// generous lists the arcs that cover a label by a cheaper one.
	generous []int32
}

// precision says which labels may cover each other.
type precision int

const (
	sameBand precision = iota
	sameEstimate
	noCovering
)

type graphLabel struct {
	label
	id          int32
	covered     bool
	time        rat // of the earliest vertex
	nextSimilar *graphLabel
}

// likeness sorts labels into buckets. The floats only filter: exact comparison decides.
type likeness struct {
	state
	level, time float64
}

func (c *contested) likeness(l *graphLabel) likeness {
	if c.banded() && l.arc == none && !l.fresh {
		return likeness{state: l.state, level: l.estimate.Sub(c.bandBase).Div(c.bandWidth).Floor().Float64()}
	}
	// Covering only at equal times keeps the graph acyclic wherever carrying takes time.
	return likeness{l.state, l.estimate.Float64(), l.time.Float64()}
}

func (c *contested) banded() bool { return c.precision == sameBand && !c.bandWidth.IsZero() }

var coverMove = move{arc: none, group: none}

func newContested(p *Problem) *contested {
	c := &contested{similar: map[likeness]*graphLabel{}}
	if !p.uses(Covering) {
		c.precision = noCovering
	}
	c.supply, c.emit = func(int32) supply { return scarce }, c.connect
	// In order of time, a label's rivals are all known before it is expanded.
	c.queue = pqueue.New(func(a, b **graphLabel) bool {
		if order := (*a).time.Cmp((*b).time); order != 0 {
			return order < 0
		}
		return (*a).id < (*b).id
	})
	for _, group := range p.Fleet.Groups {
		c.graph.Capacity = append(c.graph.Capacity, len(group.Agents))
	}
	c.graph.Unreduced = !p.uses(RouteReduction)
	return c
}

// solve settles the limit: it gives the record the best schedule within it, if there is one.
func (c *contested) solve(ctx context.Context, record *record) error {
	if err := c.layOut(ctx); err != nil {
		return err
	}
	// Routes without generous arcs are likely to replay at their promised cost, so those come first.
	if len(c.generous) > 0 {
		if err := c.improve(ctx, record, c.generous); err != nil {
			return err
		}
	}
	return c.improve(ctx, record, nil)
}

// improve finds ever cheaper routes that avoid the given arcs, until there is none.
func (c *contested) improve(ctx context.Context, record *record, avoid []int32) error {
	for !record.settled() {
		var goals []int32
		for _, goal := range c.goals {
			if goal.estimate.Less(record.Upper) {
				goals = append(goals, goal.id)
			}
		}
		stop := timed(&c.Stats.ConflictTime)
		arcs, conflicts, err := c.graph.Find(ctx, goals, avoid)
		stop()
		c.Stats.Conflicts += conflicts
		switch {
		case errors.Is(err, route.ErrCycle):
			c.precision = max(c.precision, sameEstimate)
			return errGaveUp
		case err != nil || arcs == nil:
			return err
		case !c.replay(arcs, record, true) && !c.replay(arcs, record, false):
			c.refine()
			return errGaveUp
		}
	}
	return nil
}

func (c *contested) refine() {
	if c.banded() {
		c.precision = sameEstimate
	} else {
		c.precision = noCovering
	}
}

func (c *contested) layOut(ctx context.Context) error {
	defer timed(&c.Stats.LabelTime)()
	c.labels.reset()
	c.queue.Clear()
	clear(c.similar)
	c.graph.Arcs, c.graph.Order, c.moves, c.goals = c.graph.Arcs[:0], c.graph.Order[:0], c.moves[:0], c.goals[:0]
	c.byID, c.generous = c.byID[:0], c.generous[:0]
	c.add(graphLabel{label: *c.root()})
	for turn, beat := int32(0), (pulse{ctx: ctx}); c.queue.Len() > 0; turn++ {
		if err := beat.err(); err != nil {
			return err
		}
		if c.effort < 0 {
			return errGaveUp
		}
		l := c.queue.Pop()
		c.current, c.graph.Order[l.id] = l, turn
		if c.delivered(&l.label) {
			c.goals = append(c.goals, l)
		} else if !c.cover(l) {
			c.expand(&l.label)
		}
	}
	return nil
}

func (c *contested) add(l graphLabel) *graphLabel {
	l.id = int32(len(c.graph.Order))
	c.graph.Order = append(c.graph.Order, 0)
	c.Stats.Labels++
	stored := c.labels.add(l)
	c.byID = append(c.byID, stored)
	c.queue.Push(stored)
	return stored
}

// connect adds an arc from the current label to the child, or to its equal.
func (c *contested) connect(child *label) {
	if c.precision < noCovering && child.arc == none && !child.fresh && !c.delivered(child) {
		child.coarsen()
	}
	l := graphLabel{label: *child, time: child.segment[0].t.Add(c.Fleet.Kinds[child.kind].Pace.Mul(child.segment[0].x))}
	key := c.likeness(&l)
	l.nextSimilar = c.similar[key]
	twin := l.nextSimilar
	for twin != nil && !twin.equal(&l.segment) {
		twin = twin.nextSimilar
		c.effort--
	}
	if twin == nil {
		twin = c.add(l)
		c.similar[key] = twin
	}
	c.link(twin, child.move)
}

func (c *contested) link(to *graphLabel, m move) {
	c.effort--
	c.graph.Arcs = append(c.graph.Arcs, route.Arc{From: c.current.id, To: to.id, Resource: m.group})
	c.moves = append(c.moves, m)
}

// cover applies only at nodes, and not to fresh labels. Elsewhere a label
// leaves some of its moves to its parent, which the covered one does not share.
func (c *contested) cover(l *graphLabel) bool {
	if c.precision == noCovering || l.arc != none || l.fresh {
		return false
	}
	for rival := c.similar[c.likeness(l)]; rival != nil; rival = rival.nextSimilar {
		if c.effort--; rival != l && !rival.covered && l.within(&rival.segment) {
			if l.covered = true; rival.estimate.Less(l.estimate) {
				c.generous = append(c.generous, int32(len(c.moves)))
			}
			c.link(rival, coverMove)
			return true
		}
	}
	return false
}

// replay makes the moves of a route with labels that have only this one
// history, and reports whether that gives a better schedule than the record's.
// A tight replay keeps to the route's own estimates, which is quick and mostly enough.
func (c *contested) replay(arcs []int32, record *record, tight bool) bool {
	defer timed(&c.Stats.LabelTime)()
	var (
		labels     arena[label]
		wanted     move
		live, next = []*label{c.root()}, []*label(nil)
	)
	x := &expander{bound: c.bound, limit: c.limit, keepIdle: true, supply: c.supply}
	x.emit = func(child *label) {
		if child.move != wanted || slices.ContainsFunc(next, func(rival *label) bool { return child.within(&rival.segment) }) {
			return
		}
		next = append(slices.DeleteFunc(next, func(rival *label) bool { return rival.within(&child.segment) }), labels.add(*child))
	}
	if tight {
		x.limit = rat{}
	}
	for _, arc := range arcs {
		x.limit = rational.Max(x.limit, c.byID[c.graph.Arcs[arc].To].estimate)
		if wanted = c.moves[arc]; wanted != coverMove {
			for _, l := range live {
				x.expand(l)
			}
			live, next = next, live[:0]
		}
	}
	improved := false
	for _, l := range live {
		cost, share, _ := l.finish(&c.arrival)
		if schedule, overdrawn := c.staff(c.stints(l, share)); overdrawn == nil && record.offer(schedule, cost) {
			improved = true
		}
	}
	return improved
}
