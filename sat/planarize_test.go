package sat_test

import (
	"errors"
	"math/rand/v2"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"github.com/handover/handover/family"
	"github.com/handover/handover/internal/limits"
	"github.com/handover/handover/internal/testkit"
	"github.com/handover/handover/internal/testkit/formulas"
	"github.com/handover/handover/sat"
)

func readFormula(path string) *sat.Formula {
	f, _, err := sat.ReadDIMACS(path, testkit.Open(path), sat.ReadOptions{})
	return testkit.Must(f, err)
}

func countLiterals(f *sat.Formula) int { return len(slices.Concat(f.Clauses...)) }

// toForm planarizes the formula, and checks that the result is a 3CNF in the form with at most so many variables.
func toForm(t *testing.T, f *sat.Formula, mostVariables int) (planar *sat.Formula, renamed []int) {
	t.Helper()
	planar, renamed, err := sat.Planarize(f)
	if err != nil {
		t.Fatal(err)
	}
	if _, witness := sat.Embed(planar); witness != nil || planar.Width() > 3 {
		t.Fatalf("the result is no 3CNF in the form: %v", witness)
	}
	if planar.Variables > mostVariables {
		t.Fatalf("%d literals became %d variables, which is more than %d", countLiterals(f), planar.Variables, mostVariables)
	}
	return planar, renamed
}

// checkExtends checks that Extend completes a model, and keeps its values.
func checkExtends(t *testing.T, planar *sat.Formula, renamed []int, model sat.Assignment) {
	t.Helper()
	extended, err := sat.Extend(planar, renamed, model)
	if err != nil || planar.Falsified(extended) != nil {
		t.Fatalf("a model does not extend: %v", err)
	}
	for i, v := range renamed {
		if extended.Holds(v) != model[i] {
			t.Fatalf("variable %d changed its value", i+1)
		}
	}
}

// untidyFormula may have wide, empty, repeated and tautological clauses, repeated literals,
// unused variables, several components, or no clauses.
func untidyFormula(r *rand.Rand) *sat.Formula {
	f := &sat.Formula{Variables: 1 + r.IntN(6)}
	for range r.IntN(10) {
		clause := sat.Clause{}
		for _, i := range r.Perm(f.Variables)[:1+r.IntN(f.Variables)] {
			clause = append(clause, (i+1)*(2*r.IntN(2)-1))
		}
		switch r.IntN(40) {
		case 0:
			clause = nil
		case 1, 2:
			clause = append(clause, -clause[0])
		case 3, 4:
			clause = append(clause, clause[0])
		case 5, 6:
			f.Clauses = append(f.Clauses, clause)
		}
		f.Clauses = append(f.Clauses, clause)
	}
	return f
}

func TestPlanarizeKeepsExactlyTheModels(t *testing.T) {
	for seed := range 300 {
		f := untidyFormula(family.Rand(3, seed))
		planar, renamed := toForm(t, f, limits.Variables.Max)
		if again, _, _ := sat.Planarize(planar); again != planar {
			t.Fatalf("%v: a 3CNF in the form was changed", f)
		}
		for values := range 1 << f.Variables {
			a := make(sat.Assignment, f.Variables)
			fixed := &sat.Formula{Variables: planar.Variables, Clauses: slices.Clone(planar.Clauses)}
			for i, v := range renamed {
				if a[i] = values>>i&1 == 1; !a[i] {
					v = -v
				}
				fixed.Clauses = append(fixed.Clauses, sat.Clause{v})
			}
			if f.Falsified(a) == nil {
				checkExtends(t, planar, renamed, a)
			} else if testkit.Must(sat.Solve(t.Context(), fixed)).Satisfiable {
				t.Fatalf("%v: %v is no model, but extends to one", f, a)
			}
		}
	}
}

func TestPlanarizeKeepsTheVariablesOfAChainInTheForm(t *testing.T) {
	_, renamed := toForm(t, &sat.Formula{Variables: 4, Clauses: []sat.Clause{{1, 2, 3, 4}}}, 5)
	if !slices.Equal(renamed, []int{1, 2, 3, 4}) {
		t.Error(renamed)
	}
}

func TestPlanarizeIsLinearOnPlanarGraphs(t *testing.T) {
	var planars []*sat.Formula
	for i, path := range testkit.Must(filepath.Glob(testkit.Root("fixtures", "planar", "*.cnf"))) {
		planars = append(planars, formulas.Shuffle(family.Rand(5, i), readFormula(path)))
	}
	for variables := 3; variables < 1000; variables += 1 + variables/4 {
		planars = append(planars, formulas.Triangulation(family.Rand(6, variables), variables))
	}
	for _, f := range planars {
		planar, renamed := toForm(t, f, 2*countLiterals(f))
		if answer := testkit.Must(sat.Solve(t.Context(), f)); answer.Satisfiable {
			checkExtends(t, planar, renamed, answer.Model)
		} else if testkit.Must(sat.Solve(t.Context(), planar)).Satisfiable {
			t.Errorf("a formula of %d variables became satisfiable", f.Variables)
		}
	}
}

func TestPlanarizeIsLinearOnWideClauses(t *testing.T) {
	// Each cell of a grid is a clause on its four corners.
	const side = 20
	grid := &sat.Formula{Variables: side * side}
	for v := 1; v+side < grid.Variables; v++ {
		if v%side != 0 {
			grid.Clauses = append(grid.Clauses, sat.Clause{v, -(v + 1), v + side, v + side + 1})
		}
	}
	toForm(t, formulas.Shuffle(family.Rand(7, 0), grid), 2*countLiterals(grid))

	// One long clause is mostly links, of which each takes a pair.
	const width = 1000
	model := make(sat.Assignment, width)
	model[width/2] = true
	long := &sat.Formula{Variables: width, Clauses: []sat.Clause{make(sat.Clause, width)}}
	for i := range width {
		long.Clauses[0][i] = i + 1
	}
	planar, renamed := toForm(t, long, 3*width)
	checkExtends(t, planar, renamed, model)
}

func TestPlanarizePaysLittleForStrayClauses(t *testing.T) {
	for _, name := range []string{"planar-0100-sat.cnf", "planar-0100-unsat.cnf"} {
		base := readFormula(testkit.Root("fixtures", "planar", name))
		for seed := range 25 {
			f := formulas.WithRandomClauses(family.Rand(8, seed), base, 2)
			toForm(t, f, 10*countLiterals(f))
		}
	}
	r := family.Rand(9, 0)
	f := formulas.WithRandomClauses(r, formulas.Triangulation(r, 2000), 2)
	toForm(t, f, 2*countLiterals(f))
}

// In a dense formula, wires cross each other in cycles, so that propagation alone gets stuck.
func TestExtendPassesManyCrossings(t *testing.T) {
	for seed := range 5 {
		f := formulas.WithRandomClauses(family.Rand(10, seed), &sat.Formula{Variables: 30}, 90)
		planar, renamed := toForm(t, f, 30_000)
		checkExtends(t, planar, renamed, testkit.Must(sat.Solve(t.Context(), f)).Model)
		if again, _, _ := sat.Planarize(f); !reflect.DeepEqual(again, planar) {
			t.Error("a second run gave another formula")
		}
	}
}

func TestExtendRefusesWhatDoesNotFit(t *testing.T) {
	f := &sat.Formula{Variables: 2, Clauses: []sat.Clause{{1, 2}, {1, -2}}}
	for name, test := range map[string]struct {
		planar  *sat.Formula
		renamed []int
		a       sat.Assignment
	}{
		"no model":          {f, []int{1}, sat.Assignment{false}},
		"too few values":    {f, []int{1, 2}, sat.Assignment{true}},
		"variable 0":        {f, []int{0}, sat.Assignment{true}},
		"variable too high": {f, []int{3}, sat.Assignment{true}},
		"two values":        {f, []int{1, 1}, sat.Assignment{true, false}},
		"invalid formula":   {&sat.Formula{Variables: 1, Clauses: f.Clauses}, []int{1}, sat.Assignment{true}},
	} {
		if _, err := sat.Extend(test.planar, test.renamed, test.a); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}

func TestPlanarizeRefusesAHugeResult(t *testing.T) {
	// Euler's formula rules out the first at once. The second shows its size while it is routed.
	for _, clauses := range []int{200_000, 20_000} {
		f := formulas.WithRandomClauses(family.Rand(4, 0), &sat.Formula{Variables: 500}, clauses)
		if _, _, err := sat.Planarize(f); !errors.Is(err, limits.Variables.Exceeded()) {
			t.Error(clauses, err)
		}
	}
}

func TestPlanarizeTheCorpus(t *testing.T) {
	// The bounds are the sizes that the release 7b97f3f gives, but for uf20-010, where it gives 49,818.
	for name, mostVariables := range map[string]int{
		"cadical_empty": 0, "cadical_false": 0, "cadical_full3": 548, "cadical_ph3": 1358, "cadical_sat2": 51,
		"funsat_anomaly": 95862, "funsat_hole6": 14231, "funsat_par8-1-c": 37099,
		"go-sat_aim-50-1_6-no-1": 27705, "go-sat_aim-50-1_6-yes1-1": 25685, "go-sat_dubois20": 10852,
		"go-sat_uf20-010": 30000, "go-sat_uuf50-01": 263349,
		"gophersat_trivial": 11, "sat_empty_clause": 10, "sat_rivest_sat": 576,
	} {
		t.Run(name, func(t *testing.T) {
			f := readFormula(testkit.Corpus(t, "dimacs", name+".cnf"))
			planar, renamed := toForm(t, f, mostVariables)
			if answer := testkit.Must(sat.Solve(t.Context(), f)); answer.Satisfiable {
				checkExtends(t, planar, renamed, answer.Model)
			} else if f.Variables <= 12 && testkit.Must(sat.Solve(t.Context(), planar)).Satisfiable {
				t.Error("the formula became satisfiable")
			}
		})
	}
}
