package verify

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/timeout"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/reduction"
	"github.com/handover/handover/sat"
)

func judged(ok bool, format string, args ...any) Check {
	return Check{OK: ok, Detail: fmt.Sprintf(format, args...)}
}

func skipped(why string) Check { return Check{OK: true, Skipped: true, Detail: "skipped: " + why} }

const stoppedEarly = "stopped before the answer was known"

// sideNoteTime is the most that counting the falsified clauses may take. That can be
// far harder than the verdict, which does not rest on it, and the user is waiting.
const sideNoteTime = 5 * time.Second

func (v *verification) runChecks(ctx context.Context) {
	patient, cancel := timeout.WithGrace(ctx, shortGrace)
	defer cancel()
	add := func(name string, check Check) {
		check.Name = name
		v.Checks = append(v.Checks, check)
	}
	own := v.Reduction
	if !v.sides.given {
		add("sat-certified", v.checkCertified())
	}
	if own != nil {
		add("least-time", v.checkLeastTime())
		add("model-schedule", v.checkModelSchedule(patient))
	}
	add("solver-schedule", v.checkSolverSchedule())
	if own != nil {
		add("extracted-assignment", v.checkExtraction())
		if !own.Bounds.PerFalsified.IsZero() {
			add("energy-bound", v.checkEnergyBound(ctx))
		}
		if !own.Bounds.Unsatisfiable.IsZero() {
			add("energy-gap", v.checkGap())
		}
	}
	if own != nil || v.options.Graph == PlanarGraph {
		add(PlanarGraph.checkName(), v.checkPlanar(patient))
	}
	if class := v.options.Graph; class == TreeGraph || class == PathGraph {
		add(class.checkName(), v.checkGraph(patient, class))
	}
}

func (v *verification) checkPlanar(ctx context.Context) Check {
	inForm := v.Formula.Planar || v.options.Reduction.Planarize
	if !inForm && !v.sides.given && v.Construction != reduction.Star {
		return skipped("the formula is not in the paper's form; --planarize puts it there")
	}
	return v.checkGraph(ctx, PlanarGraph)
}

func (v *verification) checkGraph(ctx context.Context, class GraphClass) Check {
	_, in := v.Problem()
	check, err := timeout.Await(ctx, func() (Check, error) { return class.check(in), nil })
	if err != nil {
		return skipped(stoppedEarly)
	}
	return check
}

func (v *verification) checkCertified() Check {
	switch answer, err := v.sides.answer, v.sides.satErr; {
	case errors.Is(err, sat.ErrUncertified):
		return judged(false, "%v", err)
	case isStop(err):
		return skipped(stoppedEarly)
	case err != nil:
		return skipped(err.Error())
	case answer.Satisfiable:
		return judged(true, "the model satisfies every clause")
	default:
		return judged(true, "the refutation checks by unit propagation (steps: %d)", answer.ProofSteps)
	}
}

func (v *verification) checkLeastTime() Check {
	least := v.sides.stats.LeastTime
	if least == nil && v.Delivery.Status == delivery.Infeasible {
		return judged(false, "the target cannot be reached")
	}
	if least == nil {
		return skipped(stoppedEarly)
	}
	return judged(least.Equal(v.Threshold.Time), "the least time is %v, and T* is %v", least, v.Threshold.Time)
}

func (v *verification) checkModelSchedule(ctx context.Context) Check {
	if !v.sides.answer.Satisfiable {
		return skipped("there is no model")
	}
	schedule, err := v.Reduction.Schedule(v.sides.answer.Model)
	if err != nil {
		return judged(false, "%v", err)
	}
	run, err := delivery.ReplayContext(ctx, v.Reduction.Instance, schedule, v.Handovers)
	if isStop(err) {
		return skipped(stoppedEarly)
	}
	if err != nil {
		return judged(false, "%v", err)
	}
	return judged(v.Threshold.MetBy(run.Cost), "the model's schedule has time %v and energy %v", run.Time, run.Energy)
}

// checkSolverSchedule does not repeat the evaluator's replay, without which Solve returns no
// schedule. It checks that the trips which we report lead to the target, and add up to the totals.
func (v *verification) checkSolverSchedule() Check {
	run, in := v.Delivery.Itinerary, v.Delivery.Instance
	if run == nil {
		return skipped("the solver has no schedule")
	}
	at := delivery.AtNode(in.Source)
	var sum delivery.Cost
	for i, trip := range run.Trips {
		if trip.From.From != at.From || trip.From.To != at.To || !trip.From.Offset.Equal(at.Offset) {
			return judged(false, "leg %d does not start where the package is", i+1)
		}
		at = trip.To
		sum = delivery.Cost{Time: trip.DropOff, Energy: sum.Energy.Add(trip.Energy)}
	}
	if !at.IsNode() || at.From != in.Target || !sum.Time.Equal(run.Time) || !sum.Energy.Equal(run.Energy) {
		return judged(false, "the legs end at %v with %v, and the solver claims the target with %v", at, sum, run.Cost)
	}
	return judged(true, "the solver's schedule replays to time %v and energy %v", run.Time, run.Energy)
}

func (v *verification) checkExtraction() Check {
	if v.ThresholdMet == nil || !*v.ThresholdMet {
		return skipped("no schedule within the threshold is at hand")
	}
	r := v.Reduction
	if falsified := r.Formula.Falsified(r.Assignment(v.Delivery.Itinerary.Schedule())); len(falsified) > 0 {
		return judged(false, "the schedule's assignment falsifies clause %d", falsified[0]+1)
	}
	return judged(true, "the schedule's assignment satisfies the formula")
}

func (v *verification) checkEnergyBound(ctx context.Context) Check {
	if v.Formula.Satisfiable == nil || v.Delivery.Itinerary == nil {
		return skipped(stoppedEarly)
	}
	fewest := 0
	if !v.sides.answer.Satisfiable {
		if v.Delivery.Status != delivery.Optimal {
			return skipped("the optimum is not known")
		}
		ctx, cancel := timeout.Context(ctx, sideNoteTime)
		defer cancel()
		var err error
		fewest, err = v.options.Workers.FewestFalsified(ctx, v.Reduction.Formula)
		switch {
		case errors.Is(err, sat.ErrUncertified):
			return judged(false, "%v", err)
		case isStop(err):
			return skipped("the fewest falsified clauses were not found in time")
		case err != nil:
			return skipped(err.Error())
		}
	}
	v.Formula.FewestFalsified = new(fewest)
	if v.Reduction.Planarized != nil {
		fewest = min(fewest, 1) // one cut wire of the planarized formula can stand for many of the user's clauses
	}
	each := v.Reduction.Bounds.PerFalsified
	bound := v.Threshold.Energy.Add(each.Mul(rational.Int(int64(fewest))))
	return v.checkAtLeast(bound, fmt.Sprintf("E* + %v·%d falsified", each, fewest))
}

func (v *verification) checkGap() Check {
	if v.Formula.Satisfiable == nil || *v.Formula.Satisfiable || v.Delivery.Itinerary == nil {
		return skipped("it applies to unsatisfiable formulas")
	}
	return v.checkAtLeast(v.Reduction.Bounds.Unsatisfiable, v.Reduction.Bounds.Term)
}

func (v *verification) checkAtLeast(bound rational.Rat, name string) Check {
	switch result := v.Delivery; {
	case result.Itinerary.Energy.Less(bound):
		return judged(false, "a schedule needs only %v, below %s = %v", result.Itinerary.Energy, name, bound)
	case result.Status == delivery.Optimal:
		return judged(true, "the optimum %v is at least %s = %v", result.Itinerary.Energy, name, bound)
	case !result.LowerBound.Less(bound):
		return judged(true, "the lower bound %v is at least %s = %v", result.LowerBound, name, bound)
	}
	return skipped("the optimum is not known")
}
