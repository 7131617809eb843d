package search

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/solver/internal/network"
)

// Front returns the Pareto front from the fastest schedule, whose totals are
// given, to the problem's deadline. When the context ends it returns the part that it knows, with the error.
//
// It runs the ordered engine to the end instead of to its first delivery. A loose
// deadline and a loose budget together prune nothing, so it advances in windows
// of time, each under the energy that the last one ended with.
func Front(ctx context.Context, p *Problem, fastest delivery.Cost) ([]delivery.Segment, error) {
	dijkstra, o, end := network.NewDijkstra(p.Graph), newOrdered(p), p.Deadline
	start := vertex{t: fastest.Time, e: fastest.Energy}
	front := frontier{{segment: segment{start, start}}}
	reached, budget, width := fastest.Time, fastest.Energy, end.Sub(fastest.Time)
	effort := 4096 + 8*p.Graph.Nodes()
	if !p.uses(WideWindows) {
		effort = 4
	}
	for reached.Less(end) {
		p.Deadline = rational.Min(end, reached.Add(width))
		found, err := o.window(ctx, p, dijkstra, budget, effort)
		if errors.Is(err, errGaveUp) {
			err, width, effort = nil, width.Div(rational.Int(4)), effort+effort/2
			if p.piecesBeforeTolls() < math.MaxInt {
				_, err = p.findTolls(ctx, dijkstra)
			}
		} else if err == nil {
			reached, width = p.Deadline, width.Add(width)
		}
		if err != nil {
			return front.segments(), err
		}
		for _, piece := range found {
			front.add(frontPiece{segment: piece.segment})
			budget = rational.Min(budget, piece.segment[1].e)
		}
	}
	return front.segments(), nil
}

// window returns the front of the schedules within the problem's deadline and the budget.
func (o *ordered) window(ctx context.Context, p *Problem, dijkstra *network.Dijkstra, budget rat, effort int) (frontier, error) {
	b, err := newBound(ctx, p, dijkstra, budget, effort)
	if err != nil {
		return nil, err
	}
	o.bound, o.limit, o.effort = b, budget, effort
	for {
		var found frontier
		if err := o.run(ctx, func(l *label) bool {
			found.add(frontPiece{l.shifted(rat{}, rat{}, rat{}), l})
			return true
		}); err != nil {
			return nil, err
		}
		overdrawn := found.overdrawn(p)
		if overdrawn == nil {
			return found, nil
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

func (f *frontier) add(piece frontPiece) {
	added := frontier{piece}
	for i := range *f {
		added = added.without(&(*f)[i].segment)
	}
	for i := range added {
		*f = f.without(&added[i].segment)
	}
	*f = append(*f, added...)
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
