package draw

import (
	"strings"
	"testing"

	"github.com/handover/handover/sat"
)

// longK5 joins each two of the variables 1 to 5 by a chain of so many clauses.
func longK5(chain int) *sat.Formula {
	f := &sat.Formula{Variables: 5}
	for a := 1; a <= 5; a++ {
		for b := 1; b < a; b++ {
			last := a
			for range chain - 1 {
				f.Variables++
				f.Clauses = append(f.Clauses, sat.Clause{last, -f.Variables})
				last = f.Variables
			}
			f.Clauses = append(f.Clauses, sat.Clause{last, b})
		}
	}
	return f
}

func TestThePictureSaysWhichOfThreeAFormulaIs(t *testing.T) {
	for _, c := range []struct {
		formula *sat.Formula
		want    []string
	}{
		{&sat.Formula{Variables: 2, Clauses: []sat.Clause{{1, 2}}}, []string{"Planar, in the paper's form"}},
		{
			&sat.Formula{Variables: 4, Clauses: []sat.Clause{{1, 3}, {2, 4}, {1, 2}}},
			[]string{"Planar, but not in the paper's form", "--planarize", "interleave"},
		},
		{
			&sat.Formula{Variables: 4, Clauses: []sat.Clause{{1, 2, 3}, {-1, 2, 3}, {1, 2, 4}, {-4, 3}}},
			[]string{"Not planar", "K3,3", "c1 – u1", "c3 – u4 – c4 – u3"},
		},
		{longK5(1), []string{"Not planar", "K5", "u1 – c1 – u2"}},
	} {
		text := checkWellFormed(t, formulaSVG(c.formula))
		for _, want := range c.want {
			if !strings.Contains(text, want) {
				t.Errorf("%v: no %q in %s", c.formula, want, text)
			}
		}
	}
}

func TestLongPathsOfAnObstructionAreAbridged(t *testing.T) {
	// Each path has 2,001 nodes. The figure shows four of them, and the list has listedNodes.
	svg := formulaSVG(longK5(1000))
	text := checkWellFormed(t, svg)
	if lines := len(edgesOf(svg)); lines != 10 || len(svg) > 20_000 {
		t.Errorf("%d lines in %d bytes", lines, len(svg))
	}
	if strings.Count(text, "1997 more") != 10 || strings.Count(text, "(1985") != 10 {
		t.Error(text)
	}
}
