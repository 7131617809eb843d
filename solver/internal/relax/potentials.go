package relax

import (
	"context"
	"slices"

	"github.com/handover/handover/internal/pqueue"
)

// potentials bound the beginnings of schedules by Lagrangian relaxation. For a
// price on time, the potential of a state is the least energy plus price times
// time that brings the package there, if agents are cloned and nobody waits.
// Handovers inside edges then gain nothing, so Dijkstra's algorithm finds it.
type potentials struct {
	prices []float64
	// values has a row for each presence and hub, with an entry for each price.
	values []float64
}

const (
	// mostPrices bounds the work of each bound. More prices were not seen to prune more.
	mostPrices = 16
	// mostValues bounds the memory for potentials, to 256 MB.
	mostValues = 1 << 25
	// steeper gives each slope a second price: waiting makes time dearer than the hull suggests.
	steeper = 1.5
)

func (p *potentials) of(state State) []float64 {
	return p.values[int(state)*len(p.prices):][:len(p.prices)]
}

func (s *Space) findPotentials(ctx context.Context, upper rat) {
	rows := int(s.firstLane[0])
	if !s.Floats.Tame || s.NoPotentials {
		return
	}
	prices := s.choosePrices(min(mostPrices, max(2, mostValues/rows)))
	s.potentials = potentials{prices, make([]float64, rows*len(prices))}
	inParallel(len(prices), rows*len(prices), func() func(int) {
		column := make([]float64, rows)
		return func(job int) {
			// A state this dear is of no use, however much time is left.
			ceiling := 2 * (min(upper.Float64(), largestTame) + prices[job]*s.Deadline.Float64())
			s.spread(ctx, prices[job], ceiling, column)
			for state, value := range column {
				s.potentials.values[state*len(prices)+job] = Lower(value)
			}
		}
	})
}

// choosePrices returns 0, the objective's own price, and those at which the best kind changes.
func (s *Space) choosePrices(most int) []float64 {
	var slopes []float64
	for _, slope := range s.hullSlopes() {
		slopes = append(slopes, slope, steeper*slope)
	}
	slices.Sort(slopes)
	prices := []float64{0}
	if !s.Price.IsZero() {
		prices = append(prices, s.Price.Float64())
	}
	count := min(len(slopes), most-len(prices))
	for i := range count {
		prices = append(prices, slopes[(2*i+1)*len(slopes)/(2*count)]) // evenly spread
	}
	return slices.DeleteFunc(prices, func(price float64) bool {
		return price != 0 && (price < smallestTame || price > largestTame)
	})
}

// hullSlopes returns the slopes of the lower convex hull of the kinds' paces and weights.
func (s *Space) hullSlopes() (slopes []float64) {
	pace, weight := s.Floats.Pace, s.Floats.Weight
	slope := func(fast, slow int) float64 { return (weight[fast] - weight[slow]) / (pace[slow] - pace[fast]) }
	hull := []int{0}
	for kind := range pace {
		if last := hull[len(hull)-1]; pace[kind] <= pace[last] || weight[kind] >= weight[last] {
			continue
		}
		for len(slopes) > 0 && slopes[len(slopes)-1] <= slope(hull[len(hull)-1], kind) {
			hull, slopes = hull[:len(hull)-1], slopes[:len(slopes)-1]
		}
		slopes = append(slopes, slope(hull[len(hull)-1], kind))
		hull = append(hull, kind)
	}
	return slopes
}

// spread fills in the potentials for one price, but none above the ceiling.
func (s *Space) spread(ctx context.Context, price, ceiling float64, values []float64) {
	for state := range values {
		values[state] = ceiling
	}
	var queue pqueue.Keyed[State]
	offer := func(state State, value float64) {
		if value < values[state] {
			values[state] = value
			queue.Push(value, 0, state)
		}
	}
	f := s.Floats
	for offer(s.Hub(s.Graph.Source), 0); queue.Len() > 0 && ctx.Err() == nil; {
		at := queue.Pop()
		if at.Key > values[at.Item] {
			continue
		}
		if !s.IsPresence(at.Item) {
			for taker, end := s.PresencesAt(s.HubNode(at.Item)); taker < end; taker++ {
				p := s.Presence(taker)
				offer(taker, at.Key+f.Weight[p.Kind]*p.nearest.Distance.Float64())
			}
			continue
		}
		p := s.Presence(at.Item)
		offer(s.Hub(p.Node), at.Key)
		rate := f.Weight[p.Kind] + price*f.Pace[p.Kind]
		for _, lane := range s.outOf.of(at.Item) {
			l := s.Lane(lane)
			offer(l.Head, at.Key+rate*f.Length[l.Arc])
		}
	}
}
