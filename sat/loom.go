package sat

import (
	"cmp"
	"slices"

	"github.com/handover/handover/internal/limits"
)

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
func (l *loom) weave(f *Formula) bool {
	lastUse := make([]int, f.Variables+1)
	for i, clause := range f.Clauses {
		for _, literal := range clause {
			lastUse[variableOf(literal)] = i
		}
	}
	l.origin = make([]int, f.Variables)
	for i, clause := range f.Clauses {
		clause, tautology := clause.Simplified()
		if tautology {
			continue
		}
		for j, literal := range clause {
			v := variableOf(literal)
			l.gather(v, lastUse[v] > i, j == 0)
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
func (l *loom) gather(v int, neededAgain, first bool) {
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
		l.launch(either(first, upper, side), fork, v)
	}
	if first {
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
