// Lagrangian relaxation of the deadline, with an exact subproblem.
//
// Idea: where two kinds are equally good at some price on time, all ways to share the route between them have the same
// key, and A* must list them, as in subset sum. If an early delivery earns that price back, they are one straight piece.
// A labeling with such a rebate soon reaches the source. No schedule costs less than its start, and
// its route shows how a good schedule begins, which is what the potentials know least about.

package search

import (
	"context"
	"math"

	"github.com/handover/handover/solver/internal/relax"
)

// rebates is the timetable and the result of the labeling with a rebate, in one space.
type rebates struct {
	// nextAt is the size of the exact search's graph at which the next turn is due.
	nextAt int
	// labeling is nil before its first turn, and after its last.
	labeling *labeling
	price    rat
	// ruledOut is the limit within which the labeling has found no route. It tells a certificate whether to use the rebate.
	ruledOut limit
	// beginning is nil until the labeling has reached the source.
	beginning *relax.Beginning
}

const (
	// labelingPerRebate is the ratio of the exact search's graph to that with a rebate.
	labelingPerRebate = 2
	// pricesForRebate is about how many prices it takes to find the best. The exact search first gets as much time.
	pricesForRebate = 4
	// sameKey is the relative difference up to which keys may differ by rounding alone.
	sameKey = 1e-6
	// beginningShare is the share of a route's rise in key, from the target to the source, that may lie outside its beginning.
	beginningShare = 0.05
)

// newRebates plans none if time has a price already.
func (s *search) newRebates(space *relax.Space) rebates {
	switch {
	case !s.problem.uses(Rebates) || !s.objective.Price.IsZero() || space.Prices() == 0:
		return rebates{nextAt: math.MaxInt}
	case !s.problem.uses(Rationing):
		return rebates{}
	}
	return rebates{nextAt: max(smallGraph, pricesForRebate*space.States()/statesPerPiece)}
}

// growRebated gives the labeling with a rebate its turn. Once that has reached the source, a beam is due at once.
func (s *search) growRebated(ctx context.Context) (err error) {
	r, size := &s.rebates, s.labeling.graph.size()
	r.nextAt = 2*size + 1
	if r.labeling == nil {
		if r.price, err = s.labeling.space.BestPrice(ctx); err != nil {
			return err
		}
		if r.price.IsZero() { // it would only repeat the exact search
			r.nextAt = math.MaxInt
			return nil
		}
		r.labeling = s.newRebatedLabeling()
	}
	l := r.labeling
	err = l.grow(ctx, s.widest(), max(smallGraph, size/labelingPerRebate))
	r.ruledOut = l.completePart(l.belowStarts(s.widest()))
	s.bounds.ruleOut(r.ruledOut)
	start := l.graph.cheapestStart()
	if err != nil || start == none {
		return err
	}
	r.labeling, r.nextAt = nil, math.MaxInt
	t, err := s.try(ctx, l.mover, l.graph.treeRoute(start), l.graph.costOf(start), s.widest())
	if err == nil && s.problem.uses(Beams) {
		r.beginning, s.beams.nextAt = l.beginningOf(t), size
	}
	return err
}

func (s *search) newRebatedLabeling() *labeling {
	relaxed := *s.objective
	relaxed.rebate = s.rebates.price
	return newLabeling(s.problem, &relaxed, s.labeling.space, s.supply, s.widest())
}

// beginningOf cuts a route without covers at the first presence whose key is nearly that at the target.
// The potentials miss little of what the route costs after that.
func (l *labeling) beginningOf(t *trial) *relax.Beginning {
	keyOf := func(h hop) float64 {
		label := l.graph.labels.At(h.label)
		return l.space.Bound(label.move.state, &label.piece)
	}
	atTarget := keyOf(t.route[len(t.route)-1])
	nearTarget := atTarget*(1+sameKey) + beginningShare*(t.promised.Float64()-atTarget)
	for i, h := range t.route {
		if label := l.graph.labels.At(h.label); l.space.IsPresence(label.move.state) && keyOf(h) <= nearTarget {
			time := t.replayed.witnesses[i].time
			rest, _ := label.piece.CostAt(time, rat{})
			return &relax.Beginning{State: label.move.state, Time: time.Float64(), Energy: t.promised.Sub(rest).Float64()}
		}
	}
	return nil
}

// proveByRebate makes a labeling with the rebate the search's own, if only that is known to rule out the claimed costs.
// It is a new one, since groups may have been told apart since the first.
func (s *search) proveByRebate(ctx context.Context, claimed limit) (err error) {
	if s.labeling.completeWithin(claimed) || !s.rebates.ruledOut.includes(claimed) {
		return nil
	}
	s.labeling = s.newRebatedLabeling()
	for err == nil && !s.labeling.completeWithin(claimed) {
		err = s.labeling.grow(ctx, claimed, math.MaxInt)
	}
	return err
}
