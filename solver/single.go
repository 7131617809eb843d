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
	schedule, value := t.bestAlone(t.combinedRate)
	earliest, err := t.earliest(ctx, t.fleet())
	if err != nil {
		return answer{}, err
	}
	bound := rational.Max(value.Div(rational.Int(3)), earliest[t.in.Target].Combined(t.Epsilon))
	return answer{status: delivery.Approximate, schedule: schedule, value: &value, lowerBound: &bound}, nil
}

func (t *task) combinedRate(velocity delivery.Velocity, weight rat) rat {
	return delivery.Cost{Time: velocity.Pace(), Energy: weight}.Combined(t.Epsilon)
}

// bestAlone returns the best schedule of one agent and its cost, given the price of a unit of distance.
func (t *task) bestAlone(rate func(delivery.Velocity, rat) rat) (delivery.Schedule, rat) {
	toSource := network.NewDijkstra(t.backward).From(t.graph.Source)
	carry := toSource[t.in.Target]
	if t.terrain.IsDirected() {
		carry = network.NewDijkstra(t.graph).From(t.graph.Source)[t.in.Target]
	}
	best, least := -1, rat{}
	for _, index := range t.agents {
		agent := &t.in.Agents[index]
		cost := rate(agent.Empty()).Mul(toSource[agent.Start]).Add(rate(agent.Velocity, agent.Weight).Mul(carry))
		if t.reachesSource(index) && (best < 0 || cost.Less(least)) {
			best, least = index, cost
		}
	}
	return delivery.Schedule{{Agent: best, To: delivery.AtNode(t.in.Target)}}, least
}
