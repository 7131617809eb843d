package sat

import (
	"fmt"

	"github.com/handover/handover/sat/internal/planarize"
)

// Planarize returns a 3CNF in the paper's form that is satisfiable exactly if f is.
// The variable v of f has the value of the variable renamed[v−1] of the result, so a
// model of the result gives one of f. [Extend] goes the other way. A 3CNF that is
// in the form already is returned as it is.
//
// If the graph of f is planar, the result has at most two variables for each
// literal of a 3CNF, besides those in no clause. Otherwise each crossing in a
// drawing of the graph adds about 32. A result that looks set to pass a limit is refused early.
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
	if isInForm(narrow) {
		for v := range f.Variables {
			renamed = append(renamed, v+1)
		}
		return narrow, renamed, nil
	}
	return toForm(f)
}

// toForm leaves wide clauses whole, since only a drawing shows where they can be split without a crossing.
func toForm(f *Formula) (planar *Formula, renamed []int, err error) {
	simple := planarize.Formula{Variables: f.Variables, Clauses: make([][]int, 0, len(f.Clauses))}
	for _, clause := range f.Clauses {
		if clause, tautology := clause.Simplified(); !tautology {
			simple.Clauses = append(simple.Clauses, clause)
		}
	}
	form, renamed, err := planarize.ToForm(simple)
	if err != nil {
		return nil, nil, err
	}
	planar = &Formula{Variables: form.Variables, Clauses: make([]Clause, len(form.Clauses))}
	for i, clause := range form.Clauses {
		planar.Clauses[i] = clause
	}
	if err := planar.Validate(); err != nil {
		return nil, nil, fmt.Errorf("the planar formula would be %w", err)
	}
	return planar, renamed, nil
}

// isInForm tries ever longer beginnings of the formula, since a large one that is not in the form mostly shows it early.
func isInForm(f *Formula) bool {
	for count := 4096; ; count *= 16 {
		_, witness := Embed(&Formula{f.Variables, f.Clauses[:min(count, len(f.Clauses))]})
		if witness != nil || count >= len(f.Clauses) {
			return witness == nil
		}
	}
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
