package sat

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/handover/handover/internal/limits"
)

// hasEdge is the definition of the graph of a formula.
func hasEdge(f *Formula, a, b Node) bool {
	if b.IsClause {
		a, b = b, a
	}
	if !a.IsClause || b.IsClause {
		return false
	}
	shape, _ := f.Clauses[a.Number-1].Simplified()
	return slices.Contains(shape, b.Number) || slices.Contains(shape, -b.Number)
}

func TestObstructionsLieInTheFormula(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	found := 0
	for range 2000 {
		f := randomFormula(r, 30, 100, 4)
		o := FindObstruction(f)
		if o == nil {
			continue
		}
		found++
		if _, witness := Embed(f); witness == nil {
			t.Fatalf("%v is in the paper's form, but %v", f, o)
		}
		for _, path := range o.Paths {
			from, to := slices.Index(o.Branches, path[0]), slices.Index(o.Branches, path[len(path)-1])
			if from < 0 || to <= from {
				t.Fatalf("%v does not lead from one of %v to a later one", path, o.Branches)
			}
			for i := 1; i < len(path); i++ {
				if !hasEdge(f, path[i-1], path[i]) {
					t.Fatalf("%v is no path in %v", path, f)
				}
			}
		}
	}
	if found == 0 {
		t.Error("all graphs were planar")
	}
}

func TestObstructionsInWords(t *testing.T) {
	for _, c := range []struct {
		name    string
		clauses []Clause
		want    string // empty if planar
	}{
		{"no clause", nil, ""},
		{"a path that is not in the paper's form", []Clause{{1, 3}, {2, 4}, {1, 2}}, ""},
		{"a tautology would complete K3,3", []Clause{{1, 2, 3}, {-1, 2, 3}, {1, 2, 3, 4, -4}}, ""},
		{
			"K3,3",
			[]Clause{{}, {1, 2, 3}, {-1, 2, 2, 3}, {5, -5}, {1, -2, -3}},
			"separate paths join each of {clause 2, clause 3, clause 5} to each of {variable 1, variable 2, variable 3}, which forms a K3,3",
		},
		{
			"K5",
			[]Clause{{1, 2}, {1, 3}, {1, 4}, {1, 5}, {2, 3}, {2, 4}, {2, 5}, {3, 4}, {3, 5}, {4, 5}},
			"separate paths join each two of {variable 1, variable 2, variable 3, variable 4, variable 5}, which forms a K5",
		},
	} {
		got := ""
		if o := FindObstruction(&Formula{Variables: 5, Clauses: c.clauses}); o != nil {
			got = o.String()
		}
		if got != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}

func TestTheLastClauseCounts(t *testing.T) {
	f := &Formula{Variables: 3, Clauses: slices.Repeat([]Clause{{1}}, 1000)}
	f.Clauses = append(f.Clauses, Clause{1, 2, 3}, Clause{1, 2, 3})
	if o := FindObstruction(f); o != nil {
		t.Error(o)
	}
	f.Clauses = append(f.Clauses, Clause{1, 2, 3})
	if FindObstruction(f) == nil {
		t.Error("K3,3 is called planar")
	}
}

func BenchmarkFindObstruction(b *testing.B) {
	planarFormula, _, err := Generate(GenerateOptions{Variables: 100_000, Clauses: 250_000})
	if err != nil {
		b.Fatal(err)
	}
	r := rand.New(rand.NewPCG(1, 2))
	largest := &Formula{Variables: limits.Variables.Max}
	variable := func() int { return 1 + r.IntN(largest.Variables) }
	for range limits.Clauses.Max {
		largest.Clauses = append(largest.Clauses, Clause{variable(), variable(), variable()})
	}
	for name, f := range map[string]*Formula{"planar": planarFormula, "largest random": largest} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				FindObstruction(f)
			}
		})
	}
}
