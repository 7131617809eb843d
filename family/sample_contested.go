package family

import (
	"math/rand/v2"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/rational"
)

// ContestedSamples lists larger instances, in which agents are scarce. A clone lowers the optimum of half the forks.
func ContestedSamples() []Sample {
	return []Sample{{"forks", forksSample}, {"ladder", ladderSample}}
}

// forksSample has a hurried route with forks, whose stretches compete for the light
// agents of a few depots. Half of the instances have slightly uneven numbers.
func forksSample(r *rand.Rand) *delivery.Instance {
	const start, short = 200, 2
	d := newDraft(r)
	depots := make([]int, d.between(2, 3))
	for i := range depots {
		depots[i] = d.node()
		for range d.oneOf(1, 1, 2) {
			d.agent(depots[i], 1, 0)
		}
	}
	d.agent(0, 1, 0)
	junction, time := d.branch(0, start), start
	for i := range d.between(3, 6) {
		long, next := d.between(6, 12), d.node()
		d.agent(junction, 2, d.between(4, 5)+i)
		for range d.oneOf(1, 2) {
			dock := d.branch(junction, short)
			d.edge(depots[d.IntN(len(depots))], dock, time+short/2+d.oneOf(-1, 0, 0, 0, 0, 1))
			d.edge(dock, next, long)
		}
		junction, time = next, time+short/2+long
	}
	d.agent(d.branch(junction, 8*time), 8, 0)
	d.in.Target = d.branch(junction, 8*time)
	if d.IntN(2) == 0 {
		d.roughen()
	}
	return &d.in
}

// roughen adds up to 0.09 to each length, and to each weight but 0.
func (d *draft) roughen() {
	for i := range d.in.Edges {
		d.in.Edges[i].Length = d.in.Edges[i].Length.Add(rational.New(d.Int64N(10), 100))
	}
	for i := range d.in.Agents {
		if agent := &d.in.Agents[i]; !agent.Weight.IsZero() {
			agent.Weight = agent.Weight.Add(rational.New(d.Int64N(10), 100))
		}
	}
}

// ladderSample has a long, thin graph, and a fleet in which each step up in velocity costs more than the last.
func ladderSample(r *rand.Rand) *delivery.Instance {
	d := newDraft(r)
	for node := range d.between(7, 12) {
		d.in.Target = d.branch(max(0, node-d.oneOf(0, 0, 1, 2)), d.between(1, 10))
	}
	for range d.between(1, 3) {
		from := d.IntN(len(d.in.Nodes) - 3)
		d.edge(from, from+d.between(2, 3), d.between(4, 19))
	}
	rungs := []struct{ velocity, weight int }{{1, 0}, {1, 0}, {2, 3}, {4, 16}, {6, 38}, {0, 200}}
	for range d.between(5, 9) {
		rung := rungs[d.IntN(len(rungs))]
		d.agent(d.anyNode(), rung.velocity, rung.weight)
	}
	return &d.in
}
