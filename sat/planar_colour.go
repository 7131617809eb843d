package sat

import (
	"cmp"
	"slices"
)

// constraints is a graph on the variables and then the clauses, whose edges ask for the same side or for opposite sides.
type constraints struct {
	formula *Formula
	shapes  []Clause
	edges   [][]constraint
	inside  []bool
	// The search tree of the colouring.
	parent, depth []int32
}

type constraint struct {
	other    int32
	opposite bool
}

func newConstraints(f *Formula, shapes []Clause) *constraints {
	g := &constraints{formula: f, shapes: shapes, edges: make([][]constraint, f.Variables+len(shapes))}
	separate := func(a, b int) {
		if a != b {
			g.require(f.Variables+a, f.Variables+b, true)
		}
	}
	triangles := map[[3]int]int{}
	for i, shape := range shapes {
		for _, literal := range shape {
			g.require(variableOf(literal)-1, f.Variables+i, literal < 0)
		}
		if len(shape) == 3 {
			corners := [3]int{firstOf(shape), variableOf(shape[1]), lastOf(shape)}
			if twin, seen := triangles[corners]; seen {
				separate(twin, i)
			}
			triangles[corners] = i
		}
	}
	spanCrossings(chordsOf(shapes), separate)
	return g
}

func (g *constraints) require(a, b int, opposite bool) {
	g.edges[a] = append(g.edges[a], constraint{int32(b), opposite})
	g.edges[b] = append(g.edges[b], constraint{int32(a), opposite})
}

// chord joins two variables of a clause.
type chord struct{ left, right, clause int }

// chordsOf returns each clause's sides and, if it is wide, the diagonals that
// skip one corner. Then two clauses overlap exactly if chords of theirs cross, or they are the same triangle.
func chordsOf(shapes []Clause) (chords []chord) {
	for clause, shape := range shapes {
		for step := 1; step <= 2 && step < len(shape) && (step == 1 || len(shape) > 3); step++ {
			for i, literal := range shape {
				if a, b := variableOf(literal), variableOf(shape[(i+step)%len(shape)]); len(shape) > 2 || i == 0 {
					chords = append(chords, chord{min(a, b), max(a, b), clause})
				}
			}
		}
	}
	return chords
}

// spanCrossings reports the clauses of enough crossing chords to connect all that crossings connect.
func spanCrossings(chords []chord, crossing func(a, b int)) {
	slices.SortFunc(chords, func(a, b chord) int { return cmp.Or(a.left-b.left, b.right-a.right, a.clause-b.clause) })
	closing := make([]int, len(chords))
	for i := range closing {
		closing[i] = i
	}
	slices.SortFunc(closing, func(i, j int) int { return cmp.Or(chords[i].right-chords[j].right, j-i) })
	// A bundle is connected chords, known by the first of them to open and the last to close.
	type bundle struct{ first, last int }
	var open []bundle
	opened := 0
	for _, closed := range closing {
		for ; opened < len(chords) && chords[opened].left < chords[closed].right; opened++ {
			open = append(open, bundle{opened, opened})
		}
		// A bundle that opened later and is still open crosses the closing chord.
		own := len(open) - 1
		for open[own].first > closed {
			own--
		}
		for _, later := range open[own+1:] {
			crossing(chords[closed].clause, chords[later.last].clause)
			if chords[later.last].right > chords[open[own].last].right {
				open[own].last = later.last
			}
		}
		open = open[:own+1]
		if open[len(open)-1].last == closed {
			open = open[:len(open)-1]
		}
	}
}

// colour picks the sides breadth first, which keeps a witness short.
func (g *constraints) colour() *Witness {
	count := len(g.edges)
	g.inside, g.parent, g.depth = make([]bool, count), make([]int32, count), make([]int32, count)
	for root := range int32(count) {
		if g.depth[root] > 0 {
			continue
		}
		g.inside[root], g.depth[root] = true, 1
		for queue := []int32{root}; len(queue) > 0; queue = queue[1:] {
			at := queue[0]
			for _, c := range g.edges[at] {
				if side := g.inside[at] != c.opposite; g.depth[c.other] == 0 {
					g.inside[c.other], g.parent[c.other], g.depth[c.other] = side, at, g.depth[at]+1
					queue = append(queue, c.other)
				} else if g.inside[c.other] != side {
					return g.witness(int(at), int(c.other))
				}
			}
		}
	}
	return nil
}
