package search

import (
	"slices"

	"github.com/handover/handover/delivery"
)

// Goal says what is known at the start, and when to stop.
type Goal struct {
	// Upper is the cost of a schedule that the caller holds.
	Upper rat
	// Threshold, if not nil, is a cost that the search settles before it looks beyond.
	Threshold *rat
	// Decide stops the search once the threshold is settled.
	Decide bool
	// Progress, if not nil, is told whenever a bound moves.
	Progress func(lower, upper rat)
}

// Outcome is what the search has proved.
type Outcome struct {
	// Schedule is nil if none beats the caller's.
	Schedule delivery.Schedule
	// Upper is the cost of the best schedule. It is optimal if Lower equals it.
	Lower, Upper rat
	// Strict says that no schedule costs Lower itself.
	Strict bool
}

// record keeps the best schedule and the best lower bound.
type record struct {
	Outcome
	goal Goal
}

func (r *record) offer(schedule delivery.Schedule, cost rat) bool {
	if !cost.Less(r.Upper) {
		return false
	}
	r.Schedule, r.Upper = schedule, cost
	r.report()
	return true
}

// raise notes that no unknown schedule costs less than the bound, nor, if strict, just that.
func (r *record) raise(bound rat, strict bool) {
	if !bound.Less(r.Upper) {
		bound, strict = r.Upper, false
	}
	if order := bound.Cmp(r.Lower); order > 0 || order == 0 && strict {
		r.Lower, r.Strict = bound, strict
		r.report()
	}
}

func (r *record) report() {
	if r.goal.Progress != nil {
		r.goal.Progress(r.Lower, r.Upper)
	}
}

func (r *record) thresholdOpen() bool {
	t := r.goal.Threshold
	return t != nil && t.Less(r.Upper) && (r.Lower.Less(*t) || r.Lower.Equal(*t) && !r.Strict)
}

func (r *record) settled() bool {
	return !r.Lower.Less(r.Upper) || r.goal.Decide && r.goal.Threshold != nil && !r.thresholdOpen()
}

// missedEstimates keeps the smallest distinct estimates that a limit cut off.
type missedEstimates struct {
	smallest []rat
	room     int
}

func (m *missedEstimates) add(estimate rat) {
	if m == nil || len(m.smallest) == m.room && !estimate.Less(m.smallest[m.room-1]) {
		return
	}
	if at, known := slices.BinarySearchFunc(m.smallest, estimate, rat.Cmp); !known {
		m.smallest = slices.Insert(m.smallest, at, estimate)
		m.smallest = m.smallest[:min(len(m.smallest), m.room)]
	}
}
