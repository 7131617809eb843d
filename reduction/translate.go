package reduction

import (
	"fmt"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/sat"
)

// Schedule returns the timetable of a satisfying assignment, which meets the threshold exactly.
func (r *Reduction) Schedule(a sat.Assignment) (delivery.Schedule, error) {
	if len(a) != r.Formula.Variables {
		return nil, fmt.Errorf("the assignment has %d variables, and the formula %d", len(a), r.Formula.Variables)
	}
	leg := func(agent, node int) delivery.Leg {
		return delivery.Leg{Agent: r.agent(agent), To: delivery.AtNode(node)}
	}
	schedule := delivery.Schedule{leg(r.first, r.gadgets[0].junction)}
	sent := map[int]int{} // by the depot's node
	for i, g := range r.gadgets {
		for _, s := range g.path(a.Holds(i + 1)).slots {
			if sent[s.supply.node] == s.supply.agents {
				return nil, fmt.Errorf("the assignment does not satisfy the formula: %s runs out of agents", r.Instance.Nodes[s.supply.node].ID)
			}
			schedule = append(schedule, leg(s.fast, s.dock), leg(s.supply.firstAgent+sent[s.supply.node], s.end))
			sent[s.supply.node]++
		}
	}
	return append(schedule, leg(r.final, r.Instance.Target)), nil
}

// Assignment reads each variable off the path on which the schedule last hands
// over. Where one leg spans a whole variable both routes tie, and it is true.
func (r *Reduction) Assignment(schedule delivery.Schedule) sat.Assignment {
	literalAt := map[int]int{} // for the nodes strictly inside a path
	a := make(sat.Assignment, r.Formula.Variables)
	for i := range a {
		a[i] = true
		for _, literal := range []int{i + 1, -i - 1} {
			for j, s := range r.gadgets[i].path(literal > 0).slots {
				if literalAt[s.dock] = literal; j > 0 {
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
	return a
}

// Departure is a leg that does what the timetable of no assignment does.
type Departure struct {
	// Leg is an index into the itinerary's trips.
	Leg int
	// Docks are the nodes that the leg passes without using the slow agent that belongs there.
	Docks []int
	// Covers is the first of them that a clause should have served, or −1.
	Covers int
	Text   string
}

// Departures explains how a schedule differs from a timetable, in the order of its legs.
func (r *Reduction) Departures(itinerary *delivery.Itinerary) (departures []Departure) {
	slotAt := map[int]slot{}
	for _, g := range r.gadgets {
		for _, p := range g.paths {
			for _, s := range p.slots {
				slotAt[s.dock] = s
			}
		}
	}
	at := func(p delivery.Point, node int) bool { return p.IsNode() && p.From == node }
	for i, trip := range itinerary.Trips {
		d := Departure{Leg: i, Covers: -1}
		// A fast agent that passes a dock only wins time; the dock's agent may still take over behind it.
		for _, node := range trip.Route {
			s, isDock := slotAt[node]
			if !isDock || at(trip.From, node) || at(trip.To, node) || !r.Instance.Agents[trip.Agent].Weight.IsZero() {
				continue
			}
			if d.Docks = append(d.Docks, node); d.Covers < 0 && s.clause >= 0 {
				d.Covers = node
			}
		}
		if d.Text = r.describe(trip, d, slotAt[d.Covers].clause); d.Text != "" {
			departures = append(departures, d)
		}
	}
	return departures
}

func (r *Reduction) describe(trip delivery.Trip, d Departure, clause int) string {
	in := r.Instance
	agent := in.Agents[trip.Agent]
	switch {
	case trip.Agent == r.agent(r.final) && (!trip.From.IsNode() || len(trip.Route) > 2):
		return agent.ID + " comes toward the package instead of waiting for it"
	case len(d.Docks) > 0:
		text := fmt.Sprintf("%s carries past %s", agent.ID, in.Nodes[d.Docks[0]].ID)
		if len(d.Docks) > 1 {
			text = fmt.Sprintf("%s carries past %d docks", agent.ID, len(d.Docks))
		}
		if d.Covers >= 0 {
			text += fmt.Sprintf(", and so covers for the agent that clause %d should send", clause+1)
		}
		return text
	case !agent.Weight.IsZero() && rational.Int(2).Less(trip.Carry):
		text := fmt.Sprintf("%s wins time back by carrying %v instead of 2", agent.ID, trip.Carry)
		if !trip.To.IsNode() {
			text += fmt.Sprintf(", and hands over inside the edge from %s to %s", in.Nodes[trip.To.From].ID, in.Nodes[trip.To.To].ID)
		}
		return text
	}
	return ""
}
