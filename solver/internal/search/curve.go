package search

import (
	"slices"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/solver/internal/piece"
)

// holding is all the ways in which one carrier of a route can get the package, as mirrored pieces.
type holding struct {
	kind   int32
	pieces frontier
}

// curve returns the trade-off between time and energy of a route, over all positions of its handovers.
func (mv *mover) curve(route []hop) frontier {
	// The carriers on the current arc. The last one has the package.
	onArc := []holding{{pieces: frontier{pointAt(delivery.Cost{})}}}
	for _, h := range route {
		m, last := mv.graph.moveOf(h), &onArc[len(onArc)-1]
		switch m.step {
		case pickUp:
			mv.pickUpAll(m, last)
		case meetBehind, meetHeadOn:
			onArc = append(onArc, mv.meetAll(m, onArc))
		case carry:
			mv.carryAll(m, last, len(onArc) > 1)
			onArc = onArc[len(onArc)-1:]
		case deliver, enter, setDown:
		}
	}
	return onArc[0].pieces
}

func (mv *mover) pickUpAll(m *move, h *holding) {
	k, group := mv.taker(m)
	kind := &mv.problem.Fleet.Kinds[k]
	h.kind = k
	for i := range h.pieces {
		h.pieces[i].WaitUntil(kind.EmptyPace.Mul(group.Distance))
		h.pieces[i].Prepend(rat{}, kind.EmptyWeight.Mul(group.Distance), rat{})
	}
}

func (mv *mover) carryAll(m *move, h *holding, mayOverlap bool) {
	kind, length := &mv.problem.Fleet.Kinds[h.kind], mv.problem.Graph.Length[mv.space.Lane(m.lane).Arc]
	for i := range h.pieces {
		h.pieces[i].Prepend(kind.Pace.Mul(length), kind.Weight.Mul(length), rat{})
	}
	if mayOverlap {
		var tidy frontier
		tidy.add(h.pieces...)
		h.pieces = tidy
	}
}

// meetAll lets the taker get the package from any earlier carrier on the arc,
// since a chain leaves out the choices in which its own carrier would carry nothing.
func (mv *mover) meetAll(m *move, givers []holding) (taker holding) {
	taker.kind, _ = mv.taker(m)
	length := mv.problem.Graph.Length[mv.space.Lane(m.lane).Arc]
	for _, giver := range givers {
		meeting := mv.meetingWith(giver.kind, m)
		for i := range giver.pieces {
			meeting.Forward(&giver.pieces[i], length, &mv.chain)
			for j := range mv.chain.Len() {
				taker.pieces = appendUndominated(taker.pieces, mv.chain.Piece(j))
			}
		}
	}
	return taker
}

func appendUndominated(pieces frontier, p piece.Piece) frontier {
	for i := range pieces {
		if _, dominated := p.Gap(&pieces[i]); dominated {
			return pieces
		}
	}
	pieces = slices.DeleteFunc(pieces, func(rival piece.Piece) bool {
		_, dominated := rival.Gap(&p)
		return dominated
	})
	return append(pieces, p)
}

// leastOn returns the least value of the objective on a curve, if any of it is in time.
func (o *Objective) leastOn(curve frontier) (least rat, ok bool) {
	for i := range curve {
		fast, slow := costOf(&curve[i].Late).Time, costOf(&curve[i].Cheap).Time
		if !(limit{o.Deadline, o.open}).admits(fast) {
			continue
		}
		for _, end := range []rat{fast, rational.Min(slow, o.Deadline)} {
			time := rational.Max(end, o.From)
			energy, _ := curve[i].CostAt(time.Neg(), rat{})
			if cost := o.Cost(delivery.Cost{Time: time, Energy: energy}); !ok || cost.Less(least) {
				least, ok = cost, true
			}
		}
	}
	return least, ok
}
