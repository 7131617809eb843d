// Package formulas makes seeded formulas whose graph is planar, but which are
// seldom in the paper's form. Tests and benchmarks use them.
package formulas

import (
	"math/rand/v2"
	"slices"

	"github.com/handover/handover/sat"
)

// Shuffle returns the same problem with the variables renumbered, some of them negated, and the clauses reordered.
func Shuffle(r *rand.Rand, f *sat.Formula) *sat.Formula {
	renamed := r.Perm(f.Variables)
	for i := range renamed {
		renamed[i] = withRandomSign(r, renamed[i]+1)
	}
	shuffled := &sat.Formula{Variables: f.Variables}
	for _, i := range r.Perm(len(f.Clauses)) {
		clause := slices.Clone(f.Clauses[i])
		for j, literal := range clause {
			if literal > 0 {
				clause[j] = renamed[literal-1]
			} else {
				clause[j] = -renamed[-literal-1]
			}
		}
		shuffled.Clauses = append(shuffled.Clauses, clause)
	}
	return shuffled
}

// Triangulation returns a clause with random signs in each face of a random
// triangulation. The variables are its nodes, of which there must be at least three.
func Triangulation(r *rand.Rand, variables int) *sat.Formula {
	// The face to the left of the edge from u to v has the third node apex[{u, v}].
	apex := map[[2]int]int{}
	setFace := func(u, v, w int) {
		apex[[2]int{u, v}] = w
		apex[[2]int{v, w}] = u
		apex[[2]int{w, u}] = v
	}
	setFace(1, 2, 3)
	setFace(3, 2, 1)
	edges := [][2]int{{1, 2}, {2, 3}, {3, 1}}
	for node := 4; node <= variables; node++ {
		edge := edges[r.IntN(len(edges))]
		u, v, w := edge[0], edge[1], apex[edge]
		setFace(u, v, node)
		setFace(v, w, node)
		setFace(w, u, node)
		edges = append(edges, [2]int{u, node}, [2]int{v, node}, [2]int{w, node})
	}
	// Dividing faces gives only stacked triangulations. Flips lead to all the others.
	for _, i := range r.Perm(len(edges)) {
		u, v := edges[i][0], edges[i][1]
		left, right := apex[[2]int{u, v}], apex[[2]int{v, u}]
		if _, joined := apex[[2]int{left, right}]; joined || left == right {
			continue
		}
		delete(apex, [2]int{u, v})
		delete(apex, [2]int{v, u})
		setFace(left, u, right)
		setFace(right, v, left)
		edges[i] = [2]int{left, right}
	}
	f := &sat.Formula{Variables: variables}
	for _, edge := range edges {
		u, v := min(edge[0], edge[1]), max(edge[0], edge[1])
		// Each face is taken once, at the edge between its two lowest nodes.
		for _, w := range []int{apex[[2]int{u, v}], apex[[2]int{v, u}]} {
			if w > v {
				f.Clauses = append(f.Clauses, sat.Clause{withRandomSign(r, u), withRandomSign(r, v), withRandomSign(r, w)})
			}
		}
	}
	return Shuffle(r, f)
}

// WithRandomClauses returns the formula with more clauses of three random literals, at random places.
func WithRandomClauses(r *rand.Rand, f *sat.Formula, count int) *sat.Formula {
	clauses := slices.Clone(f.Clauses)
	for range count {
		clause := make(sat.Clause, 3)
		for i := range clause {
			clause[i] = withRandomSign(r, 1+r.IntN(f.Variables))
		}
		clauses = append(clauses, clause)
	}
	return Shuffle(r, &sat.Formula{Variables: f.Variables, Clauses: clauses})
}

func withRandomSign(r *rand.Rand, v int) int {
	if r.IntN(2) == 0 {
		return -v
	}
	return v
}
