package certificate

import (
	"cmp"
	"slices"
)

// A spot is a node v and a kind k that is inner or on the fringe there.
type spot struct {
	index      int // in area.spots
	node, kind int
	walk       num // w′·d(v, k)
	soonest    num
	takers     []taker // nearest first; there are none on the fringe
	in, out    []*lane
}

func (s *spot) inner() bool { return len(s.takers) > 0 }

type taker struct {
	group    int // none for the wildcard
	distance num
}

type lane struct {
	arc        int
	tail, head *spot
}

// An area is where agents can be in a schedule that breaks the bound.
type area struct {
	*problem
	bound
	spots   []*spot
	spotsOn [][]*spot // for each node, by rising kind
	lanesOn [][]*lane // for each arc, by rising kind
	latest  []num     // D − rest(v), for the nodes that can reach t
}

// readDepths returns the depth of each kind that has a record.
func readDepths(r *records) map[int]int {
	depths := map[int]int{}
	for r.accept("depth") {
		k := r.kind()
		_, repeated := depths[k]
		r.require(!repeated, "the kind already has a depth")
		depths[k] = r.count(r.word())
	}
	return depths
}

func findArea(p *problem, b bound, depths map[int]int) *area {
	a := &area{problem: p, bound: b}
	a.spotsOn = make([][]*spot, len(p.nodeNames))
	a.lanesOn = make([][]*lane, len(p.arcs))
	a.latest = make([]num, len(p.nodeNames))
	if len(p.kinds) == 0 {
		return a
	}
	for v, distance := range p.toTarget {
		if distance != infinity && b.deadline != infinity {
			a.latest[v] = sub(b.deadline, mul(p.leastPace, distance))
		}
	}
	for k := range p.kinds {
		p.poll()
		a.findSpots(k, depths[k])
	}
	for i := range p.arcs {
		if a.open(p.arcs[i]) {
			a.findLanes(i)
		}
	}
	return a
}

// inTime reports whether time + rest(v) ≤ D. A node that cannot reach t never is, even if p* = 0 or D = ∞.
func (a *area) inTime(v int, time num) bool {
	return a.toTarget[v] != infinity && !less(a.latest[v], time)
}

func (a *area) useful(k *kind, v int, distance num) bool {
	return a.limit.admits(mul(k.emptyWeight, distance)) && a.inTime(v, mul(k.emptyPace, distance))
}

func (a *area) open(on arc) bool {
	if on.head == a.source || on.tail == a.target || a.earliest[on.tail] == infinity {
		return false
	}
	return a.inTime(on.head, add(a.earliest[on.tail], mul(a.leastPace, on.length)))
}

// findSpots is Dijkstra's algorithm for all groups of a kind at once. A group goes on only from where it is a taker.
func (a *area) findSpots(k, depth int) {
	type visit struct{ node, group int }
	var waiting queue[visit]
	for _, g := range a.kinds[k].groups {
		if start := a.groups[g].start; a.useful(&a.kinds[k], start, zero) {
			waiting.push(zero, visit{start, g})
		}
	}
	taken := map[visit]bool{}
	for len(waiting) > 0 {
		distance, at := waiting.pop()
		s := a.spotAt(at.node, k)
		if s == nil {
			s = a.addSpot(at.node, k, distance)
		}
		if len(s.takers) > depth || taken[at] || !a.useful(&a.kinds[k], at.node, distance) {
			continue
		}
		if len(s.takers) == depth {
			s.takers = append(s.takers, taker{none, distance})
		} else {
			s.takers = append(s.takers, taker{at.group, distance})
			taken[at] = true
		}
		for _, i := range a.out[at.node] {
			waiting.push(add(distance, a.arcs[i].length), visit{a.arcs[i].head, at.group})
		}
	}
}

func (a *area) addSpot(v, k int, distance num) *spot {
	s := &spot{index: len(a.spots), node: v, kind: k}
	s.walk = mul(a.kinds[k].emptyWeight, distance)
	s.soonest = greatest(a.earliest[v], mul(a.kinds[k].emptyPace, distance))
	a.spots = append(a.spots, s)
	a.spotsOn[v] = append(a.spotsOn[v], s)
	return s
}

func (a *area) findLanes(i int) {
	on := a.arcs[i]
	// One end may have thousands of kinds, and the other a few.
	fewer := a.spotsOn[on.tail]
	if len(a.spotsOn[on.head]) < len(fewer) {
		fewer = a.spotsOn[on.head]
	}
	for _, s := range fewer {
		tail, head := a.spotAt(on.tail, s.kind), a.spotAt(on.head, s.kind)
		if tail != nil && head != nil && (tail.inner() || head.inner()) {
			a.addLane(&lane{i, tail, head})
		}
	}
}

func (a *area) addLane(l *lane) {
	a.lanesOn[l.arc] = append(a.lanesOn[l.arc], l)
	l.tail.out = append(l.tail.out, l)
	l.head.in = append(l.head.in, l)
}

// spotAt returns nil if the kind is neither inner nor on the fringe on the node.
func (a *area) spotAt(v, k int) *spot {
	i, found := slices.BinarySearchFunc(a.spotsOn[v], k, func(s *spot, k int) int { return cmp.Compare(s.kind, k) })
	if !found {
		return nil
	}
	return a.spotsOn[v][i]
}

// laneAt returns nil if the kind has no lane on the arc.
func (a *area) laneAt(arc, k int) *lane {
	i, found := slices.BinarySearchFunc(a.lanesOn[arc], k, func(l *lane, k int) int { return cmp.Compare(l.tail.kind, k) })
	if !found {
		return nil
	}
	return a.lanesOn[arc][i]
}
