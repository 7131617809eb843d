package relax

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/handover/handover/rational"
	"github.com/handover/handover/solver/internal/piece"
)

// potentials bound the beginnings of schedules by Lagrangian relaxation, for several prices on time.
type potentials struct {
	prices []float64 // rising
	// values has a row for each state, with an entry for each price.
	values []float64
	// times has, by price and presence, the time of the relaxed beginning that attains the value.
	times [][]float64
	// upper is a cost beyond which the bounds need not tell states apart.
	upper float64
}

const (
	// mostPrices bounds the work of each bound.
	mostPrices = 16
	// mostValues bounds the memory for potentials to 256 MB.
	mostValues = 1 << 25
)

func (p *potentials) of(state State) []float64 {
	return p.values[int(state)*len(p.prices):][:len(p.prices)]
}

// firstPrices adds those that every search needs: 0, and the objective's own.
func (s *Space) firstPrices(ctx context.Context, upper rat) error {
	if !s.Floats.Tame || s.NoPotentials {
		return nil
	}
	s.potentials = potentials{upper: min(upper.Float64(), largestTame)}
	if err := s.addPrice(ctx, 0); err != nil || s.Price.IsZero() || !tame(s.Price) {
		return err
	}
	return s.addPrice(ctx, s.Price.Float64())
}

// Prices returns the number of prices known. Bounds only rise with it.
func (s *Space) Prices() int { return len(s.potentials.prices) }

// HasRoomForPrices reports whether [Space.PreparePrice] may be called.
func (s *Space) HasRoomForPrices() bool {
	return 0 < s.Prices() && s.Prices() < mostPrices && len(s.potentials.values) < mostValues
}

func (s *Space) addPrice(ctx context.Context, price float64) error {
	adopt, err := s.PreparePrice(ctx, price)
	if err == nil {
		adopt()
	}
	return err
}

// PreparePrice works out the potentials for another price. It changes nothing, and so may run while bounds are
// asked for. They count once adopt is called, which must be before the next price is prepared.
func (s *Space) PreparePrice(ctx context.Context, price float64) (adopt func(), err error) {
	if s.hasPrice(price) { // another labeling may have added it since it was proposed
		return func() {}, nil
	}
	p := &s.potentials
	at, _ := slices.BinarySearch(p.prices, price)
	// A state this dear is of no use, however much time is left.
	ceiling := 2 * (p.upper + price*s.Deadline.Float64())
	spreader := newSpreader(s, price, ceiling, at)
	if err := spreader.spread(ctx); err != nil {
		return nil, err
	}
	values, times := make([]float64, 0, len(p.values)+s.States()), make([]float64, len(s.presences))
	for state, value := range spreader.values() {
		row := p.of(State(state))
		values = append(append(append(values, row[:at]...), Lower(value)), row[at:]...)
	}
	for state := range times {
		times[state] = spreader.going[state].time
	}
	return func() {
		p.prices, p.values, p.times = slices.Insert(p.prices, at, price), values, slices.Insert(p.times, at, times)
	}, nil
}

// ExactPrices returns the prices above 0, rising.
func (s *Space) ExactPrices() (prices []rational.Rat) {
	for _, price := range s.potentials.prices {
		if price > 0 {
			prices = append(prices, exactly(price))
		}
	}
	return prices
}

func exactly(price float64) rational.Rat { return rational.FromBig(new(big.Rat).SetFloat64(price)) }

// priceBits keeps the numbers short for the checker of a certificate, which takes prices exactly.
const priceBits = 20

func shortened(price float64) float64 {
	fraction, exponent := math.Frexp(price)
	return math.Ldexp(math.Round(math.Ldexp(fraction, priceBits)), exponent-priceBits)
}

// samePrice is the relative difference below which two prices give the same bounds.
const samePrice = 1e-6

func (s *Space) hasPrice(price float64) bool {
	return slices.ContainsFunc(s.potentials.prices, func(known float64) bool { return math.Abs(known-price) <= samePrice*known })
}

// ProposePrice returns the price that promises to raise the bound of a piece in
// a presence the most, and by how much at best. It is a step of Handler and
// Zang's method: the slope between a beginning that is too late and one that is not.
func (s *Space) ProposePrice(state State, piece *piece.Piece) (price, gain float64) {
	p := &s.potentials
	end, bound := s.weakerEnd(state, piece)
	type point struct{ time, energy float64 }
	pointAt := func(i int) point { return point{p.times[i][state], p.of(state)[i] - p.prices[i]*p.times[i][state]} }
	firstInTime := 0
	for firstInTime < len(p.prices) && p.times[firstInTime][state] > end.Latest {
		firstInTime++
	}
	if firstInTime == 0 {
		return 0, 0
	}
	late, early := pointAt(firstInTime-1), point{end.Latest, p.upper - end.Cost}
	if firstInTime < len(p.prices) && p.times[firstInTime][state] > 0 {
		early = pointAt(firstInTime)
	}
	price = (early.energy - late.energy) / (late.time - early.time)
	price = shortened(price)
	if s.hasPrice(price) || price < smallestTame || price > largestTame {
		return 0, 0
	}
	return price, end.Cost + late.energy + price*(late.time-end.Latest) - bound
}

func (s *Space) weakerEnd(state State, p *piece.Piece) (end Corner, bound float64) {
	cheap, late := Approximate(&p.Cheap), Approximate(&p.Late)
	atCheap, atLate := s.BoundOnHull(state, []Corner{cheap}), s.BoundOnHull(state, []Corner{late})
	if atLate < atCheap {
		return late, atLate
	}
	return cheap, atCheap
}

// worthAPrice is the relative gain in the bound on all schedules for which [Space.BestPrice] adds a price.
const worthAPrice = 1e-6

// BestPrice returns the price with the highest bound on a delivery by the deadline. It adds prices until it has that one, or no room.
func (s *Space) BestPrice(ctx context.Context) (rational.Rat, error) {
	delivered := piece.Point(piece.Vertex{Latest: s.Deadline})
	for {
		carrier, bound := State(0), math.Inf(1)
		for state, end := s.PresencesAt(s.Graph.Target); state < end; state++ {
			if b := s.Bound(state, &delivered); b < bound {
				carrier, bound = state, b
			}
		}
		price, gain := s.ProposePrice(carrier, &delivered)
		if gain <= worthAPrice*bound || !s.HasRoomForPrices() {
			var byPrice bounds
			count := s.boundsAt(carrier, Approximate(&delivered.Cheap), &byPrice)
			return exactly(s.potentials.prices[highest(byPrice[:count], byPrice[:count], 0)]), nil
		}
		if err := s.addPrice(ctx, price); err != nil {
			return rat{}, err
		}
	}
}
