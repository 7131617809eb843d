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
	schedule, value := t.bestAlone(t.combinedValue, nil)
	earliest, err := t.earliest(ctx, t.fleet())
	if err != nil {
		return answer{}, err
	}
	bound := rational.Max(value.Div(rational.Int(3)), earliest[t.in.Target].Combined(t.Epsilon))
	return answer{status: delivery.Approximate, schedule: schedule, value: &value, lowerBound: &bound}, nil
}

func (t *task) combinedValue(c delivery.Cost) rat { return c.Combined(t.Epsilon) }

func energyOf(c delivery.Cost) rat { return c.Energy }

// bestAlone returns the schedule of one agent with the least score, and that score. It is nil if none meets the deadline, if there is one.
func (t *task) bestAlone(score func(delivery.Cost) rat, deadline *rat) (best delivery.Schedule, least rat) {
	toSource := network.NewDijkstra(t.backward).From(t.graph.Source)
	carry := toSource[t.in.Target]
	if t.terrain.IsDirected() {
		carry = network.NewDijkstra(t.graph).From(t.graph.Source)[t.in.Target]
	}
	for _, index := range t.agents {
		agent := &t.in.Agents[index]
		walk := toSource[agent.Start]
		emptyVelocity, emptyWeight := agent.Empty()
		cost := delivery.Cost{
			Time:   emptyVelocity.Pace().Mul(walk).Add(agent.Velocity.Pace().Mul(carry)),
			Energy: emptyWeight.Mul(walk).Add(agent.Weight.Mul(carry)),
		}
		inTime := t.reachesSource(index) && (deadline == nil || !deadline.Less(cost.Time))
		if inTime && (best == nil || score(cost).Less(least)) {
			best, least = delivery.Schedule{{Agent: index, To: delivery.AtNode(t.in.Target)}}, score(cost)
		}
	}
	return best, least
}
