package sat

import (
	"fmt"
	"slices"
	"testing"

	"github.com/handover/handover/family"
	"github.com/handover/handover/internal/testkit"
)

// clash is the definition: two clauses interleave, or share three variables.
func clash(a, b Clause) bool {
	shared := 0
	for _, x := range a {
		for _, y := range b {
			if variableOf(x) == variableOf(y) {
				shared++
			}
			for _, x2 := range a {
				for _, y2 := range b {
					p, q, r, s := variableOf(x), variableOf(y), variableOf(x2), variableOf(y2)
					if p < q && q < r && r < s || q < p && p < s && s < r {
						return true
					}
				}
			}
		}
	}
	return shared >= 3
}

func opposed(a, b Clause) bool {
	return slices.ContainsFunc(a, func(literal int) bool { return slices.Contains(b, -literal) })
}

func allied(a, b Clause) bool {
	return slices.ContainsFunc(a, func(literal int) bool { return slices.Contains(b, literal) })
}

func sidesWork(shapes []Clause, inside func(int) bool) bool {
	for i, a := range shapes {
		for j, b := range shapes[:i] {
			if same := inside(i) == inside(j); same && (clash(a, b) || opposed(a, b)) || !same && allied(a, b) {
				return false
			}
		}
	}
	return true
}

func TestEmbedMatchesBruteForce(t *testing.T) {
	planarCount := 0
	for seed := range 20000 {
		r := family.Rand(2, seed)
		f := randomFormula(r, 14, 7, 2+r.IntN(4))
		shapes, want := shapesOf(f.Clauses), false
		for sides := 0; sides < 1<<len(shapes) && !want; sides++ {
			want = sidesWork(shapes, func(i int) bool { return sides>>i&1 == 1 })
		}
		embedding, witness := Embed(f)
		if (witness == nil) != want {
			t.Fatalf("%v: got %v, want planar %v", f, witness, want)
		}
		if want {
			if planarCount++; !sidesWork(shapes, func(i int) bool { return embedding.ClauseInside[i] }) {
				t.Fatalf("%v: the sides %v do not work", f, embedding.ClauseInside)
			}
			continue
		}
		odd := false
		for i, step := range witness.Steps {
			a, b := shapes[step.From], shapes[step.To]
			justified := step.Opposite && (clash(a, b) || opposed(a, b)) || !step.Opposite && allied(a, b)
			if odd = odd != step.Opposite; !justified || step.To != witness.Steps[(i+1)%len(witness.Steps)].From {
				t.Fatalf("%v: bad witness %v", f, witness)
			}
		}
		if !odd {
			t.Fatalf("%v: even witness %v", f, witness)
		}
	}
	if planarCount < 2000 || planarCount > 18000 {
		t.Errorf("%d planar formulas make a poor test", planarCount)
	}
}

func TestGenerateMakesEverySizeThatItAccepts(t *testing.T) {
	for n := 1; n <= 9; n++ {
		for m := range mostClauses(n) + 2 {
			for _, want := range []Want{WantSat, WantUnsat, WantAny} {
				options := GenerateOptions{Variables: n, Clauses: m, Want: want, Seed: uint64(n * m)}
				f, satisfiable, err := Generate(options)
				if impossible := m > mostClauses(n) || want == WantSat && m > mostSatisfiable(n) || want == WantUnsat && m < 2; impossible != (err != nil) {
					t.Fatalf("%+v: %v", options, err)
				} else if impossible {
					continue
				}
				distinct := map[string]bool{}
				for _, clause := range f.Clauses {
					distinct[fmt.Sprint(clause)] = true
				}
				_, witness := Embed(f)
				if witness != nil || len(distinct) != m || len(f.Clauses) != m || f.Width() > 3 ||
					satisfiable != (fewestByBruteForce(f) == 0) || want != WantAny && satisfiable != (want == WantSat) {
					t.Fatalf("%+v: got %v, %v", options, f, witness)
				}
				if m >= 6 && m <= 6*n-10 && newPropagator(f).contradicted {
					t.Fatalf("%+v: unit propagation refutes %v", options, f)
				}
			}
		}
	}
}

func TestGenerateLargeFormulas(t *testing.T) {
	for _, want := range []Want{WantSat, WantUnsat} {
		f, _, err := Generate(GenerateOptions{Variables: 2000, Clauses: 6000, Want: want, Seed: 7})
		if _, witness := Embed(f); err != nil || witness != nil {
			t.Fatal(err, witness)
		}
		if fewest := testkit.Must(FewestFalsified(t.Context(), f)); fewest != map[Want]int{WantSat: 0, WantUnsat: 1}[want] {
			t.Errorf("%s: %d clauses must be falsified", want, fewest)
		}
	}
}

func BenchmarkGenerate10000(b *testing.B) {
	for _, want := range []Want{WantSat, WantUnsat} {
		b.Run(string(want), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, _, err := Generate(GenerateOptions{Variables: 10000, Clauses: 30000, Want: want}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
