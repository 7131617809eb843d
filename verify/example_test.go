package verify_test

import (
	"context"
	"fmt"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/reduction"
	"github.com/handover/handover/sat"
	"github.com/handover/handover/verify"
)

func ExampleFormula() {
	contradiction := &sat.Formula{Variables: 1, Clauses: []sat.Clause{{1}, {-1}}}
	for _, construction := range []reduction.Construction{reduction.Paper, reduction.Graded} {
		report, _ := verify.Formula(context.Background(), contradiction, verify.Options{Reduction: reduction.Options{Construction: construction}})
		fmt.Println(construction, report.Verdict, "with energy", report.Delivery.Itinerary.Energy, "against", report.Threshold.Energy)
	}
	// Output:
	// paper refuted with energy 4 against 4
	// graded confirmed with energy 16 against 14
}

// A test of a reduction in Go needs no child process. This one forgets the last clause.
func ExampleSweep() {
	forgetful := func(_ context.Context, f *sat.Formula) (*delivery.Instance, error) {
		f.Clauses = f.Clauses[:len(f.Clauses)-1]
		r, err := reduction.Build(f, reduction.Options{})
		if err != nil {
			return nil, err
		}
		return r.Instance, nil
	}
	summary, _ := verify.Sweep(context.Background(), verify.SweepOptions{Reduce: forgetful})
	fmt.Println(summary.Failure.Kind, "on", summary.Failure.Formula)
	// Output: unsound on (1) ∧ (¬1)
}

// This solver lets the first agent do everything.
func ExampleStress() {
	naive := func(_ context.Context, in *delivery.Instance) (*delivery.Claim, error) {
		return &delivery.Claim{Schedule: delivery.Schedule{{Agent: 0, To: delivery.AtNode(in.Target)}}}, nil
	}
	summary, _ := verify.Stress(context.Background(), verify.StressOptions{Solve: naive, Objective: delivery.Time})
	fmt.Println(summary.Failure.Kind, "with", len(summary.Failure.Instance.Agents), "agents")
	// Output: not-optimal with 2 agents
}
