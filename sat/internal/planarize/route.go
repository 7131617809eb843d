package planarize

import (
	"iter"

	"github.com/handover/handover/internal/planar"
)

// An edge outside the planar subgraph is drawn along a shortest path through the
// faces. A variable need not be a point, so the path may pass through one at the
// price of a single crossing, however many edges it has. That cuts it into two
// wires, which are copies of it. The path itself becomes wires too, and a later
// path to the same variable may end at any of them.
//
// In the drawing, a wire is a cycle of atVariable. A crossing takes the place of a
// clause, with four edges that are numbered clockwise, after those of the formula.

const edgesOfCrossing = 4

// A router searches breadth first, from the faces at a clause.
type router struct {
	drawing *drawing
	// search counts the searches, so that their marks need no clearing.
	search int32
	marks  []mark // by corner
	queue  []int32
}

type mark struct {
	// reached and passed are the last searches that reached the corner's face, and that passed through its wire.
	reached, passed int32
	// The search came into the face at the corner entry, from the corner source of the same wire. A face at the clause has no source.
	entry, source int32
}

// route adds the edges to the drawing. It gives up as soon as the crossings so far, with
// as many for each edge to come, pass the limit. Later edges tend to need more, not fewer.
func route(d *drawing, g planar.Graph, edges []int32) error {
	isLeftOut := make([]bool, len(g.Edges))
	for _, edge := range edges {
		isLeftOut[edge] = true
	}
	drawnEdgeOf := make([]int32, g.Nodes) // by clause
	for edge, ends := range g.Edges {
		if !isLeftOut[edge] {
			drawnEdgeOf[ends[1]] = int32(edge)
		}
	}
	r := &router{drawing: d}
	for i, edge := range edges {
		clause := g.Edges[edge][1]
		r.connect(edge, drawnEdgeOf[clause])
		crossings := (len(d.literal) - len(g.Edges)) / edgesOfCrossing
		expected := int64(crossings) * int64(len(edges)) / int64(i+1)
		if expected > int64(mostCrossings()) {
			return errTooLarge
		}
	}
	return nil
}

// connect draws an edge to the clause that has the edge drawn.
func (r *router) connect(edge, drawn int32) {
	d := r.drawing
	if d.atClause[drawn] != drawn {
		tip, entry := r.draw(r.find(d.variable(edge), d.atClause.from(drawn)))
		d.atVariable.splice(tip, edge)
		// The face touches the clause just before the edge by which the search entered it.
		d.atClause.splice(d.atClause.before(entry), edge)
		return
	}
	// A clause that hangs by one edge can move to whichever corner of that wire is best.
	corner := d.atVariable.before(drawn)
	d.atVariable.splice(corner, drawn)
	tip, entry := r.draw(r.find(d.variable(edge), d.atVariable.from(corner)))
	d.atVariable.splice(tip, edge)
	d.atVariable.splice(entry, drawn)
	d.atClause.splice(drawn, edge)
}

// find returns the corner of the variable's wires that is nearest to the faces of the given corners.
// There is one, since the subgraph has the components of the whole graph.
func (r *router) find(variable int, starts iter.Seq[int32]) (corner int32) {
	d := r.drawing
	r.search++
	r.queue = r.queue[:0]
	r.marks = append(r.marks, make([]mark, len(d.literal)-len(r.marks))...)
	for entry := range starts {
		if goal := r.enterFace(entry, none, variable); goal != none {
			return goal
		}
	}
	for next := 0; ; next++ {
		source := r.queue[next]
		if r.marks[source].passed == r.search {
			continue
		}
		for entry := range d.atVariable.from(source) {
			r.marks[entry].passed = r.search
			if goal := r.enterFace(entry, source, variable); goal != none {
				return goal
			}
		}
	}
}

// enterFace queues the corners of a face that is new. It returns one of the variable, or none.
func (r *router) enterFace(entry, source int32, variable int) (goal int32) {
	for corner := entry; r.marks[corner].reached != r.search; corner = r.drawing.nextInFace(corner) {
		m := &r.marks[corner]
		m.reached = r.search
		m.entry, m.source = entry, source
		if r.drawing.variable(corner) == variable {
			return corner
		}
		r.queue = append(r.queue, corner)
	}
	return none
}

// draw lays wires from the corner that the search found back to the face where
// it began. It returns the last wire's corner in that face, and the corner at which the search began.
func (r *router) draw(goal int32) (tip, entry int32) {
	tip, m := goal, r.marks[goal]
	for m.source != none {
		tip = r.drawing.cross(tip, m.entry, m.source)
		m = r.marks[m.source]
	}
	return tip, m.entry
}

// cross leads a wire from its corner tip through another, which it enters at the corner
// near and leaves at the corner far. It returns the corner of the new wire on the far side.
func (d *drawing) cross(tip, near, far int32) (newTip int32) {
	in := d.addEdge(d.variable(tip))
	left := d.addEdge(d.variable(near))
	out := d.addEdge(d.variable(tip))
	right := d.addEdge(d.variable(near))
	d.atClause.splice(in, left)
	d.atClause.splice(left, out)
	d.atClause.splice(out, right)

	d.atVariable.splice(tip, in)
	d.atVariable.splice(near, far)
	d.atVariable.splice(far, left)
	d.atVariable.splice(near, right)
	return out
}
