package sat

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/handover/handover/internal/limits"
)

// Planarize returns a planar 3CNF that is satisfiable exactly if f is. The
// variable v of f is the variable renamed[v−1] of the result, so a model of the
// result gives one of f. A formula that is a planar 3CNF is returned as it is.
//
// Wide clauses are split into chains. The formula is then laid out along the
// cycle with Lichtenstein's crossover wherever two wires cross, and each variable
// becomes a row of copies so that its signs can keep to their sides. The size is
// O(variables · literals) at worst, and one past a limit is refused before it is built.
func Planarize(f *Formula) (planar *Formula, renamed []int, err error) {
	if err := f.Validate(); err != nil {
		return nil, nil, err
	}
	narrow := f
	if f.Width() > 3 {
		narrow = splitWide(f)
	}
	if err := narrow.Validate(); err != nil {
		return nil, nil, fmt.Errorf("the planar formula would be %w", err)
	}
	if _, witness := Embed(narrow); witness == nil {
		for v := range f.Variables {
			renamed = append(renamed, v+1)
		}
		return narrow, renamed, nil
	}
	shapes := slices.DeleteFunc(slices.Clone(narrow.Clauses), func(c Clause) bool {
		_, tautology := c.Simplified()
		return tautology
	})
	shapes = shapesOf(shapes)
	if sizing := (&loom{counting: true}); !sizing.weave(narrow.Variables, shapes) {
		return nil, nil, fmt.Errorf("the planar formula would be too large: it may be %w", sizing.checkSize())
	}
	l := &loom{}
	l.weave(narrow.Variables, shapes)
	planar, firstCopy := separateSigns(l)
	for _, v := range l.origin[:f.Variables] {
		renamed = append(renamed, firstCopy[v])
	}
	return planar, renamed, nil
}

func splitWide(f *Formula) *Formula {
	narrow := &Formula{Variables: f.Variables}
	for _, clause := range f.Clauses {
		rest, tautology := clause.Simplified()
		for ; len(rest) > 3; rest = rest[1:] {
			narrow.Variables++
			narrow.Clauses = append(narrow.Clauses, Clause{rest[0], rest[1], narrow.Variables})
			rest[1] = -narrow.Variables
		}
		if !tautology {
			narrow.Clauses = append(narrow.Clauses, rest)
		}
	}
	return narrow
}

// loom lays a formula out along a line, with clauses above and below and no crossings, but with signs on either side.
//
// A wire is an equivalence whose right end is still open. Open wires nest, so
// those on each side form a stack. Read up the one and down the other, they are
// a tape whose head is at the end of the line.
type loom struct {
	// counting only works out the size.
	counting            bool
	variables, literals int
	clauseCount         int
	clauses             []Clause
	above               []bool

	wires  [2][]wire
	origin []int // by variable of the input, less one: its first place on the line
}

const (
	upper = 0
	lower = 1
)

// wire carries a value from a variable on the line. Its tag is the input's
// variable, or the negation of that for a branch that ends in the current clause.
type wire struct{ from, tag int }

// checkSize uses bounds for the formula that separateSigns makes: at most one more copy and two links for each literal.
func (l *loom) checkSize() error {
	return cmp.Or(limits.Variables.Check(l.variables+l.literals), limits.Clauses.Check(l.clauseCount+2*l.literals))
}

func (l *loom) fresh() int {
	l.variables++
	return l.variables
}

func (l *loom) add(side int, literals ...int) {
	l.clauseCount, l.literals = l.clauseCount+1, l.literals+len(literals)
	if !l.counting {
		l.clauses, l.above = append(l.clauses, slices.Clone(literals)), append(l.above, side == upper)
	}
}

// land ends the innermost wire of a side in the variable v, and returns its tag.
func (l *loom) land(side, v int) (tag int) {
	last := len(l.wires[side]) - 1
	w := l.wires[side][last]
	l.wires[side] = l.wires[side][:last]
	l.add(side, -w.from, v)
	l.add(side, w.from, -v)
	return w.tag
}

func (l *loom) launch(side, v, tag int) { l.wires[side] = append(l.wires[side], wire{v, tag}) }

// shift moves the head over the innermost wire of a side.
func (l *loom) shift(side int) {
	v := l.fresh()
	l.launch(1-side, v, l.land(side, v))
}

// cross swaps the two wires at the head by Lichtenstein's crossover. Exactly one
// of α, β, γ and δ holds, and it names the values of both wires. The order of the variables leaves no crossing.
func (l *loom) cross() {
	a1, γ, b1, β, ξ, δ, b2, α, a2 := l.fresh(), l.fresh(), l.fresh(), l.fresh(), l.fresh(), l.fresh(), l.fresh(), l.fresh(), l.fresh()
	a, b := l.land(upper, a1), l.land(lower, b1)
	for _, corner := range []struct{ side, name, x, y int }{{upper, α, a2, b2}, {lower, β, a2, -b1}, {lower, γ, -a1, -b1}, {upper, δ, -a1, b2}} {
		l.add(corner.side, -corner.x, -corner.y, corner.name)
		l.add(corner.side, corner.x, -corner.name)
		l.add(corner.side, corner.y, -corner.name)
	}
	l.add(lower, α, δ, ξ)
	l.add(upper, β, γ, -ξ)
	l.add(lower, -α, -β)
	l.add(upper, -β, -γ)
	l.add(upper, -γ, -δ)
	l.add(lower, -δ, -α)
	l.launch(upper, b2, b)
	l.launch(lower, a2, a)
}

// find returns the side of the wire with the tag, and how many wires lie between it and the head.
func (l *loom) find(tag int) (side, depth int) {
	for ; ; depth++ {
		for side, wires := range l.wires {
			if depth < len(wires) && wires[len(wires)-1-depth].tag == tag {
				return side, depth
			}
		}
	}
}

// weave reports whether the result stays within the limits, and stops as soon as it does not.
func (l *loom) weave(variables int, clauses []Clause) bool {
	usesLeft := make([]int, variables+1)
	for _, clause := range clauses {
		for _, literal := range clause {
			usesLeft[variableOf(literal)]++
		}
	}
	l.origin = make([]int, variables)
	for _, clause := range clauses {
		for i, literal := range clause {
			v := variableOf(literal)
			usesLeft[v]--
			l.gather(v, usesLeft[v] > 0, clause[:i])
		}
		if l.closeClause(clause); l.checkSize() != nil {
			return false
		}
	}
	for i := range l.origin {
		if l.origin[i] == 0 {
			l.origin[i] = l.fresh()
		}
	}
	return l.checkSize() == nil
}

// gather brings a branch of the variable next to the branches for the clause's
// earlier literals. Before and after, all those branches are the innermost lower wires.
func (l *loom) gather(v int, neededAgain bool, earlier Clause) {
	if l.origin[v-1] == 0 {
		l.origin[v-1] = l.fresh()
		if l.launch(lower, l.origin[v-1], -v); neededAgain {
			l.launch(upper, l.origin[v-1], v)
		}
		return
	}
	side, depth := l.find(v)
	for range depth {
		l.shift(side)
	}
	fork := l.fresh()
	if l.land(side, fork); neededAgain {
		l.launch(either(len(earlier) == 0, upper, side), fork, v)
	}
	if len(earlier) == 0 {
		l.launch(lower, fork, -v)
		return
	}
	// Drag the branch back across the wires that the head has passed, up to the other branches.
	l.launch(side, fork, -v)
	for back := 1 - side; l.wires[back][len(l.wires[back])-1].tag > 0; {
		l.cross()
		l.shift(back)
	}
	for len(l.wires[upper]) > 0 && l.wires[upper][len(l.wires[upper])-1].tag < 0 {
		l.shift(upper)
	}
}

func either(condition bool, yes, no int) int {
	if condition {
		return yes
	}
	return no
}

// closeClause lands the branches from below, and joins them above.
func (l *loom) closeClause(clause Clause) {
	var literals []int
	for range clause {
		v := l.fresh()
		literals = append(literals, either(slices.Contains(clause, l.land(lower, v)), -v, v))
	}
	l.add(upper, literals...)
}

// separateSigns replaces each variable by a row of copies that alternate between
// it and its negation. Then every clause above can use only positive literals,
// and every clause below only negative ones. It also returns each variable's first copy.
func separateSigns(l *loom) (f *Formula, firstCopy []int) {
	type attachment struct{ clause, literal int }
	shapes, queues := shapesOf(l.clauses), make([][2][]attachment, l.variables+1)
	visitAttachments(shapes, outermostFirst(shapes), func(clause, literal int) {
		queue := &queues[variableOf(literal)][either(l.above[clause], upper, lower)]
		*queue = append(*queue, attachment{clause, literal})
	})
	f, firstCopy = &Formula{Clauses: make([]Clause, len(shapes))}, make([]int, l.variables+1)
	for v := 1; v <= l.variables; v++ {
		firstCopy[v] = f.Variables + 1
		for meaning, waiting := v, queues[v]; ; meaning = -meaning {
			f.Variables++
			for side, sign := range [2]int{1, -1} {
				for ; len(waiting[side]) > 0 && waiting[side][0].literal == sign*meaning; waiting[side] = waiting[side][1:] {
					clause := &f.Clauses[waiting[side][0].clause]
					*clause = append(*clause, sign*f.Variables)
				}
			}
			if len(waiting[upper])+len(waiting[lower]) == 0 {
				break
			}
			f.Clauses = append(f.Clauses, Clause{f.Variables, f.Variables + 1}, Clause{-f.Variables, -f.Variables - 1})
		}
	}
	return f, firstCopy
}
