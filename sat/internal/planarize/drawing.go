package planarize

import (
	"iter"
	"slices"
)

// A drawing is a rotation system: it knows of each edge which one comes next,
// clockwise, at its variable and at its clause. That fixes the faces.
//
// A corner is the angle at a variable between an edge and the next. It goes by
// the number of the first of the two, and lies in one face.
type drawing struct {
	variables    int
	emptyClauses int
	literal      []int // by edge
	atVariable   rotation
	atClause     rotation
}

// none stands for no edge.
const none = -1

// newDrawing takes the darts around each node of graphOf(f). An edge that they leave out is attached to nothing.
func newDrawing(f Formula, around [][]int32) *drawing {
	edges := f.countLiterals()
	d := &drawing{
		variables:  f.Variables,
		literal:    make([]int, 0, edges),
		atVariable: make(rotation, 0, edges),
		atClause:   make(rotation, 0, edges),
	}
	for _, clause := range f.Clauses {
		if len(clause) == 0 {
			d.emptyClauses++
		}
		for _, literal := range clause {
			d.addEdge(literal)
		}
	}
	for node, darts := range around {
		next := d.atClause
		if node < f.Variables {
			next = d.atVariable
		}
		for i, dart := range darts {
			next[dart/2] = darts[(i+1)%len(darts)] / 2
		}
	}
	return d
}

// addEdge returns a new edge that is alone at both its ends.
func (d *drawing) addEdge(literal int) int32 {
	edge := int32(len(d.literal))
	d.literal = append(d.literal, literal)
	d.atVariable = append(d.atVariable, edge)
	d.atClause = append(d.atClause, edge)
	return edge
}

func (d *drawing) variable(edge int32) int { return variableOf(d.literal[edge]) }

// nextInFace returns the corner that follows on the boundary of the same face.
func (d *drawing) nextInFace(corner int32) int32 { return d.atClause[d.atVariable[corner]] }

// anEdgeOfEach has at index v an edge of the variable v, or none.
func (d *drawing) anEdgeOfEach() []int32 {
	edges := slices.Repeat([]int32{none}, d.variables+1)
	for edge := range int32(len(d.literal)) {
		edges[d.variable(edge)] = edge
	}
	return edges
}

// splitWideClauses turns (a ∨ b ∨ c ∨ d) into (a ∨ b ∨ link) and (¬link ∨ c ∨ d), until no clause
// has more than three literals. It splits off neighbours in the drawing, so the link crosses nothing.
func (d *drawing) splitWideClauses() {
	const widest = 3
	for clause := range d.atClause.cycles() {
		last := clause[len(clause)-1]
		for width, second := len(clause), 1; width > widest; width, second = width-1, second+1 {
			d.variables++
			link, negated := d.addEdge(d.variables), d.addEdge(-d.variables)
			d.atVariable.splice(link, negated)
			d.atClause.splice(last, clause[second])
			d.atClause.splice(clause[second], link)
			d.atClause.splice(last, negated)
		}
	}
}

// A rotation has the successor of each edge. It is a permutation, with a cycle for each node.
type rotation []int32

// splice swaps the successors of two edges. That joins their cycles, or cuts their
// common cycle into one that ends in a and one that ends in b. A lone b comes to follow a.
func (r rotation) splice(a, b int32) { r[a], r[b] = r[b], r[a] }

// before returns the edge whose successor is the given one.
func (r rotation) before(edge int32) int32 {
	previous := edge
	for r[previous] != edge {
		previous = r[previous]
	}
	return previous
}

// from goes once around the cycle of an edge.
func (r rotation) from(first int32) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for edge := first; yield(edge) && r[edge] != first; {
			edge = r[edge]
		}
	}
}

// cycles lists each cycle in a slice that the next one overwrites. The caller may change the cycle that it was given.
func (r rotation) cycles() iter.Seq[[]int32] {
	next := slices.Clone(r)
	return func(yield func([]int32) bool) {
		seen := make([]bool, len(next))
		var cycle []int32
		for first := range int32(len(next)) {
			if seen[first] {
				continue
			}
			cycle = cycle[:0]
			for edge := first; !seen[edge]; edge = next[edge] {
				seen[edge] = true
				cycle = append(cycle, edge)
			}
			if !yield(cycle) {
				return
			}
		}
	}
}
