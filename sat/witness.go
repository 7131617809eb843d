package sat

import (
	"fmt"
	"slices"
	"strings"
)

// Witness shows that a formula is not in the paper's form. It is a cycle of clauses in which
// each must lie on the same side as the next or on the opposite one, with an odd number of changes.
// The formula's graph may still be planar: only an [Obstruction] rules that out.
type Witness struct {
	Steps []WitnessStep
}

// WitnessStep relates two clauses, given by their index.
type WitnessStep struct {
	From, To int
	Opposite bool
	// Reason is a sentence that counts clauses from 1.
	Reason string
}

// String gives the argument in words.
func (w *Witness) String() string {
	const mostShown = 12
	var reasons []string
	for _, step := range w.Steps[:min(len(w.Steps), mostShown)] {
		reasons = append(reasons, step.Reason)
	}
	if hidden := len(w.Steps) - mostShown; hidden > 0 {
		reasons = append(reasons, fmt.Sprintf("and so on for %d more steps", hidden))
	}
	return fmt.Sprintf("%s; so clause %d would lie on both sides of the variable cycle", strings.Join(reasons, "; "), w.Steps[0].From+1)
}

// witness closes the tree paths from two nodes of the constraint graph by the broken constraint between them.
func (g *constraints) witness(a, b int) *Witness {
	var up, down []int
	for a != b {
		if g.depth[a] >= g.depth[b] {
			up, a = append(up, a), int(g.parent[a])
		} else {
			down, b = append(down, b), int(g.parent[b])
		}
	}
	slices.Reverse(down)
	cycle, variables := slices.Concat(up, []int{a}, down), g.formula.Variables
	w := &Witness{}
	for i, node := range cycle {
		if node < variables {
			continue
		}
		if next := cycle[(i+1)%len(cycle)]; next >= variables {
			w.Steps = append(w.Steps, g.overlapStep(node-variables, next-variables))
		} else {
			w.Steps = append(w.Steps, g.variableStep(node-variables, cycle[(i+2)%len(cycle)]-variables, next+1))
		}
	}
	return w
}

func (g *constraints) pair(a, b int) string {
	name := func(clause int) string {
		if len(g.shapes[clause]) > 6 {
			return fmt.Sprint(clause + 1)
		}
		return fmt.Sprint(clause+1, " ", g.shapes[clause])
	}
	return "clauses " + name(a) + " and " + name(b)
}

func (g *constraints) overlapStep(a, b int) WitnessStep {
	shared := 0
	for _, literal := range g.shapes[a] {
		if _, found := slices.BinarySearchFunc(g.shapes[b], literal, func(x, y int) int { return variableOf(x) - variableOf(y) }); found {
			shared++
		}
	}
	why := "interleave"
	if shared >= 3 {
		why = "share three variables"
	}
	return WitnessStep{a, b, true, fmt.Sprintf("%s %s, so they take opposite sides", g.pair(a, b), why)}
}

func (g *constraints) variableStep(a, b, variable int) WitnessStep {
	if slices.Contains(g.shapes[a], variable) == slices.Contains(g.shapes[b], variable) {
		return WitnessStep{a, b, false, fmt.Sprintf("%s have variable %d with the same sign, so they take the same side", g.pair(a, b), variable)}
	}
	return WitnessStep{a, b, true, fmt.Sprintf("%s have variable %d with opposite signs, so they take opposite sides", g.pair(a, b), variable)}
}
