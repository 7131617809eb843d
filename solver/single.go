// The paper's 3-approximation for the combined objective.
//
// Idea: the last agent of an optimal schedule is the cheapest for each unit of
// distance, so it could walk back along the route and do everything alone, for
// at most three times the cost. Take the best agent alone.
//
// Theorem (the paper's): the best single agent is within 3 times the combined optimum.
// Bound: O(m log n + k), and FastDelivery for the lower bound.
// Applies: the combined objective, in both handover models.

package solver

import (
	"context"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/solver/internal/network"
)

func (t *task) singleAgent(ctx context.Context) (answer, error) {
	alone, err := t.bestAlone(ctx, t.isBetter)
	if err != nil {
		return answer{}, err
	}
	earliest, err := t.earliest(ctx, t.fleet())
	if err != nil {
		return answer{}, err
	}
	value := alone.Combined(t.Epsilon)
	bound := rational.Max(value.Div(rational.Int(3)), earliest[t.in.Target].Combined(t.Epsilon))
	return answer{status: delivery.Approximate, schedule: alone.schedule, value: &value, lowerBound: &bound}, nil
}

// isBetter compares two deliveries by the objective of the exact search. A front starts at its fastest end.
func (t *task) isBetter(a, b delivery.Cost) bool {
	switch {
	case t.Objective == delivery.Combined:
		return a.Combined(t.Epsilon).Less(b.Combined(t.Epsilon))
	case a.Time.Equal(b.Time), t.Objective == delivery.Deadline && !t.isLate(a) && !t.isLate(b):
		return a.Energy.Less(b.Energy)
	}
	return a.Time.Less(b.Time)
}

func (t *task) isLate(c delivery.Cost) bool {
	return t.Objective == delivery.Deadline && t.Deadline.Less(c.Time)
}

// solo is a delivery by one agent.
type solo struct {
	delivery.Cost
	schedule delivery.Schedule
}

// bestAlone returns the best delivery by one agent. Some agent must be able to reach the source.
func (t *task) bestAlone(ctx context.Context, isBetter func(a, b delivery.Cost) bool) (best solo, err error) {
	toSource, err := network.NewDijkstra(t.backward).From(ctx, t.graph.Source)
	fromSource := toSource
	if err == nil && t.terrain.IsDirected() {
		fromSource, err = network.NewDijkstra(t.graph).From(ctx, t.graph.Source)
	}
	if err != nil {
		return solo{}, err
	}
	carry := fromSource[t.in.Target]
	for _, index := range t.agents {
		if err := ctx.Err(); err != nil {
			return solo{}, err
		}
		agent := &t.in.Agents[index]
		walk := toSource[agent.Start]
		emptyVelocity, emptyWeight := agent.Empty()
		cost := delivery.Cost{
			Time:   emptyVelocity.Pace().Mul(walk).Add(agent.Velocity.Pace().Mul(carry)),
			Energy: emptyWeight.Mul(walk).Add(agent.Weight.Mul(carry)),
		}
		if t.reachesSource(index) && (best.schedule == nil || isBetter(cost, best.Cost)) {
			best = solo{cost, delivery.Schedule{{Agent: index, To: delivery.AtNode(t.in.Target)}}}
		}
	}
	return best, nil
}
