package search

import (
	"math/big"
	"slices"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/solver/internal/network"
	"github.com/handover/handover/solver/internal/piece"
)

// units are those in which the search measures. They make the instance's numbers
// whole where they can, since a sum of fractions costs ten times a sum of integers.
type units struct{ length, pace, weight, time, energy rat }

const (
	// mostWholeBits leaves room in a machine word for sums of whole numbers.
	mostWholeBits = 50
	// Numbers in this range are of use as floats. Those that are farther apart are so in no unit.
	smallestPlain, largestPlain = 1e-50, 1e50
)

// inUnits returns the problem in units that suit it.
func (p *Problem) inUnits() (*Problem, units) {
	var paces, weights []rat
	for _, kind := range p.Fleet.Kinds {
		paces, weights = append(paces, kind.Pace, kind.EmptyPace), append(weights, kind.Weight, kind.EmptyWeight)
	}
	u := units{length: one, pace: one, weight: one}
	if p.uses(Units) {
		u = units{length: unitFor(p.Graph.Length), pace: unitFor(paces), weight: unitFor(weights)}
	}
	u.time, u.energy = u.length.Mul(u.pace), u.length.Mul(u.weight)

	scaled, graph := *p, *p.Graph
	graph.Length = divideAll(graph.Length, u.length)
	scaled.Graph, scaled.Earliest = &graph, divideAll(p.Earliest, u.time)
	if p.Rays != nil {
		scaled.Rays = func(arc int32) []piece.Linear {
			rays := p.Rays(arc)
			for i, ray := range rays {
				rays[i] = piece.Linear{AtTail: ray.AtTail.Div(u.time), Slope: ray.Slope.Div(u.pace)}
			}
			return rays
		}
	}
	scaled.Fleet = &network.Fleet{Kinds: slices.Clone(p.Fleet.Kinds), Groups: p.Fleet.Groups}
	for i := range scaled.Fleet.Kinds {
		kind := &scaled.Fleet.Kinds[i]
		kind.Pace, kind.Weight = kind.Pace.Div(u.pace), kind.Weight.Div(u.weight)
		kind.EmptyPace, kind.EmptyWeight = kind.EmptyPace.Div(u.pace), kind.EmptyWeight.Div(u.weight)
	}
	return &scaled, u
}

var one = rational.Int(1)

func divideAll(numbers []rat, unit rat) []rat {
	if unit.Equal(one) {
		return numbers
	}
	quotients := make([]rat, len(numbers))
	for i, x := range numbers {
		quotients[i] = x.Div(unit)
	}
	return quotients
}

// unitFor returns a unit in which the numbers are whole and short, or else at least of ordinary size.
func unitFor(numbers []rat) rat {
	var smallest, largest rat
	for _, x := range numbers {
		if !x.IsZero() && (smallest.IsZero() || x.Less(smallest)) {
			smallest = x
		}
		largest = rational.Max(largest, x)
	}
	if largest.IsZero() {
		return one
	}
	if unit, ok := commonDivisor(numbers, largest); ok {
		return unit
	}
	isPlain := smallestPlain < smallest.Float64() && largest.Float64() < largestPlain
	if isPlain || largest.Div(smallest).Float64() > largestPlain {
		return one
	}
	return largest
}

// commonDivisor returns the greatest number of which all are whole multiples, unless the largest would be too long then.
func commonDivisor(numbers []rat, largest rat) (divisor rat, ok bool) {
	divisor = largest
	for _, x := range numbers {
		if quotient := x.Div(divisor); !quotient.IsInt() {
			divisor = divisor.Div(rational.FromBig(new(big.Rat).SetInt(quotient.Big().Denom())))
			if largest.Div(divisor).Float64() > 1<<mostWholeBits {
				return divisor, false
			}
		}
	}
	return divisor, true
}

func (u *units) objectiveIn(o Objective) Objective {
	return Objective{From: o.From.Div(u.time), Deadline: o.Deadline.Div(u.time), Price: o.Price.Mul(u.time).Div(u.energy)}
}

func (u *units) goalIn(goal Goal) Goal {
	goal.Lower, goal.Upper = goal.Lower.Div(u.energy), goal.Upper.Div(u.energy)
	if goal.Threshold != nil {
		goal.Threshold = new(goal.Threshold.Div(u.energy))
	}
	if progress := goal.Progress; progress != nil {
		goal.Progress = func(lower, upper rat) { progress(lower.Mul(u.energy), upper.Mul(u.energy)) }
	}
	return goal
}

func (u *units) costIn(c delivery.Cost) delivery.Cost {
	return delivery.Cost{Time: c.Time.Div(u.time), Energy: c.Energy.Div(u.energy)}
}

func (u *units) costOut(c delivery.Cost) delivery.Cost {
	return delivery.Cost{Time: c.Time.Mul(u.time), Energy: c.Energy.Mul(u.energy)}
}

func (u *units) outcomeOut(o Outcome) Outcome {
	o.Lower, o.Upper, o.Enough = o.Lower.Mul(u.energy), o.Upper.Mul(u.energy), o.Enough.Mul(u.energy)
	for i := range o.Schedule {
		to := &o.Schedule[i].To
		to.Offset = to.Offset.Mul(u.length)
	}
	return o
}

func (u *units) frontOut(front []delivery.Segment) []delivery.Segment {
	for i := range front {
		front[i].From, front[i].To = u.costOut(front[i].From), u.costOut(front[i].To)
	}
	return front
}
