package search

import "github.com/handover/handover/solver/internal/relax"

// expander lists the moves to a label, and queues them.
type expander struct {
	problem *Problem
	space   *relax.Space
	supply  *supply
	graph   *labelGraph
	mover   *mover
	queue   *queue
	// estimates counts the meetings that were given a key.
	estimates int
}

// expand queues every move that leads to a new label.
func (e *expander) expand(id int32) {
	state := e.graph.labels.At(id).move.state
	switch {
	case e.space.IsPresence(state):
		for _, lane := range e.space.LanesInto(state) {
			from := lane
			if e.problem.AtNodes {
				from = e.space.Lane(lane).Tail
			}
			e.queue.enqueue(move{step: carry, parent: id, state: from, lane: lane})
		}
		e.expandHandovers(id, none)
	case e.space.IsLane(state):
		e.queue.enqueue(move{step: enter, parent: id, state: e.space.Lane(state).Tail})
		e.expandHandovers(id, none)
	case e.space.HubNode(state) != e.problem.Graph.Source:
		for giver, end := e.space.PresencesAt(e.space.HubNode(state)); giver < end; giver++ {
			e.queue.enqueue(move{step: setDown, parent: id, state: giver})
		}
	}
}

// expandHandovers queues the ways in which the label's carrier gets the package.
// It leaves out those that were queued at an earlier depth, if there was one.
func (e *expander) expandHandovers(id int32, oldDepth int) {
	state := e.graph.labels.At(id).move.state
	if e.space.IsLane(state) {
		e.expandMeetings(move{step: meetBehind, parent: id, index: allPieces}, oldDepth)
		e.expandMeetings(move{step: meetHeadOn, parent: id, index: allPieces}, oldDepth)
		return
	}
	taker := e.space.Presence(state)
	// Where handovers may be anywhere, a meeting at the tail of the next arc does the same.
	if !e.problem.AtNodes && taker.Node != e.problem.Graph.Source {
		return
	}
	for rank := oldDepth + 1; rank <= e.supply.depth[taker.Kind] && e.supply.ranking.Group(state, rank) != nil; rank++ {
		m := move{step: pickUp, parent: id, state: e.space.Hub(taker.Node), rank: int32(rank)}
		if _, available := e.mover.drawsOf(&m); available {
			e.queue.enqueue(m)
		}
	}
}

// expandMeetings queues a meeting with each other kind on the arc. Most never
// leave the queue, so only floats are spent on them here. Even a giver that is faster
// and lighter is needed: a chain may have left out an idle carrier between the two.
func (e *expander) expandMeetings(m move, oldDepth int) {
	parent := e.graph.labels.At(m.parent)
	lane, entry := e.space.Lane(parent.move.state), e.mover.entry(&m)
	first, end := e.space.LanesOf(lane.Arc)
	if end-first == 1 || e.problem.Graph.Length[lane.Arc].IsZero() {
		return // there is no other kind, or no room: a meeting on the next arc does the same
	}
	if m.step == meetHeadOn && !e.problem.Graph.Allows(e.problem.Graph.Twin[lane.Arc]) {
		return
	}
	depth := e.supply.depth[lane.Kind]
	for m.rank = 0; int(m.rank) <= depth; m.rank++ {
		group := e.supply.ranking.Group(entry, int(m.rank))
		if group == nil {
			return
		}
		queuedBefore := int(m.rank) <= oldDepth && !e.isDetour(&m, oldDepth)
		if _, available := e.mover.drawsOf(&m); !available || queuedBefore || e.isDetour(&m, depth) {
			continue
		}
		sketch := newSketch(e.space, parent, group.Distance, m.step == meetHeadOn)
		if sketch.tooLate() {
			return // and a farther group is later still
		}
		sketch.tight = e.queue.envelopes.withoutSlack(&m, &sketch)
		e.estimates += int(end - first)
		for m.lane = first; m.lane < end; m.lane++ {
			if m.lane != parent.move.state {
				e.queue.pushMeeting(m, &sketch)
			}
		}
	}
}

// isDetour reports whether a meeting from the other end of the arc is as good
// at every offset. It must draw on the same group, or be by the wildcard.
func (e *expander) isDetour(m *move, depth int) bool {
	if !e.problem.uses(Detours) {
		return false
	}
	lane, entry := e.space.Lane(e.graph.labels.At(m.parent).move.state), e.mover.entry(m)
	otherEnd, across := lane.Tail, lane.Arc
	if m.step == meetBehind {
		otherEnd, across = lane.Head, e.problem.Graph.Twin[lane.Arc]
	}
	if !e.problem.Graph.Allows(across) || e.problem.Graph.Length[across].IsZero() {
		return false
	}
	group := e.supply.ranking.Group(entry, int(m.rank))
	atOtherEnd := group.Distance.Sub(e.problem.Graph.Length[across])
	for rank := 0; rank <= depth; rank++ {
		rival := e.supply.ranking.Group(otherEnd, rank)
		if rival == nil || atOtherEnd.Less(rival.Distance) {
			return false
		}
		if rank == depth || int(m.rank) < depth && rival.ID == group.ID {
			return true
		}
	}
	return false
}

// carrierKind returns the kind of a presence or a lane, or none for a hub.
func (e *expander) carrierKind(state relax.State) int32 {
	switch {
	case e.space.IsPresence(state):
		return e.space.Presence(state).Kind
	case e.space.IsLane(state):
		return e.space.Lane(state).Kind
	}
	return none
}
