package sat

import (
	"errors"
	"fmt"
)

// Extend completes an assignment that satisfies a formula to one that satisfies
// its planar form. planar and renamed are as [Planarize] returned them, with the
// clauses in the same order. It takes about linear time, and calls no SAT solver.
//
// Each variable that unit propagation leaves open becomes false, unless that
// propagates to a conflict. Planarize orders its clauses so that no such choice
// is wrong if the variables are taken as the clauses mention them.
func Extend(planar *Formula, renamed []int, a Assignment) (Assignment, error) {
	if err := planar.Validate(); err != nil {
		return nil, err
	}
	if len(a) != len(renamed) {
		return nil, fmt.Errorf("the assignment has %d variables, and the formula had %d before it was made planar", len(a), len(renamed))
	}
	p := newPropagator(planar)
	for i, v := range renamed {
		if v < 1 || v > planar.Variables {
			return nil, fmt.Errorf("variable %d is renamed to %d, which is not among the variables 1 to %d", i+1, v, planar.Variables)
		}
		literal := -v
		if a[i] {
			literal = v
		}
		p.add(Clause{literal})
	}
	for _, clause := range planar.Clauses {
		for _, literal := range clause {
			p.settle(variableOf(literal))
		}
	}
	extended := make(Assignment, planar.Variables)
	for i := range extended {
		extended[i] = p.holds(i + 1)
	}
	if p.contradicted || len(planar.Falsified(extended)) > 0 {
		return nil, errors.New("the assignment cannot be completed to one that satisfies the planar formula")
	}
	return extended, nil
}

// settle gives an open variable a value: false, unless that propagates to a conflict.
func (p *propagator) settle(v int) {
	if p.contradicted || p.holds(v) || p.fails(v) {
		return
	}
	if p.implies(Clause{v}) {
		p.add(Clause{v})
	} else {
		p.add(Clause{-v})
	}
}
