package verify

import (
	"cmp"
	"context"
	"time"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/timeout"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/reduction"
	"github.com/handover/handover/sat"
)

// Options adjusts a verification. The zero value checks the compact
// construction, with handovers anywhere, to the true optimum.
type Options struct {
	Reduction reduction.Options
	Handovers delivery.Handovers
	// Decide stops the solver once the threshold is settled.
	Decide bool
	// Certify keeps a proof of each side of the verdict, for [Report.WriteCertificate].
	Certify bool
	// Timeout, if not 0, is the time for each formula. A verdict that is settled by then stands.
	Timeout time.Duration
	// Progress, if not nil, is told when the solver moves a bound. [Formulas] may call it concurrently.
	Progress func(lower, upper rational.Rat)
	// Workers, if not nil, take the hard SAT solves. Without them, one that times out holds up all later ones.
	Workers *sat.Workers
}

// Formula verifies the reduction on one formula. The end of the context is no
// error: the report then says what was settled.
func Formula(ctx context.Context, f *sat.Formula, options Options) (*Report, error) {
	reports, errs := Formulas(ctx, []*sat.Formula{f}, 1, options)
	return reports[0], errs[0]
}

// Formulas verifies up to jobs formulas at a time, or one for each core if jobs
// is 0. For each formula it returns a report or an error.
func Formulas(ctx context.Context, formulas []*sat.Formula, jobs int, options Options) ([]*Report, []error) {
	runs, reports, errs := make([]*verification, len(formulas)), make([]*Report, len(formulas)), make([]error, len(formulas))
	inParallel(len(formulas), jobs, func(i int) bool {
		start := time.Now()
		errs[i] = options.Reduction.ValidateFor(options.Handovers)
		if errs[i] != nil {
			return true
		}
		r, err := reduction.Build(formulas[i], options.Reduction)
		if errs[i] = err; err == nil {
			runs[i] = &verification{options: options, Report: Report{Reduction: r, Stats: Stats{ReduceTime: time.Since(start)}}}
			errs[i] = runs[i].settle(ctx)
		}
		return true
	})
	// Counting falsified clauses can hold the SAT solver for long, so it waits until every verdict is in.
	if options.Workers == nil {
		jobs = 1 // the counts would spend their time on waiting for each other
	}
	inParallel(len(formulas), jobs, func(i int) bool {
		if errs[i] == nil {
			reports[i] = runs[i].finish(ctx)
		}
		return true
	})
	return reports, errs
}

type verification struct {
	Report
	options Options
	sides   comparison
	budget  timeout.Budget
}

func (v *verification) settle(ctx context.Context) (err error) {
	r := v.Reduction
	v.budget.Limit = v.options.Timeout
	ctx, cancel := v.budget.Context(ctx)
	defer cancel()
	if v.sides, err = compare(ctx, r.Formula, r.Instance, v.options); err != nil {
		return err
	}
	v.Verdict, v.Construction, v.Handovers = v.sides.verdict(), r.Options.Construction, cmp.Or(v.options.Handovers, delivery.Anywhere)
	v.Formula = FormulaReport{
		Variables: r.Formula.Variables, Clauses: len(r.Formula.Clauses), Planar: r.Witness == nil,
		Satisfiable: v.sides.satisfiable(), Assignment: v.sides.answer.Model,
	}
	v.Threshold, v.ThresholdMet, v.Delivery = *r.Instance.Threshold, v.sides.met, v.sides.result
	if v.Verdict != Undecided && v.Delivery.Certified {
		v.proofs = &proofs{v.sides.certificate.Bytes(), v.sides.refutation}
	}
	v.Stats.Solver, v.Stats.SATTime = v.sides.stats, v.sides.satTime
	return nil
}

func (v *verification) finish(ctx context.Context) *Report {
	start := time.Now()
	ctx, cancel := v.budget.Context(ctx)
	defer cancel()
	v.runChecks(ctx)
	v.Explanation = v.sides.explain()
	if v.Verdict == Refuted && *v.ThresholdMet {
		v.Explanation += departuresInWords(v.Reduction.Departures(v.Delivery.Itinerary))
	}
	v.Stats.CheckTime = time.Since(start)
	return &v.Report
}
