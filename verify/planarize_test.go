package verify

import (
	"encoding/json"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/handover/handover/internal/testkit"
	"github.com/handover/handover/internal/testkit/formulas"
	"github.com/handover/handover/reduction"
	"github.com/handover/handover/sat"
)

func TestPlanarizedFormulasAreAnsweredInTheirOwnVariables(t *testing.T) {
	t.Parallel()
	r := rand.New(rand.NewPCG(1, 2))
	cases := []*sat.Formula{formulas.Triangulation(r, 12), formulas.Triangulation(r, 40), {Variables: 5, Clauses: []sat.Clause{{1, -2, 3, 4, 5}, {}, {2, -2}}}}
	for _, path := range planarFixtures("00[012]*") {
		shuffled := formulas.Shuffle(r, readFormula(path))
		cases = append(cases, shuffled, formulas.WithRandomClauses(r, shuffled, 2))
	}
	for _, f := range cases {
		report := testkit.Must(Formula(t.Context(), f, Options{Reduction: reduction.Options{Planarize: true}, Decide: true}))
		planar := report.Checks[len(report.Checks)-1]
		if report.Verdict != Confirmed || report.Failed() || planar.Name != "planar-graph" || planar.Skipped || report.Formula.Variables != f.Variables {
			t.Fatalf("%v: %v, %+v", f, report, report.Checks)
		}
		var read reduction.Reduction
		testkit.Must(0, json.Unmarshal(testkit.Must(json.Marshal(report.Reduction)), &read))
		if !*report.Formula.Satisfiable {
			continue
		}
		schedule := testkit.Must(read.Schedule(report.Formula.Assignment))
		if got := read.Assignment(schedule); !slices.Equal(got, report.Formula.Assignment) {
			t.Errorf("%v: the assignment %v comes back as %v", f, report.Formula.Assignment, got)
		}
	}
}
