package search

import (
	"math/bits"

	"github.com/handover/handover/solver/internal/contest"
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
	// index says which piece of the move's chain is meant, or is allPieces.
	index int8
	// prices is how many were known when a move in the queue got its key, and otherwise 0.
	prices uint8
}

const allPieces = -1

func (m *move) handsOver() bool { return m.step >= pickUp }

func (m *move) meets() bool { return m.step >= meetBehind }

// mover works out the exact piece that a move gives.
type mover struct {
	problem   *Problem
	objective *Objective
	space     *relax.Space
	supply    *supply
	graph     *labelGraph
	// chain is scratch space, to keep allocation out of the inner loop.
	chain piece.Chain
}

// entry returns the presence at which the taker of a handover is looked for.
func (mv *mover) entry(m *move) relax.State {
	taker := mv.graph.labels.At(m.parent).move.state
	switch m.step {
	case meetBehind:
		return mv.space.Lane(taker).Tail
	case meetHeadOn:
		return mv.space.Lane(taker).Head
	default:
		return taker
	}
}

// taker returns the kind and the group that take the package in a handover.
func (mv *mover) taker(m *move) (kind int32, group *network.Near) {
	entry := mv.entry(m)
	return mv.space.Presence(entry).Kind, mv.supply.ranking.Group(entry, int(m.rank))
}

// soonest bounds the time of every package in a presence or a lane.
func (mv *mover) soonest(state relax.State) rat {
	if mv.space.IsPresence(state) {
		return mv.space.Presence(state).Soonest
	}
	// The carrier could go on to the head, and cannot get there before the soonest time.
	lane := mv.space.Lane(state)
	crossing := mv.problem.Fleet.Kinds[lane.Kind].Pace.Mul(mv.problem.Graph.Length[lane.Arc])
	return mv.space.Presence(lane.Head).Soonest.Sub(crossing)
}

// eachPiece works out a move. Of a meeting it visits the piece that the move names, or all.
func (mv *mover) eachPiece(m move, visit func(move, piece.Piece)) {
	if !m.meets() {
		if p, inTime := mv.onlyPieceOf(&m); inTime {
			visit(m, p)
		}
		return
	}
	first, end := m.index, m.index+1
	mv.chainOf(&m, &mv.chain)
	if m.index == allPieces {
		first, end = 0, int8(mv.chain.Len())
	}
	for m.index = first; m.index < end; m.index++ {
		if p, inTime := mv.place(&m, &mv.chain); inTime {
			visit(m, p)
		}
	}
}

// chainOf works out a meeting, and leaves out what no package is early enough for.
func (mv *mover) chainOf(m *move, into *piece.Chain) {
	meeting := mv.meeting(m)
	meeting.Backward(&mv.graph.labels.At(m.parent).piece, rat{}, mv.objective.open, into)
	if into.Len() > 0 {
		into.ClipBefore(mv.soonest(m.lane), mv.objective.open)
	}
}

// place returns a meeting's piece, and sets its state. A giver that hands over
// at the tail must have brought the package there, so its piece belongs on that node.
func (mv *mover) place(m *move, chain *piece.Chain) (p piece.Piece, inTime bool) {
	p, m.state = chain.Piece(int(m.index)), m.lane
	if !p.Cheap.Drop.IsZero() || !p.Late.Drop.IsZero() {
		return p, true
	}
	m.state = mv.space.Lane(m.lane).Tail
	return p, p.ClipBefore(mv.soonest(m.state), mv.objective.open)
}

// onlyPieceOf works out any move but a meeting.
func (mv *mover) onlyPieceOf(m *move) (p piece.Piece, ok bool) {
	if m.step == deliver {
		p.Cheap.Latest, p.Late.Latest = mv.objective.From, mv.objective.Deadline
		p.Late.Cost = mv.objective.Price.Mul(mv.objective.Deadline.Sub(mv.objective.From))
		p.Cheap.Cost = mv.objective.rebate.Mul(mv.objective.From.Sub(mv.objective.Deadline))
		if p.Cheap.Cost.Equal(p.Late.Cost) {
			p.Cheap = p.Late
		}
		return p, p.ClipBefore(mv.soonest(m.state), mv.objective.open)
	}
	p = mv.graph.labels.At(m.parent).piece
	switch m.step {
	case pickUp:
		return p, mv.walkToHub(m, &p)
	case carry:
		lane := mv.space.Lane(m.lane)
		kind, length := &mv.problem.Fleet.Kinds[lane.Kind], mv.problem.Graph.Length[lane.Arc]
		var drop rat
		if !mv.problem.AtNodes {
			drop = length
		}
		p.Prepend(kind.Pace.Mul(length), kind.Weight.Mul(length), drop)
		if !mv.problem.AtNodes {
			return p, true // the parent's clip was the same
		}
	case enter:
		p.Cheap.Drop, p.Late.Drop = rat{}, rat{}
	default:
	}
	return p, p.ClipBefore(mv.soonest(m.state), mv.objective.open)
}

func (mv *mover) walkToHub(m *move, p *piece.Piece) (inTime bool) {
	k, group := mv.taker(m)
	kind := &mv.problem.Fleet.Kinds[k]
	if !p.ClipBefore(kind.EmptyPace.Mul(group.Distance), mv.objective.open) {
		return false
	}
	p.Prepend(rat{}, kind.EmptyWeight.Mul(group.Distance), rat{})
	if mv.space.HubNode(m.state) == mv.problem.Graph.Source {
		*p = piece.Point(piece.Vertex{Cost: p.Cheap.Cost}) // the package is there from time 0
	}
	return true
}

// meeting describes a handover inside an arc.
func (mv *mover) meeting(m *move) piece.Meeting {
	return mv.meetingWith(mv.space.Lane(m.lane).Kind, m)
}

func (mv *mover) meetingWith(giverKind int32, m *move) piece.Meeting {
	k, group := mv.taker(m)
	giver, taker := &mv.problem.Fleet.Kinds[giverKind], &mv.problem.Fleet.Kinds[k]
	walk := mv.walkTo(m, group)
	return piece.Meeting{
		Delay:   piece.Linear{Slope: giver.Pace.Sub(taker.Pace)},
		Arrival: piece.Linear{AtTail: taker.EmptyPace.Mul(walk.AtTail), Slope: taker.EmptyPace.Mul(walk.Slope).Sub(taker.Pace)},
		Cost:    piece.Linear{AtTail: taker.EmptyWeight.Mul(walk.AtTail), Slope: taker.EmptyWeight.Mul(walk.Slope).Add(giver.Weight).Sub(taker.Weight)},
	}
}

// walkTo returns how far a group walks to a meeting.
func (mv *mover) walkTo(m *move, group *network.Near) piece.Linear {
	if m.step == meetBehind {
		return piece.Linear{AtTail: group.Distance, Slope: one}
	}
	arc := mv.space.Lane(m.lane).Arc
	return piece.Linear{AtTail: group.Distance.Add(mv.problem.Graph.Length[mv.problem.Graph.Twin[arc]]), Slope: mv.problem.Graph.BackRate(arc).Neg()}
}

// resource returns the group that a move draws on. A wildcard draws on none.
func (mv *mover) resource(m *move) int32 {
	if !m.handsOver() {
		return contest.Free
	}
	kind, group := mv.taker(m)
	if int(m.rank) == mv.supply.depth[kind] {
		return contest.Free
	}
	return group.ID
}

// drawsOf returns what a move and its parent draw together. It fails if the taker's group is used up.
func (mv *mover) drawsOf(m *move) (drawn draws, ok bool) {
	if mv.supply.tracker.used == 0 || m.parent == none {
		return 0, true
	}
	drawn = mv.graph.labels.At(m.parent).drawn
	group := mv.supply.tracker.bitsOf[mv.resource(m)]
	if free := group &^ drawn; free != 0 {
		return drawn | 1<<bits.TrailingZeros16(uint16(free)), true
	}
	return drawn, group == 0
}
