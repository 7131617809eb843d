package verify

import (
	"bytes"
	"context"
	"errors"
	"fmt"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/program"
	"github.com/handover/handover/internal/sample"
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

// SweepOptions describes a sweep.
type SweepOptions struct {
	// If the campaign has a Command, that reads DIMACS and writes an instance with a threshold.
	Campaign
	// Formulas are the cases, up to the campaign's Count. If there are none, the cases are every set
	// of up to three clauses over two variables, and then seeded planar 3CNFs, half of them unsatisfiable.
	Formulas []NamedFormula
	// Reduction applies when there is no Command.
	Reduction reduction.Options
	Handovers delivery.Handovers
	// Workers are as in [Options].
	Workers *sat.Workers
}

// Sweep verifies a reduction on many formulas, and shrinks the first failure.
// The end of the context is no error: the summary then covers what was done.
func Sweep(ctx context.Context, options SweepOptions) (*Summary, error) {
	if err := options.Reduction.ValidateFor(options.Handovers); err != nil {
		return nil, err
	}
	s := subject[*sat.Formula]{trial: options.tryOwn, edits: shrink.FormulaEdits}
	if len(options.Command) > 0 {
		s.trial = options.tryProgram
	}
	listed := options.Formulas
	options.Count = options.cases(len(listed), DefaultSweepCount)
	if len(listed) == 0 {
		listed = smallFormulas()
	}
	s.input = func(index int) (string, *sat.Formula) {
		if index < len(listed) {
			return listed[index].Name, listed[index].Formula
		}
		return fmt.Sprint("random-", index+1), randomFormula(options.Seed, index, options.Reduction.Construction)
	}
	return runCampaign(ctx, options.Campaign, s)
}

// smallFormulas lists every set of one, two or three clauses over two variables.
func smallFormulas() (formulas []NamedFormula) {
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
}

func randomFormula(seed uint64, index int, construction reduction.Construction) *sat.Formula {
	r := sample.Rand(seed, index)
	variables := 3 + r.IntN(4)
	clauses := variables + 1 + r.IntN(variables+1)
	if construction == reduction.Star { // each further clause takes the solver about ten times as long
		variables, clauses = 2+r.IntN(2), 3+r.IntN(2)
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

func (o SweepOptions) tryOwn(ctx context.Context, f *sat.Formula) (*Failure, error) {
	report, err := Formula(ctx, f, Options{Reduction: o.Reduction, Handovers: o.Handovers, Timeout: o.Timeout, Workers: o.Workers})
	switch {
	case err != nil:
		return nil, err
	case !report.Failed():
		return nil, either(report.Verdict == Undecided, ErrUndecided, nil)
	}
	failure := &Failure{
		Kind: refutation(report.ThresholdMet), Detail: report.Explanation,
		Formula: f, Model: report.Formula.Assignment, Instance: report.Reduction.Instance, Proof: report.Delivery,
	}
	if check := report.failedCheck(); report.Verdict != Refuted {
		failure.Kind, failure.variant, failure.Detail = FailedCheck, check.Name, check.Name+": "+check.Detail
	}
	return failure, nil
}

func refutation(met *bool) FailureKind { return either(met != nil && *met, Unsound, Incomplete) }

func (o SweepOptions) tryProgram(ctx context.Context, f *sat.Formula) (*Failure, error) {
	in, failure, err := o.reduceOutside(ctx, f)
	if failure != nil {
		failure.Formula = f
	}
	if in == nil {
		return failure, err
	}
	ctx, cancel := timeout.Context(ctx, o.Timeout)
	defer cancel()
	sides, err := compare(ctx, f, in, Options{Handovers: o.Handovers, Decide: true, Workers: o.Workers})
	switch {
	case err != nil:
		return nil, err
	case errors.Is(sides.satErr, sat.ErrUncertified):
		return nil, sides.satErr
	case sides.verdict() != Refuted:
		return nil, either(sides.verdict() == Undecided, ErrUndecided, nil)
	}
	return &Failure{Kind: refutation(sides.met), Detail: sides.explain(), Formula: f, Model: sides.answer.Model, Instance: in, Proof: sides.result}, nil
}

func (o SweepOptions) reduceOutside(ctx context.Context, f *sat.Formula) (*delivery.Instance, *Failure, error) {
	var dimacs bytes.Buffer
	if err := f.WriteDIMACS(&dimacs); err != nil {
		return nil, nil, err
	}
	run, err := program.Run(ctx, o.Command, dimacs.Bytes(), o.Timeout)
	if err != nil {
		return nil, nil, err
	}
	if failure := o.misconduct(run); failure != nil {
		return nil, failure, nil
	}
	if run.ExitCode != 0 {
		return nil, crash(run), nil
	}
	in, err := delivery.ReadInstance(programOutput, bytes.NewReader(run.Output))
	if err == nil && in.Threshold == nil {
		err = errors.New(programOutput + ` has no "threshold"`)
	}
	if err != nil {
		return nil, &Failure{Kind: Unreadable, Detail: err.Error(), Output: run.Output}, nil
	}
	return in, nil, nil
}
