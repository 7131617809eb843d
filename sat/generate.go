package sat

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/handover/handover/internal/limits"
)

// Want is the answer that a generated formula should have.
type Want string

// The wishes. The empty value means [WantAny].
const (
	WantSat   Want = "sat"
	WantUnsat Want = "unsat"
	// WantAny lets the seed choose between the two.
	WantAny Want = "any"
)

// GenerateOptions describes a formula to generate.
type GenerateOptions struct {
	Variables, Clauses int
	Want               Want
	Seed               uint64
}

// Generate returns a planar 3CNF of distinct clauses, and whether it is satisfiable.
//
// The clauses are triangles and edges of a random triangulation on each side of
// the variable cycle. They satisfy a hidden assignment, except that an
// unsatisfiable formula has a minimal contradiction among a few variables, which
// is one clause short of satisfiable. Unit clauses appear only where the size
// forces them, so otherwise unit propagation refutes nothing.
func Generate(options GenerateOptions) (f *Formula, satisfiable bool, err error) {
	if err := options.validate(); err != nil {
		return nil, false, err
	}
	g := generator{GenerateOptions: options, Rand: rand.New(rand.NewPCG((options.Seed+1)*0x9e3779b97f4a7c15, 0x68616e646f766572))}
	satisfiable = options.Want == WantSat
	if cmp.Or(options.Want, WantAny) == WantAny {
		satisfiable = options.Clauses < 2 || g.IntN(2) == 0 && options.Clauses <= mostSatisfiable(options.Variables)
	}
	var clauses []Clause
	if satisfiable {
		clauses = g.satisfiable()
	} else {
		clauses = g.unsatisfiable()
	}
	return g.disguise(clauses), satisfiable, nil
}

// mostClauses counts n − 2 triangles, 2n − 3 edges and n units on each side.
func mostClauses(n int) int {
	if n < 2 {
		return 2 * n
	}
	return 8*n - 10
}

// mostSatisfiable loses half of the units, and one edge of a cycle of odd length.
func mostSatisfiable(n int) int {
	if n < 2 {
		return n
	}
	return 7*n - 10 - n%2
}

func (o GenerateOptions) validate() error {
	n, m := o.Variables, o.Clauses
	if err := cmp.Or(limits.Variables.Check(n), limits.Clauses.Check(m)); err != nil {
		return err
	}
	switch {
	case !slices.Contains([]Want{"", WantAny, WantSat, WantUnsat}, o.Want):
		return fmt.Errorf("unknown answer %q; choose sat, unsat or any", string(o.Want))
	case n < 1 || m < 0:
		return fmt.Errorf("a formula needs at least 1 variable and 0 clauses, not %d and %d", n, m)
	case m > mostClauses(n):
		return fmt.Errorf("a planar 3CNF on %d variables has at most %d distinct clauses, not %d", n, mostClauses(n), m)
	case o.Want == WantSat && m > mostSatisfiable(n):
		return fmt.Errorf("a satisfiable planar 3CNF on %d variables has at most %d distinct clauses, not %d", n, mostSatisfiable(n), m)
	case o.Want == WantUnsat && m < 2:
		return fmt.Errorf("an unsatisfiable formula needs at least 2 clauses, not %d", m)
	}
	return nil
}

// generator puts all positive literals inside and all negative ones outside, and flips signs at the end.
type generator struct {
	GenerateOptions
	*rand.Rand
}

func (g *generator) shuffle(clauses []Clause) {
	g.Shuffle(len(clauses), func(i, j int) { clauses[i], clauses[j] = clauses[j], clauses[i] })
}

func (g *generator) randomAssignment() Assignment {
	a := make(Assignment, g.Variables)
	for i := range a {
		a[i] = g.IntN(2) == 0
	}
	return a
}

func (g *generator) cycle() []int {
	corners := make([]int, g.Variables)
	for i := range corners {
		corners[i] = i + 1
	}
	return corners
}

// triangulate returns the triangles and edges of a random triangulation of a
// polygon, except for the edge from its first corner to its last.
func (g *generator) triangulate(clauses []Clause, corners []int, sign int) []Clause {
	if len(corners) < 3 {
		return clauses
	}
	apex := 1 + g.IntN(len(corners)-2)
	a, b, c := sign*corners[0], sign*corners[apex], sign*corners[len(corners)-1]
	clauses = append(clauses, Clause{a, b, c}, Clause{a, b}, Clause{b, c})
	return g.triangulate(g.triangulate(clauses, corners[:apex+1], sign), corners[apex:], sign)
}

// fill returns every clause of two or three literals that fits on one side of a polygon.
func (g *generator) fill(corners []int, sign int) []Clause {
	if len(corners) < 2 {
		return nil
	}
	return g.triangulate([]Clause{{sign * corners[0], sign * corners[len(corners)-1]}}, corners, sign)
}

func units(corners []int) (clauses []Clause) {
	for _, v := range corners {
		clauses = append(clauses, Clause{v}, Clause{-v})
	}
	return clauses
}

// rank shuffles the pool and sorts it: long before unit, and within each, satisfied before falsified.
func (g *generator) rank(pool []Clause, hidden Assignment) []Clause {
	g.shuffle(pool)
	var classes [4][]Clause
	for _, clause := range pool {
		class := 0
		if len(clause) == 1 {
			class = 2
		}
		if !slices.ContainsFunc(clause, hidden.Holds) {
			class++
		}
		classes[class] = append(classes[class], clause)
	}
	return slices.Concat(classes[:]...)
}

func (g *generator) satisfiable() []Clause {
	cycle, hidden := g.cycle(), g.randomAssignment()
	falsified := func(c Clause) bool { return !slices.ContainsFunc(c, hidden.Holds) }
	pool := slices.DeleteFunc(append(g.fill(cycle, 1), g.fill(cycle, -1)...), falsified)
	if len(pool) < g.Clauses {
		// Values that alternate satisfy the most, if each side cuts off the corners that do not help it.
		for i := range hidden {
			hidden[i] = i%2 == 0
		}
		pool = slices.DeleteFunc(slices.Concat(g.fillAround(1, hidden), g.fillAround(-1, hidden), units(cycle)), falsified)
	}
	return g.rank(pool, hidden)[:g.Clauses]
}

func (g *generator) fillAround(sign int, hidden Assignment) []Clause {
	helpful := slices.DeleteFunc(g.cycle(), func(v int) bool { return !hidden.Holds(sign * v) })
	if len(helpful) == 0 {
		return nil
	}
	return g.fillGaps(g.fill(helpful, sign), helpful, sign)
}

// fillGaps adds the clauses that fit between each side of a polygon and the cycle.
func (g *generator) fillGaps(clauses []Clause, corners []int, sign int) []Clause {
	if len(corners) == 1 {
		return append(clauses, g.fill(g.cycle(), sign)...)
	}
	for i, v := range corners {
		gap := []int{v}
		for end := corners[(i+1)%len(corners)]; v != end; gap = append(gap, v) {
			v = v%g.Variables + 1
		}
		clauses = g.triangulate(clauses, gap, sign)
	}
	return clauses
}

func (g *generator) unsatisfiable() []Clause {
	hidden := g.randomAssignment()
	for attempt := 0; ; attempt++ {
		// Large contradictions are tried first. Three variables always hold one of six clauses, and one variable one of two.
		size := min(g.Variables, max(3, min(largestCore, g.Clauses/2)-attempt/4))
		withUnits := g.Clauses < 6 || g.Variables < 3
		if withUnits {
			size = max(1, min(size, g.Clauses-1-attempt/4))
		}
		corners := g.corners(size)
		inside, outside := g.fill(corners, 1), g.fill(corners, -1)
		candidates := slices.Concat(inside, outside)
		if withUnits {
			candidates = append(candidates, units(corners)...)
		}
		g.shuffle(candidates)
		core := minimalCore(corners, candidates, hidden)
		if core == nil || len(core) > g.Clauses {
			continue
		}
		pool := slices.Concat(g.fillGaps(inside, corners, 1), g.fillGaps(outside, corners, -1), units(g.cycle()))
		pool = slices.DeleteFunc(pool, func(c Clause) bool {
			return slices.ContainsFunc(core, func(d Clause) bool { return slices.Equal(c, d) })
		})
		return append(core, g.rank(pool, hidden)[:g.Clauses-len(core)]...)
	}
}

// corners picks distinct variables, in order.
func (g *generator) corners(count int) (corners []int) {
	for len(corners) < count {
		if v := 1 + g.IntN(g.Variables); !slices.Contains(corners, v) {
			corners = append(corners, v)
		}
	}
	slices.Sort(corners)
	return corners
}

// largestCore keeps trying every assignment of a contradiction cheap.
const largestCore = 12

// minimalCore returns an unsatisfiable subset of the clauses from which none can be
// spared, or nil. It sets the variables in hidden so that only one of those clauses is false.
func minimalCore(variables []int, clauses []Clause, hidden Assignment) (core []Clause) {
	falsifies := func(values int, clause Clause) bool {
		return !slices.ContainsFunc(clause, func(literal int) bool {
			return (values>>slices.Index(variables, variableOf(literal))&1 == 1) == (literal > 0)
		})
	}
	ruledOut, objections := make([][]int, len(clauses)), make([]int, 1<<len(variables))
	for i, clause := range clauses {
		for values := range objections {
			if falsifies(values, clause) {
				ruledOut[i] = append(ruledOut[i], values)
				objections[values]++
			}
		}
	}
	if slices.Contains(objections, 0) {
		return nil
	}
	for i, clause := range clauses {
		if slices.ContainsFunc(ruledOut[i], func(values int) bool { return objections[values] == 1 }) {
			core = append(core, clause)
			continue
		}
		for _, values := range ruledOut[i] {
			objections[values]--
		}
	}
	nearly := slices.Index(objections, 1)
	for i, v := range variables {
		hidden[v-1] = nearly>>i&1 == 1
	}
	return core
}

// disguise flips the sign of some variables and shuffles the clauses.
func (g *generator) disguise(clauses []Clause) *Formula {
	flipped := g.randomAssignment()
	for i, clause := range clauses {
		for j, literal := range clause {
			if flipped[variableOf(literal)-1] {
				clause[j] = -literal
			}
		}
		clauses[i], _ = clause.Simplified()
	}
	g.shuffle(clauses)
	return &Formula{Variables: g.Variables, Clauses: append([]Clause{}, clauses...)}
}
