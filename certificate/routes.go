package certificate

import (
	"maps"
	"slices"
	"strconv"
)

// maxNewLinks is how many more pairs than links the specification allows a bypass.
const maxNewLinks = 64

// A way is a link or a step, without its ends.
type way struct {
	cost num
	uses bag
}

func (w way) beats(other way) bool { return !less(other.cost, w.cost) && w.uses.among(other.uses) }

func (w way) beatenByOneOf(others []way) bool {
	return slices.ContainsFunc(others, func(other way) bool { return other.beats(w) })
}

// routes is the links between the places, which are the goal, the labels and start, in this order.
type routes struct {
	records *records
	start   int
	out     []map[int][]way // by tail and head
	in      []map[int]bool  // the tails, by head
	slack   num
}

// checkNoRoute checks the records after the links.
func checkNoRoute(r *records, labels []*label, l limit) {
	g := &routes{records: r, start: len(labels)}
	for range g.start + 1 {
		g.out = append(g.out, map[int][]way{})
		g.in = append(g.in, map[int]bool{})
	}
	base := g.addLinks(labels, l)
	if !l.admits(base) {
		r.require(r.at("end"), `no route is cheap enough, so "end" must follow the links`)
		return
	}
	for {
		switch {
		case r.accept("bypass"):
			g.bypass(g.label())
		case r.accept("forget"):
			g.forget(r.groups())
		case r.accept("trim"):
			g.trim()
		case r.accept("twin"):
			g.twin(g.place(), g.place(), g.label())
		default:
			checkRefutation(g, base, l)
			return
		}
	}
}

// addLinks gives the links their costs, and returns base.
func (g *routes) addLinks(labels []*label, l limit) (base num) {
	out := make([][]link, len(g.out))
	for head, to := range labels {
		for _, in := range to.links {
			out[in.from] = append(out[in.from], in)
		}
		if to.state == liesState(g.records.problem.source) {
			out[g.start] = append(out[g.start], link{g.start, head, to.piece.first.c, none})
		}
	}
	// Only the gaps from start can be negative. Those are all offered before anything else is settled.
	s := newSearch(len(out))
	s.offer(g.start, zero)
	for tail, through := range s.settle {
		for _, next := range out[tail] {
			s.offer(next.to, add(through, next.gap))
		}
	}
	through := s.value
	if !l.admits(through[goal]) {
		return through[goal]
	}
	g.slack = sub(l.value, through[goal])
	for tail, links := range out {
		if through[tail] == infinity {
			continue
		}
		for _, next := range links {
			reached := add(through[tail], next.gap)
			w := way{cost: sub(reached, through[next.to])}
			if next.group != none {
				w.uses = bag{next.group}
			}
			if l.admits(reached) {
				g.add(tail, next.to, w)
			}
		}
	}
	return through[goal]
}

func (g *routes) label() int { return g.records.index(g.records.word(), "label", 1, g.start-1) }

func (g *routes) place() int {
	word := g.records.word()
	if word == "start" {
		return g.start
	}
	return g.records.index(word, "label", goal, g.start-1)
}

func (g *routes) describe(place int) string {
	if place == g.start {
		return "start"
	}
	return strconv.Itoa(place)
}

// heads is sorted, so that the same certificate is refused for the same reason.
func (g *routes) heads(tail int) []int { return slices.Sorted(maps.Keys(g.out[tail])) }

// set replaces the links between two places.
func (g *routes) set(tail, head int, ways []way) {
	if len(ways) == 0 {
		delete(g.out[tail], head)
		delete(g.in[head], tail)
		return
	}
	g.out[tail][head] = ways
	g.in[head][tail] = true
}

// add adds a link, and drops what is to be dropped whenever the links change.
func (g *routes) add(tail, head int, w way) {
	others := g.out[tail][head]
	overdrawn := func(group int) bool { return w.uses.count(group) > g.records.problem.groups[group].capacity }
	if tail == head || less(g.slack, w.cost) || slices.ContainsFunc(w.uses, overdrawn) || w.beatenByOneOf(others) {
		return
	}
	others = slices.DeleteFunc(others, w.beats)
	g.set(tail, head, append(others, w))
}

// isolate drops the links into and out of a place.
func (g *routes) isolate(place int) {
	for tail := range g.in[place] {
		g.set(tail, place, nil)
	}
	for head := range g.out[place] {
		g.set(place, head, nil)
	}
}

func (g *routes) bypass(n int) {
	type half struct {
		end int
		way way
	}
	var into, onward []half
	for tail := range g.in[n] {
		for _, w := range g.out[tail][n] {
			into = append(into, half{tail, w})
		}
	}
	for head, ways := range g.out[n] {
		for _, w := range ways {
			onward = append(onward, half{head, w})
		}
	}
	few := len(into)*len(onward) <= len(into)+len(onward)+maxNewLinks
	g.records.require(few, "the label has %d links in and %d out, which are too many pairs", len(into), len(onward))
	g.isolate(n)
	for _, first := range into {
		for _, second := range onward {
			g.add(first.end, second.end, way{add(first.way.cost, second.way.cost), first.way.uses.plus(second.way.uses)})
		}
	}
}

func (g *routes) forget(groups bag) {
	forgotten := func(group int) bool { return groups.count(group) > 0 }
	for tail, heads := range g.out {
		for head, ways := range heads {
			heads[head] = nil
			for _, w := range ways {
				w.uses = slices.DeleteFunc(slices.Clone(w.uses), forgotten)
				g.add(tail, head, w)
			}
		}
	}
}

func (g *routes) trim() {
	fromStart := reachable(g.out, g.start)
	toGoal := reachable(g.in, goal)
	for place := range g.out {
		if !fromStart[place] || !toGoal[place] {
			g.isolate(place)
		}
	}
}

func reachable[T []way | bool](neighbours []map[int]T, origin int) []bool {
	s := newSearch(len(neighbours))
	s.offer(origin, zero)
	for place := range s.settle {
		for next := range neighbours[place] {
			s.offer(next, zero)
		}
	}
	return s.settled
}

func (g *routes) twin(a, u, v int) {
	g.records.require(u != v && u != a, "the twin must be another place")
	for _, head := range g.heads(v) {
		for _, w := range g.out[v][head] {
			if !w.beatenByOneOf(g.out[u][head]) {
				refuse(g.records.line, "no link from %s to %d beats the one from %d", g.describe(u), head, v)
			}
		}
	}
	beaten := func(w way) bool { return w.beatenByOneOf(g.out[a][u]) }
	g.set(a, v, slices.DeleteFunc(g.out[a][v], beaten))
}
