package reduction

import (
	"fmt"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/rational"
)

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

// intentions is what the timetables have the nodes and agents of an instance do.
type intentions struct {
	in *delivery.Instance
	// clauseAt has, for each dock, the clause that serves it or −1.
	clauseAt map[int]int
	// carry is by fast agent.
	carry   map[int]rational.Rat
	express int
}

// Departures explains how a schedule differs from a timetable, in the order of its legs. A construction without slots has none.
func (r *Reduction) Departures(itinerary *delivery.Itinerary) (departures []Departure) {
	c, hasSlots := r.translator.(*chain)
	if !hasSlots {
		return nil
	}
	now := r.numbering.toInstance
	meant := intentions{r.Instance, map[int]int{}, map[int]rational.Rat{}, now.agent(c.express)}
	for _, g := range c.gadgets {
		for _, p := range g.paths {
			for _, s := range p.slots {
				meant.clauseAt[now.node(s.dock)], meant.carry[now.agent(s.fast)] = s.clause, c.timetable[s.number].short
			}
		}
	}
	for i, trip := range itinerary.Trips {
		d := meant.passedDocks(trip)
		d.Leg, d.Text = i, meant.describe(trip, d)
		if d.Text != "" {
			departures = append(departures, d)
		}
	}
	return departures
}

func (meant *intentions) passedDocks(trip delivery.Trip) Departure {
	d := Departure{Covers: -1}
	if !meant.in.Agents[trip.Agent].Weight.IsZero() {
		return d // a fast agent that passes a dock only wins time; the dock's agent may still take over behind it
	}
	at := func(p delivery.Point, node int) bool { return p.IsNode() && p.From == node }
	for _, node := range trip.Route {
		clause, isDock := meant.clauseAt[node]
		if !isDock || at(trip.From, node) || at(trip.To, node) {
			continue
		}
		d.Docks = append(d.Docks, node)
		if d.Covers < 0 && clause >= 0 {
			d.Covers = node
		}
	}
	return d
}

func (meant *intentions) describe(trip delivery.Trip, d Departure) string {
	in := meant.in
	agent := in.Agents[trip.Agent]
	short, isFast := meant.carry[trip.Agent]
	switch {
	case trip.Agent == meant.express && (!trip.From.IsNode() || len(trip.Route) > 2):
		return agent.ID + " comes toward the package instead of waiting for it"
	case len(d.Docks) > 0:
		text := fmt.Sprintf("%s carries past %s", agent.ID, in.Nodes[d.Docks[0]].ID)
		if len(d.Docks) > 1 {
			text = fmt.Sprintf("%s carries past %d docks", agent.ID, len(d.Docks))
		}
		if d.Covers >= 0 {
			text += fmt.Sprintf(", and so covers for the agent that clause %d should send", meant.clauseAt[d.Covers]+1)
		}
		return text
	case isFast && short.Less(trip.Carry):
		text := fmt.Sprintf("%s wins time back by carrying %v instead of %v", agent.ID, trip.Carry, short)
		if !trip.To.IsNode() {
			text += fmt.Sprintf(", and hands over inside the edge from %s to %s", in.Nodes[trip.To.From].ID, in.Nodes[trip.To.To].ID)
		}
		return text
	}
	return ""
}
