package export

import (
	"fmt"

	"github.com/handover/handover/rational"
)

type rat = rational.Rat

var one = rational.Int(1)

// model is a mixed Boolean and linear problem, which both solver formats can state well.
type model struct {
	notes     []string
	variables []*variable
	choices   []choice
	needs     [][2]*variable // the first implies the second
	rows      []row
	// cuts follow from the rest. They tighten a linear relaxation, and would only slow an SMT solver.
	cuts      []row
	objective *variable
}

// variable is Boolean, or a real from 0 up. Only the LP format needs the upper bound.
type variable struct {
	name    string
	boolean bool
	upper   rat
}

// choice says that exactly one option holds if the condition does, and none otherwise. A nil condition is true.
type choice struct {
	condition *variable
	options   []*variable
}

type term struct {
	factor   rat
	variable *variable
}

// row says that the terms sum to at least, or exactly, the bound, whenever the guard has the stated value or is nil.
type row struct {
	guard   *variable
	negated bool
	terms   []term
	exactly bool
	bound   rat
}

func (m *model) boolean(format string, indices ...any) *variable {
	v := m.real(one, format, indices...)
	v.boolean = true
	return v
}

func (m *model) real(upper rat, format string, indices ...any) *variable {
	v := &variable{name: fmt.Sprintf(format, indices...), upper: upper}
	m.variables = append(m.variables, v)
	return v
}

func plus(v *variable) term { return term{one, v} }

func minus(v *variable) term { return term{one.Neg(), v} }

func less(factor rat, v *variable) term { return term{factor.Neg(), v} }

func atLeast(guard *variable, bound rat, terms ...term) row {
	r := row{guard: guard, bound: bound}
	for _, t := range terms {
		if !t.factor.IsZero() {
			r.terms = append(r.terms, t)
		}
	}
	return r
}

func exactly(guard *variable, bound rat, terms ...term) row {
	r := atLeast(guard, bound, terms...)
	r.exactly = true
	return r
}

func (m *model) add(rows ...row) { m.rows = append(m.rows, rows...) }
