package family

import (
	"math/rand/v2"
	"slices"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/rational"
)

// addTerrain leaves a delivery possible.
func addTerrain(r *rand.Rand, in *delivery.Instance) {
	addHills(r, in)
	shrinkShortestEdge(in)
	addOneWayStreets(r, in)
	// Without the package, an agent is somewhat faster and much lighter.
	speedUp, lightening := rational.New(5, 4), rational.New(3, 5)
	for i := range in.Agents {
		agent := &in.Agents[i]
		agent.EmptyVelocity = new(delivery.Finite(speedUp.Div(agent.Velocity.Pace())))
		agent.EmptyWeight = new(lightening.Mul(agent.Weight))
	}
}

// addHills gives each node a height. An edge is longer uphill, and shorter downhill.
func addHills(r *rand.Rand, in *delivery.Instance) {
	const steepest = 3 * unit / 10 // a slope changes a length by up to 30%
	heights := make([]int, len(in.Nodes))
	for node := range heights {
		heights[node] = between(r, 0, steepest)
	}
	for i := range in.Edges {
		edge := &in.Edges[i]
		rise := heights[edge.To] - heights[edge.From]
		if back, allowed := edge.Back(); allowed {
			edge.BackLength = new(roundUp(back.Mul(thousandths(unit - rise))))
		}
		edge.Length = roundUp(edge.Length.Mul(thousandths(unit + rise)))
	}
}

// shrinkShortestEdge gives it the length 0 in one direction. Zeros on long edges would be shortcuts across the map.
func shrinkShortestEdge(in *delivery.Instance) {
	if len(in.Edges) == 1 {
		return // there would be nothing left to carry
	}
	shortest := &in.Edges[0]
	for i, edge := range in.Edges {
		if edge.Length.Less(shortest.Length) {
			shortest = &in.Edges[i]
		}
	}
	shortest.Length = rational.Rat{}
}

// addOneWayStreets spares the ways back that the agent nearest to the source needs to deliver alone.
func addOneWayStreets(r *rand.Rand, in *delivery.Instance) {
	const edgesPerOneWay = 10 // more would cut most agents off
	walks, carries := routesTo(in, in.Source), routesFrom(in, in.Source)
	nearest := slices.MinFunc(in.Agents, func(a, b delivery.Agent) int {
		return walks.distance[a.Start].Cmp(*walks.distance[b.Start])
	})
	needed := map[int]bool{}
	for _, step := range slices.Concat(walks.steps(nearest.Start), carries.steps(in.Target)) {
		if step.isWayBack {
			needed[step.edge] = true
		}
	}
	for i := range in.Edges {
		if r.IntN(edgesPerOneWay) == 0 && !needed[i] {
			in.Edges[i].OneWay, in.Edges[i].BackLength = true, nil
		}
	}
}
