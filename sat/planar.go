package sat

import (
	"cmp"
	"slices"
)

// Embedding is a drawing of a formula in the paper's form.
type Embedding struct {
	// PositiveInside tells, at index v−1, whether the positive literals of v lie inside the cycle.
	PositiveInside []bool
	// ClauseInside tells the side of each clause.
	ClauseInside []bool
	around       [][]int // by slot of the literal
}

// Around returns the indices of the clauses with the literal, in the order in
// which their edges arrive along the cycle. Tautologies are left out.
func (e *Embedding) Around(literal int) []int { return e.around[slot(literal)] }

// Embed tests whether a valid formula is in the paper's form, and returns either an embedding or
// a witness that there is none. Repeated literals count once, tautologies not at
// all, and clauses may have any width. It takes O(L log L) time for L literals.
//
// The form is a two-colouring: a clause lies on the side of its literals, and
// two clauses that interleave must differ. There can be quadratically many such
// pairs, so only a spanning forest of them is coloured, and the result is then checked.
func Embed(f *Formula) (*Embedding, *Witness) {
	shapes := shapesOf(f.Clauses)
	g := newConstraints(f, shapes)
	if witness := g.colour(); witness != nil {
		return nil, witness
	}
	e := &Embedding{PositiveInside: g.inside[:f.Variables], ClauseInside: g.inside[f.Variables:], around: make([][]int, 2*f.Variables)}
	order := outermostFirst(shapes)
	if a, b, found := findOverlap(shapes, order, e.ClauseInside); found {
		return nil, g.witness(f.Variables+a, f.Variables+b)
	}
	visitAttachments(shapes, order, func(clause, literal int) { e.around[slot(literal)] = append(e.around[slot(literal)], clause) })
	return e, nil
}

// shapesOf simplifies the clauses. A tautology becomes empty, which constrains nothing.
func shapesOf(clauses []Clause) []Clause {
	shapes := make([]Clause, len(clauses))
	for i, clause := range clauses {
		shapes[i], _ = clause.Simplified()
	}
	return shapes
}

func firstOf(shape Clause) int { return variableOf(shape[0]) }

func lastOf(shape Clause) int { return variableOf(shape[len(shape)-1]) }

// outermostFirst orders the clauses so that each comes before those that it encloses.
func outermostFirst(shapes []Clause) (order []int) {
	for i, shape := range shapes {
		if len(shape) > 0 {
			order = append(order, i)
		}
	}
	slices.SortFunc(order, func(i, j int) int {
		a, b := shapes[i], shapes[j]
		return cmp.Or(firstOf(a)-firstOf(b), lastOf(b)-lastOf(a), len(a)-len(b), i-j)
	})
	return order
}

// findOverlap returns two clauses on one side of which neither fits between neighbouring variables of the other.
func findOverlap(shapes []Clause, order []int, inside []bool) (a, b int, found bool) {
	enclosing := map[bool][]int{}
	for _, clause := range order {
		shape, stack := shapes[clause], enclosing[inside[clause]]
		for len(stack) > 0 && lastOf(shapes[stack[len(stack)-1]]) <= firstOf(shape) {
			stack = stack[:len(stack)-1]
		}
		if len(stack) > 0 {
			outer := stack[len(stack)-1]
			next, _ := slices.BinarySearchFunc(shapes[outer], firstOf(shape)+1, func(literal, v int) int { return variableOf(literal) - v })
			if variableOf(shapes[outer][next]) < lastOf(shape) {
				return outer, clause, true
			}
		}
		enclosing[inside[clause]] = append(stack, clause)
	}
	return 0, 0, false
}

// visitAttachments visits the literals so that, at each variable and on each side, they come in drawing
// order: clauses that end there from the innermost, then one that passes, then those that begin, from the outermost.
func visitAttachments(shapes []Clause, order []int, visit func(clause, literal int)) {
	for _, clause := range slices.Backward(order) {
		if shape := shapes[clause]; len(shape) > 1 {
			visit(clause, shape[len(shape)-1])
		}
	}
	for _, clause := range order {
		for shape, i := shapes[clause], 1; i < len(shape)-1; i++ {
			visit(clause, shape[i])
		}
	}
	for _, clause := range order {
		visit(clause, shapes[clause][0])
	}
}
