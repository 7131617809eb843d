package sat

import (
	"cmp"
	"slices"

	"github.com/handover/handover/internal/limits"
)

// wiring lays a formula out along a line, with clauses above and below and no crossings, but with signs on either side.
//
// A wire is an equivalence whose right end is still open. Open wires nest, so
// those on each side form a stack. Read up the one and down the other, they are
// a tape whose head is at the end of the line.
type wiring struct {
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
func (l *wiring) checkSize() error {
	return cmp.Or(limits.Variables.Check(l.variables+l.literals), limits.Clauses.Check(l.clauseCount+2*l.literals))
}

func (l *wiring) fresh() int {
	l.variables++
	return l.variables
}

func (l *wiring) add(side int, literals ...int) {
	l.clauseCount, l.literals = l.clauseCount+1, l.literals+len(literals)
	if !l.counting {
		l.clauses, l.above = append(l.clauses, slices.Clone(literals)), append(l.above, side == upper)
	}
}

// endWire ends the innermost wire of a side in the variable v, and returns its tag.
func (l *wiring) endWire(side, v int) (tag int) {
	last := len(l.wires[side]) - 1
	w := l.wires[side][last]
	l.wires[side] = l.wires[side][:last]
	l.add(side, -w.from, v)
	l.add(side, w.from, -v)
	return w.tag
}

func (l *wiring) startWire(side, v, tag int) { l.wires[side] = append(l.wires[side], wire{v, tag}) }

// shift moves the head over the innermost wire of a side.
func (l *wiring) shift(side int) {
	v := l.fresh()
	l.startWire(1-side, v, l.endWire(side, v))
}

// cross swaps the two wires at the head by Lichtenstein's crossover. Exactly one
// of α, β, γ and δ holds, and it names the values of both wires. The order of the variables leaves no crossing.
func (l *wiring) cross() {
	a1, γ, b1, β, ξ, δ, b2, α, a2 := l.fresh(), l.fresh(), l.fresh(), l.fresh(), l.fresh(), l.fresh(), l.fresh(), l.fresh(), l.fresh()
	a, b := l.endWire(upper, a1), l.endWire(lower, b1)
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
	l.startWire(upper, b2, b)
	l.startWire(lower, a2, a)
}

// find returns the side of the wire with the tag, and how many wires lie between it and the head.
func (l *wiring) find(tag int) (side, depth int) {
	for ; ; depth++ {
		for side, wires := range l.wires {
			if depth < len(wires) && wires[len(wires)-1-depth].tag == tag {
				return side, depth
			}
		}
	}
}

// layOut reports whether the result stays within the limits, and stops as soon as it does not.
func (l *wiring) layOut(f *Formula) bool {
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
		l.closeClause(clause)
		if l.checkSize() != nil {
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
func (l *wiring) gather(v int, neededAgain, first bool) {
	if l.origin[v-1] == 0 {
		l.origin[v-1] = l.fresh()
		l.startWire(lower, l.origin[v-1], -v)
		if neededAgain {
			l.startWire(upper, l.origin[v-1], v)
		}
		return
	}
	side, depth := l.find(v)
	for range depth {
		l.shift(side)
	}
	fork := l.fresh()
	l.endWire(side, fork)
	if neededAgain {
		l.startWire(either(first, upper, side), fork, v)
	}
	if first {
		l.startWire(lower, fork, -v)
		return
	}
	// Drag the branch back across the wires that the head has passed, up to the other branches.
	l.startWire(side, fork, -v)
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

// closeClause ends the branches from below, and joins them above.
func (l *wiring) closeClause(clause Clause) {
	var literals []int
	for range clause {
		v := l.fresh()
		literals = append(literals, either(slices.Contains(clause, l.endWire(lower, v)), -v, v))
	}
	l.add(upper, literals...)
}
