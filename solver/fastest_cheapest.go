// The fastest of the schedules of least energy, where frugal.go cannot tell.
//
// Idea: the front has finitely many pieces. So at a low enough price on time,
// no schedule pays for its speed with more energy. Each one that does shows a lower price.
//
// Bound: that of the exact search, a few times.
// Applies: the energy-time objective, its certificates, and the cheap end of a front.

package solver

import (
	"context"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/solver/internal/search"
)

// fastestOfTheCheapest improves on a schedule of least energy. It returns the best one so far even
// with an error, and the search that settled it, which is nil if that schedule is a fastest one.
func (t *task) fastestOfTheCheapest(ctx context.Context, p *search.Problem, fastest, best *delivery.Itinerary) (*delivery.Itinerary, *searched, error) {
	o := search.Objective{From: fastest.Time}
	for rival := fastest; ; {
		if best.Energy.Less(rival.Energy) && rival.Time.Less(best.Time) {
			o.Price = roundedDown(rival.Energy.Sub(best.Energy).Div(best.Time.Sub(rival.Time)))
		} else if rival.Time.Less(best.Time) {
			best = rival
		}
		if best.Time.Equal(fastest.Time) {
			return best, nil, nil
		}
		o.Deadline = best.Time
		outcome := search.Minimize(ctx, p, o, search.Goal{Upper: o.Cost(best.Cost)})
		if outcome.Lower.Less(outcome.Upper) {
			return best, nil, ctx.Err()
		}
		if outcome.Schedule == nil {
			outcome.Slope = &o.Price
			return best, &searched{Objective: o, Outcome: outcome}, nil
		}
		var err error
		if rival, err = t.replay(t.patient, outcome.Schedule); err != nil {
			return best, nil, err
		}
	}
}

// priceStep is how far a price is rounded down at least. The lower it is, the fewer agents can afford to move.
var priceStep = rational.Int(16)

// roundedDown returns a short number that is well below a positive one.
func roundedDown(x rat) rat {
	power := rational.Int(1)
	for power.Less(x) {
		power = power.Mul(priceStep)
	}
	for x.Less(power) {
		power = power.Div(priceStep)
	}
	return power.Div(priceStep)
}

// energyTime is the exact algorithm for that objective.
func (t *task) energyTime(ctx context.Context) (answer, error) {
	if t.frugalObstacle() == nil {
		return t.frugal(ctx)
	}
	cheapest, err := t.cheapestItinerary(ctx)
	if err != nil {
		return answer{}, err
	}
	found := answer{status: delivery.Optimal, itinerary: cheapest, energy: &cheapest.Energy}
	p, fastest, err := t.searchProblem(ctx)
	if err == nil {
		found.itinerary, t.searched, err = t.fastestOfTheCheapest(ctx, p, fastest, cheapest)
	}
	if isStop(err) {
		found.status, found.lowerBound, err = delivery.Feasible, &cheapest.Energy, nil
	}
	return found, err
}
