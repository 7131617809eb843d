package verify

import (
	"cmp"
	"context"
	"fmt"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/solver"
)

// ScheduleOptions says what a schedule is held to. The zero value checks that it is valid with handovers anywhere.
type ScheduleOptions struct {
	// Question gives the objective, its numbers and the handover model, as for [solver.Solve].
	Question solver.Options
	// Optimal also compares with the optimum. If the question names no objective, the claim's own counts.
	Optimal bool
	// Tolerance and Within are as in [StressOptions].
	Tolerance, Within rational.Rat
}

// ScheduleReport is the outcome for one schedule. It marshals to the JSON of "handover check".
type ScheduleReport struct {
	Valid bool `json:"valid"`
	// Reason says why the schedule is invalid.
	Reason string `json:"reason,omitempty"`
	// Cost is nil if the schedule cannot be replayed.
	*delivery.Cost
	// MeetsThreshold is nil for an invalid schedule, and for an instance without a threshold.
	MeetsThreshold *bool `json:"meets_threshold,omitempty"`
	// Optimal is nil if it was not asked for, or the search was stopped before it knew.
	Optimal *bool          `json:"optimal,omitempty"`
	Optimum *delivery.Cost `json:"optimum,omitempty"`
	// Gap is nil unless the optimum is known.
	Gap *Gap `json:"gap,omitempty"`
	// Accepted is like Optimal, but also true for a gap that is allowed.
	Accepted *bool `json:"accepted,omitempty"`
	// Hint is a clause to end a message with, if rounding may be why a valid schedule is not accepted.
	Hint string `json:"-"`
}

// String sums up the report in a line.
func (r ScheduleReport) String() string {
	switch {
	case !r.Valid:
		return r.Reason
	case r.Optimal == nil:
		return fmt.Sprint("valid: ", r.Cost)
	case *r.Optimal:
		return fmt.Sprint("valid and optimal: ", r.Cost)
	}
	return fmt.Sprint("valid, but not optimal: ", r.Cost)
}

// objective is the claim's, if the options leave the choice to it.
func (o ScheduleOptions) objective(claim *delivery.Claim) delivery.Objective {
	q := o.Question
	if o.Optimal && q.Objective == "" && q.Epsilon.IsZero() && q.Deadline.IsZero() && !q.HasDeadline {
		return claim.Objective
	}
	return q.Objective
}

// Schedule replays a claim with the evaluator. Wrong claimed totals and a missed deadline make it invalid.
// An invalid schedule is no error, and neither is the end of the context.
func Schedule(ctx context.Context, in *delivery.Instance, claim *delivery.Claim, options ScheduleOptions) (*ScheduleReport, error) {
	options.Question.Objective = options.objective(claim)
	question, err := options.Question.For(in)
	if err := cmp.Or(err, in.Validate(), checkInexact(options.Tolerance, options.Within)); err != nil {
		return nil, err
	}
	if question.Objective == delivery.Front {
		question.Objective = delivery.TimeEnergy // the schedule of a front is its fastest end
	}
	j := judge{in, question, options.Tolerance, options.Within}
	r := j.rule(claim, nil)
	report := &ScheduleReport{Valid: r.fault == "", Reason: r.detail + r.hint, Cost: r.cost}
	if report.Valid && in.Threshold != nil {
		report.MeetsThreshold = new(in.Threshold.MetBy(*report.Cost))
	}
	if !report.Valid || !options.Optimal {
		return report, nil
	}
	best, err := solver.Solve(ctx, in, question)
	if err != nil {
		return nil, err
	}
	report.addComparison(j.rule(claim, best), best)
	return report, nil
}

// addComparison keeps what holds even if the search was stopped: a schedule that is beaten stays so.
func (r *ScheduleReport) addComparison(ruled ruling, best *delivery.Result) {
	settled := best.Status == delivery.Optimal || best.Status == delivery.Infeasible
	r.Hint = ruled.hint
	if settled || !ruled.gap.IsZero() {
		r.Optimal = new(ruled.gap.IsZero())
	}
	if settled || ruled.fault != "" {
		r.Accepted = new(ruled.fault == "")
	}
	if settled {
		r.Gap = ruled.gap
	}
	if best.Status == delivery.Optimal {
		r.Optimum = &best.Itinerary.Cost
	}
}
