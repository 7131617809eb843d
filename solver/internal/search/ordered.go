package search

import (
	"context"
	"errors"
	"slices"

	"github.com/handover/handover/internal/multiset"
	"github.com/handover/handover/internal/pqueue"
)

// errGaveUp says that an engine ran out of effort, or does not suit the instance.
var errGaveUp = errors.New("the engine gave up")

// ordered is the engine that follows the route: best first on the estimate,
// deepest first on ties, and pruned by dominance.
//
// Dominance compares the sets of agents used, so these must stay small. Groups
// are therefore cloned freely until a best schedule overdraws them, and only
// from then on tracked. A best schedule that overdraws nothing is optimal,
// since cloning only adds schedules.
type ordered struct {
	expander
	tracked []bool // by group

	labels    arena[orderedLabel]
	sets      []int32
	queue     *pqueue.Queue[*orderedLabel]
	expanded  map[state][]*orderedLabel
	current   *orderedLabel
	dominated []span
}

type orderedLabel struct {
	label
	used  []int32 // the tracked groups drawn on, sorted
	depth int32
}

func newOrdered(p *Problem) *ordered {
	o := &ordered{tracked: make([]bool, len(p.Fleet.Groups)), expanded: map[state][]*orderedLabel{}}
	for i := range o.tracked {
		o.tracked[i] = !p.uses(LazyTracking)
	}
	o.supply, o.emit = o.supplyOf, o.push
	o.queue = pqueue.New(func(a, b **orderedLabel) bool {
		if order := (*a).estimate.Cmp((*b).estimate); order != 0 {
			return order < 0
		}
		return (*a).depth > (*b).depth
	})
	return o
}

func (o *ordered) supplyOf(group int32) supply {
	switch {
	case !o.tracked[group]:
		return plentiful
	case multiset.Count(o.current.used, group) < len(o.Fleet.Groups[group].Agents):
		return scarce
	}
	return exhausted
}

func (o *ordered) push(child *label) {
	if !o.uses(Dominance) && revisits(child) {
		return
	}
	used := o.current.used
	if group := child.move.group; group != none && o.tracked[group] {
		if cap(o.sets)-len(o.sets) <= len(used) {
			o.sets = make([]int32, 0, max(2*cap(o.sets), 8*len(used)+64))
		}
		start := len(o.sets)
		o.sets = multiset.AppendUnion(o.sets, used, []int32{group})
		used = o.sets[start:]
	}
	o.effort -= 1 + len(used)/32
	o.Stats.Labels++
	o.queue.Push(o.labels.add(orderedLabel{*child, used, o.current.depth + 1}))
}

// revisits reports whether a carry returns to a node. Dominance ends such cycles when it is on.
func revisits(l *label) bool {
	for before := l.parent; before != nil && l.move.group == none; before = before.parent {
		if before.node == l.node {
			return true
		}
	}
	return false
}

// run passes each label that reaches the target to deliver, cheapest first, until that returns false.
func (o *ordered) run(ctx context.Context, deliver func(*label) bool) error {
	defer timed(&o.Stats.LabelTime)()
	o.labels.reset()
	o.queue.Clear()
	clear(o.expanded)
	o.queue.Push(o.labels.add(orderedLabel{label: *o.root()}))
	for beat := (pulse{ctx: ctx}); o.queue.Len() > 0; {
		if err := beat.err(); err != nil {
			return err
		}
		if o.effort < 0 {
			return errGaveUp
		}
		o.current = o.queue.Pop()
		if l := &o.current.label; o.delivered(l) {
			if !deliver(l) {
				return nil
			}
		} else if o.undominated(o.current) {
			o.expand(l)
		}
	}
	return nil
}

// undominated trims off what an expanded label matches while having used no
// more of any group: whatever continues the one continues the other.
func (o *ordered) undominated(l *orderedLabel) bool {
	if !o.uses(Dominance) {
		return true
	}
	key := l.state
	key.fresh = false // a fresh label's handovers at the node are its parent's
	rivals := o.expanded[key]
	o.effort -= len(rivals) / 16
	o.dominated = o.dominated[:0]
	for _, rival := range slices.Backward(rivals) {
		if !multiset.Subset(rival.used, l.used) {
			continue
		}
		if r, ok := l.dominatedBy(&rival.segment, false); ok {
			if r.isWhole() {
				return false
			}
			o.dominated = append(o.dominated, r)
		}
	}
	if !l.trim(o.dominated) {
		return false
	}
	o.expanded[key] = append(rivals, l)
	return true
}

func (o *ordered) track(groups []int32) {
	for _, group := range groups {
		o.tracked[group] = true
	}
}

// solve settles the limit: it gives the record the best schedule within it, if there is one.
// If impatient, it gives up at the first sign that agents are contested.
func (o *ordered) solve(ctx context.Context, record *record, impatient bool) error {
	for {
		var best *label
		if err := o.run(ctx, func(l *label) bool { best = l; return false }); err != nil || best == nil {
			return err
		}
		cost, share, _ := best.finish(&o.arrival)
		record.raise(cost, false)
		schedule, overdrawn := o.staff(o.stints(best, share))
		if overdrawn == nil {
			record.offer(schedule, cost)
			return nil
		}
		if o.track(overdrawn); impatient {
			return errGaveUp
		}
	}
}
