package solver

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/testkit"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/reduction"
	"github.com/handover/handover/sat"
	"github.com/handover/handover/solver/internal/search"
)

func TestTrivialInstancesUnderEveryObjective(t *testing.T) {
	const edges = `"edges":[{"from":1,"to":2,"length":3},{"from":3,"to":4,"length":1}]`
	for text, want := range map[string]delivery.Status{
		`{"source":1,"target":1,"edges":[],"agents":[]}`:                                              delivery.Optimal,
		`{"source":1,"target":2,` + edges + `,"agents":[]}`:                                           delivery.Infeasible,
		`{"source":1,"target":2,` + edges + `,"agents":[{"id":1,"start":3,"velocity":1,"weight":0}]}`: delivery.Infeasible,
		`{"source":1,"target":3,` + edges + `,"agents":[{"id":1,"start":1,"velocity":1,"weight":0}]}`: delivery.Infeasible,
	} {
		in := testkit.Must(delivery.ReadInstance("g", strings.NewReader(text)))
		for _, m := range methods {
			for _, objective := range m.solves {
				if got := mustSolve(t, in, Options{Algorithm: m.name, Objective: objective, Epsilon: rational.New(1, 2)}); got.Status != want {
					t.Errorf("%s, %s, %s: got %s", text, m.name, objective, got.Status)
				}
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	in := testkit.Cases()[0].Instance
	for want, options := range map[string]Options{
		`node "m" has 4 neighbours`: {Algorithm: Path},
		"needs handovers anywhere":  {Algorithm: Path, Handovers: delivery.AtNodes},
		"needs equal velocities":    {Algorithm: Uniform},
		"not time-energy":           {Algorithm: Fast},
	} {
		if _, err := Solve(t.Context(), in, options); !errors.Is(err, ErrNotApplicable) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	if got := mustSolve(t, in, Options{Objective: delivery.Deadline, Deadline: rational.Int(7)}); got.Status != delivery.Infeasible {
		t.Errorf("a deadline before the least time gives %s", got.Status)
	}
}

// contested returns G(F) for a small seeded formula. Only tests connect the solver with the reduction.
func contested(variables, clauses int, want sat.Want, seed uint64) *delivery.Instance {
	f, _, err := sat.Generate(sat.GenerateOptions{Variables: variables, Clauses: clauses, Want: want, Seed: seed})
	return testkit.Must(reduction.Build(testkit.Must(f, err), reduction.Options{})).Instance
}

func TestAStoppedSearchBracketsTheOptimum(t *testing.T) {
	in := contested(8, 20, sat.WantUnsat, 1)
	optimum := mustSolve(t, in, Options{}).Itinerary.Energy
	for stopAt, stopped := 0, true; stopped; stopAt++ {
		ctx, cancel := context.WithCancel(t.Context())
		reports := 0
		if stopAt == 0 {
			cancel()
		}
		got := testkit.Must(Solve(ctx, in, Options{Progress: func(_, _ rat) {
			if reports++; reports == stopAt {
				cancel()
			}
		}}))
		cancel()
		if stopped = got.Status == delivery.Feasible; !stopped && (stopAt < 3 || !got.Itinerary.Energy.Equal(optimum)) {
			t.Fatalf("stopped at report %d: got %s, %v", stopAt, got.Status, got.Itinerary)
		}
		if stopped && (optimum.Less(*got.LowerBound) || got.Strict && optimum.Equal(*got.LowerBound) || got.Itinerary.Energy.Less(optimum)) {
			t.Fatalf("stopped at report %d: %v and %v do not bracket %v", stopAt, got.LowerBound, got.Itinerary.Energy, optimum)
		}
	}
}

// On G(F) the engines differ the most, and covering and coarsening are at work.
func TestEnginesAgreeOnContestedInstances(t *testing.T) {
	t.Parallel()
	for seed := range uint64(12 * *rounds) {
		in := contested(3+int(seed%2), 6+int(seed%7), []sat.Want{sat.WantUnsat, sat.WantAny}[seed%3/2], seed)
		for _, model := range testkit.Models() {
			want := mustSolve(t, in, Options{Handovers: model}).Itinerary.Energy
			for _, off := range []search.Rules{search.Floats, search.Wildcards, search.MeshReduction, search.TightLimits, search.Budgets} {
				if got := mustSolve(t, in, Options{Handovers: model, off: off}).Itinerary.Energy; !got.Equal(want) {
					t.Errorf("seed %d, %s, rules %b off: got %v, want %v", seed, model, off, got, want)
				}
			}
		}
	}
}
