package search

import (
	"github.com/handover/handover/internal/invariant"
	"github.com/handover/handover/solver/internal/relax"
)

// expand queues every move that leads to a new label. No move gets a key below the label's.
func (g *graph) expand(id int32, key float64) {
	state := g.labels.At(id).state
	switch {
	case g.space.IsPresence(state):
		for _, lane := range g.space.LanesInto(state) {
			from := lane
			if g.AtNodes {
				from = g.space.Lane(lane).Tail
			}
			g.enqueue(move{step: carry, parent: id, state: from, lane: lane}, key)
		}
		g.expandHandovers(id, 0, key)
	case g.space.IsLane(state):
		g.enqueue(move{step: enter, parent: id, state: g.space.Lane(state).Tail}, key)
		g.expandHandovers(id, 0, key)
	case g.space.HubNode(state) != g.Graph.Source:
		for giver, end := g.space.PresencesAt(g.space.HubNode(state)); giver < end; giver++ {
			g.enqueue(move{step: setDown, parent: id, state: giver}, key)
		}
	}
}

// expandHandovers queues the ways in which the label's carrier gets the package, from a rank on.
func (g *graph) expandHandovers(id int32, firstRank int, key float64) {
	state := g.labels.At(id).state
	if g.space.IsLane(state) {
		g.expandMeetings(move{step: meetBehind, parent: id, piece: allPieces}, firstRank, key)
		g.expandMeetings(move{step: meetHeadOn, parent: id, piece: allPieces}, firstRank, key)
		return
	}
	taker := g.space.Presence(state)
	// Where handovers may be anywhere, a meeting at the tail of the next arc does the same.
	if !g.AtNodes && taker.Node != g.Graph.Source {
		return
	}
	for rank := firstRank; rank <= g.depth[taker.Kind] && g.ranking.Group(state, rank) != nil; rank++ {
		g.enqueue(move{step: pickUp, parent: id, state: g.space.Hub(taker.Node), rank: int32(rank)}, key)
	}
}

// enqueue queues a move that has at most one piece.
func (g *graph) enqueue(m move, floor float64) {
	if p, ok := g.onlyPieceOf(&m); ok {
		if invariant.Checking {
			invariant.Assert(p.WellFormed(), "a piece is a point, or rises")
		}
		g.push(m, max(floor, g.space.Bound(m.state, &p)), p.Late.Latest.Float64())
	}
}

// expandMeetings queues a meeting with each other kind on the arc. Most never
// leave the queue, so only floats are spent on them here.
func (g *graph) expandMeetings(m move, firstRank int, floor float64) {
	parent := g.labels.At(m.parent)
	lane, entry := g.space.Lane(parent.state), g.entry(&m)
	first, end := g.space.LanesOf(lane.Arc)
	if end-first == 1 {
		return // a kind gains nothing by handing over to itself
	}
	for rank := firstRank; rank <= g.depth[lane.Kind]; rank++ {
		group := g.ranking.Group(entry, rank)
		if group == nil {
			return
		}
		sketch := newSketch(g.space, parent, group.Distance, m.step == meetHeadOn)
		if sketch.tooLate() {
			return // and a farther group is later still
		}
		for m.state, m.rank = first, int32(rank); m.state < end; m.state++ {
			if m.state == parent.state {
				continue
			}
			if key, latest, ok := sketch.estimate(m.state); ok {
				g.push(m, max(floor, key), latest)
			}
		}
	}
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
