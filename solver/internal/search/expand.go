package search

import "github.com/handover/handover/solver/internal/relax"

// expand queues every move that leads to a new label.
func (g *graph) expand(id int32) {
	state := g.labels.At(id).state
	switch {
	case g.space.IsPresence(state):
		for _, lane := range g.space.LanesInto(state) {
			from := lane
			if g.AtNodes {
				from = g.space.Lane(lane).Tail
			}
			g.enqueue(move{step: carry, parent: id, state: from, lane: lane})
		}
		g.expandHandovers(id, none)
	case g.space.IsLane(state):
		g.enqueue(move{step: enter, parent: id, state: g.space.Lane(state).Tail})
		g.expandHandovers(id, none)
	case g.space.HubNode(state) != g.Graph.Source:
		for giver, end := g.space.PresencesAt(g.space.HubNode(state)); giver < end; giver++ {
			g.enqueue(move{step: setDown, parent: id, state: giver})
		}
	}
}

// expandHandovers queues the ways in which the label's carrier gets the package.
// It leaves out those that were queued at an earlier depth, if there was one.
func (g *graph) expandHandovers(id int32, oldDepth int) {
	state := g.labels.At(id).state
	if g.space.IsLane(state) {
		g.expandMeetings(move{step: meetBehind, parent: id, piece: allPieces}, oldDepth)
		g.expandMeetings(move{step: meetHeadOn, parent: id, piece: allPieces}, oldDepth)
		return
	}
	taker := g.space.Presence(state)
	// Where handovers may be anywhere, a meeting at the tail of the next arc does the same.
	if !g.AtNodes && taker.Node != g.Graph.Source {
		return
	}
	for rank := oldDepth + 1; rank <= g.depth[taker.Kind] && g.ranking.Group(state, rank) != nil; rank++ {
		m := move{step: pickUp, parent: id, state: g.space.Hub(taker.Node), rank: int32(rank)}
		if _, available := g.drawsOf(&m); available {
			g.enqueue(m)
		}
	}
}

// expandMeetings queues a meeting with each other kind on the arc. Most never
// leave the queue, so only floats are spent on them here. Even a giver that is faster
// and lighter is needed: a chain may have left out an idle carrier between the two.
func (g *graph) expandMeetings(m move, oldDepth int) {
	parent := g.labels.At(m.parent)
	lane, entry := g.space.Lane(parent.state), g.entry(&m)
	first, end := g.space.LanesOf(lane.Arc)
	if end-first == 1 || g.Graph.Length[lane.Arc].IsZero() {
		return // there is no other kind, or no room: a meeting on the next arc does the same
	}
	if m.step == meetHeadOn && !g.Graph.Allows(g.Graph.Twin[lane.Arc]) {
		return
	}
	depth := g.depth[lane.Kind]
	for m.rank = 0; int(m.rank) <= depth; m.rank++ {
		group := g.ranking.Group(entry, int(m.rank))
		if group == nil {
			return
		}
		queuedBefore := int(m.rank) <= oldDepth && !g.isDetour(&m, oldDepth)
		if _, available := g.drawsOf(&m); !available || queuedBefore || g.isDetour(&m, depth) {
			continue
		}
		sketch := newSketch(g.space, parent, group.Distance, m.step == meetHeadOn)
		if sketch.tooLate() {
			return // and a farther group is later still
		}
		for m.lane = first; m.lane < end; m.lane++ {
			if m.lane == parent.state {
				continue
			}
			if key, latest, ok := sketch.estimate(m.lane); ok {
				m.state = m.lane
				g.push(waiting{m, none}, key, latest, 0)
			}
		}
	}
}

// isDetour reports whether a meeting from the other end of the arc is as good
// at every offset. It must draw on the same group, or be by the wildcard.
func (g *graph) isDetour(m *move, depth int) bool {
	if !g.uses(Detours) {
		return false
	}
	lane, entry := g.space.Lane(g.labels.At(m.parent).state), g.entry(m)
	otherEnd, across := lane.Tail, lane.Arc
	if m.step == meetBehind {
		otherEnd, across = lane.Head, g.Graph.Twin[lane.Arc]
	}
	if !g.Graph.Allows(across) || g.Graph.Length[across].IsZero() {
		return false
	}
	group := g.ranking.Group(entry, int(m.rank))
	atOtherEnd := group.Distance.Sub(g.Graph.Length[across])
	for rank := 0; rank <= depth; rank++ {
		rival := g.ranking.Group(otherEnd, rank)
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
func (g *graph) carrierKind(state relax.State) int32 {
	switch {
	case g.space.IsPresence(state):
		return g.space.Presence(state).Kind
	case g.space.IsLane(state):
		return g.space.Lane(state).Kind
	}
	return none
}
