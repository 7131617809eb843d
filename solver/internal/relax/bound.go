package relax

import (
	"math"

	"github.com/handover/handover/rational"
	"github.com/handover/handover/solver/internal/piece"
)

// Corner approximates a vertex of a piece. Its time is not too early, and its cost not too high.
type Corner struct{ Drop, Latest, Cost float64 }

// Approximate returns the corner for a vertex.
func Approximate(v *piece.Vertex) Corner {
	return Corner{v.Drop.Float64(), Upper(v.Latest.Float64()), Lower(v.Cost.Float64())}
}

// LatestAtDrop approximates the real time of a vertex at its drop-off.
func (s *Space) LatestAtDrop(state State, v *piece.Vertex) float64 {
	if v.Drop.IsZero() {
		return v.Latest.Float64()
	}
	return v.Latest.Float64() + s.Floats.Pace[s.Lane(state).Kind]*v.Drop.Float64()
}

// costAtDrop returns what a vertex costs if the carrier picks up as late as it can.
func (s *Space) costAtDrop(state State, v *piece.Vertex) rat {
	if v.Drop.IsZero() {
		return v.Cost
	}
	return v.Cost.Sub(s.Fleet.Kinds[s.Lane(state).Kind].Weight.Mul(v.Drop))
}

// bounds has a lower bound on the cost of a whole schedule for each price. Each is linear along a piece.
type bounds [mostPrices]float64

// cuttingRounds is how often the bound on a piece is sharpened. Each round is valid by itself.
const cuttingRounds = 4

// Bound returns a key below that of every schedule that ends as the piece does.
func (s *Space) Bound(state State, p *piece.Piece) float64 {
	if s.Prices() == 0 {
		return Lower(s.Floats.Key(rational.Min(s.costAtDrop(state, &p.Cheap), s.costAtDrop(state, &p.Late))))
	}
	if p.IsPoint() {
		return s.BoundOnHull(state, []Corner{Approximate(&p.Cheap)})
	}
	return s.BoundBetween(state, Approximate(&p.Cheap), Approximate(&p.Late))
}

// BoundBetween is like Bound, for a piece in floats. It needs tame numbers.
func (s *Space) BoundBetween(state State, first, last Corner) float64 {
	if s.Prices() == 0 {
		return 0
	}
	var atFirst, atLast bounds
	count := s.boundsAt(state, first, &atFirst)
	s.boundsAt(state, last, &atLast)
	return lowestOfHighest(atFirst[:count], atLast[:count])
}

// BoundOnHull is like Bound, for all that lies between the corners. It needs tame numbers.
func (s *Space) BoundOnHull(state State, corners []Corner) float64 {
	if s.Prices() == 0 {
		return 0
	}
	var least, here bounds
	count := s.boundsAt(state, corners[0], &least)
	for _, corner := range corners[1:] {
		s.boundsAt(state, corner, &here)
		for i := range count {
			if here[i] < least[i] {
				least[i] = here[i]
			}
		}
	}
	return least[highest(least[:count], least[:count], 0)]
}

// boundsAt uses that a beginning has energy + price·time ≥ potential, and time ≤ Latest.
func (s *Space) boundsAt(state State, c Corner, into *bounds) (count int) {
	prices := s.potentials.prices
	if !s.IsLane(state) {
		for i, potential := range s.potentials.of(state) {
			into[i] = c.Cost + potential - prices[i]*c.Latest
		}
		return len(prices)
	}
	// Along an arc the potential is a minimum of linear functions, and so lies above its chord.
	lane := s.Lane(state)
	headShare := 0.0
	if length := s.Floats.Length[lane.Arc]; length > 0 {
		headShare = c.Drop / length
	}
	tailShare := 1 - headShare - Margin
	cost := c.Cost - Upper(s.Floats.Weight[lane.Kind]*c.Drop)
	latest := c.Latest + Upper(s.Floats.Pace[lane.Kind]*c.Drop)
	// The carrier could also go on to the head. That says more where it has to wait.
	length := s.Floats.Length[lane.Arc]
	costAtHead := c.Cost - Upper(s.Floats.Weight[lane.Kind]*length)
	latestAtHead := c.Latest + Upper(s.Floats.Pace[lane.Kind]*length)
	atTail, atEnd, onHead := s.potentials.of(lane.Tail), s.potentials.of(state), s.potentials.of(lane.Head)
	for i, price := range prices {
		if onHead[i] > atEnd[i] {
			into[i] = costAtHead + onHead[i] - price*latestAtHead
		} else {
			into[i] = cost + tailShare*atTail[i] + headShare*atEnd[i] - price*latest
		}
	}
	return len(prices)
}

// highest returns which of the lines, given by their values at 0 and 1, is highest at a share.
func highest(first, last []float64, share float64) (line int) {
	best := math.Inf(-1)
	for i := range first {
		if value := first[i] + share*(last[i]-first[i]); value > best {
			line, best = i, value
		}
	}
	return line
}

// lowestOfHighest bounds the least value of the upper envelope of lines, by Kelley's cutting planes.
func lowestOfHighest(first, last []float64) (bound float64) {
	falling, rising := highest(first, last, 0), highest(first, last, 1)
	if first[falling] <= last[falling] {
		return first[falling]
	}
	if last[rising] <= first[rising] {
		return last[rising]
	}
	for range cuttingRounds {
		fall, rise := first[falling]-last[falling], last[rising]-first[rising]
		// Any mix of two bounds is a bound. This one is level, up to rounding.
		mixFalling, mixRising := rise/(fall+rise), fall/(fall+rise)
		bound = min(mixFalling*first[falling]+mixRising*first[rising], mixFalling*last[falling]+mixRising*last[rising])
		switch line := highest(first, last, (first[falling]-first[rising])/(fall+rise)); {
		case line == falling || line == rising:
			return bound
		case last[line] < first[line]:
			falling = line
		default:
			rising = line
		}
	}
	return bound
}

// SharesWithin returns a range of shares along the piece outside which its bound is above the ceiling.
func (s *Space) SharesWithin(state State, p *piece.Piece, ceiling float64) (low, high float64) {
	var cheap, late bounds
	count := s.boundsAt(state, Approximate(&p.Cheap), &cheap)
	s.boundsAt(state, Approximate(&p.Late), &late)
	low, high = 0, 1
	for i := range count {
		crossing := (ceiling - cheap[i]) / (late[i] - cheap[i])
		switch {
		case cheap[i] <= ceiling && late[i] > ceiling:
			high = min(high, Upper(crossing))
		case cheap[i] > ceiling && late[i] <= ceiling:
			low = max(low, Lower(crossing))
		}
	}
	return low, high
}
