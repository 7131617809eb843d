package cdcl

import (
	"slices"
	"testing"

	"github.com/handover/handover/internal/sample"
)

func TestAgainstBruteForce(t *testing.T) {
	const variables = 10
	for seed := range 1500 {
		r, s := sample.Rand(7, seed), New()
		for range variables {
			s.NewVariable()
		}
		// A constraint asks for between least and most true literals.
		type constraint struct {
			literals    []Literal
			least, most int
		}
		var constraints []constraint
		for i := range 25 + r.IntN(20) {
			c := constraint{least: 1, most: variables}
			for _, v := range r.Perm(variables)[:3+r.IntN(1+i%2*3)] {
				c.literals = append(c.literals, Literal(2*v+r.IntN(2)))
			}
			if i%7 == 1 {
				c.least, c.most = 0, 1+r.IntN(3)
				s.AtMost(c.most, c.literals)
			} else {
				s.Add(c.literals...)
			}
			constraints = append(constraints, c)
		}
		holds := func(isTrue func(Literal) bool) bool {
			return !slices.ContainsFunc(constraints, func(c constraint) bool {
				count := len(c.literals) - len(slices.DeleteFunc(slices.Clone(c.literals), isTrue))
				return count < c.least || count > c.most
			})
		}
		want := false
		for values := 0; values < 1<<variables && !want; values++ {
			want = holds(func(l Literal) bool { return values>>l.variable()&1 != int(l&1) })
		}
		if got, err := s.Solve(t.Context()); err != nil || got != want || got && !holds(s.IsTrue) {
			t.Fatalf("seed %d: got %v, %v; want %v", seed, got, err, want)
		}
	}
}

// Nine pigeons take enough conflicts for restarts and forgetting.
func TestPigeonholes(t *testing.T) {
	for holes, want := range map[int]bool{8: false, 9: true} {
		s, guests := New(), make([][]Literal, holes)
		for range 9 {
			var places []Literal
			for hole := range guests {
				places = append(places, s.NewVariable())
				guests[hole] = append(guests[hole], places[hole])
			}
			s.Add(places...)
		}
		for _, literals := range guests {
			s.AtMost(1, literals)
		}
		if got, err := s.Solve(t.Context()); err != nil || got != want || !want && s.Conflicts < 5000 {
			t.Errorf("%d holes: got %v, %v after %d conflicts", holes, got, err, s.Conflicts)
		}
	}
}
