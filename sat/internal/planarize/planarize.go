// Package planarize brings a formula into the paper's form, in two stages.
//
// The first makes its graph planar, if it is not. It keeps a large planar
// subgraph (subgraph.go), draws the other edges with few crossings (route.go),
// and puts a crossover at each crossing (crossover.go).
//
// The second turns a planar graph into the form, in linear size. It splits the
// wide clauses (drawing.go), finds a cycle that passes all variables and crosses
// no edge (cycle.go), and lays copies of the variables along it (copies.go).
package planarize

import (
	"errors"
	"fmt"

	"github.com/handover/handover/internal/limits"
	"github.com/handover/handover/internal/planar"
)

// Formula is a conjunction of clauses over the variables 1 to Variables. The variables of each clause are distinct, and sorted.
type Formula struct {
	Variables int
	Clauses   [][]int
}

// variablesOfCrossing is about the least that a crossing adds to the result.
const variablesOfCrossing = 30

// mostLiterals allows each literal one variable, which is about what a planar graph takes.
func mostLiterals() int { return limits.Variables.Max }

func mostCrossings() int { return limits.Variables.Max / variablesOfCrossing }

// errTooLarge says "may", since it rests on an estimate.
var errTooLarge = fmt.Errorf("the planar formula would be too large: it may be %w", limits.Variables.Exceeded())

// ToForm returns a 3CNF in the paper's form. The variable v of f has the value of its variable
// renamed[v−1], and an assignment of f can be completed to a model of it exactly if it satisfies f.
func ToForm(f Formula) (form Formula, renamed []int, err error) {
	g := graphOf(f)
	// By Euler's formula, a planar bipartite graph has at most twice as many edges as
	// nodes. A crossing adds four edges and three nodes, so it makes up for two more.
	fewestCrossings := (len(g.Edges) - 2*g.Nodes) / 2
	if len(g.Edges) > mostLiterals() || fewestCrossings > mostCrossings() {
		return Formula{}, nil, errTooLarge
	}
	uncrossed := f
	embedding := planar.Embed(g)
	if embedding == nil {
		if uncrossed, err = uncross(f, g); err != nil {
			return Formula{}, nil, err
		}
		if embedding = planar.Embed(graphOf(uncrossed)); embedding == nil {
			return Formula{}, nil, errors.New("internal error: the crossovers left a crossing")
		}
	}
	d := newDrawing(uncrossed, embedding.Around)
	d.splitWideClauses()
	form, renamed = copyAlong(d, findCycle(d))
	return form, renamed[:f.Variables], nil
}

// uncross returns a formula with a planar graph, whose first variables are those of f.
func uncross(f Formula, g planar.Graph) (Formula, error) {
	around, leftOut := planarSubgraph(g, f.Variables)
	d := newDrawing(f, around)
	if err := route(d, g, leftOut); err != nil {
		return Formula{}, err
	}
	return withCrossovers(f, d, len(g.Edges)), nil
}

// graphOf has the variables as its first nodes, and then the clauses. It has an
// edge from the variable to the clause for each literal, in the order of the formula.
func graphOf(f Formula) planar.Graph {
	g := planar.Graph{Nodes: f.Variables + len(f.Clauses), Edges: make([]planar.Edge, 0, f.countLiterals())}
	for i, clause := range f.Clauses {
		for _, literal := range clause {
			g.Edges = append(g.Edges, planar.Edge{int32(variableOf(literal) - 1), int32(f.Variables + i)})
		}
	}
	return g
}

func (f *Formula) countLiterals() int {
	count := 0
	for _, clause := range f.Clauses {
		count += len(clause)
	}
	return count
}

func variableOf(literal int) int { return max(literal, -literal) }
