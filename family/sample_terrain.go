package family

import (
	"math/rand/v2"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/rational"
)

// WithTerrain returns the family with slopes, one-way edges, zero lengths and empty modes.
func (s Sample) WithTerrain() Sample {
	return Sample{s.Name + "-terrain", func(r *rand.Rand) *delivery.Instance {
		d := &draft{r, *s.Make(r)}
		// Most instances get some of the four, so that each is also tried alone.
		for _, change := range []func(){d.addSlopes, d.addZeroLengths, d.addOneWays, d.addEmptyModes} {
			if d.IntN(3) > 0 {
				change()
			}
		}
		return &d.in
	}}
}

func (d *draft) addSlopes() {
	for i := range d.in.Edges {
		if edge := &d.in.Edges[i]; d.IntN(3) > 0 {
			edge.BackLength = new(edge.Length.Mul(rational.New(int64(d.oneOf(1, 2, 3, 12, 18)), 6)))
		}
	}
}

func (d *draft) addZeroLengths() {
	for i := range d.in.Edges {
		switch edge := &d.in.Edges[i]; d.IntN(10) {
		case 0:
			edge.Length = rational.Rat{}
		case 1:
			edge.BackLength = &rational.Rat{}
		}
	}
}

// addOneWays leaves a delivery possible.
func (d *draft) addOneWays() {
	for i, edge := range d.in.Edges {
		if d.IntN(3) > 0 {
			continue
		}
		oneWay := delivery.Edge{From: edge.From, To: edge.To, Length: edge.Length, OneWay: true}
		if d.IntN(3) == 0 {
			oneWay.From, oneWay.To = edge.To, edge.From
		}
		d.in.Edges[i] = oneWay
		if !d.canDeliver() {
			d.in.Edges[i] = edge
		}
	}
}

func (d *draft) canDeliver() bool {
	for agent := range d.in.Agents {
		if _, err := delivery.Replay(&d.in, delivery.Schedule{{Agent: agent, To: delivery.AtNode(d.in.Target)}}, delivery.AtNodes); err == nil {
			return true
		}
	}
	return false
}

func (d *draft) addEmptyModes() {
	for i := range d.in.Agents {
		agent := &d.in.Agents[i]
		if pace := agent.Velocity.Pace(); d.IntN(2) == 0 && !pace.IsZero() {
			agent.EmptyVelocity = new(delivery.Finite(rational.New(int64(d.oneOf(3, 4, 6)), 2).Div(pace)))
			if d.IntN(8) == 0 {
				agent.EmptyVelocity = new(delivery.Infinite())
			}
		}
		if d.IntN(2) == 0 {
			agent.EmptyWeight = new(agent.Weight.Mul(rational.New(int64(d.oneOf(0, 1, 2, 3)), 4)))
		}
	}
}
