package certificate

import (
	"cmp"
	"runtime"
	"slices"
	"sync"
)

// A move is one piece that a move gives.
type move struct {
	name  string
	state state
	piece piece
	taker *taker // of a pick-up or a meeting
}

// A mover checks the moves to one label at a time. Each core has its own.
type mover struct {
	*area
	potentials []*potential
	labels     []*label
	to         *label           // M
	lastCut    int              // the potential that last cut a whole piece
	envelopes  map[int]envelope // of the arcs that it has needed so far
}

// checkMoves refuses the first label with a move that is neither cut nor covered.
func checkMoves(a *area, potentials []*potential, labels []*label) {
	refusals := make([]*refusal, len(labels))
	cores := runtime.GOMAXPROCS(0)
	var workers sync.WaitGroup
	for core := range cores {
		workers.Go(func() {
			m := &mover{area: a, potentials: potentials, labels: labels, envelopes: map[int]envelope{}}
			for i := core; i < len(labels); i += cores {
				if refusals[i] = catch(func() { m.checkLabel(i) }); refusals[i] != nil {
					return
				}
			}
		})
	}
	workers.Wait()
	if first := cmp.Or(refusals...); first != nil {
		panic(first)
	}
}

func (m *mover) checkLabel(i int) {
	m.poll()
	m.to = m.labels[i]
	switch s := m.to.state; {
	case i == goal:
		m.deliver()
	case s == notLive:
	case s.held != nil:
		m.carry(s.held)
		if !m.anywhere || s.held.node == m.source {
			m.pickUp(s.held)
		}
	case s.lane != nil:
		m.check(move{name: "enter", state: heldState(s.lane.tail), piece: m.to.piece.shift(zero, zero, zero)})
		m.meetAll(s.lane)
	case !m.anywhere && s.lies != m.source:
		for _, at := range m.spotsOn[s.lies] {
			m.check(move{name: "set down", state: heldState(at), piece: m.to.piece})
		}
	}
}

func (m *mover) deliver() {
	latest := vertex{zero, m.deadline, mul(m.slope, sub(m.deadline, m.earliest[m.target]))}
	given := piece{vertex{zero, m.earliest[m.target], zero}, latest}
	if m.slope.Sign() == 0 {
		given.first = latest
	}
	for _, at := range m.spotsOn[m.target] {
		m.check(move{name: "deliver", state: heldState(at), piece: given})
	}
}

func (m *mover) carry(at *spot) {
	k := &m.kinds[at.kind]
	for _, l := range at.in {
		length := m.arcs[l.arc].length
		from, x := heldState(l.tail), zero
		if m.anywhere {
			from, x = laneState(l), length
		}
		given := m.to.piece.shift(x, sub(zero, mul(k.pace, length)), mul(k.weight, length))
		m.check(move{name: "carry", state: from, piece: given})
	}
}

func (m *mover) pickUp(at *spot) {
	k := &m.kinds[at.kind]
	for i, t := range at.takers {
		arrival := mul(k.emptyPace, t.distance)
		given := m.to.piece.shift(zero, zero, mul(k.emptyWeight, t.distance))
		if m.usedUp(t) || less(given.second.y, arrival) {
			continue
		}
		if less(given.first.y, arrival) {
			given.first = given.at(root(sub(given.first.y, arrival), sub(given.second.y, arrival)))
		}
		if at.node == m.source {
			given.first.y = zero
			given.second = given.first
		}
		m.check(move{"pick up", liesState(at.node), given, &at.takers[i]})
	}
}

func (m *mover) usedUp(t taker) bool {
	return t.group != none && m.to.draws.count(t.group) >= m.groups[t.group].capacity
}

// isDetour reports whether one of the takers on the other end is as good, after the way from there.
// The wildcard stands for many groups, so only the other wildcard can replace it.
func isDetour(t taker, others []taker, way num) bool {
	return way.Sign() > 0 && slices.ContainsFunc(others, func(other taker) bool {
		return (other.group == none || other.group == t.group) && !less(t.distance, add(other.distance, way))
	})
}

func (m *mover) meetAll(l *lane) {
	a := m.arcs[l.arc]
	if a.length.Sign() == 0 || len(m.lanesOn[l.arc]) == 1 {
		return
	}
	for i, t := range l.tail.takers {
		if m.usedUp(t) || a.back != none && isDetour(t, l.head.takers, m.arcs[a.back].length) {
			continue
		}
		m.meet(l, &l.tail.takers[i], func(z num) num { return add(t.distance, z) })
	}
	for i, t := range l.head.takers {
		if a.back == none || m.usedUp(t) || isDetour(t, l.tail.takers, a.length) {
			continue
		}
		m.meet(l, &l.head.takers[i], func(z num) num { return add(t.distance, m.backFrom(a, z)) })
	}
}

// meet checks the meetings of one taker, whose walk to the offset z is W(z), with each other kind.
func (m *mover) meet(l *lane, t *taker, walk func(z num) num) {
	corners := m.corners(&m.kinds[l.tail.kind], walk)
	vertices := make([]vertex, len(corners))
	for _, giver := range m.lanesOn[l.arc] {
		if giver == l {
			continue
		}
		j := &m.kinds[giver.tail.kind]
		for i, v := range corners {
			vertices[i] = vertex{v.x, sub(v.y, mul(j.pace, v.x)), add(v.c, mul(j.weight, v.x))}
		}
		kept := chain(vertices)
		if len(kept) == 1 {
			m.check(move{"meet", laneState(giver), piece{kept[0], kept[0]}, t})
		}
		for i := 1; i < len(kept); i++ {
			m.check(move{"meet", laneState(giver), piece{kept[i-1], kept[i]}, t})
		}
	}
}

// corners returns the corners of the polygon of choices, each as (z, y + p·z, c − w·z + w′·W(z)).
// That is its vertex before the giver carries it back, which is the same for all givers.
func (m *mover) corners(k *kind, walk func(z num) num) []vertex {
	type choice struct {
		vertex vertex
		spare  num // how much sooner the taker is there than it has to be
	}
	choose := func(v vertex, z num) choice {
		walked := walk(z)
		time := add(v.y, mul(k.pace, z))
		cost := add(sub(v.c, mul(k.weight, z)), mul(k.emptyWeight, walked))
		return choice{vertex{z, time, cost}, sub(time, mul(k.emptyPace, walked))}
	}
	first, second := m.to.piece.first, m.to.piece.second
	around := []choice{choose(first, zero), choose(first, first.x), choose(second, second.x), choose(second, zero)}
	var corners []vertex
	for i, here := range around {
		if here.spare.Sign() >= 0 {
			corners = append(corners, here.vertex)
		}
		if next := around[(i+1)%len(around)]; here.spare.Sign()*next.spare.Sign() < 0 {
			corners = append(corners, here.vertex.towards(next.vertex, root(here.spare, next.spare)))
		}
	}
	return corners
}

// chain returns the vertices that are kept. It overwrites its argument.
func chain(vertices []vertex) []vertex {
	slices.SortFunc(vertices, func(a, b vertex) int {
		return cmp.Or(compare(a.c, b.c), compare(b.y, a.y), compare(b.x, a.x))
	})
	kept := vertices[:0]
	for _, v := range vertices {
		if len(kept) > 0 && !less(last(kept).y, v.y) {
			continue
		}
		for len(kept) >= 2 && !slopeRises(kept[len(kept)-2], last(kept), v) {
			kept = kept[:len(kept)-1]
		}
		kept = append(kept, v)
	}
	return kept
}

// slopeRises reports whether Δc/Δy from a to b is below that from b to c. Both Δy are above 0.
func slopeRises(a, b, c vertex) bool {
	return less(mul(sub(b.c, a.c), sub(c.y, b.y)), mul(sub(c.c, b.c), sub(b.y, a.y)))
}
