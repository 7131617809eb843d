package sat

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/handover/handover/internal/limits"
)

// Clause is a disjunction of literals: v for the variable v, and −v for its negation.
type Clause []int

// Formula is a conjunction of clauses over the variables 1 to Variables.
type Formula struct {
	Variables int      `json:"variables"`
	Clauses   []Clause `json:"clauses"`
}

// Assignment has the value of the variable v at index v−1.
type Assignment []bool

func variableOf(literal int) int { return max(literal, -literal) }

// Validate returns an error for a literal that is 0 or beyond the variables, and for a size past a limit.
func (f *Formula) Validate() error {
	if f.Variables < 0 {
		return fmt.Errorf("a formula cannot have %d variables", f.Variables)
	}
	for i, clause := range f.Clauses {
		for _, literal := range clause {
			if literal == 0 || literal > f.Variables || literal < -f.Variables {
				return fmt.Errorf("clause %d: %d is not a literal of the variables 1 to %d", i+1, literal, f.Variables)
			}
		}
	}
	return cmp.Or(limits.Variables.Check(f.Variables), limits.Clauses.Check(len(f.Clauses)))
}

// Simplified returns the clause sorted by variable and without repeats, or reports that it is a tautology.
func (c Clause) Simplified() (simple Clause, tautology bool) {
	simple = slices.Clone(c)
	slices.SortFunc(simple, func(a, b int) int { return cmp.Or(variableOf(a)-variableOf(b), a-b) })
	simple = slices.Compact(simple)
	for i := 1; i < len(simple); i++ {
		if simple[i] == -simple[i-1] {
			return nil, true
		}
	}
	return simple, false
}

// String writes the clause as "(1 ∨ ¬2)".
func (c Clause) String() string {
	words := make([]string, len(c))
	for i, literal := range c {
		words[i] = strings.Replace(strconv.Itoa(literal), "-", "¬", 1)
	}
	return "(" + strings.Join(words, " ∨ ") + ")"
}

// String writes the formula as "(1 ∨ ¬2) ∧ (2)".
func (f *Formula) String() string {
	clauses := make([]string, len(f.Clauses))
	for i, clause := range f.Clauses {
		clauses[i] = clause.String()
	}
	return strings.Join(clauses, " ∧ ")
}

// Width returns the most distinct literals in a clause that is not a tautology.
func (f *Formula) Width() (width int) {
	for _, clause := range f.Clauses {
		if len(clause) > width {
			simple, _ := clause.Simplified()
			width = max(width, len(simple))
		}
	}
	return width
}

// Falsified returns the indices of the clauses in which the assignment makes no literal true.
func (f *Formula) Falsified(a Assignment) (clauses []int) {
	for i, clause := range f.Clauses {
		if !slices.ContainsFunc(clause, a.Holds) {
			clauses = append(clauses, i)
		}
	}
	return clauses
}

// Holds reports whether the literal is true. One beyond the assignment is not.
func (a Assignment) Holds(literal int) bool {
	v := variableOf(literal)
	return v >= 1 && v <= len(a) && a[v-1] == (literal > 0)
}

// Literals returns the true literal of each variable.
func (a Assignment) Literals() []int {
	literals := make([]int, len(a))
	for i, value := range a {
		literals[i] = i + 1
		if !value {
			literals[i] = -(i + 1)
		}
	}
	return literals
}

// MarshalJSON writes the assignment as its [Assignment.Literals].
func (a Assignment) MarshalJSON() ([]byte, error) { return json.Marshal(a.Literals()) }

// UnmarshalJSON reads the true literal of each variable, in any order.
func (a *Assignment) UnmarshalJSON(data []byte) error {
	var literals []int
	if err := json.Unmarshal(data, &literals); err != nil || literals == nil {
		return err
	}
	read := make(Assignment, len(literals))
	seen := make([]bool, len(literals))
	for _, literal := range literals {
		v := variableOf(literal)
		if v < 1 || v > len(literals) || seen[v-1] {
			return fmt.Errorf("an assignment has one literal for each of the variables 1 to %d, and %d does not fit", len(literals), literal)
		}
		read[v-1], seen[v-1] = literal > 0, true
	}
	*a = read
	return nil
}

// String lists the true literals, as "[1 -2]".
func (a Assignment) String() string { return fmt.Sprint(a.Literals()) }
