package planarize

import "slices"

// Think of each variable as a disc. Discs on one face can be joined through it by
// corridors, which cross no edge. The outline of a spanning forest of discs and
// corridors is the cycle of the paper's form, with every clause outside it.
//
// A corridor ends a pair of copies (see copies.go), and so costs two variables,
// unless it leaves at a corner where a pair ends anyway. Kruskal's algorithm
// therefore joins the variables to the faces by the cheapest corners first.

// findCycle returns the order in which the outline meets the edges. It has a cycle for each component of the graph.
func findCycle(d *drawing) rotation {
	faces := make(rotation, len(d.literal))
	for corner := range faces {
		faces[corner] = d.nextInFace(int32(corner))
	}
	isMouth := chooseCorridors(d, faces)
	outline := slices.Clone(d.atVariable)
	for face := range faces.cycles() {
		first := int32(none)
		for _, corner := range face {
			switch {
			case !isMouth[corner]:
			case first == none:
				first = corner
			default:
				outline.splice(first, corner)
			}
		}
	}
	return outline
}

// chooseCorridors tells of each corner whether it is joined to the middle of its face.
func chooseCorridors(d *drawing, faces rotation) (isMouth []bool) {
	// The nodes of the forest are the variables, from 1, and then the faces.
	nodes := d.variables + 1
	faceOf := make([]int32, len(faces))
	for face := range faces.cycles() {
		for _, corner := range face {
			faceOf[corner] = int32(nodes)
		}
		nodes++
	}
	forest := newPartition(nodes)
	isMouth = make([]bool, len(faces))
	hasMouth := make([]bool, nodes)
	joinWhere := func(wanted func(corner int32) bool) {
		for corner := range int32(len(faces)) {
			if wanted(corner) && forest.join(int32(d.variable(corner)), faceOf[corner]) {
				isMouth[corner] = true
				hasMouth[faceOf[corner]] = true
			}
		}
	}
	joinWhere(d.turnsPositive)
	// A corridor through a face that has no mouth yet must pay at both its ends.
	joinWhere(func(corner int32) bool { return hasMouth[faceOf[corner]] })
	joinWhere(func(int32) bool { return true })
	return isMouth
}
