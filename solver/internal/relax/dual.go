// The search for the price on time with the highest bound: the Lagrangian dual.
//
// Idea: a pass over a large network is dear, and one over a few routes costs next to nothing. So the best price is found
// on the nodes of the paths seen so far, and a full pass only confirms it, or adds a path. This is column generation.

package relax

import (
	"context"
	"math"
)

const (
	// mostPasses ends a search for the price that converges slowly. Any price gives true bounds.
	mostPasses = 16
	// closeEnough is the share of the gap between the bounds that a better price must be able to close.
	closeEnough = 0.05
	// firstStep is the factor by which a price is changed until one on the other side is known.
	firstStep = 1.25
)

// dual is a price, and its lower bound on the schedules that a pass has looked at.
type dual struct{ price, bound float64 }

// point is the energy and the time of a relaxed schedule.
type point struct{ energy, time float64 }

// priceSearch offers the path of each of its passes.
type priceSearch struct {
	pass  *pass
	offer Offer
	// upper is the highest cost that is still of interest.
	upper rat
}

func (s *priceSearch) leastPrice() float64 { return shortened(s.pass.table.corridor.Price.Float64()) }

// run starts at a price, and returns the best that it finds, with the values of its forward pass.
func (s *priceSearch) run(ctx context.Context, price float64) (best dual, values []float64, err error) {
	p, g := s.pass, s.pass.table.corridor.Graph
	seen := make([]bool, g.Nodes())
	seen[g.Source] = true
	best.bound, values = math.Inf(-1), make([]float64, len(p.values))
	// hope is the price to try next, with its bound on the nodes seen, which more nodes can only lower.
	hope := dual{max(price, s.leastPrice()), math.Inf(1)}
	for range mostPasses {
		bound, path, _, err := s.evaluate(ctx, hope.price)
		if err != nil {
			return best, nil, err
		}
		if bound > best.bound {
			best, values, p.values = dual{hope.price, bound}, p.values, values
		}
		isNew := false
		for _, step := range path {
			isNew = isNew || !seen[g.Head[step.arc]]
			seen[g.Head[step.arc]] = true
		}
		if !isNew || s.isClose(best.bound, hope.bound) {
			break
		}
		if hope, err = s.bestOn(ctx, seen, hope.price); err != nil || s.isClose(best.bound, hope.bound) {
			return best, values, err
		}
	}
	return best, values, nil
}

// isClose reports whether a bound is high enough, if none can be above the hope.
func (s *priceSearch) isClose(bound, hope float64) bool {
	gap := s.upper.Float64() - bound
	return gap <= 0 || hope-bound <= closeEnough*gap
}

// evaluate runs a forward pass. The path is nil if there is none.
func (s *priceSearch) evaluate(ctx context.Context, price float64) (bound float64, path []stretch, found point, err error) {
	p, c := s.pass, s.pass.table.corridor
	if err := p.run(ctx, price, false); err != nil {
		return 0, nil, found, err
	}
	value := p.best[c.Graph.Target]
	path, time := p.path()
	if schedule, totals := p.table.schedule(path); schedule != nil {
		s.upper = s.offer(schedule, totals)
	}
	return value + c.shift(price), path, point{value - price*time, time}, nil
}

// bestOn is Handler and Zang's method on some nodes: the next price is the slope between a path that is late and one that is not.
func (s *priceSearch) bestOn(ctx context.Context, nodes []bool, price float64) (best dual, err error) {
	s.pass.only = nodes
	defer func() { s.pass.only = nil }()
	c := s.pass.table.corridor
	least, deadline, step := s.leastPrice(), c.Deadline.Float64(), firstStep
	var late, early *point
	best.bound = math.Inf(-1)
	for range mostPasses {
		bound, path, found, err := s.evaluate(ctx, price)
		if bound > best.bound {
			best = dual{price, bound}
		}
		if err != nil || path == nil {
			return best, err
		}
		if found.time > deadline {
			late = &found
		} else {
			early = &found
		}
		gap := s.upper.Float64() - best.bound
		switch {
		case gap <= 0 || late == nil && price == least:
			return best, nil
		case late == nil:
			price = least + (price-least)/step
		case early == nil && price == 0:
			price = gap / (late.time - deadline) / firstStep
		case early == nil:
			price *= step
		default:
			price = (early.energy - late.energy) / (late.time - early.time)
			if s.isClose(best.bound, late.energy+price*late.time+c.shift(price)) {
				return best, nil
			}
		}
		price, step = max(shortened(price), least), step*step
		if price < smallestTame || price > largestTame {
			price = least
		}
	}
	return best, nil
}
