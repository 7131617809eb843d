package delivery

import "github.com/handover/handover/rational"

// Status says how much a result proves.
type Status string

// The statuses.
const (
	Optimal     Status = "optimal"     // no schedule is better
	Approximate Status = "approximate" // within the gap that was allowed, or the algorithm's ratio, of the optimum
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
	// ThresholdMet is nil unless the solve was given a threshold and settled it.
	ThresholdMet *bool
	// Certified says that the certificate which was asked for has been written whole.
	Certified bool
}
