package search

import (
	"context"
	"math"
	"slices"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/solver/internal/network"
)

// Front returns the Pareto front of the schedules within the problem's deadline
// and the budget, from fast to cheap. It runs the ordered engine to the end
// instead of to its first delivery.
func Front(ctx context.Context, p *Problem, budget rat) ([]delivery.Segment, error) {
	dijkstra := network.NewDijkstra(p.Graph)
	b, err := newBound(ctx, p, dijkstra, budget)
	if err != nil {
		return nil, err
	}
	o := newOrdered(p)
	o.bound, o.limit, o.effort = b, budget, math.MaxInt
	for {
		var found frontier
		if err := o.run(ctx, nil, found.add); err != nil {
			return nil, err
		}
		overdrawn := found.overdrawn(p)
		if overdrawn == nil {
			return found.segments(), nil
		}
		o.track(overdrawn)
	}
}

// frontier holds parts of delivered labels that overlap only at their ends.
type frontier []frontPiece

// frontPiece uses the parent field of its vertices for the share of its own label.
type frontPiece struct {
	segment
	label *label
}

func (f *frontier) add(l *label) bool {
	added := frontier{{l.shifted(rat{}, rat{}, rat{}), l}}
	for i := range *f {
		added = added.without(&(*f)[i].segment)
	}
	for i := range added {
		*f = f.without(&added[i].segment)
	}
	*f = append(*f, added...)
	return true
}

// without cuts out what the rival dominates. To lose a single point does not split a piece.
func (f frontier) without(rival *segment) frontier {
	var left frontier
	for _, piece := range f {
		r, ok := piece.dominatedBy(rival, true)
		if !ok || r.low.Equal(r.high) {
			left = append(left, piece)
			continue
		}
		for _, rest := range []span{{high: r.low}, {r.high, one}} {
			if part := piece; rest.low.Less(rest.high) {
				part.cut(rest)
				left = append(left, part)
			}
		}
	}
	return left
}

// overdrawn looks at the middle of each piece, where every agent carries that does so anywhere on it.
func (f frontier) overdrawn(p *Problem) (groups []int32) {
	for _, piece := range f {
		middle := piece.segment[0].parent.Add(piece.segment[1].parent).Div(one.Add(one))
		_, overdrawn := p.staff(p.stints(piece.label, middle))
		groups = append(groups, overdrawn...)
	}
	return groups
}

// segments sorts the pieces and joins those that continue each other in a straight line.
func (f frontier) segments() []delivery.Segment {
	slices.SortFunc(f, func(a, b frontPiece) int {
		if order := a.segment[0].t.Cmp(b.segment[0].t); order != 0 {
			return order
		}
		return b.segment[0].e.Cmp(a.segment[0].e)
	})
	var front []delivery.Segment
	var lastRate rat
	for i, piece := range f {
		from, to := delivery.Cost{Time: piece.segment[0].t, Energy: piece.segment[0].e}, delivery.Cost{Time: piece.segment[1].t, Energy: piece.segment[1].e}
		_, rate := piece.tradeOff()
		if last := len(front) - 1; i > 0 && rate.Equal(lastRate) && front[last].To.Time.Equal(from.Time) && front[last].To.Energy.Equal(from.Energy) {
			front[last].To = to
		} else {
			front = append(front, delivery.Segment{From: from, To: to})
		}
		lastRate = rate
	}
	return front
}
