// The paper's 3-approximation for the combined objective.
//
// Idea: the last agent of an optimal schedule is the cheapest for each unit of
// distance, so it could walk back along the route and do everything alone, for
// at most three times the cost. Take the best agent alone.
//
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

func (t *task) combinedRate(a *delivery.Agent) rat {
	return delivery.Cost{Time: a.Velocity.Pace(), Energy: a.Weight}.Combined(t.Epsilon)
}

// bestAlone returns the best schedule of one agent and its cost, given what each pays for a unit of distance.
func (t *task) bestAlone(rate func(*delivery.Agent) rat) (delivery.Schedule, rat) {
	fromSource := network.NewDijkstra(t.graph).From(t.graph.Source)
	var best int
	var least rat
	for i, index := range t.agents {
		agent := &t.in.Agents[index]
		if cost := rate(agent).Mul(fromSource[agent.Start].Add(fromSource[t.in.Target])); i == 0 || cost.Less(least) {
			best, least = index, cost
		}
	}
	return delivery.Schedule{{Agent: best, To: delivery.AtNode(t.in.Target)}}, least
}
