// Package judge holds schedules against an objective.
package judge

import (
	"cmp"
	"fmt"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/solver"
)

// Beats reports whether the totals a are strictly better than b. Both must meet the question's deadline, if it has one.
func Beats(a, b delivery.Cost, question solver.Options) bool {
	time, energy := a.Time.Cmp(b.Time), a.Energy.Cmp(b.Energy)
	switch question.Objective {
	case delivery.Time:
		return time < 0
	case delivery.Energy, delivery.Deadline:
		return energy < 0
	case delivery.EnergyTime:
		return cmp.Or(energy, time) < 0
	case delivery.Combined:
		return a.Combined(question.Epsilon).Less(b.Combined(question.Epsilon))
	default:
		return cmp.Or(time, energy) < 0
	}
}

// CheckClaim returns an error that wraps [delivery.ErrInvalid] for a wrong claimed time, energy or value.
func CheckClaim(claim *delivery.Claim, actual delivery.Cost, question solver.Options) error {
	if value := actual.Combined(question.Epsilon); question.Objective == delivery.Combined && claim.Value != nil && !claim.Value.Equal(value) {
		return fmt.Errorf("%w: the claimed value is %v, but the schedule has %v", delivery.ErrInvalid, claim.Value, value)
	}
	return claim.CheckTotals(actual)
}

// CheckDeadline returns an error that wraps [delivery.ErrInvalid] for a schedule that misses the question's deadline.
func CheckDeadline(actual delivery.Cost, question solver.Options) error {
	if question.Objective == delivery.Deadline && question.Deadline.Less(actual.Time) {
		return fmt.Errorf("%w: it takes %v, and so misses the deadline %v", delivery.ErrInvalid, actual.Time, question.Deadline)
	}
	return nil
}
