package search

import "github.com/handover/handover/delivery"

// Goal says what is known at the start, and when to stop.
type Goal struct {
	// Lower is a bound that the caller has proved, and Upper the cost of a schedule that it holds.
	Lower, Upper rat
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
	// Slope, if the caller sets it, is a price that [Outcome.Prove] must state.
	Slope *rat

	last  *search
	units units
}

// record keeps the best schedule and the best lower bound.
type record struct {
	Outcome
	goal Goal
	// curves, if not nil, collects the trade-off of every route that needs no clone.
	curves *frontier
}

// limit admits the costs below its value, and the value itself unless it is strict.
type limit struct {
	value  rat
	strict bool
}

func (l limit) admits(cost rat) bool {
	order := cost.Cmp(l.value)
	return order < 0 || order == 0 && !l.strict
}

func tighter(a, b limit) limit {
	if a.admits(b.value) {
		return b
	}
	return a
}

func (r *record) offer(schedule delivery.Schedule, cost rat) {
	if cost.Less(r.Upper) {
		r.Schedule, r.Upper = schedule, cost
		r.report()
	}
}

// ruleOut notes that no schedule within the limit beats the best one.
func (r *record) ruleOut(l limit) {
	bound, strict := l.value, !l.strict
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

// widestBelow admits every cost that is of interest, and below the horizon if there is one.
func (r *record) widestBelow(horizon *rat) limit {
	l := limit{r.Upper, true}
	if horizon != nil {
		l = tighter(l, limit{*horizon, true})
	}
	if r.goal.Decide && r.thresholdOpen() {
		l = tighter(l, limit{value: *r.goal.Threshold})
	}
	return l
}
