package verify

import (
	"context"
	"errors"
	"fmt"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/solver"
	"github.com/handover/handover/verify/internal/judge"
)

// ScheduleOptions says what a schedule is held to. The zero value checks that it is valid with handovers anywhere.
type ScheduleOptions struct {
	// Question gives the objective, its numbers and the handover model, as for [solver.Solve].
	Question solver.Options
	// Optimal also compares with the optimum. If the question names no objective, the claim's own counts.
	Optimal bool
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
	if err != nil {
		return nil, err
	}
	report := &ScheduleReport{}
	report.Cost, err = replayClaim(in, claim, question)
	if errors.Is(err, delivery.ErrInvalid) {
		report.Reason = err.Error()
		return report, nil
	}
	if err != nil {
		return nil, err
	}
	report.Valid = true
	if in.Threshold != nil {
		report.MeetsThreshold = new(in.Threshold.MetBy(*report.Cost))
	}
	if !options.Optimal {
		return report, nil
	}
	if err := report.compareWithOptimum(ctx, in, question); err != nil {
		return nil, err
	}
	return report, nil
}

// replayClaim returns the true totals whenever the schedule has any.
func replayClaim(in *delivery.Instance, claim *delivery.Claim, question solver.Options) (*delivery.Cost, error) {
	itinerary, err := delivery.Replay(in, claim.Schedule, question.Handovers)
	if err != nil {
		return nil, err
	}
	if err := judge.CheckClaim(claim, itinerary.Cost, question); err != nil {
		return &itinerary.Cost, err
	}
	return &itinerary.Cost, judge.CheckDeadline(itinerary.Cost, question)
}

func (r *ScheduleReport) compareWithOptimum(ctx context.Context, in *delivery.Instance, question solver.Options) error {
	if question.Objective == delivery.Front {
		question.Objective = delivery.TimeEnergy // the schedule of a front is its fastest end
	}
	best, err := solver.Solve(ctx, in, question)
	if err != nil || best.Itinerary == nil {
		return err
	}
	beaten := judge.Beats(best.Itinerary.Cost, *r.Cost, question)
	if best.Status == delivery.Optimal {
		r.Optimum = &best.Itinerary.Cost
	}
	if beaten || best.Status == delivery.Optimal {
		r.Optimal = new(!beaten)
	}
	return nil
}
