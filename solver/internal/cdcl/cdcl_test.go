package cdcl

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/handover/handover/family"
	"github.com/handover/handover/internal/testkit"
	"github.com/handover/handover/rational"
)

const variables = 10

// A constraint asks for between least and most true literals.
type constraint struct {
	literals    []Literal
	least, most int
}

type problem []constraint

func someLiterals(r *rand.Rand, count int) (literals []Literal) {
	for _, v := range r.Perm(variables)[:count] {
		literals = append(literals, Literal(2*v+r.IntN(2)))
	}
	return literals
}

// impatience makes a solver that simplifies at every conflict stop doing so in the end.
type impatience struct{ *Solver }

func (i impatience) Lemma([]Literal)            { i.patience = max(i.patience, i.Conflicts/4) }
func (impatience) Core(rational.Rat, []Literal) {}
func (impatience) Count(int32, Literal)         {}
func (impatience) Harden(Literal)               {}

// newSolver returns one that simplifies at its first conflict for every other seed.
func newSolver(seed int) *Solver {
	s := New()
	if seed%2 == 0 {
		s.patience, s.calmConflicts = 0, 0
		s.Listener = impatience{Solver: s}
	}
	for range variables {
		s.NewVariable()
	}
	return s
}

func (p *problem) extend(r *rand.Rand, s *Solver, count int) {
	for i := range count {
		c := constraint{someLiterals(r, 3+r.IntN(1+i%2*3)), 1, variables}
		if i%17 == 16 {
			c.least, c.most = 0, 1+r.IntN(3)
			s.AtMost(c.most, c.literals)
		} else {
			s.Add(c.literals...)
		}
		*p = append(*p, c)
	}
}

func (p problem) holds(isTrue func(Literal) bool) bool {
	return !slices.ContainsFunc(p, func(c constraint) bool {
		count := len(c.literals) - len(slices.DeleteFunc(slices.Clone(c.literals), isTrue))
		return count < c.least || count > c.most
	})
}

func (p problem) solutions(assumed ...Literal) (all []func(Literal) bool) {
	p = append(slices.Clip(p), constraint{assumed, len(assumed), len(assumed)})
	for values := range 1 << variables {
		if isTrue := func(l Literal) bool { return values>>l.Variable()&1 != int(l&1) }; p.holds(isTrue) {
			all = append(all, isTrue)
		}
	}
	return all
}

func TestSolutionsAndCoresAgainstBruteForce(t *testing.T) {
	eliminations := 0
	for seed := range 500 {
		r, s, p := family.Rand(7, seed), newSolver(seed), problem{}
		for _, more := range []int{30, 10, 10} {
			p.extend(r, s, more)
			assumed := someLiterals(r, r.IntN(3))
			got, err := s.Solve(t.Context(), assumed...)
			if want := len(p.solutions(assumed...)) > 0; err != nil || got != want || got && !p.holds(s.IsTrue) {
				t.Fatalf("seed %d: got %v, %v; want %v", seed, got, err, want)
			}
			if !got && len(p.solutions(s.Core()...)) > 0 {
				t.Fatalf("seed %d: %v is no core", seed, s.Core())
			}
			eliminations += len(s.removed)
		}
	}
	if eliminations == 0 {
		t.Error("no variable was eliminated")
	}
}

func TestMinimizerAgainstBruteForce(t *testing.T) {
	for seed := range 500 {
		r, s, p := family.Rand(8, seed), newSolver(seed), problem{}
		p.extend(r, s, 20+r.IntN(20))
		var penalties []Penalty
		for _, l := range someLiterals(r, 3+r.IntN(8)) {
			penalties = append(penalties, Penalty{l, rational.New(1+r.Int64N(30), 3)})
		}
		total := func(isTrue func(Literal) bool) (sum rational.Rat) {
			for _, penalty := range penalties {
				if isTrue(penalty.Literal) {
					sum = sum.Add(penalty.Weight)
				}
			}
			return sum
		}
		want, upper := rational.Int(1000), rational.Int(1000)
		for _, solution := range p.solutions() {
			want = rational.Min(want, total(solution))
		}
		m := NewMinimizer(s, penalties)
		for m.Lower.Less(upper) {
			if testkit.Must(m.Step(t.Context(), upper)) {
				upper = rational.Min(upper, total(s.IsTrue))
				m.Accept()
			}
		}
		if !upper.Equal(want) {
			t.Fatalf("seed %d: got %v, want %v", seed, upper, want)
		}
	}
}

// With free variables between its steps, the refutation of a chain has to jump far.
func TestLongJumpsKeepWhatTheyLearn(t *testing.T) {
	s := New()
	var hidden []Literal
	for range 5 {
		hidden = append(hidden, s.NewVariable())
		for range 2 * longestJump {
			s.NewVariable()
		}
		a, b := s.NewVariable(), s.NewVariable()
		for _, x := range []Literal{a, a.Not()} {
			for _, y := range []Literal{b, b.Not()} {
				s.Add(hidden[len(hidden)-1], x, y)
			}
		}
	}
	if !testkit.Must(s.Solve(t.Context())) || slices.ContainsFunc(hidden, s.isFalse) {
		t.Error("a forced literal is false")
	}
	if testkit.Must(s.Solve(t.Context(), hidden[2].Not())) {
		t.Error("a forced literal can be assumed false")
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
