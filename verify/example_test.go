package verify_test

import (
	"context"
	"fmt"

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
