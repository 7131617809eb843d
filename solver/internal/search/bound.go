package search

import (
	"context"
	"slices"

	"github.com/handover/handover/internal/pqueue"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/solver/internal/network"
)

// bound holds, for each place and kind of carrier, a lower bound on the cost to
// finish as a piecewise linear function of time. It comes from running the
// search backward with agents cloned freely, so that only the nearest agent of
// a kind counts. It is complete for schedules within its budget.
type bound struct {
	*Problem
	*reach
	budget rat
	// arrival is the cost of being at the target, by time.
	arrival segment
	lanes   [][]lane // by arc; nil where the pass never came
	pieces  int

	queue     *pqueue.Queue[boundLabel]
	inArc     []laneLabel
	dominated []span
	polygon   polygon
}

// lane is a kind on an arc.
type lane struct {
	kind int32
	// ends are the kind's presence at the tail and at the head; one may be nil.
	ends [2]*presence
	// A backward vertex beyond these serves no forward one.
	maxT, maxE rat
	toFinish   []segment
}

type boundLabel struct {
	node     int32
	presence *presence
	segment  *segment
}

type laneLabel struct {
	lane    *lane
	segment segment
}

// newBound gives up once it has more pieces than allowed.
func newBound(ctx context.Context, p *Problem, dijkstra *network.Dijkstra, budget rat, mostPieces int) (*bound, error) {
	defer timed(&p.Stats.BoundTime)()
	b := &bound{Problem: p, budget: budget, lanes: make([][]lane, len(p.Graph.Head))}
	deadline := p.Deadline
	b.arrival = segment{{t: deadline.Neg()}, {t: deadline.Neg()}}
	if !p.Price.IsZero() {
		earliest := p.Earliest[p.Graph.Target]
		deadline = earliest.Add(budget.Div(p.Price))
		b.arrival = segment{{t: deadline.Neg(), e: budget}, {t: earliest.Neg()}}
	}
	var err error
	if b.reach, err = newReach(ctx, p, dijkstra, deadline, budget); err != nil {
		return nil, err
	}
	if !p.uses(BackwardBound) {
		b.fillWithArrival()
		return b, nil
	}
	err = b.propagate(ctx, mostPieces)
	p.Stats.BoundPieces += b.pieces
	return b, err
}

// fillWithArrival sets the bound that knows nothing: the rest of the way is free.
func (b *bound) fillWithArrival() {
	for _, here := range b.at {
		for i := range here {
			here[i].toFinish = []segment{b.arrival}
		}
	}
	for arc := range b.lanes {
		for i := range b.lanesOf(int32(arc)) {
			b.lanes[arc][i].toFinish = []segment{b.arrival}
		}
	}
}

func (b *bound) propagate(ctx context.Context, mostPieces int) error {
	b.queue = pqueue.New(func(x, y *boundLabel) bool {
		if order := x.segment[1].e.Cmp(y.segment[1].e); order != 0 {
			return order < 0
		}
		return x.segment[0].t.Less(y.segment[0].t)
	})
	g := b.Graph
	for i := range b.at[g.Target] {
		b.offerAtNode(g.Target, &b.at[g.Target][i], b.arrival)
	}
	for beat := (pulse{ctx: ctx}); b.queue.Len() > 0; {
		if b.pieces > mostPieces {
			return errGaveUp
		}
		label := b.queue.Pop()
		if !b.insert(&label.presence.toFinish, label.segment) {
			continue
		}
		if b.AtNodes {
			b.handOverAtNode(label)
		}
		for out := g.First[label.node]; out < g.First[label.node+1]; out++ {
			if err := b.crossArc(g.Twin[out], label, &beat); err != nil {
				return err
			}
		}
	}
	b.queue, b.inArc = nil, nil
	return nil
}

// soonest bounds the time and the energy with which a carrier from this far away can have the package on a node.
func (p *Problem) soonest(node int32, kind *network.Kind, distance rat) (time, energy rat) {
	return rational.Max(p.Earliest[node], kind.Pace.Mul(distance)), rational.Max(p.LeastEnergy[node], kind.Weight.Mul(distance))
}

// ceiling returns the largest t and e of a backward vertex at a node that can meet a forward one.
func (b *bound) ceiling(node int32, kind *network.Kind, distance rat) (t, e rat) {
	time, energy := b.soonest(node, kind, distance)
	return time.Neg(), b.budget.Sub(energy)
}

func (b *bound) offerAtNode(node int32, p *presence, s segment) {
	if !s.clip(b.ceiling(node, &b.Fleet.Kinds[p.kind], p.nearest.Distance)) || b.overBudget(node, &s) {
		return
	}
	for i := range p.toFinish {
		if s.within(&p.toFinish[i]) {
			return
		}
	}
	queued := s
	b.queue.Push(boundLabel{node, p, &queued})
}

// insert adds what the pieces do not dominate of s, and reports whether there was any.
func (b *bound) insert(pieces *[]segment, s *segment) bool {
	b.dominated = b.dominated[:0]
	for i := range *pieces {
		if r, ok := s.dominatedBy(&(*pieces)[i], false); ok {
			if r.isWhole() {
				return false
			}
			b.dominated = append(b.dominated, r)
		}
	}
	if !s.trim(b.dominated) {
		return false
	}
	*pieces = append(slices.DeleteFunc(*pieces, func(old segment) bool { return old.within(s) }), *s)
	b.pieces++
	return true
}

// handOverAtNode is needed only without in-edge handovers, which include offset 0.
func (b *bound) handOverAtNode(label boundLabel) {
	taker := &b.Fleet.Kinds[label.presence.kind]
	s := label.segment.shifted(rat{}, rat{}, taker.Weight.Mul(label.presence.nearest.Distance))
	for i := range b.at[label.node] {
		if giver := &b.at[label.node][i]; b.mayHandOver(giver.kind, label.presence.kind) {
			b.offerAtNode(label.node, giver, s)
		}
	}
}

func (p *Problem) mayHandOver(giver, taker int32) bool {
	return giver != taker && (!p.uses(ImprovingKinds) || p.Fleet.Kinds[taker].Improves(&p.Fleet.Kinds[giver]))
}

// crossArc takes a label at the arc's head back to its tail, through every chain of handovers inside it.
func (b *bound) crossArc(arc int32, label boundLabel, beat *pulse) error {
	length, tail, kind := b.Graph.Length[arc], b.Graph.Tail(arc), &b.Fleet.Kinds[label.presence.kind]
	carried := label.segment.shifted(length.Neg(), kind.Pace.Mul(length), kind.Weight.Mul(length))
	lanes := b.lanesOf(arc)
	b.inArc = append(b.inArc[:0], laneLabel{findLane(lanes, label.presence.kind), carried})
	for next := 0; next < len(b.inArc); next++ {
		if err := beat.err(); err != nil {
			return err
		}
		taker, s := b.inArc[next].lane, b.inArc[next].segment
		if !b.insert(&taker.toFinish, &s) {
			continue
		}
		if atTail := taker.ends[0]; atTail != nil {
			b.offerAtNode(tail, atTail, s.shifted(rat{}, rat{}, rat{}))
		}
		for i := range lanes {
			if !b.AtNodes && b.mayHandOver(lanes[i].kind, taker.kind) {
				b.handOverInArc(arc, &lanes[i], taker, &s)
			}
		}
	}
	return nil
}

// handOverInArc keeps the pieces on which the giver carries nothing. With clones
// they look useless, but they stand for a real carry to a farther agent.
func (b *bound) handOverInArc(arc int32, giver, taker *lane, s *segment) {
	for side, p := range taker.ends {
		if p == nil {
			continue
		}
		walk := newApproach(p.nearest.Distance, b.Graph.Length[arc], side == 1)
		handOverBackward(s, &b.Fleet.Kinds[giver.kind], &b.Fleet.Kinds[taker.kind], walk, &b.polygon)
		c := b.polygon.lowerLeft()
		for i := range c.pieces() {
			if piece := c.piece(i); piece.clip(giver.maxT, giver.maxE) && !b.laneOverBudget(arc, giver.kind, &piece) {
				b.inArc = append(b.inArc, laneLabel{giver, piece})
			}
		}
	}
}

// lanesOf returns the kinds that reach an end of the arc, and lists them on first use.
func (b *bound) lanesOf(arc int32) []lane {
	if b.lanes[arc] != nil {
		return b.lanes[arc]
	}
	tail, head, length := b.Graph.Tail(arc), b.Graph.Head[arc], b.Graph.Length[arc]
	lanes := make([]lane, 0, max(len(b.at[tail]), len(b.at[head])))
	for i := range b.at[head] {
		p := &b.at[head][i]
		lanes = append(lanes, lane{kind: p.kind, ends: [2]*presence{b.find(tail, p.kind), p}})
	}
	for i := range b.at[tail] {
		if p := &b.at[tail][i]; b.find(head, p.kind) == nil {
			lanes = append(lanes, lane{kind: p.kind, ends: [2]*presence{p, nil}})
		}
	}
	slices.SortFunc(lanes, func(x, y lane) int { return int(x.kind - y.kind) })
	for i := range lanes {
		l, kind := &lanes[i], &b.Fleet.Kinds[lanes[i].kind]
		// Wherever it picks up, the carrier could go on to the head.
		var toHead rat
		if l.ends[1] != nil {
			toHead = l.ends[1].nearest.Distance
		} else {
			toHead = l.ends[0].nearest.Distance.Add(length)
		}
		t, e := b.ceiling(head, kind, toHead)
		l.maxT, l.maxE = t.Add(kind.Pace.Mul(length)), e.Add(kind.Weight.Mul(length))
	}
	b.lanes[arc] = lanes
	return lanes
}

func findLane(lanes []lane, kind int32) *lane {
	for i := range lanes {
		if lanes[i].kind == kind {
			return &lanes[i]
		}
	}
	return nil
}

// relaxedOptimum returns the least cost with clones, if that is within the budget.
func (b *bound) relaxedOptimum() (least rat, found bool) {
	for _, p := range b.at[b.Graph.Source] {
		kind := &b.Fleet.Kinds[p.kind]
		start := pickUpAtNode(&segment{}, kind.Pace.Mul(p.nearest.Distance), kind.Weight.Mul(p.nearest.Distance))
		for i := range p.toFinish {
			if cost, _, ok := start.finish(&p.toFinish[i]); ok && (!found || cost.Less(least)) {
				least, found = cost, true
			}
		}
	}
	return least, found && !b.budget.Less(least)
}

// coverage returns the share of the nodes from which the target is within the budget.
func (b *bound) coverage() float64 {
	covered := 0
	for _, here := range b.at {
		if slices.ContainsFunc(here, func(p presence) bool { return len(p.toFinish) > 0 }) {
			covered++
		}
	}
	return float64(covered) / float64(len(b.at))
}
