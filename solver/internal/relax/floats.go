package relax

import (
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/handover/handover/internal/pqueue"
	"github.com/handover/handover/rational"
)

// Margin is the relative error allowed for in a float. It is that of 128 roundings; no formula here has 30.
const Margin = 0x1p-46

// Numbers within these bounds can be multiplied by fives without overflow or underflow.
const smallestTame, largestTame = 1e-55, 1e55

// underflow is above the absolute error of a number that is too small for a float.
const underflow = 1e-300

// Lower returns a float that is below the number that x approximates.
func Lower(x float64) float64 { return x - Margin*math.Abs(x) }

// Upper returns a float that is above the number that x approximates.
func Upper(x float64) float64 { return x + Margin*math.Abs(x) }

// sum is the length of a path, in two floats, so that rounding errors do not add up along it.
type sum struct{ high, low float64 }

// plus adds a step of 0 or more, by Knuth's error-free TwoSum.
func (s sum) plus(step float64) sum {
	rounded := s.high + float64(step) // the conversion forbids a fused multiply-add
	stepPart := rounded - s.high
	low := s.low + ((s.high - (rounded - stepPart)) + (float64(step) - stepPart))
	high := rounded + low
	return sum{high, low - (high - rounded)}
}

func (s sum) key() pqueue.Key { return pqueue.Key{s.high, s.low} }

func (s sum) less(other sum) bool {
	return s.high < other.high || s.high == other.high && s.low < other.low
}

func tame(x rat) bool {
	size := x.Float64()
	return x.IsZero() || smallestTame < size && size < largestTame
}

// Floats holds approximations of a problem's numbers.
type Floats struct {
	// Tame says that the approximations are good. If not, no bound uses them.
	Tame bool
	// Length is by arc, Earliest is by node, and the others are by kind.
	Length, Earliest, Pace, Weight, EmptyPace, EmptyWeight []float64
	// Fastest is the least pace of all.
	Fastest float64
}

func newFloats(p *Problem) *Floats {
	f := &Floats{Tame: !p.NoFloats && tame(p.Deadline)}
	approximate := func(count int, number func(i int) rat) []float64 {
		floats := make([]float64, count)
		for i := range floats {
			floats[i] = number(i).Float64()
			f.Tame = f.Tame && tame(number(i))
		}
		return floats
	}
	kinds := p.Fleet.Kinds
	f.Length = approximate(len(p.Graph.Length), func(i int) rat { return p.Graph.Length[i] })
	f.Earliest = approximate(len(p.Earliest), func(i int) rat { return p.Earliest[i] })
	f.Pace = approximate(len(kinds), func(i int) rat { return kinds[i].Pace })
	f.Weight = approximate(len(kinds), func(i int) rat { return kinds[i].Weight })
	f.EmptyPace = approximate(len(kinds), func(i int) rat { return kinds[i].EmptyPace })
	f.EmptyWeight = approximate(len(kinds), func(i int) rat { return kinds[i].EmptyWeight })
	f.Fastest = slices.Min(f.EmptyPace)
	return f
}

// Key maps a cost, which is 0 or more, to the scale of the bounds. Numbers that
// are not tame may not fit a float, and then the scale is their logarithm.
func (f *Floats) Key(cost rat) float64 {
	if f.Tame {
		return cost.Float64()
	}
	if cost.IsZero() {
		return -math.MaxFloat32
	}
	if size := cost.Float64(); smallestTame < size && size < largestTame {
		return math.Log2(size)
	}
	mantissa := new(big.Float)
	exponent := new(big.Float).SetRat(cost.Big()).MantExp(mantissa)
	fraction, _ := mantissa.Float64()
	return float64(exponent) + math.Log2(fraction)
}

// Ceiling returns a key above that of every cost up to this one.
func (f *Floats) Ceiling(cost rat) float64 {
	if f.Tame {
		return Upper(cost.Float64()) + underflow
	}
	return Upper(f.Key(cost)) + Margin
}

// shownDigits is the precision of a bound that comes from a float. Users read these.
const shownDigits = 6

// CostBelow returns a cost that is below every positive cost whose key is at least this one.
func (f *Floats) CostBelow(key float64) rational.Rat {
	if !f.Tame {
		if key <= -math.MaxFloat32 {
			return rat{}
		}
		power, _ := new(big.Float).SetMantExp(big.NewFloat(1), int(math.Floor(key))-1).Rat(nil)
		return rational.FromBig(power)
	}
	lowered := max(key, 0) * (1 - math.Pow10(-shownDigits))
	rounded, _ := new(big.Rat).SetString(strconv.FormatFloat(lowered, 'e', shownDigits, 64))
	return rational.FromBig(rounded)
}
