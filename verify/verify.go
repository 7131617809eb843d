package verify

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/show"
	"github.com/handover/handover/internal/timeout"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/reduction"
	"github.com/handover/handover/sat"
)

// Options adjusts a verification. The zero value checks the compact
// construction, with handovers anywhere, to the true optimum.
type Options struct {
	// Of these options only Planarize applies to an outside reduction.
	Reduction reduction.Options
	// Command, if not empty, is an outside reduction: a program that reads DIMACS and writes an
	// instance with a threshold. It is started without a shell. Reduce, if not nil, takes its place.
	// Either has the Timeout once more for itself. If it gives no instance, the error is a [ReductionError].
	Command []string
	Reduce  func(context.Context, *sat.Formula) (*delivery.Instance, error)
	// Graph is what the instance must be. [PlanarGraph] asks that only for a formula in the paper's form.
	Graph     GraphClass
	Handovers delivery.Handovers
	// Decide stops the solver once the threshold is settled.
	Decide bool
	// Certify keeps a proof of each side of the verdict, for [Report.WriteCertificate].
	Certify bool
	// Timeout, if not 0, is the time for each formula. A verdict that is settled by then stands.
	Timeout time.Duration
	// StopReducing makes the Timeout and the context hold for planarizing and reducing too. A formula that is
	// stopped there has no report, but an error that wraps [ErrUndecided], and may still be read for a while.
	StopReducing bool
	// Progress, if not nil, is told when the solver moves a bound. [Formulas] may call it concurrently.
	Progress func(lower, upper rational.Rat)
	// Workers, if not nil, take the hard SAT solves. Without them, one that times out holds up all later ones.
	Workers *sat.Workers
}

func (o Options) validate() error {
	return cmp.Or(o.Reduction.ValidateFor(o.Handovers), o.Graph.Validate())
}

// Formula verifies the reduction on one formula. The end of the context is no error, unless
// it cuts a reduction short, which is an outside one or needs [Options.StopReducing]. The report then says what was settled.
func Formula(ctx context.Context, f *sat.Formula, options Options) (*Report, error) {
	reports, errs := Formulas(ctx, []*sat.Formula{f}, 1, options)
	return reports[0], errs[0]
}

// Formulas verifies up to jobs formulas at a time, or one for each core if jobs
// is 0. For each formula it returns a report or an error.
func Formulas(ctx context.Context, formulas []*sat.Formula, jobs int, options Options) ([]*Report, []error) {
	runs, reports, errs := make([]*verification, len(formulas)), make([]*Report, len(formulas)), make([]error, len(formulas))
	inParallel(len(formulas), jobs, func(i int) bool {
		runs[i] = newVerification(options)
		errs[i] = runs[i].reduce(ctx, formulas[i])
		if errs[i] == nil {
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

func newVerification(options Options) *verification {
	return &verification{options: options, budget: timeout.Budget{Limit: options.Timeout}}
}

func (v *verification) reduce(ctx context.Context, f *sat.Formula) (err error) {
	if err := v.options.validate(); err != nil {
		return err
	}
	start := time.Now()
	if v.options.isOutside() {
		err = v.reduceOutside(ctx, f)
	} else {
		v.Reduction, err = prepare(ctx, v, func() (*reduction.Reduction, error) { return reduction.Build(f, v.options.Reduction) })
	}
	v.Stats.ReduceTime = time.Since(start)
	return err
}

// shortGrace lets the steps before and after the solver finish on a small formula, even if no time is left.
// Together with the solver's grace it stays within a second.
const shortGrace = 150 * time.Millisecond

// prepare planarizes or reduces, which take no context.
func prepare[T *sat.Formula | *reduction.Reduction](ctx context.Context, v *verification, work func() (T, error)) (T, error) {
	if !v.options.StopReducing {
		return work()
	}
	ctx, cancel := v.budget.Context(ctx)
	defer cancel()
	patient, endGrace := timeout.WithGrace(ctx, shortGrace)
	defer endGrace()
	made, err := timeout.Await(patient, work)
	if isStop(err) {
		return nil, fmt.Errorf("%w: stopped while reducing the formula (%w)", ErrUndecided, context.Cause(ctx))
	}
	return made, err
}

func (v *verification) settle(ctx context.Context) error {
	f, in := v.Problem()
	ctx, cancel := v.budget.Context(ctx)
	defer cancel()
	// Each side has a core, and the formula's is mostly done first.
	var deliverySide errgroup.Group
	deliverySide.Go(func() error { return v.sides.solveDelivery(ctx, in, v.options) })
	if f != nil {
		v.sides.solveFormula(ctx, f, v.options)
		v.Formula = v.sides.describe(f)
	}
	if err := deliverySide.Wait(); err != nil {
		return err
	}
	v.Verdict, v.Construction, v.Handovers = v.sides.verdict(), Outside, cmp.Or(v.options.Handovers, delivery.Anywhere)
	if v.Reduction != nil {
		v.Construction = v.Reduction.Options.Construction
	}
	v.Threshold, v.ThresholdMet, v.Delivery = *in.Threshold, v.sides.met, v.sides.result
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
		v.Explanation += v.howItIsMet()
	}
	v.Failure = v.fault()
	v.Stats.CheckTime = time.Since(start)
	return &v.Report
}

// howItIsMet points to what the author of the reduction may not have foreseen.
func (v *verification) howItIsMet() string {
	if v.Reduction != nil {
		return departuresInWords(v.Reduction.Departures(v.Delivery.Itinerary))
	}
	for i, trip := range v.Delivery.Itinerary.Trips {
		if !trip.To.IsNode() {
			return fmt.Sprintf(" Its leg %d hands over inside an edge, %s.", i+1, show.Point(v.instance, trip.To))
		}
	}
	return ""
}

// fault returns the gravest thing that is wrong, or nil.
func (v *verification) fault() *Fault {
	if v.Verdict == Refuted {
		return &Fault{Kind: either(*v.ThresholdMet, Unsound, Incomplete), Detail: v.Explanation}
	}
	var fault *Fault
	for _, check := range v.Checks {
		switch {
		case check.OK:
		case check.Name == v.options.Graph.checkName():
			return &Fault{Kind: WrongGraph, Detail: check.Detail}
		case fault == nil:
			fault = &Fault{Kind: FailedCheck, Detail: check.Name + ": " + check.Detail, check: check.Name}
		}
	}
	return fault
}
