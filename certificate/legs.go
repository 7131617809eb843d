package certificate

// A point is a node, or lies at an offset strictly inside an arc.
type point struct {
	node, arc int // one of them is none
	offset    num
}

func nodePoint(node int) point { return point{node: node, arc: none} }

// replayLegs reads the legs, and returns their time and energy.
func replayLegs(p *problem, r *records) (time, energy num) {
	time, energy = zero, zero
	paths := &paths{p, p.distances(p.source, p.out, func(a arc) int { return a.head })}
	served := map[string]bool{}
	at := nodePoint(p.source)
	lastLine := r.line
	for r.accept("leg") {
		id, g := r.agent()
		r.require(!served[id], "the agent serves twice")
		served[id] = true
		to := readPoint(p, r)
		walk := paths.distance(nodePoint(p.groups[g].start), at)
		r.require(walk != infinity, "the agent cannot reach the package")
		carry := paths.distance(at, to)
		r.require(carry != infinity, "the package cannot get there")

		k := p.kinds[p.groups[g].kind]
		pickUp := greatest(time, mul(k.emptyPace, walk))
		time = add(pickUp, mul(k.pace, carry))
		energy = add(energy, add(mul(k.emptyWeight, walk), mul(k.weight, carry)))
		at = to
		lastLine = r.line
	}
	if at.node != p.target {
		refuse(lastLine, "the legs do not end on the target")
	}
	return time, energy
}

func readPoint(p *problem, r *records) point {
	node := r.node()
	if !r.more() {
		return nodePoint(node)
	}
	r.require(p.anywhere, "with handovers at nodes, a leg must end on a node")
	a := r.arcFrom(node)
	offset := r.number()
	r.require(less(zero, offset) && less(offset, p.arcs[a].length), "the offset is not strictly inside the arc")
	return point{node: none, arc: a, offset: offset}
}

// paths finds distances between points.
type paths struct {
	*problem
	fromSource []num
}

// A door is a node by which a point is entered or left, with the distance between the two.
type door struct {
	node     int
	distance num
}

func (p *paths) doors(at point) (entries, exits []door) {
	if at.arc == none {
		return []door{{at.node, zero}}, []door{{at.node, zero}}
	}
	a := p.arcs[at.arc]
	entries = []door{{a.tail, at.offset}}
	exits = []door{{a.head, sub(a.length, at.offset)}}
	if a.back != none {
		fromHead := p.backFrom(a, at.offset)
		entries = append(entries, door{a.head, fromHead})
		exits = append(exits, door{a.tail, sub(p.arcs[a.back].length, fromHead)})
	}
	return entries, exits
}

// inside is the length of the way between two points that passes no node, or ∞.
func (p *paths) inside(from, to point) num {
	if from.arc == none || to.arc == none {
		return infinity
	}
	a := p.arcs[from.arc]
	x := to.offset
	if to.arc == a.back {
		x = p.backFrom(p.arcs[to.arc], to.offset)
	} else if to.arc != from.arc {
		return infinity
	}
	switch {
	case !less(x, from.offset):
		return sub(x, from.offset)
	case a.back != none:
		return sub(p.backFrom(a, x), p.backFrom(a, from.offset))
	}
	return infinity
}

// distance is the length of a shortest way, or ∞. It is A*, with the source as a landmark:
// by the triangle inequality, a node is at least as far from the goal as it is nearer to the source.
func (p *paths) distance(from, to point) num {
	entries, _ := p.doors(to)
	var landmark num
	for _, entry := range entries {
		if d := p.fromSource[entry.node]; d != infinity {
			landmark = least(landmark, add(d, entry.distance))
		}
	}
	var waiting queue[door]
	reached := map[int]num{} // most legs are short, and reach few nodes
	offer := func(v int, distance num) {
		if !less(distance, reached[v]) {
			return
		}
		reached[v] = distance
		estimate := distance
		if landmark != infinity && less(p.fromSource[v], landmark) {
			estimate = add(distance, sub(landmark, p.fromSource[v]))
		}
		waiting.push(estimate, door{v, distance})
	}
	_, exits := p.doors(from)
	for _, exit := range exits {
		offer(exit.node, exit.distance)
	}
	best := p.inside(from, to)
	for len(waiting) > 0 && less(waiting[0].key, best) {
		_, at := waiting.pop()
		if less(reached[at.node], at.distance) {
			continue
		}
		for _, entry := range entries {
			if entry.node == at.node {
				best = least(best, add(at.distance, entry.distance))
			}
		}
		for _, a := range p.out[at.node] {
			offer(p.arcs[a].head, add(at.distance, p.arcs[a].length))
		}
	}
	return best
}
