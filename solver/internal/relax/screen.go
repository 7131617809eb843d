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
	// passError is above the relative error of a sum of as many floats as a path can have.
	passError = 1e-8
	// sampleSize is how many entries stand for all, when a rank is looked up.
	sampleSize = 1 << 16
)

type screening struct {
	table *table
	// dual is the best one found.
	dual
	// through bounds, by entry, the cost of a schedule in which that kind has the package on that node.
	through []float64
	// sample has evenly spaced ones of those, sorted.
	sample []float64
	// Entries pass up to the ceiling. They are kept with their neighbours of the same kind.
	ceiling float64
	kept    []bool
}

// run finds the price, and the bounds through each entry. It returns the highest cost that is still of interest.
func (s *screening) run(ctx context.Context, upper rat, offer Offer) (rat, error) {
	p := s.table.newPass()
	search := &priceSearch{pass: p, upper: upper, offer: offer}
	best, forward, err := search.run(ctx, s.price)
	if err == nil {
		err = p.run(ctx, best.price, true)
	}
	if err != nil {
		return upper, err
	}
	s.dual, s.through = best, forward
	shift := s.table.corridor.shift(s.price)
	stride := 1 + len(s.through)/sampleSize
	for entry, rest := range p.values {
		s.through[entry] = (s.through[entry]+rest)*(1-passError) + shift
		if entry%stride == 0 {
			s.sample = append(s.sample, s.through[entry])
		}
	}
	slices.Sort(s.sample)
	return search.upper, nil
}

// shift turns a bound on energy + price·time into one on the cost. The time lies between From and the Deadline.
func (c *corridor) shift(price float64) float64 {
	from, deadline := c.From.Float64(), c.Deadline.Float64()
	atDeadline := c.Price.Float64()*(deadline-from)*(1-passError) - (price+passError*c.Price.Float64())*deadline*(1+passError)
	return min(-price*from*(1+passError), atDeadline)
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
