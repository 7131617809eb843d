// How the main types print: on one line, with exact numbers.

package delivery

import (
	"fmt"
	"strings"

	"github.com/handover/handover/internal/plural"
)

// String gives the size, the source and the target.
func (in Instance) String() string {
	size := fmt.Sprintf("%s, %s, %s", plural.Count(len(in.Nodes), "node"), plural.Count(len(in.Edges), "edge"), plural.Count(len(in.Agents), "agent"))
	if !in.hasNode(in.Source) || !in.hasNode(in.Target) {
		return size
	}
	return fmt.Sprintf("from %q to %q: %s", in.Nodes[in.Source].ID, in.Nodes[in.Target].ID, size)
}

// String gives both totals.
func (c Cost) String() string { return fmt.Sprintf("time %v, energy %v", c.Time, c.Energy) }

// String gives what the threshold bounds.
func (t Threshold) String() string {
	if t.Value != nil {
		return fmt.Sprintf("value %v at ε = %v", t.Value, t.Epsilon)
	}
	return Cost{t.Time, t.Energy}.String()
}

// String refers to nodes by their indices.
func (p Point) String() string {
	if p.IsNode() {
		return fmt.Sprint("node ", p.From)
	}
	return fmt.Sprintf("%v from node %d toward node %d", p.Offset, p.From, p.To)
}

// String refers to the agent and to nodes by their indices.
func (l Leg) String() string { return fmt.Sprintf("agent %d to %v", l.Agent, l.To) }

// String lists the legs.
func (s Schedule) String() string {
	legs := make([]string, len(s))
	for i, leg := range s {
		legs[i] = leg.String()
	}
	return strings.Join(legs, ", then ")
}

// String gives the leg with its times and its energy.
func (t Trip) String() string {
	return fmt.Sprintf("%v, from time %v to %v, energy %v", t.Leg, t.PickUp, t.DropOff, t.Energy)
}

// String gives the totals and the number of legs.
func (it Itinerary) String() string {
	return fmt.Sprintf("%v, %s", it.Cost, plural.Count(len(it.Trips), "leg"))
}

// String gives the status and what is known.
func (r Result) String() string {
	var parts []string
	add := func(format string, value fmt.Stringer) { parts = append(parts, fmt.Sprintf(format, value)) }
	if r.Reason != "" {
		parts = append(parts, r.Reason)
	}
	if len(r.Front) > 0 {
		parts = append(parts, "a front of "+plural.Count(len(r.Front), "piece"))
	}
	if r.Value != nil {
		add("value %v", r.Value)
	}
	if r.Itinerary != nil {
		add("%v", r.Itinerary)
	}
	if r.LowerBound != nil {
		add("lower bound %v", r.LowerBound)
	}
	if len(parts) == 0 {
		return string(r.Status)
	}
	return string(r.Status) + ": " + strings.Join(parts, ", ")
}
