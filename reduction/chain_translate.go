package reduction

import (
	"github.com/handover/handover/delivery"
	"github.com/handover/handover/sat"
)

func (c *chain) schedule(a sat.Assignment) delivery.Schedule {
	leg := func(agent, node int) delivery.Leg { return delivery.Leg{Agent: agent, To: delivery.AtNode(node)} }
	schedule := delivery.Schedule{leg(c.first, c.gadgets[0].junction)}
	sent := map[int]int{} // by the depot's node
	for i, g := range c.gadgets {
		for _, s := range g.path(a.Holds(i + 1)).slots {
			schedule = append(schedule, leg(s.fast, s.dock), leg(s.supply.firstAgent+sent[s.supply.node], s.end))
			sent[s.supply.node]++
		}
	}
	return append(schedule, leg(c.express, c.Target))
}

// assignment reads each variable off the path on which the schedule last hands over.
// Where one leg spans a whole variable, both routes tie.
func (c *chain) assignment(schedule delivery.Schedule, a sat.Assignment) {
	literalAt := map[int]int{} // for the nodes strictly inside a path
	for i := range a {
		for _, literal := range []int{i + 1, -i - 1} {
			for j, s := range c.gadgets[i].path(literal > 0).slots {
				literalAt[s.dock] = literal
				if j > 0 {
					literalAt[s.start] = literal
				}
			}
		}
	}
	for _, leg := range schedule {
		for _, node := range [2]int{leg.To.From, leg.To.To} {
			if literal := literalAt[node]; literal != 0 {
				a[max(literal, -literal)-1] = literal > 0
			}
		}
	}
}
