package delivery

import "github.com/handover/handover/rational"

// line is a path graph laid on the number line. Without it, checking a schedule
// with many long walks would cost more than the path algorithm that made it.
type line struct {
	nodes     []int32
	positions []rational.Rat
	rank      []int32 // by node: one more than its index above, or 0 if it is not on the line
}

// straighten returns nil unless the component of start is a simple path.
func (r *ruler) straighten(start, nodeCount int) *line {
	end, ok := r.follow(start, func(int, int32) {})
	if !ok {
		return nil
	}
	l := &line{
		nodes:     append(make([]int32, 0, nodeCount), int32(end)),
		positions: make([]rational.Rat, 1, nodeCount),
		rank:      make([]int32, nodeCount),
	}
	l.rank[end] = 1
	if _, ok := r.follow(end, func(node int, by int32) {
		l.positions = append(l.positions, l.positions[len(l.nodes)-1].Add(r.edges[by].Length))
		l.nodes = append(l.nodes, int32(node))
		l.rank[node] = int32(len(l.nodes))
	}); !ok {
		return nil
	}
	return l
}

// follow walks away from start to a dead end. It fails at a fork or on coming back.
func (r *ruler) follow(start int, step func(node int, by int32)) (end int, ok bool) {
	for node, by := start, int32(-1); ; {
		edges := r.edgesAt(node)
		if len(edges) > 2 {
			return 0, false
		}
		if len(edges) > 0 && edges[0] == by {
			edges = edges[1:]
		}
		if len(edges) == 0 {
			return node, true
		}
		by = edges[0]
		node = r.across(by, node)
		if node == start {
			return 0, false
		}
		step(node, by)
	}
}

// locate returns a point's position, and the indices of the nodes at or around it.
func (l *line) locate(p Point) (position rational.Rat, below, above int32) {
	from, to := l.rank[p.From]-1, l.rank[p.To]-1
	if to < from {
		return l.positions[from].Sub(p.Offset), to, from
	}
	return l.positions[from].Add(p.Offset), from, to
}

func (l *line) measure(a, b Point, route *[]int) (rational.Rat, bool) {
	if l.rank[a.From] == 0 || l.rank[b.From] == 0 {
		return rational.Rat{}, false
	}
	start, startBelow, startAbove := l.locate(a)
	end, endBelow, endAbove := l.locate(b)
	if route != nil && start.Less(end) {
		for i := startAbove; i <= endBelow; i++ {
			*route = append(*route, int(l.nodes[i]))
		}
	} else if route != nil {
		for i := startBelow; i >= endAbove; i-- {
			*route = append(*route, int(l.nodes[i]))
		}
	}
	return end.Sub(start).Abs(), true
}
