package search

import (
	"github.com/handover/handover/solver/internal/network"
	"github.com/handover/handover/solver/internal/piece"
	"github.com/handover/handover/solver/internal/relax"
)

// step is what happens to the package next, on its way to the target.
type step uint8

const (
	deliver    step = iota // it is on the target
	carry                  // its carrier takes it to the head of an arc
	enter                  // its carrier turns into an arc
	setDown                // its carrier leaves it on a node
	pickUp                 // an agent walks to its node and takes it
	meetBehind             // an agent enters the arc at the tail, and takes it over
	meetHeadOn             // an agent enters the arc at the head, and takes it over
)

// move derives ways to finish from a state out of those of a parent label.
type move struct {
	parent int32
	state  relax.State
	// lane is the giver's in a meeting, and the one that a carry runs along.
	lane relax.State
	// rank says which group takes the package, counted from the nearest.
	rank int32
	step step
	// piece is an index into the move's chain of pieces, or allPieces.
	piece int8
	// prices is how many were known when a move in the queue got its key, and otherwise 0.
	prices uint8
}

const allPieces = -1

func (m *move) handsOver() bool { return m.step >= pickUp }

func (m *move) meets() bool { return m.step >= meetBehind }

// entry returns the presence at which the taker of a handover is looked for.
func (g *graph) entry(m *move) relax.State {
	taker := g.labels.At(m.parent).state
	switch m.step {
	case meetBehind:
		return g.space.Lane(taker).Tail
	case meetHeadOn:
		return g.space.Lane(taker).Head
	default:
		return taker
	}
}

// taker returns the kind and the group that take the package in a handover.
func (g *graph) taker(m *move) (kind int32, group *network.Near) {
	entry := g.entry(m)
	return g.space.Presence(entry).Kind, g.ranking.Group(entry, int(m.rank))
}

// soonest bounds the time of every package in a presence or a lane.
func (g *graph) soonest(state relax.State) rat {
	if g.space.IsPresence(state) {
		return g.space.Presence(state).Soonest
	}
	// The carrier could go on to the head, and cannot get there before the soonest time.
	lane := g.space.Lane(state)
	crossing := g.Fleet.Kinds[lane.Kind].Pace.Mul(g.Graph.Length[lane.Arc])
	return g.space.Presence(lane.Head).Soonest.Sub(crossing)
}

// pieceOf works out a move that has been queued with its piece.
func (g *graph) pieceOf(m move) (p piece.Piece) {
	if !m.meets() {
		p, _ = g.onlyPieceOf(&m)
		return p
	}
	g.chainOf(&m, &g.chain)
	p, _ = g.place(&m, &g.chain)
	return p
}

// chainOf works out a meeting, and leaves out what no package is early enough for.
func (g *graph) chainOf(m *move, into *piece.Chain) {
	meeting := g.meeting(m)
	meeting.Backward(&g.labels.At(m.parent).Piece, rat{}, g.open, into)
	if into.Len() > 0 {
		into.ClipBefore(g.soonest(m.lane), g.open)
	}
}

// place returns a meeting's piece, and sets its state. A giver that hands over
// at the tail must have brought the package there, so its piece belongs on that node.
func (g *graph) place(m *move, chain *piece.Chain) (p piece.Piece, inTime bool) {
	p, m.state = chain.Piece(int(m.piece)), m.lane
	if !p.Cheap.Drop.IsZero() || !p.Late.Drop.IsZero() {
		return p, true
	}
	m.state = g.space.Lane(m.lane).Tail
	return p, p.ClipBefore(g.soonest(m.state), g.open)
}

// onlyPieceOf works out any move but a meeting.
func (g *graph) onlyPieceOf(m *move) (p piece.Piece, ok bool) {
	if m.step == deliver {
		p.Cheap.Latest, p.Late.Latest = g.From, g.Deadline
		p.Late.Cost = g.Price.Mul(g.Deadline.Sub(g.From))
		if g.Price.IsZero() {
			p.Cheap = p.Late
		}
		return p, p.ClipBefore(g.soonest(m.state), g.open)
	}
	p = g.labels.At(m.parent).Piece
	switch m.step {
	case pickUp:
		return p, g.walkToHub(m, &p)
	case carry:
		lane := g.space.Lane(m.lane)
		kind, length := &g.Fleet.Kinds[lane.Kind], g.Graph.Length[lane.Arc]
		var drop rat
		if !g.AtNodes {
			drop = length
		}
		p.Prepend(kind.Pace.Mul(length), kind.Weight.Mul(length), drop)
		if !g.AtNodes {
			return p, true // the parent's clip was the same
		}
	case enter:
		p.Cheap.Drop, p.Late.Drop = rat{}, rat{}
	default:
	}
	return p, p.ClipBefore(g.soonest(m.state), g.open)
}

func (g *graph) walkToHub(m *move, p *piece.Piece) (inTime bool) {
	k, group := g.taker(m)
	kind := &g.Fleet.Kinds[k]
	if !p.ClipBefore(kind.EmptyPace.Mul(group.Distance), g.open) {
		return false
	}
	p.Prepend(rat{}, kind.EmptyWeight.Mul(group.Distance), rat{})
	if g.space.HubNode(m.state) == g.Graph.Source {
		*p = piece.Point(piece.Vertex{Cost: p.Cheap.Cost}) // the package is there from time 0
	}
	return true
}

// meeting describes a handover inside an arc.
func (g *graph) meeting(m *move) piece.Meeting {
	return g.meetingWith(g.space.Lane(m.lane).Kind, m)
}

func (g *graph) meetingWith(giverKind int32, m *move) piece.Meeting {
	k, group := g.taker(m)
	giver, taker := &g.Fleet.Kinds[giverKind], &g.Fleet.Kinds[k]
	walk := g.walkTo(m, group)
	return piece.Meeting{
		Delay:   piece.Linear{Slope: giver.Pace.Sub(taker.Pace)},
		Arrival: piece.Linear{AtTail: taker.EmptyPace.Mul(walk.AtTail), Slope: taker.EmptyPace.Mul(walk.Slope).Sub(taker.Pace)},
		Cost:    piece.Linear{AtTail: taker.EmptyWeight.Mul(walk.AtTail), Slope: taker.EmptyWeight.Mul(walk.Slope).Add(giver.Weight).Sub(taker.Weight)},
	}
}

// walkTo returns how far a group walks to a meeting.
func (g *graph) walkTo(m *move, group *network.Near) piece.Linear {
	if m.step == meetBehind {
		return piece.Linear{AtTail: group.Distance, Slope: one}
	}
	arc := g.space.Lane(m.lane).Arc
	return piece.Linear{AtTail: group.Distance.Add(g.Graph.Length[g.Graph.Twin[arc]]), Slope: g.Graph.BackRate(arc).Neg()}
}
