package certificate

import (
	"fmt"
	"slices"
)

type vertex struct {
	x, y, c num
}

func (v vertex) String() string { return fmt.Sprintf("(%s, %s, %s)", v.x, v.y, v.c) }

// towards is the vertex at the given share of the way to the other.
func (v vertex) towards(other vertex, share num) vertex {
	return vertex{between(v.x, other.x, share), between(v.y, other.y, share), between(v.c, other.c, share)}
}

type piece struct {
	first, second vertex
}

func (p piece) at(share num) vertex { return p.first.towards(p.second, share) }

// shift adds to y and c, and sets x.
func (p piece) shift(x, y, c num) piece {
	return piece{
		vertex{x, add(p.first.y, y), add(p.first.c, c)},
		vertex{x, add(p.second.y, y), add(p.second.c, c)},
	}
}

// A state has one of its fields set. All held and lane states that are not live are the state with none set,
// since no move gives them and none leads to them.
type state struct {
	lies int
	held *spot
	lane *lane
}

var notLive = state{lies: none}

func liesState(node int) state { return state{lies: node} }

func heldState(at *spot) state {
	if at == nil || !at.inner() {
		return notLive
	}
	return state{lies: none, held: at}
}

func laneState(l *lane) state { return state{lies: none, lane: l} }

// describe writes a live state as a record would.
func (a *area) describe(s state) string {
	node := func(v int) string { return quote(a.nodeNames[v]).String() }
	switch {
	case s.held != nil:
		return fmt.Sprintf("held %s %s", node(s.held.node), quote(a.kinds[s.held.kind].name))
	case s.lane != nil:
		return fmt.Sprintf("lane %s %s %s", node(s.lane.tail.node), node(s.lane.head.node), quote(a.kinds[s.lane.tail.kind].name))
	}
	return "lies " + node(s.lies)
}

// goal is the number that stands for the goal among the labels.
const goal = 0

type label struct {
	state state
	piece piece
	draws bag
	line  int
	links []link // those that lead to it
}

type link struct {
	from, to int
	gap      num
	group    int // or none
}

// readLabels reads the labels and their links. The goal comes first, with the given line.
func readLabels(r *records, a *area, goalLine int) []*label {
	labels := []*label{{state: notLive, line: goalLine}}
	for r.accept("lies") || r.accept("held") || r.accept("lane") {
		labels = append(labels, readLabel(r, a))
	}
	for r.accept("link") {
		from := r.index(r.word(), "label", 1, len(labels)-1)
		to := r.index(r.word(), "label", goal, len(labels)-1)
		l := link{from: from, to: to, gap: r.number(), group: none}
		r.require(l.gap.Sign() >= 0, "a gap must be 0 or more")
		if r.more() {
			l.group = r.group()
		}
		labels[to].links = append(labels[to].links, l)
	}
	// A record out of place would otherwise show as a move that is not covered.
	inPlace := slices.ContainsFunc([]string{"bypass", "forget", "trim", "twin", "stop", "end"}, r.at)
	r.require(inPlace, "a record %s cannot come here", quote(r.keyword))
	return labels
}

func readLabel(r *records, a *area) *label {
	l := &label{line: r.line}
	node := r.node()
	var length num // of a lane's arc
	switch r.keyword {
	case "lies":
		l.state = liesState(node)
	case "held":
		l.state = heldState(a.spotAt(node, r.kind()))
	default:
		r.require(a.anywhere, "a lane needs handovers anywhere")
		on := r.arcFrom(node)
		length = a.arcs[on].length
		l.state = laneState(a.laneAt(on, r.kind()))
	}
	first := readVertex(r, length)
	second := readVertex(r, length)
	same := equal(first.x, second.x) && equal(first.y, second.y) && equal(first.c, second.c)
	rising := less(first.y, second.y) && less(first.c, second.c)
	r.require(same || rising, "the two vertices must be equal, or rise in both y and c")
	l.piece = piece{first, second}
	l.draws = r.groups()
	return l
}

// readVertex reads an x only if it is given a length.
func readVertex(r *records, length num) vertex {
	x := zero
	if length != infinity {
		x = r.number()
		r.require(x.Sign() >= 0 && !less(length, x), "the offset is outside the arc")
	}
	return vertex{x, r.number(), r.number()}
}

// A bag is a sorted list of groups, with repeats: a label's draws, or the uses of a link. It never changes once it is made.
type bag []int

func (b bag) count(group int) int {
	first, _ := slices.BinarySearch(b, group)
	beyond, _ := slices.BinarySearch(b, group+1)
	return beyond - first
}

// among reports whether the other bag has each group at least as often.
func (b bag) among(other bag) bool {
	for _, group := range b {
		i, found := slices.BinarySearch(other, group)
		if !found {
			return false
		}
		other = other[i+1:]
	}
	return true
}

func (b bag) plus(other bag) bag {
	both := slices.Concat(b, other)
	slices.Sort(both)
	return both
}
