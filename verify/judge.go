// Holding a claim against its instance and the optimum. Rounding is allowed for in exact arithmetic.

package verify

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/show"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/solver"
)

// judge is the one place that decides whether a claim is good enough, for [Schedule] and [Stress].
type judge struct {
	in                *delivery.Instance
	question          solver.Options
	tolerance, within rational.Rat
}

// ruling is what a judge finds.
type ruling struct {
	// fault is empty for a claim that passes.
	fault  FailureKind
	detail string
	// cost is nil if the schedule cannot be replayed, and gap unless it was valid and held against a best one.
	cost *delivery.Cost
	gap  *Gap
	// marginal says that the fault would go away under a somewhat wider tolerance, and hint says so if it is tiny.
	marginal bool
	hint     string
}

func checkInexact(tolerance, within rational.Rat) error {
	if tolerance.Sign() < 0 || within.Sign() < 0 {
		return errors.New("neither the tolerance nor the gap that is allowed can be negative")
	}
	return nil
}

var (
	// likelyRounding is an error that floats explain better than a bug does.
	likelyRounding = rational.New(1, 1_000_000)
	// wellBeyond is how many times the tolerance an error must be, for nobody to take it for rounding.
	wellBeyond = rational.Int(10)
)

// rule judges a claim. The best result is nil if only validity is asked about.
func (j judge) rule(claim *delivery.Claim, best *delivery.Result) ruling {
	r := j.ruleOnBothReadings(claim, best)
	if r.fault == "" {
		return r
	}
	lenient := j
	lenient.tolerance = rational.Max(likelyRounding, j.tolerance.Mul(wellBeyond))
	r.marginal = lenient.ruleOnBothReadings(claim, best).fault != r.fault
	if r.marginal && lenient.tolerance.Equal(likelyRounding) {
		r.hint = "; the error is below 10⁻⁶, so if it comes from rounding, allow for that with --tolerance"
	}
	return r
}

// ruleOnBothReadings takes an offset within the tolerance of an end of its edge as it is written, or else as that end.
func (j judge) ruleOnBothReadings(claim *delivery.Claim, best *delivery.Result) ruling {
	plain := j.ruleOn(claim, claim.Schedule, best)
	if plain.fault == "" || j.tolerance.IsZero() {
		return plain
	}
	if atEnds := j.ruleOn(claim, j.snapToEnds(claim.Schedule), best); atEnds.fault == "" || plain.gap == nil && atEnds.cost != nil {
		return atEnds
	}
	return plain
}

func (j judge) ruleOn(claim *delivery.Claim, schedule delivery.Schedule, best *delivery.Result) ruling {
	itinerary, err := delivery.Replay(j.in, schedule, j.question.Handovers)
	if err != nil {
		return ruling{fault: InvalidSchedule, detail: err.Error()}
	}
	r := ruling{cost: &itinerary.Cost}
	if deadline := j.question.Deadline; j.question.Objective == delivery.Deadline && j.exceeds(r.cost.Time, deadline) {
		r.fault, r.detail = InvalidSchedule, fmt.Sprintf("%v: it takes %s, and so misses the deadline %s", delivery.ErrInvalid, show.Number(r.cost.Time), show.Number(deadline))
		return r
	}
	if err := j.checkTotals(claim, *r.cost); err != nil {
		r.fault, r.detail = WrongTotals, err.Error()
		return r
	}
	if best == nil {
		return r
	}
	r.gap = &Gap{}
	if best.Itinerary == nil {
		return r // only the tolerance lets it meet the deadline
	}
	score, optimum := j.firstDifference(*r.cost, best.Itinerary.Cost)
	if optimum.Less(score) {
		*r.gap = gapOf(score, optimum)
	}
	if j.exceeds(score, optimum.Add(optimum.Mul(j.within))) {
		r.fault = NotOptimal
		r.detail = fmt.Sprintf("the schedule is not optimal: it has %s, and the optimum has %s, so the gap is %s", show.Cost(*r.cost), show.Cost(best.Itinerary.Cost), r.gap.Percent())
	}
	return r
}

func (j judge) equal(x, exact rational.Rat) bool {
	allowed := j.tolerance.Mul(rational.Max(rational.Int(1), exact.Abs()))
	return !allowed.Less(x.Sub(exact).Abs())
}

func (j judge) exceeds(x, exact rational.Rat) bool { return exact.Less(x) && !j.equal(x, exact) }

func (j judge) checkTotals(claim *delivery.Claim, actual delivery.Cost) error {
	check := func(name string, claimed *rational.Rat, verb string, total rational.Rat) error {
		if claimed == nil || j.equal(*claimed, total) {
			return nil
		}
		return fmt.Errorf("%w: the claimed %s is %s, but the schedule %s %v", delivery.ErrInvalid, name, asWritten(*claimed), verb, total)
	}
	value := either(j.question.Objective == delivery.Combined, claim.Value, nil)
	return cmp.Or(
		check("value", value, "has", actual.Combined(j.question.Epsilon)),
		check("time", claim.Time, "takes", actual.Time),
		check("energy", claim.Energy, "needs", actual.Energy),
	)
}

// asWritten shows a float as the decimal that it came as.
func asWritten(x rational.Rat) string {
	digits, exact := x.Big().FloatPrec()
	if decimal := x.Big().FloatString(digits); exact && len(decimal) < len(x.String()) {
		return decimal
	}
	return x.String()
}

// quantities lists what the objective minimises, in its order.
func (j judge) quantities(c delivery.Cost) []rational.Rat {
	switch j.question.Objective {
	case delivery.Time:
		return []rational.Rat{c.Time}
	case delivery.Energy, delivery.Deadline:
		return []rational.Rat{c.Energy}
	case delivery.EnergyTime:
		return []rational.Rat{c.Energy, c.Time}
	case delivery.Combined:
		return []rational.Rat{c.Combined(j.question.Epsilon)}
	default:
		return []rational.Rat{c.Time, c.Energy}
	}
}

// firstDifference returns the first quantity in which two schedules differ, or zeros.
func (j judge) firstDifference(cost, best delivery.Cost) (score, optimum rational.Rat) {
	optima := j.quantities(best)
	for i, quantity := range j.quantities(cost) {
		if !j.equal(quantity, optima[i]) {
			return quantity, optima[i]
		}
	}
	return score, optimum
}

// refutes reports whether a schedule is, without any tolerance, better than what the solver has proven.
func (j judge) refutes(cost delivery.Cost, best *delivery.Result) bool {
	if j.question.Objective == delivery.Deadline && j.question.Deadline.Less(cost.Time) {
		return false
	}
	return best.Itinerary == nil || slices.CompareFunc(j.quantities(cost), j.quantities(best.Itinerary.Cost), rational.Rat.Cmp) < 0
}

// snapToEnds replaces each point within the tolerance of an end of its edge by the nearer end.
func (j judge) snapToEnds(schedule delivery.Schedule) delivery.Schedule {
	arcLength := delivery.ArcLengths(j.in)
	snapped := slices.Clone(schedule)
	for i, leg := range schedule {
		if leg.To.From < 0 || leg.To.From >= len(j.in.Nodes) {
			continue // a function under test can name any node
		}
		length, exists := arcLength(leg.To.From, leg.To.To)
		if !exists {
			continue
		}
		node, end := leg.To.From, rational.Rat{}
		if offset := leg.To.Offset; length.Less(offset.Add(offset)) {
			node, end = leg.To.To, length
		}
		if j.equal(leg.To.Offset, end) {
			snapped[i].To = delivery.AtNode(node)
		}
	}
	return snapped
}
