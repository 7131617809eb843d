package delivery

import (
	"encoding/json"

	"github.com/handover/handover/rational"
)

// Status says how much a result proves.
type Status string

// The statuses.
const (
	Optimal     Status = "optimal"     // no schedule is better
	Approximate Status = "approximate" // within the algorithm's ratio of the optimum
	Feasible    Status = "feasible"    // the best schedule found before stopping
	Infeasible  Status = "infeasible"  // no schedule exists
	Unknown     Status = "unknown"     // stopped before any schedule was found
)

// Objective names what is minimised.
type Objective string

// The objectives.
const (
	TimeEnergy Objective = "time-energy" // time, and then energy
	Time       Objective = "time"
	Energy     Objective = "energy"
	EnergyTime Objective = "energy-time" // energy, and then time
	Combined   Objective = "combined"    // ε·time + (1−ε)·energy
	Deadline   Objective = "deadline"    // energy, among schedules that meet a deadline
	Front      Objective = "front"       // every trade-off between time and energy
)

// Segment is a straight piece of the Pareto front, from its faster end to its
// cheaper one. The ends of an isolated point are equal. Where the front jumps,
// an end is attained but matched or beaten by the neighbouring piece.
type Segment struct {
	From Cost `json:"from"`
	To   Cost `json:"to"`
}

// Result is a solver's answer. It marshals to the JSON of "handover solve".
type Result struct {
	Instance  *Instance
	Status    Status
	Objective Objective
	Algorithm string
	Handovers Handovers
	// Itinerary is the replayed schedule, or nil if there is none.
	// For the front it is the fastest end.
	Itinerary *Itinerary
	// Value is ε·time + (1−ε)·energy, for the combined objective.
	Value *rational.Rat
	// LowerBound, of a result that is not optimal, bounds what was still being
	// minimised: the value for the combined objective, and else the energy.
	LowerBound *rational.Rat
	// Strict says that the optimum is proven to lie above LowerBound, not at it.
	Strict bool
	// Front runs from fast to cheap. If the result is not optimal, it is only the beginning.
	Front []Segment
	// Reason says in words why an infeasible instance has no schedule.
	Reason string
	// LeastTime is the earliest possible delivery, if the deadline lies before it.
	LeastTime *rational.Rat
	// Certified says that the certificate which was asked for has been written whole.
	Certified bool
}

type resultJSON struct {
	Status    Status        `json:"status"`
	Objective Objective     `json:"objective"`
	Algorithm string        `json:"algorithm"`
	Handovers Handovers     `json:"handovers"`
	Reason    string        `json:"reason,omitempty"`
	LeastTime *rational.Rat `json:"least_time,omitempty"`
	*Cost
	Value      *rational.Rat `json:"value,omitempty"`
	LowerBound *rational.Rat `json:"lower_bound,omitempty"`
	Strict     bool          `json:"lower_bound_strict,omitempty"`
	Front      []Segment     `json:"front,omitempty"`
	Legs       []legJSON     `json:"legs"`
}

type legJSON struct {
	Agent   string       `json:"agent"`
	From    pointJSON    `json:"from"`
	To      pointJSON    `json:"to"`
	Route   []string     `json:"route"`
	Walk    rational.Rat `json:"walk"`
	Carry   rational.Rat `json:"carry"`
	Arrival rational.Rat `json:"arrival_time"`
	PickUp  rational.Rat `json:"pickup_time"`
	DropOff rational.Rat `json:"dropoff_time"`
	Energy  rational.Rat `json:"energy"`
}

type pointJSON struct {
	Node   *string       `json:"node,omitempty"`
	Edge   []string      `json:"edge,omitempty"`
	Offset *rational.Rat `json:"offset,omitempty"`
}

// MarshalJSON writes nodes and agents by their names.
func (r Result) MarshalJSON() ([]byte, error) {
	out := resultJSON{
		Status: r.Status, Objective: r.Objective, Algorithm: r.Algorithm, Handovers: r.Handovers,
		Reason: r.Reason, LeastTime: r.LeastTime,
		Value: r.Value, LowerBound: r.LowerBound, Strict: r.Strict, Front: r.Front, Legs: []legJSON{},
	}
	if r.Itinerary != nil {
		out.Cost = &r.Itinerary.Cost
		for _, trip := range r.Itinerary.Trips {
			out.Legs = append(out.Legs, r.Instance.legJSON(trip))
		}
	}
	return json.Marshal(out)
}

func (in *Instance) legJSON(trip Trip) legJSON {
	route := make([]string, len(trip.Route))
	for i, node := range trip.Route {
		route[i] = in.Nodes[node].ID
	}
	return legJSON{
		in.Agents[trip.Agent].ID, in.pointJSON(trip.From), in.pointJSON(trip.To), route,
		trip.Walk, trip.Carry, trip.Arrival, trip.PickUp, trip.DropOff, trip.Energy,
	}
}

func (in *Instance) pointJSON(p Point) pointJSON {
	if p.IsNode() {
		return pointJSON{Node: &in.Nodes[p.From].ID}
	}
	return pointJSON{Edge: []string{in.Nodes[p.From].ID, in.Nodes[p.To].ID}, Offset: &p.Offset}
}
