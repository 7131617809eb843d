package shrink

import (
	"slices"

	"github.com/handover/handover/sat"
)

// FormulaEdits never leave an empty clause or an empty formula, which a reduction need not accept.
// They only delete, so a planar formula stays planar.
func FormulaEdits(f *sat.Formula) (edits []Edit[sat.Formula]) {
	with := func(clauses []sat.Clause) *sat.Formula {
		if len(clauses) == 0 || hasEmpty(clauses) && !hasEmpty(f.Clauses) {
			return nil
		}
		return &sat.Formula{Variables: f.Variables, Clauses: clauses}
	}
	edits = append(edits, func() *sat.Formula { return withoutUnusedVariables(f) })
	chunks(len(f.Clauses), func(from, to int) {
		edits = append(edits, func() *sat.Formula { return with(without(f.Clauses, from, to)) })
	})
	for _, v := range usedVariables(f) {
		for _, literal := range []int{v, -v} {
			edits = append(edits, func() *sat.Formula { return with(assume(f.Clauses, literal)) })
		}
	}
	for i, clause := range f.Clauses {
		for j := range clause {
			edits = append(edits, func() *sat.Formula {
				clauses := slices.Clone(f.Clauses)
				clauses[i] = without(clause, j, j+1)
				return with(clauses)
			})
		}
	}
	return edits
}

func hasEmpty(clauses []sat.Clause) bool {
	return slices.ContainsFunc(clauses, func(c sat.Clause) bool { return len(c) == 0 })
}

func usedVariables(f *sat.Formula) (used []int) {
	for _, clause := range f.Clauses {
		for _, literal := range clause {
			used = append(used, max(literal, -literal))
		}
	}
	slices.Sort(used)
	return slices.Compact(used)
}

// assume makes the literal true.
func assume(clauses []sat.Clause, literal int) (left []sat.Clause) {
	for _, clause := range clauses {
		if !slices.Contains(clause, literal) {
			left = append(left, slices.DeleteFunc(slices.Clone(clause), func(l int) bool { return l == -literal }))
		}
	}
	return left
}

func withoutUnusedVariables(f *sat.Formula) *sat.Formula {
	used := usedVariables(f)
	if len(used) == f.Variables {
		return nil
	}
	renumbered := &sat.Formula{Variables: len(used)}
	for _, clause := range f.Clauses {
		clause = slices.Clone(clause)
		for i, literal := range clause {
			index, _ := slices.BinarySearch(used, max(literal, -literal))
			clause[i] = index + 1
			if literal < 0 {
				clause[i] = -clause[i]
			}
		}
		renumbered.Clauses = append(renumbered.Clauses, clause)
	}
	return renumbered
}
