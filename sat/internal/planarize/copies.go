package planarize

import "slices"

// The new variables are numbered along the cycle. They come in pairs (a, b), where
// a is the value of an old variable and b its negation. An old clause takes a for
// a positive literal and b for a negative one, so it is positive, and lies outside.
//
// The pairs of a variable close into a ring: (a ∨ b) outside, and (¬b ∨ ¬a′) inside
// its disc, where a′ is from the next pair. Then ¬a implies b, which implies ¬a′.
// Around the ring all a are therefore equal, and each b is ¬a.

// copies lays out the new variables.
type copies struct {
	drawing *drawing
	outline rotation
	// endsPair tells by corner that the next edge on the cycle takes a new pair.
	endsPair []bool
	// isPlain tells by variable that one copy is enough: it has one sign, and the cycle meets all its edges in a row.
	isPlain []bool
	// valueAt has by edge the a of its pair, or the one copy of a plain variable.
	valueAt []int
	form    Formula
}

// copyAlong returns the formula in the paper's form, and a copy of each variable.
//
// The rings come first, in the order of the old variables, since sat.Extend decides variables as the clauses mention them.
func copyAlong(d *drawing, outline rotation) (form Formula, renamed []int) {
	c := &copies{drawing: d, outline: outline}
	c.findPairs()
	c.findPlainVariables()
	c.number()
	// A ring has a clause for each of its variables, and there are no more old clauses than edges.
	c.form.Clauses = make([][]int, 0, c.form.Variables+len(d.literal)+d.emptyClauses)
	for _, edge := range d.anEdgeOfEach()[1:] {
		if edge == none {
			c.form.Variables++
			renamed = append(renamed, c.form.Variables)
			continue
		}
		renamed = append(renamed, c.valueAt[edge])
		if !c.isPlain[d.variable(edge)] {
			c.addRing(edge)
		}
	}
	for edges := range d.atClause.cycles() {
		clause := make([]int, len(edges))
		for i, edge := range edges {
			clause[i] = c.literal(edge)
		}
		c.form.Clauses = append(c.form.Clauses, clause)
	}
	for range d.emptyClauses {
		c.form.Clauses = append(c.form.Clauses, []int{})
	}
	return c.form, renamed
}

// turnsPositive reports whether a positive literal follows a negative one at the corner. The two cannot share a pair, whose a comes before its b.
func (d *drawing) turnsPositive(corner int32) bool {
	return d.literal[corner] < 0 && d.literal[d.atVariable[corner]] > 0
}

func (c *copies) findPairs() {
	c.endsPair = make([]bool, len(c.outline))
	for corner := range int32(len(c.outline)) {
		isCorridor := c.outline[corner] != c.drawing.atVariable[corner]
		c.endsPair[corner] = isCorridor || c.drawing.turnsPositive(corner)
	}
}

func (c *copies) findPlainVariables() {
	d := c.drawing
	c.isPlain = make([]bool, d.variables+1)
	for corners := range d.atVariable.cycles() {
		pairs, hasBothSigns := 0, false
		for _, corner := range corners {
			if c.endsPair[corner] {
				pairs++
			}
			hasBothSigns = hasBothSigns || d.turnsPositive(corner)
		}
		c.isPlain[d.variable(corners[0])] = pairs <= 1 && !hasBothSigns
	}
}

func (c *copies) number() {
	c.valueAt = make([]int, len(c.outline))
	for edges := range c.outline.cycles() {
		// The walk must not start in the middle of a pair.
		start := edges[0]
		if i := slices.IndexFunc(edges, func(edge int32) bool { return c.endsPair[edge] }); i >= 0 {
			start = c.outline[edges[i]]
		}
		value, startsPair := 0, true
		for edge := range c.outline.from(start) {
			if startsPair {
				value = c.form.Variables + 1
				c.form.Variables += 2
				if c.isPlain[c.drawing.variable(edge)] {
					c.form.Variables--
				}
			}
			c.valueAt[edge] = value
			startsPair = c.endsPair[edge]
		}
	}
}

func (c *copies) addRing(edge int32) {
	next := c.drawing.atVariable
	for corner := range next.from(edge) {
		if c.endsPair[corner] {
			a, nextA := c.valueAt[corner], c.valueAt[next[corner]]
			b := a + 1
			c.form.Clauses = append(c.form.Clauses, []int{a, b}, []int{-b, -nextA})
		}
	}
}

// literal returns what stands for the edge's literal in its clause.
func (c *copies) literal(edge int32) int {
	a := c.valueAt[edge]
	switch {
	case c.drawing.literal[edge] > 0:
		return a
	case c.isPlain[c.drawing.variable(edge)]:
		return -a
	default:
		return a + 1
	}
}
