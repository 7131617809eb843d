package sat

import (
	"context"
	"fmt"
	"slices"
)

// checkRefutation checks that each lemma follows from the formula and the
// lemmas before it by reverse unit propagation, and that they end in a contradiction.
func checkRefutation(ctx context.Context, f *Formula, proof []Clause) error {
	// A proof may have more steps than a formula may have clauses, so Validate will not do.
	isWild := func(literal int) bool { return literal == 0 || literal > f.Variables || literal < -f.Variables }
	p := newPropagator(f)
	for i, lemma := range proof {
		if p.contradicted {
			break
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		if slices.ContainsFunc(lemma, isWild) || !p.implies(lemma) {
			return fmt.Errorf("%w: step %d of its refutation does not follow", ErrUncertified, i+1)
		}
		p.add(lemma)
	}
	if !p.contradicted {
		return fmt.Errorf("%w: its refutation reaches no contradiction", ErrUncertified)
	}
	return nil
}

// propagator does unit propagation with two watched literals.
type propagator struct {
	isTrue       []bool
	watchers     [][]Clause
	trail        []int
	contradicted bool
}

// slot numbers the literals from 0.
func slot(literal int) int {
	if literal < 0 {
		return -2*literal - 1
	}
	return 2*literal - 2
}

func newPropagator(f *Formula) *propagator {
	p := &propagator{isTrue: make([]bool, 2*f.Variables), watchers: make([][]Clause, 2*f.Variables)}
	for _, clause := range f.Clauses {
		p.add(clause)
	}
	return p
}

func (p *propagator) holds(literal int) bool { return p.isTrue[slot(literal)] }

func (p *propagator) fails(literal int) bool { return p.holds(-literal) }

func (p *propagator) add(clause Clause) {
	clause, tautology := clause.Simplified()
	if tautology || p.contradicted || slices.ContainsFunc(clause, p.holds) {
		return
	}
	switch clause = slices.DeleteFunc(clause, p.fails); len(clause) {
	case 0:
		p.contradicted = true
	case 1:
		p.contradicted = !p.assume(clause[0])
	default:
		for _, literal := range clause[:2] {
			p.watchers[slot(literal)] = append(p.watchers[slot(literal)], clause)
		}
	}
}

// implies reports whether denying the lemma propagates to a conflict.
func (p *propagator) implies(lemma Clause) bool {
	settled := len(p.trail)
	conflict := slices.ContainsFunc(lemma, func(literal int) bool { return !p.assume(-literal) })
	for _, literal := range p.trail[settled:] {
		p.isTrue[slot(literal)] = false
	}
	p.trail = p.trail[:settled]
	return conflict
}

// assume makes the literal true and propagates. It returns false on a conflict.
func (p *propagator) assume(literal int) bool {
	next := len(p.trail)
	consistent := p.set(literal)
	for ; consistent && next < len(p.trail); next++ {
		falsified := -p.trail[next]
		p.watchers[slot(falsified)] = slices.DeleteFunc(p.watchers[slot(falsified)], func(clause Clause) (moved bool) {
			if clause[0] == falsified {
				clause[0], clause[1] = clause[1], clause[0]
			}
			if !consistent || p.holds(clause[0]) {
				return false
			}
			for i := 2; i < len(clause); i++ {
				if !p.fails(clause[i]) {
					clause[1], clause[i] = clause[i], clause[1]
					p.watchers[slot(clause[1])] = append(p.watchers[slot(clause[1])], clause)
					return true
				}
			}
			consistent = p.set(clause[0])
			return false
		})
	}
	return consistent
}

func (p *propagator) set(literal int) bool {
	if p.fails(literal) {
		return false
	}
	if !p.holds(literal) {
		p.isTrue[slot(literal)], p.trail = true, append(p.trail, literal)
	}
	return true
}
