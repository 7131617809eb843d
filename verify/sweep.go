package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/family"
	"github.com/handover/handover/internal/limits"
	"github.com/handover/handover/internal/timeout"
	"github.com/handover/handover/reduction"
	"github.com/handover/handover/sat"
	"github.com/handover/handover/verify/internal/shrink"
)

// NamedFormula is a case for [Sweep].
type NamedFormula struct {
	Name    string
	Formula *sat.Formula
}

// KnownCase is an input of any problem, with its answer.
type KnownCase struct {
	Name  string
	Input []byte
	Yes   bool
}

// SweepOptions describes a sweep.
type SweepOptions struct {
	// If the campaign has a Command, that reads DIMACS and writes an instance with a threshold.
	Campaign
	// Reduce, if not nil, is the reduction under test, in place of a Command. It may be called
	// concurrently. An error or a panic is a [Crash].
	Reduce func(context.Context, *sat.Formula) (*delivery.Instance, error)
	// Formulas are the cases, up to the campaign's Count. If there are none, the cases are every set
	// of up to three clauses over two variables, and then seeded planar 3CNFs, half of them unsatisfiable.
	Formulas []NamedFormula
	// Variables, if not 0, is the most that a seeded formula has. It is at least 2.
	Variables int
	// Known, if not empty, takes the place of formulas, for a reduction from another problem.
	// Each input goes unchanged to ReduceKnown, or else to the Command. Nothing is shrunk.
	Known       []KnownCase
	ReduceKnown func(context.Context, []byte) (*delivery.Instance, error)
	// The rest is as in [Options].
	Reduction reduction.Options
	Graph     GraphClass
	Handovers delivery.Handovers
	Workers   *sat.Workers
}

// Sweep verifies a reduction on many formulas, and shrinks the first failure.
// The end of the context is no error: the summary then covers what was done.
func Sweep(ctx context.Context, options SweepOptions) (*Summary, error) {
	if err := options.validate(); err != nil {
		return nil, err
	}
	var summary *Summary
	var err error
	if len(options.Known) > 0 {
		options.Count = options.cases(len(options.Known), 0)
		summary, err = runCampaign(ctx, options.Campaign, subject[KnownCase]{input: options.knownCase, trial: options.tryKnown})
	} else {
		options.Count = options.cases(len(options.Formulas), DefaultSweepCount)
		summary, err = runCampaign(ctx, options.Campaign, subject[sat.Formula]{input: options.formula, trial: options.tryFormula, edits: shrink.FormulaEdits})
	}
	if err == nil && summary.Failure != nil {
		options.findOptimum(ctx, summary.Failure)
	}
	return summary, err
}

func (o SweepOptions) validate() error {
	switch {
	case o.Variables < 0 || o.Variables == 1:
		return fmt.Errorf("the seeded formulas need at least 2 variables, not %d", o.Variables)
	case len(o.Known) > 0 && len(o.Command) == 0 && o.ReduceKnown == nil:
		return errors.New("cases with known answers need a reduction that reads them")
	case len(o.Known) == 0 && o.ReduceKnown != nil:
		return errors.New("there are no cases with known answers")
	}
	return cmp.Or(o.verification().validate(), limits.Variables.Check(o.Variables))
}

// verification only decides the threshold of an outside reduction, since no check needs its optimum.
func (o SweepOptions) verification() Options {
	options := Options{Reduction: o.Reduction, Command: o.Command, Reduce: o.Reduce, Graph: o.Graph, Handovers: o.Handovers, Timeout: o.Timeout, Workers: o.Workers}
	options.Decide = options.isOutside() || len(o.Known) > 0
	return options
}

func (o SweepOptions) knownCase(index int) (string, *KnownCase) {
	return o.Known[index].Name, &o.Known[index]
}

func (o SweepOptions) formula(index int) (string, *sat.Formula) {
	listed := o.Formulas
	if len(listed) == 0 {
		listed = smallFormulas()
	}
	if index < len(listed) {
		return listed[index].Name, copyFormula(listed[index].Formula) // a failure hands it to the caller
	}
	return fmt.Sprint("random-", index+1), o.randomFormula(index)
}

// smallFormulas lists every set of one, two or three clauses over two variables.
var smallFormulas = sync.OnceValue(func() (formulas []NamedFormula) {
	clauses := []sat.Clause{{1}, {-1}, {2}, {-2}, {1, 2}, {1, -2}, {-1, 2}, {-1, -2}}
	var extend func(chosen []sat.Clause, from, missing int)
	extend = func(chosen []sat.Clause, from, missing int) {
		if missing == 0 {
			formulas = append(formulas, NamedFormula{fmt.Sprint("small-", len(formulas)+1), &sat.Formula{Variables: 2, Clauses: chosen}})
			return
		}
		for i := from; i < len(clauses); i++ {
			extend(append(chosen[:len(chosen):len(chosen)], clauses[i]), i+1, missing-1)
		}
	}
	for size := 1; size <= 3; size++ {
		extend(nil, 0, size)
	}
	return formulas
})

func (o SweepOptions) randomFormula(index int) *sat.Formula {
	r := family.Rand(o.Seed, index)
	most := cmp.Or(o.Variables, 6)
	variables := 3 + r.IntN(max(most-2, 1))
	clauses := variables + 1 + r.IntN(variables+1)
	// Each further clause of a star takes the solver about ten times as long.
	if most == 2 || o.Reduction.Construction == reduction.Star && o.Variables == 0 {
		variables, clauses = min(most, 2+r.IntN(2)), 3+r.IntN(2)
	}
	f, _, err := sat.Generate(sat.GenerateOptions{
		Variables: variables, Clauses: clauses,
		Want: either(index%2 == 0, sat.WantSat, sat.WantUnsat), Seed: r.Uint64(),
	})
	if err != nil {
		panic(err) // every size above exists with both answers
	}
	return f
}

func (o SweepOptions) tryFormula(ctx context.Context, f *sat.Formula, _ *Case) (*Failure, error) {
	failure, err := failureOf(Formula(ctx, f, o.verification()))
	if failure != nil {
		failure.Formula = f
	}
	return failure, err
}

func (o SweepOptions) tryKnown(ctx context.Context, known *KnownCase, _ *Case) (*Failure, error) {
	failure, err := failureOf(o.verifyKnown(ctx, known))
	if failure != nil {
		failure.Known = known
	}
	return failure, err
}

func (o SweepOptions) verifyKnown(ctx context.Context, known *KnownCase) (report *Report, err error) {
	v := newVerification(o.verification())
	v.sides = comparison{answer: sat.Answer{Satisfiable: known.Yes}, given: true}
	if o.ReduceKnown == nil {
		v.instance, err = v.options.reduceByProgram(ctx, known.Input)
	} else {
		v.instance, err = v.options.reduceByFunction(ctx, func(ctx context.Context) (*delivery.Instance, error) {
			return o.ReduceKnown(ctx, slices.Clone(known.Input))
		})
	}
	if err == nil {
		err = v.settle(ctx)
	}
	if err != nil {
		return nil, err
	}
	return v.finish(ctx), nil
}

// failureOf turns a verification into the outcome of a trial.
func failureOf(report *Report, err error) (*Failure, error) {
	if outside, gaveNoInstance := errors.AsType[*ReductionError](err); gaveNoInstance {
		return outside.Failure, nil
	}
	if err != nil {
		return nil, err
	}
	fault := report.Failure
	if fault == nil {
		return nil, either(report.Verdict == Undecided, ErrUndecided, nil)
	}
	return &Failure{
		Kind: fault.Kind, Detail: fault.Detail, variant: fault.check,
		Model: report.Formula.Assignment, Instance: report.Delivery.Instance, Proof: report.Delivery,
	}, nil
}

// findOptimum goes on from the threshold to the optimum, for the one failure that is shown.
func (o SweepOptions) findOptimum(ctx context.Context, failure *Failure) {
	if failure.Proof == nil {
		return
	}
	if status := failure.Proof.Status; status != delivery.Optimal && status != delivery.Infeasible {
		ctx, cancel := timeout.Context(ctx, o.Timeout)
		defer cancel()
		var again comparison
		err := again.solveDelivery(ctx, failure.Instance, Options{Handovers: o.Handovers})
		if err == nil && again.result.Status == delivery.Optimal {
			failure.Proof = again.result
		}
	}
	failure.Threshold = failure.Instance.Threshold
}
