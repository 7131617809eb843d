// Screening, or reduced-cost fixing.
//
// Idea: find the Lagrange multiplier on time with the highest bound. A pass forward and one backward then bound
// the cost of every schedule in which a given kind has the package on a given node. With a good schedule in hand,
// that rules out nearly all such pairs. The paths that the search for the multiplier meets are such schedules.

package relax

import (
	"context"
	"math"
	"slices"
)

const (
	// mostPasses ends a search for the price that converges slowly. Any price gives true bounds.
	mostPasses = 16
	// closeEnough is the share of the gap between the bounds that a better price must be able to close.
	closeEnough = 0.05
	// firstStep is the factor by which a price is changed until one on the other side is known.
	firstStep = 1.25
	// passError is above the relative error of a sum of as many floats as a path can have.
	passError = 1e-8
	// sampleSize is how many entries stand for all, when a rank is looked up.
	sampleSize = 1 << 16
)

type screening struct {
	table *table
	// price is the best one found, and bound its lower bound on all schedules in the table.
	price, bound float64
	// through bounds, by entry, the cost of a schedule in which that kind has the package on that node.
	through []float64
	// sample has evenly spaced ones of those, sorted.
	sample []float64
	// Entries pass up to the ceiling. They are kept with their neighbours of the same kind.
	ceiling float64
	kept    []bool
}

// point is the energy and the time of a relaxed schedule.
type point struct{ energy, time float64 }

// run finds the price, and the bounds through each entry. It returns the highest cost that is still of interest.
func (s *screening) run(ctx context.Context, upper rat, offer Offer) (rat, error) {
	p := s.table.newPass()
	upper, err := s.findPrice(ctx, p, upper, offer)
	if err == nil {
		err = p.run(ctx, s.price, true)
	}
	if err != nil {
		return upper, err
	}
	shift := s.shift(s.price)
	stride := 1 + len(s.through)/sampleSize
	for entry, rest := range p.values {
		s.through[entry] = (s.through[entry]+rest)*(1-passError) + shift
		if entry%stride == 0 {
			s.sample = append(s.sample, s.through[entry])
		}
	}
	slices.Sort(s.sample)
	return upper, nil
}

// shift turns a bound on energy + price·time into one on the cost. The time lies between From and the Deadline.
func (s *screening) shift(price float64) float64 {
	c := s.table.corridor
	from, deadline := c.From.Float64(), c.Deadline.Float64()
	atDeadline := c.Price.Float64()*(deadline-from)*(1-passError) - (price+passError*c.Price.Float64())*deadline*(1+passError)
	return min(-price*from*(1+passError), atDeadline)
}

// findPrice is Handler and Zang's method: the next price is the slope between a path that is late and one that is not.
// It leaves the forward values of the best price in through.
func (s *screening) findPrice(ctx context.Context, p *pass, upper rat, offer Offer) (rat, error) {
	c := s.table.corridor
	least, deadline := shortened(c.Price.Float64()), c.Deadline.Float64()
	var late, early *point
	s.bound, s.through = math.Inf(-1), make([]float64, len(p.values))
	price, step := max(s.price, least), firstStep
	for range mostPasses {
		if err := p.run(ctx, price, false); err != nil {
			return upper, err
		}
		path, time := p.path()
		if bound := p.best[c.Graph.Target] + s.shift(price); bound > s.bound {
			s.price, s.bound = price, bound
			s.through, p.values = p.values, s.through
		}
		if path == nil {
			break
		}
		if schedule, totals := s.table.schedule(path); schedule != nil {
			upper = offer(schedule, totals)
		}
		if found := (point{p.best[c.Graph.Target] - price*time, time}); found.time > deadline {
			late = &found
		} else {
			early = &found
		}
		gap := upper.Float64() - s.bound
		switch {
		case gap <= 0 || late == nil && price == least:
			return upper, nil
		case late == nil:
			price = least + (price-least)/step
		case early == nil && price == 0:
			price = gap / (late.time - deadline) / firstStep
		case early == nil:
			price *= step
		default:
			price = (early.energy - late.energy) / (late.time - early.time)
			if hope := late.energy + price*late.time + s.shift(price); hope-s.bound <= closeEnough*gap {
				return upper, nil
			}
		}
		price, step = max(shortened(price), least), step*step
		if price < smallestTame || price > largestTame {
			price = least
		}
	}
	return upper, nil
}

// costOfRank returns a cost up to which about so many entries pass.
func (s *screening) costOfRank(entries int) float64 {
	if entries >= len(s.through) {
		return math.Inf(1)
	}
	return s.sample[entries*len(s.sample)/len(s.through)]
}

// keepUpTo keeps both ends of each lane on which a schedule may cost no more than the ceiling.
// The bound is linear along an arc, so it is then as low at one of the ends.
func (s *screening) keepUpTo(ctx context.Context, ceiling float64) {
	t, g := s.table, s.table.corridor.Graph
	s.ceiling, s.kept = ceiling, make([]bool, len(s.through))
	for node := int32(0); int(node) < g.Nodes() && ctx.Err() == nil; node++ {
		for entry := t.first[node]; entry < t.first[node+1]; entry++ {
			if s.through[entry] > ceiling {
				continue
			}
			s.kept[entry] = true
			for _, next := range g.Head[g.First[node]:g.First[node+1]] {
				if neighbour, found := t.find(next, t.kind[entry]); found {
					s.kept[neighbour] = true
				}
			}
		}
	}
}

// eachKept goes through the visits kind by kind. Without a screening, all are kept and have passed.
func (s *screening) eachKept(ctx context.Context, reaches []reach, do func(kind int32, v *visit, passed bool)) error {
	if s != nil {
		return s.table.eachEntry(ctx, func(entry, kind int32, v *visit) {
			if s.kept[entry] {
				do(kind, v, s.through[entry] <= s.ceiling)
			}
		})
	}
	for kind := 0; kind < len(reaches) && ctx.Err() == nil; kind++ {
		for i := range reaches[kind].visits {
			do(int32(kind), &reaches[kind].visits[i], true)
		}
	}
	return ctx.Err()
}
