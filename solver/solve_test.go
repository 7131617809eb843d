package solver

import (
	"errors"
	"strings"
	"testing"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/testkit"
	"github.com/handover/handover/rational"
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
