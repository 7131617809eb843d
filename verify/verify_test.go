package verify

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"testing"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/family"
	"github.com/handover/handover/internal/testkit"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/reduction"
	"github.com/handover/handover/sat"
	"github.com/handover/handover/solver"
)

var contradiction = &sat.Formula{Variables: 1, Clauses: []sat.Clause{{1}, {-1}}}

func satisfiableByBruteForce(f *sat.Formula) bool {
	return slices.ContainsFunc([]sat.Assignment{{false, false}, {false, true}, {true, false}, {true, true}}, func(a sat.Assignment) bool { return f.Falsified(a) == nil })
}

func TestEverySmallFormula(t *testing.T) {
	t.Parallel()
	formulas := []*sat.Formula{{Variables: 2}}
	for _, f := range smallFormulas() {
		formulas = append(formulas, f.Formula)
	}
	if len(formulas) != 1+8+28+56 {
		t.Fatal(len(formulas))
	}
	for _, construction := range reduction.Constructions() {
		for _, model := range testkit.Models() {
			if construction == reduction.Star && model == delivery.AtNodes {
				continue
			}
			flawed := construction == reduction.Paper && model == delivery.Anywhere
			reports, errs := Formulas(t.Context(), formulas, 4, Options{Reduction: reduction.Options{Construction: construction}, Handovers: model})
			for i, r := range reports {
				satisfiable := satisfiableByBruteForce(formulas[i])
				want := either(flawed && !satisfiable, Refuted, Confirmed)
				if errs[i] != nil || r.Verdict != want || *r.Formula.Satisfiable != satisfiable || r.Delivery.Status != delivery.Optimal || !flawed && r.Failed() {
					t.Fatalf("%v, %s, %s: got %+v, %v", formulas[i], construction, model, r, errs[i])
				}
			}
		}
	}
}

func TestPlanarFixturesToTheOptimum(t *testing.T) {
	t.Parallel()
	var formulas []*sat.Formula
	paths := planarFixtures(either(testing.Short(), "00[0-2]*", "*"))
	for _, path := range paths {
		formulas = append(formulas, readFormula(path))
	}
	reports, errs := Formulas(t.Context(), formulas, 2, Options{})
	for i, r := range reports {
		// The files come in pairs, sat before unsat, that are one clause apart.
		if errs[i] != nil || r.Verdict != Confirmed || r.Failed() || !r.Formula.Planar || *r.Formula.FewestFalsified != i%2 ||
			r.Delivery.Status != delivery.Optimal || !r.Delivery.Itinerary.Energy.Sub(r.Threshold.Energy).Equal(rational.Int(int64(2*(i%2)))) {
			t.Errorf("%s: got %s, %+v, %v", paths[i], r.Verdict, r.Checks, errs[i])
		}
	}
}

func TestCorpus(t *testing.T) {
	t.Parallel()
	for _, row := range testkit.Table(testkit.Corpus(t, "dimacs", "index.tsv")) {
		large := testkit.Must(strconv.Atoi(row[1])) > 12
		if row[3] == "refuse" || large && testing.Short() {
			continue
		}
		r := testkit.Must(Formula(t.Context(), readFormula(testkit.Corpus(t, "dimacs", row[0])), Options{Decide: large}))
		if r.Verdict != Confirmed || r.Failed() || *r.ThresholdMet != (row[3] == "SAT") || !large && r.Delivery.Status != delivery.Optimal {
			t.Errorf("%s: got %s, %+v", row[0], r.Verdict, r.Checks)
		}
	}
}

func TestDisguisedReductionsHaveTheSameOptimum(t *testing.T) {
	t.Parallel()
	for i, path := range planarFixtures("00[01]*") {
		in, scale := testkit.Must(reduction.Build(readFormula(path), reduction.Options{})).Instance, rational.New(22, 7)
		got := testkit.Must(solver.Solve(t.Context(), testkit.Disguise(in, family.Rand(12, i).Perm, scale, true), solver.Options{})).Itinerary
		if !got.Time.Equal(in.Threshold.Time.Mul(scale)) || !got.Energy.Equal(in.Threshold.Energy.Add(rational.Int(int64(2*(i%2)))).Mul(scale)) {
			t.Errorf("%s: got %v", path, got.Cost)
		}
	}
}

func TestSeveralFalsifiedClauses(t *testing.T) {
	t.Parallel()
	f := &sat.Formula{Variables: 10, Clauses: []sat.Clause{{1}, {-1}, {3}, {-3}, {5}, {-5}, {7}, {-7}}}
	for v := 2; v <= 8; v += 2 {
		f.Clauses = append(f.Clauses, sat.Clause{v, 9}, sat.Clause{-v, 10})
	}
	r := testkit.Must(Formula(t.Context(), f, Options{}))
	if excess := r.Delivery.Itinerary.Energy.Sub(r.Threshold.Energy); r.Failed() || *r.Formula.FewestFalsified != 4 || excess.String() != "8" {
		t.Errorf("the optimum is %v above the threshold; %+v", excess, r.Checks)
	}
}

func TestCombinedAndStretchedReductions(t *testing.T) {
	t.Parallel()
	formulas := []*sat.Formula{contradiction, readFormula(planarFixtures("0004-sat")[0]), readFormula(planarFixtures("0004-unsat")[0])}
	for _, construction := range []reduction.Construction{reduction.Compact, reduction.Graded} {
		for _, options := range []reduction.Options{
			{Epsilon: rational.New(1, 20)}, {Epsilon: rational.New(1, 2)}, {Epsilon: rational.New(9, 10)}, {Gap: 5}, {Gap: 2, Epsilon: rational.New(1, 3)},
		} {
			options.Construction = construction
			for _, model := range testkit.Models() {
				for _, f := range formulas {
					if r := testkit.Must(Formula(t.Context(), f, Options{Reduction: options, Handovers: model})); r.Verdict != Confirmed || r.Failed() {
						t.Errorf("%v, %+v, %s: got %s, %+v", f, options, model, r.Verdict, r.Checks)
					}
				}
			}
		}
	}
}

// For small ε the express agent gains by meeting the package inside an edge. At nodes it cannot, so there the published scaling holds.
func TestPublishedScalingFailsOnlyInsideEdges(t *testing.T) {
	options := Options{Reduction: reduction.Options{Construction: reduction.Paper, Epsilon: rational.New(1, 20)}}
	r := testkit.Must(Formula(t.Context(), contradiction, options))
	if got := fmt.Sprint(r.Verdict, " ", r.Delivery.Itinerary.Cost, " ", r.Delivery.Value); got != "refuted time 1156/9, energy 0 289/45" {
		t.Error(got)
	}
	options.Handovers = delivery.AtNodes
	r = testkit.Must(Formula(t.Context(), contradiction, options))
	if got := fmt.Sprint(r.Verdict, " ", r.Delivery.Value); got != "confirmed 20651/3200" {
		t.Error(got)
	}
}

func TestEachCheckFailsOnItsOwnFault(t *testing.T) {
	satisfiable := &sat.Formula{Variables: 2, Clauses: []sat.Clause{{1, 2}, {-1}}}
	addAgent := func(in *delivery.Instance, node string) {
		start := slices.IndexFunc(in.Nodes, func(n delivery.Node) bool { return n.ID == node })
		in.Agents = append(in.Agents, delivery.Agent{ID: "spare", Start: start, Velocity: delivery.Finite(rational.Int(1))})
	}
	spare := func(in *delivery.Instance) { addAgent(in, "c1") }
	for name, c := range map[string]struct {
		f      *sat.Formula
		before func(*delivery.Instance)
		after  func(*verification)
	}{
		"sat-certified": {f: satisfiable, after: func(v *verification) { v.sides.satErr = sat.ErrUncertified }},
		"least-time":    {f: satisfiable, before: func(in *delivery.Instance) { in.Threshold.Time = rational.Int(129) }},
		"model-schedule": {f: satisfiable, before: func(in *delivery.Instance) {
			in.Edges[0].Length = in.Edges[0].Length.Add(rational.Int(1))
		}},
		"solver-schedule": {f: satisfiable, after: func(v *verification) {
			v.Delivery.Itinerary.Trips = v.Delivery.Itinerary.Trips[1:]
		}},
		"extracted-assignment": {f: contradiction, before: spare},
		"energy-bound":         {f: contradiction, before: spare},
		"planar-graph": {f: satisfiable, before: func(in *delivery.Instance) {
			for pair := range 25 {
				in.Edges = append(in.Edges, delivery.Edge{From: pair / 5, To: pair % 5, Length: rational.Int(1e6)})
			}
		}},
	} {
		v := &verification{Report: Report{Reduction: testkit.Must(reduction.Build(c.f, reduction.Options{}))}}
		if c.before != nil {
			c.before(v.Reduction.Instance)
		}
		if testkit.Must(0, v.settle(t.Context())); c.after != nil {
			c.after(v)
		}
		if r := v.finish(t.Context()); !r.Failed() || !slices.ContainsFunc(r.Checks, func(c Check) bool { return c.Name == name && !c.OK }) {
			t.Errorf("%s did not fail: %+v", name, r.Checks)
		}
	}
}

func TestASettledVerdictSurvivesAStop(t *testing.T) {
	f := readFormula(planarFixtures("0010-unsat")[0])
	threshold := testkit.Must(reduction.Build(f, reduction.Options{})).Instance.Threshold.Energy
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	in := testkit.Must(reduction.Build(f, reduction.Options{})).Instance
	c, atThreshold := comparison{}, 0
	// The bound reaches the threshold, and is then proven strict.
	testkit.Must(0, c.solveDelivery(ctx, in, Options{Progress: func(lower, _ rational.Rat) {
		if lower.Equal(threshold) {
			if atThreshold++; atThreshold == 2 {
				cancel()
			}
		}
	}}))
	if c.verdict() != Confirmed || c.result.Status != delivery.Feasible {
		t.Errorf("got %s, %s", c.verdict(), c.result.Status)
	}
	if r := testkit.Must(Formula(ctx, f, Options{})); r.Verdict != Undecided || r.Failed() {
		t.Errorf("stopped at once: got %s, %+v", r.Verdict, r.Checks)
	}
}
