package search

import (
	"github.com/handover/handover/rational"
)

// supply says how an engine treats a group at the label that it expands.
type supply int

const (
	exhausted supply = iota // none of its agents is left
	scarce                  // it may run out, so farther groups matter too
	plentiful               // it is cloned freely, so no farther group can do better
)

// expander generates the children of labels that can still finish within a limit.
type expander struct {
	*bound
	limit rat
	// effort is the work that the engine may still do before it gives up.
	effort int
	// missed collects the estimates beyond the limit, from which the next limit is chosen.
	missed *missedEstimates
	// keepIdle keeps the pieces that are otherwise dropped as repeats of another move.
	keepIdle bool
	supply   func(group int32) supply
	// emit must copy the child.
	emit func(child *label)

	child   label
	corners polygon
}

func (x *expander) expand(l *label) {
	if l.arc != none {
		x.travel(l, l.arc)
		return
	}
	if !l.fresh {
		for i := range x.at[l.node] {
			x.handOver(l, &x.at[l.node][i], nil, move{arc: none})
		}
	}
	if l.kind != none {
		for arc := x.Graph.First[l.node]; arc < x.Graph.First[l.node+1]; arc++ {
			x.travel(l, arc)
		}
	}
}

// travel carries to the head of the arc, or hands over on the way.
func (x *expander) travel(l *label, arc int32) {
	lanes := x.lanes[arc]
	own := findLane(lanes, l.kind)
	if own == nil || !x.mayFinish(&l.segment, own.toFinish) {
		return
	}
	if atHead := own.ends[1]; atHead != nil {
		kind, length := &x.Fleet.Kinds[l.kind], x.Graph.Length[arc]
		x.child = label{
			segment: l.shifted(rat{}, kind.Pace.Mul(length), kind.Weight.Mul(length)),
			state:   state{node: x.Graph.Head[arc], arc: none, kind: l.kind},
			move:    move{arc: arc, group: none},
			parent:  l,
		}
		if x.narrow(&x.child, atHead.toFinish) {
			x.emit(&x.child)
		}
	}
	if x.AtNodes {
		return
	}
	for i := range lanes {
		for side, p := range lanes[i].ends {
			if p != nil {
				x.handOver(l, p, &lanes[i], move{arc: arc, headOn: side == 1})
			}
		}
	}
}

// handOver tries the groups of one kind, nearest first, at a node or in a lane.
func (x *expander) handOver(l *label, p *presence, in *lane, m move) {
	toFinish := p.toFinish
	if in != nil {
		toFinish = in.toFinish
	}
	if len(toFinish) == 0 || l.kind != none && !x.mayHandOver(l.kind, p.kind) {
		return
	}
	for rank := 0; ; rank++ {
		near, exists := x.nth(p, rank)
		if !exists {
			return
		}
		left := x.supply(near.ID)
		m.group = near.ID
		viable := x.pickUp(l, p.kind, near.Distance, m, toFinish, left != exhausted)
		// A farther agent is no earlier and no cheaper. This looks at the pieces
		// before any is dropped: that a nearer agent left no child is no reason to stop.
		if x.uses(NearestFirst) && (!viable || left == plentiful) {
			return
		}
	}
}

// pickUp reports whether any piece of the handover can finish, and emits the useful ones if asked.
func (x *expander) pickUp(l *label, kind int32, distance rat, m move, toFinish []segment, emit bool) (viable bool) {
	taker, child := &x.Fleet.Kinds[kind], &x.child
	*child = label{state: state{node: none, arc: m.arc, kind: kind}, move: m, parent: l}
	if m.arc == none {
		child.node, child.fresh = l.node, true
		child.segment = pickUpAtNode(&l.segment, taker.Pace.Mul(distance), taker.Weight.Mul(distance))
		if viable = x.narrow(child, toFinish); viable && emit {
			x.emit(child)
		}
		return viable
	}
	length := x.Graph.Length[m.arc]
	handOverForward(&l.segment, &x.Fleet.Kinds[l.kind], taker, newApproach(distance, length, m.headOn), length, &x.corners)
	c := x.corners.lowerLeft()
	for i := range c.pieces() {
		child.segment = c.piece(i)
		if x.narrow(child, toFinish) {
			viable = true
			if emit && !x.idle(child, length) {
				x.emit(child)
			}
		}
	}
	return viable
}

// idle spots a piece that hands over at the arc's end throughout, which the
// handover at that node repeats, or on which the parent carries nothing
// throughout, which a schedule without the parent matches.
func (x *expander) idle(child *label, length rat) bool {
	if x.keepIdle || !x.uses(IdlePieces) {
		return false
	}
	first, last, parent := &child.segment[0], &child.segment[1], &child.parent.segment
	return first.x.Equal(length) && last.x.Equal(length) ||
		first.x.Equal(lerp(parent[0].x, parent[1].x, first.parent)) && last.x.Equal(lerp(parent[0].x, parent[1].x, last.parent))
}

// estimate returns the least cost of finishing s. Backward pieces count whatever their offset.
func estimate(s *segment, toFinish []segment) (least rat, found bool) {
	for i := range toFinish {
		if cost, _, ok := s.finish(&toFinish[i]); ok && (!found || cost.Less(least)) {
			least, found = cost, true
		}
	}
	return least, found
}

func (x *expander) admits(cost rat, found bool) bool {
	if found && x.limit.Less(cost) {
		x.missed.add(cost)
		return false
	}
	return found
}

func (x *expander) mayFinish(s *segment, toFinish []segment) bool {
	return x.admits(estimate(s, toFinish))
}

// narrow sets the label's estimate and cuts it to the range that can finish within the limit, if there is any.
func (x *expander) narrow(l *label, toFinish []segment) bool {
	var found bool
	if l.estimate, found = estimate(&l.segment, toFinish); !x.admits(l.estimate, found) {
		return false
	}
	if l.isPoint() {
		return true
	}
	// What the rest of the way may take at most; a backward piece must dominate it.
	var allowance segment
	for i, v := range &l.segment {
		allowance[i].t, allowance[i].e = v.t.Neg(), x.limit.Sub(v.e)
	}
	viable := span{low: one}
	for i := range toFinish {
		if r, ok := allowance.dominatedBy(&toFinish[i], true); ok {
			viable = span{rational.Min(viable.low, r.low), rational.Max(viable.high, r.high)}
		}
	}
	l.cut(viable)
	return true
}
