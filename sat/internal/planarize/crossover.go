package planarize

import "slices"

// withCrossovers returns the formula that the drawing shows: each wire is a variable,
// and each crossing is a crossover. The edges of the crossings start at firstCrossing.
//
// The order of the variables is that in which sat.Extend decides them: each wire
// after the one that feeds it, and the insides of the crossovers after all wires.
func withCrossovers(f Formula, d *drawing, firstCrossing int) Formula {
	wireOf, wires := numberWires(d, int32(firstCrossing))
	uncrossed := Formula{Variables: wires}
	edge := 0
	for _, clause := range f.Clauses {
		rewired := make([]int, len(clause))
		for i, literal := range clause {
			rewired[i] = wireOf[edge]
			if literal < 0 {
				rewired[i] = -wireOf[edge]
			}
			edge++
		}
		uncrossed.Clauses = append(uncrossed.Clauses, rewired)
	}
	for around := range slices.Chunk(wireOf[firstCrossing:], edgesOfCrossing) {
		a1, a2 := min(around[0], around[2]), max(around[0], around[2])
		b1, b2 := min(around[1], around[3]), max(around[1], around[3])
		uncrossed.addCrossover(a1, a2, b1, b2)
	}
	return uncrossed
}

// numberWires returns the wire of each edge. One wire of each variable keeps its number,
// and the others follow breadth first, straight through the crossings.
func numberWires(d *drawing, firstCrossing int32) (wireOf []int, wires int) {
	wireOf = make([]int, len(d.literal))
	anEdge := d.anEdgeOfEach() // by wire
	for wire := 1; wire < len(anEdge); wire++ {
		if anEdge[wire] == none {
			continue
		}
		for edge := range d.atVariable.from(anEdge[wire]) {
			wireOf[edge] = wire
			if edge < firstCrossing {
				continue
			}
			if opposite := d.atClause[d.atClause[edge]]; wireOf[opposite] == 0 {
				anEdge = append(anEdge, opposite)
			}
		}
	}
	return wireOf, len(anEdge) - 1
}

// addCrossover adds Lichtenstein's planar clauses for a2 = a1 and b2 = b1. Each of
// the four quadrants has a variable that tells whether its two literals hold. One does, and its
// neighbours do not, so the wires have the values that it names.
//
// If a1 is true and a2 false, unit propagation refutes every quadrant, whatever is
// known of the other wire. So sat.Extend finds a2 by trying false, and b2 likewise.
func (f *Formula) addCrossover(a1, a2, b1, b2 int) {
	var quadrants []int
	for _, sides := range [][2]int{{a2, b2}, {a2, -b1}, {-a1, -b1}, {-a1, b2}} {
		f.Variables++
		quadrant, a, b := f.Variables, sides[0], sides[1]
		f.Clauses = append(f.Clauses, []int{-quadrant, a}, []int{-quadrant, b}, []int{quadrant, -a, -b})
		quadrants = append(quadrants, quadrant)
	}
	for i, quadrant := range quadrants {
		neighbour := quadrants[(i+1)%len(quadrants)]
		f.Clauses = append(f.Clauses, []int{-quadrant, -neighbour})
	}
	f.Clauses = append(f.Clauses, quadrants)
}
