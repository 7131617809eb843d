package family

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/handover/handover/delivery"
)

// kind is a velocity and a weight, in thousandths.
type kind struct{ velocity, weight int }

// vehicles run from a walker to a van. Each is faster and heavier than the one before.
var vehicles = []kind{{3 * unit, 1 * unit}, {5 * unit, 2 * unit}, {15 * unit, 5 * unit}, {25 * unit, 12 * unit}, {40 * unit, 30 * unit}}

// addFleet puts the agents on random nodes from which they can reach the source.
func addFleet(r *rand.Rand, in *delivery.Instance, size, kindCount int) {
	starts := routesTo(in, in.Source).nearestFirst
	for i, k := range fleetKinds(r, size, kindCount) {
		in.Agents = append(in.Agents, delivery.Agent{
			ID:       fmt.Sprint("a", i+1),
			Start:    starts[r.IntN(len(starts))],
			Velocity: delivery.Finite(thousandths(k.velocity)),
			Weight:   thousandths(k.weight),
		})
	}
}

// fleetKinds returns the kind of each agent. Every kind occurs, and each is about half as common as the one before.
func fleetKinds(r *rand.Rand, size, kindCount int) []kind {
	if kindCount == 0 {
		return drones(r, size)
	}
	var fleet []kind
	if kindCount <= len(vehicles) {
		fleet = slices.Clone(vehicles[:kindCount])
	} else {
		fleet = drones(r, kindCount)
	}
	for len(fleet) < size {
		tails := 0
		for r.IntN(2) == 0 {
			tails++
		}
		fleet = append(fleet, fleet[tails%kindCount])
	}
	return fleet
}

// drones returns kinds that all differ. There are more of them than the limit on agents.
func drones(r *rand.Rand, count int) (kinds []kind) {
	seen := map[kind]bool{}
	for len(kinds) < count {
		if k := drone(r); !seen[k] {
			seen[k] = true
			kinds = append(kinds, k)
		}
	}
	return kinds
}

// drone has a weight that grows with the square of its velocity, as air drag does.
func drone(r *rand.Rand) kind {
	const (
		slowest, fastest = 5 * unit, 30 * unit
		step             = unit / 100 // velocities have two decimals
		squarePerWeight  = 100 * unit // the velocity 10 has the weight 1
	)
	velocity := step * between(r, slowest/step, fastest/step)
	weight := velocity * velocity / squarePerWeight
	noise := weight / 5 // so that some drones are both faster and lighter than others
	return kind{velocity, between(r, weight-noise, weight+noise)}
}
