package sat

import (
	"context"
	"slices"
)

// FewestFalsified returns the least number of clauses that an assignment falsifies.
//
// It asks [Solve] whether 0, 1, 2, … clauses suffice, so both sides of the
// optimum are certified, which gophersat's own MaxSAT solver cannot offer. It
// can run long and hold up other calls of Solve, so call it last.
func FewestFalsified(ctx context.Context, f *Formula) (int, error) {
	var none *Workers
	return none.FewestFalsified(ctx, f)
}

// FewestFalsified is like the function [FewestFalsified], but holds up no other call.
func (w *Workers) FewestFalsified(ctx context.Context, f *Formula) (int, error) {
	if err := f.Validate(); err != nil {
		return 0, err
	}
	// Empty clauses are lost anyway, and counting them by search would be slow.
	rest := &Formula{f.Variables, slices.DeleteFunc(slices.Clone(f.Clauses), func(c Clause) bool { return len(c) == 0 })}
	for allowed := 0; ; allowed++ {
		answer, err := w.Solve(ctx, allowFalsified(rest, allowed))
		if err != nil {
			return 0, err
		}
		if answer.Satisfiable {
			return len(f.Falsified(answer.Model)), nil
		}
	}
}

// allowFalsified returns a formula whose models falsify at most so many clauses of f.
func allowFalsified(f *Formula, allowed int) *Formula {
	if allowed == 0 {
		return f
	}
	g := &Formula{Variables: f.Variables}
	fresh := func() int {
		g.Variables++
		return g.Variables
	}
	var before []int // before[j]: more than j of the clauses so far are given up
	for _, clause := range f.Clauses {
		givenUp := fresh()
		g.Clauses = append(g.Clauses, append(slices.Clone(clause), givenUp))
		after := make([]int, allowed)
		for j := range after {
			after[j] = fresh()
		}
		g.Clauses = append(g.Clauses, Clause{-givenUp, after[0]})
		for j, count := range before {
			overflow := Clause{-count, -givenUp}
			if j+1 < allowed {
				overflow = append(overflow, after[j+1])
			}
			g.Clauses = append(g.Clauses, Clause{-count, after[j]}, overflow)
		}
		before = after
	}
	return g
}
