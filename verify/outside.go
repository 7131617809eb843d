// Somebody else's reduction.

package verify

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/reduction"
	"github.com/handover/handover/sat"
)

// Outside is the construction in the report on a reduction that is not Handover's own.
const Outside reduction.Construction = "outside"

// ReductionError says that an outside reduction gave no instance with a threshold.
type ReductionError struct{ Failure *Failure }

func (e *ReductionError) Error() string {
	return fmt.Sprintf("%s: %s", e.Failure.Kind, e.Failure.Detail)
}

func (o Options) isOutside() bool { return len(o.Command) > 0 || o.Reduce != nil }

func (v *verification) reduceOutside(ctx context.Context, f *sat.Formula) (err error) {
	v.formula = f
	if err := f.Validate(); err != nil {
		return err
	}
	input := f
	if v.options.Reduction.Planarize {
		input, err = prepare(ctx, v, func() (*sat.Formula, error) {
			planar, _, err := sat.Planarize(f)
			return planar, err
		})
		if err != nil {
			return err
		}
	}
	if input != f {
		v.planarized = input
	}
	v.instance, err = v.options.reduceFormula(ctx, input)
	return err
}

func (o Options) reduceFormula(ctx context.Context, f *sat.Formula) (*delivery.Instance, error) {
	if o.Reduce != nil {
		return o.reduceByFunction(ctx, func(ctx context.Context) (*delivery.Instance, error) { return o.Reduce(ctx, copyFormula(f)) })
	}
	var dimacs bytes.Buffer
	if err := f.WriteDIMACS(&dimacs); err != nil {
		return nil, err
	}
	return o.reduceByProgram(ctx, dimacs.Bytes())
}

func (o Options) reduceByFunction(ctx context.Context, reduce func(context.Context) (*delivery.Instance, error)) (*delivery.Instance, error) {
	in, failure, err := callFunction(ctx, o.Timeout, reduce)
	switch {
	case err != nil:
		return nil, err
	case failure != nil:
		return nil, &ReductionError{failure}
	}
	if err := cmp.Or(in.Validate(), needThreshold(in)); err != nil {
		return nil, &ReductionError{&Failure{Kind: Unreadable, Detail: err.Error()}}
	}
	return in, nil
}

func (o Options) reduceByProgram(ctx context.Context, input []byte) (*delivery.Instance, error) {
	run, failure, err := runProgram(ctx, o.Command, input, o.Timeout)
	switch {
	case err != nil:
		return nil, err
	case failure != nil:
		return nil, &ReductionError{failure}
	case run.ExitCode != 0:
		return nil, &ReductionError{crash(run)}
	}
	in, err := delivery.ReadInstance(programOutput, bytes.NewReader(run.Output))
	if err == nil {
		err = needThreshold(in)
	}
	if err != nil {
		return nil, &ReductionError{&Failure{Kind: Unreadable, Detail: err.Error(), Output: run.Output}}
	}
	return in, nil
}

func needThreshold(in *delivery.Instance) error {
	if in.Threshold == nil {
		return errors.New(`the instance has no "threshold"`)
	}
	return nil
}
