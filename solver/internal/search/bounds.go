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
	// Within stops it once Upper is proven to be within the factor 1 + Within of the optimum.
	// That factor is of the cost with the price of all time, from 0 on.
	Within rat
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
	// Enough is the lower bound that settles the goal: Upper, less what Within allows.
	Enough rat
	// Slope, if the caller sets it, is a price that [Outcome.Prove] must state.
	Slope *rat

	search *search
	units  units
}

// bounds keeps the best schedule and the best lower bound. Its fields are those of an [Outcome].
type bounds struct {
	goal                 Goal
	schedule             delivery.Schedule
	lower, upper, enough rat
	strict               bool
	// unpriced is the price of the time that the objective leaves out.
	unpriced rat
}

func newBounds(goal Goal, o *Objective) *bounds {
	b := &bounds{goal: goal, lower: goal.Lower, unpriced: o.Price.Mul(o.From)}
	b.setUpper(goal.Upper)
	return b
}

func (b *bounds) setUpper(cost rat) {
	b.upper = cost
	b.enough = cost.Add(b.unpriced).Div(one.Add(b.goal.Within)).Sub(b.unpriced)
}

func (b *bounds) offer(schedule delivery.Schedule, cost rat) {
	if cost.Less(b.upper) {
		b.schedule = schedule
		b.setUpper(cost)
		b.report()
	}
}

// ruleOut notes that no schedule within the limit beats the best one.
func (b *bounds) ruleOut(l limit) {
	bound, strict := l.value, !l.strict
	if !bound.Less(b.upper) {
		bound, strict = b.upper, false
	}
	if order := bound.Cmp(b.lower); order > 0 || order == 0 && strict {
		b.lower, b.strict = bound, strict
		b.report()
	}
}

func (b *bounds) report() {
	if b.goal.Progress != nil {
		b.goal.Progress(b.lower, b.upper)
	}
}

func (b *bounds) thresholdOpen() bool {
	t := b.goal.Threshold
	return t != nil && t.Less(b.upper) && (b.lower.Less(*t) || b.lower.Equal(*t) && !b.strict)
}

func (b *bounds) settled() bool {
	return !b.lower.Less(b.enough) || b.goal.Decide && b.goal.Threshold != nil && !b.thresholdOpen()
}

// widestBelow admits every cost that is of interest, and below the horizon if there is one.
func (b *bounds) widestBelow(horizon *rat) limit {
	l := limit{b.enough, true}
	if horizon != nil {
		l = tighter(l, limit{*horizon, true})
	}
	if b.goal.Decide && b.thresholdOpen() {
		l = tighter(l, limit{value: *b.goal.Threshold})
	}
	return l
}
