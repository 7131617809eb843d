package contest

import (
	"context"
	"math"

	"github.com/handover/handover/solver/internal/arena"
	"github.com/handover/handover/solver/internal/cdcl"
)

// mesh is the graph as it shrinks.
type mesh struct {
	*Graph
	nodes []node
	// alive lists the nodes that may still have links.
	alive []int32
	links arena.Arena[link]
	// A trail below the number of arcs is an arc; any other is a pair of trails in joins.
	joins [][2]int32
}

// A link is in two lists: those of the links that enter its head, and of those that leave its tail.
type side int

const (
	entering side = iota
	leaving
)

type node struct {
	first  [2]*link
	degree [2]int32
	// rank is the place of the node's strong component in a topological order.
	rank int32
	// place is the index among the living nodes, which run by rank and then by the graph's order.
	place int32
}

// link stands for a stretch of arcs.
type link struct {
	from, to int32
	next     [2]*link
	uses     []int32 // sorted
	cost     rat
	doubts   int32
	trail    int32
	taken    cdcl.Literal
	removed  bool
}

const (
	// longestUses stops a link from growing without end, which would make joining quadratic.
	longestUses = 48
	// mostWaste is how many joins of a bypass can be hoped to vanish, and longestScan how far to look for the reason.
	mostWaste, longestScan = 8, 16
	// worthwhileShrink is the share of the links that a round must remove to earn another.
	worthwhileShrink = 0.05
)

func newMesh(g *Graph) *mesh {
	m := &mesh{Graph: g, nodes: make([]node, len(g.Order)), alive: make([]int32, len(g.Order))}
	for i := range m.alive {
		m.alive[i] = int32(i)
	}
	resources := make([]int32, len(g.Capacity)) // all links with one use share this storage
	for i := range g.Arcs {
		arc := &g.Arcs[i]
		l := link{from: arc.From, to: arc.To, cost: arc.Cost, doubts: arc.Doubts, trail: int32(i)}
		if arc.Resource != Free {
			resources[arc.Resource] = arc.Resource
			l.uses = resources[arc.Resource : arc.Resource+1]
		}
		m.connect(&l)
	}
	return m
}

// each iterates over the links on one side of a node, and unlinks the removed ones on its way.
func (m *mesh) each(at int32, s side) func(func(*link) bool) {
	return func(yield func(*link) bool) {
		for slot := &m.nodes[at].first[s]; *slot != nil; {
			l := *slot
			if l.removed {
				*slot = l.next[s]
				continue
			}
			if !yield(l) {
				return
			}
			slot = &l.next[s]
		}
	}
}

func (m *mesh) appendLinks(links []*link, at int32, s side) []*link {
	for l := range m.each(at, s) {
		links = append(links, l)
	}
	return links
}

// beats reports whether a route loses nothing by taking this link in place of a parallel one.
func (l *link) beats(rival *link) bool {
	return l.asGoodAs(rival) && (l.doubts <= rival.doubts || len(l.uses) < len(rival.uses) || l.cost.Less(rival.cost))
}

// asGoodAs is beats without regard to doubts.
func (l *link) asGoodAs(rival *link) bool {
	return !rival.cost.Less(l.cost) && isSubset(l.uses, rival.uses)
}

// connect adds a copy of the link, unless it is a loop or a parallel one beats it, and removes those that it beats.
func (m *mesh) connect(l *link) {
	if l.from == l.to {
		return
	}
	tail, head := &m.nodes[l.from], &m.nodes[l.to]
	at, shorter := l.from, leaving
	if head.degree[entering] < tail.degree[leaving] {
		at, shorter = l.to, entering
	}
	for rival := range m.each(at, shorter) {
		if rival.from != l.from || rival.to != l.to {
			continue
		}
		if rival.beats(l) {
			return
		}
		if l.beats(rival) {
			m.remove(rival)
		}
	}
	added := m.links.At(m.links.Add(l))
	added.next = [2]*link{entering: head.first[entering], leaving: tail.first[leaving]}
	head.first[entering], tail.first[leaving] = added, added
	head.degree[entering]++
	tail.degree[leaving]++
}

func (m *mesh) remove(l *link) {
	l.removed = true
	m.nodes[l.from].degree[leaving]--
	m.nodes[l.to].degree[entering]--
}

// reduce alternates three steps that keep a best route, for as long as that pays. It leaves the nodes ranked.
func (m *mesh) reduce(ctx context.Context) error {
	for before := math.Inf(1); ; {
		if err := m.bypassAll(ctx); err != nil {
			return err
		}
		m.dropTwins()
		if err := ctx.Err(); err != nil {
			return err
		}
		m.Log.reduction("trim")
		m.rankNodes()
		links := m.rankedLinks()
		m.forgetUncontested(links)
		if float64(len(links)) >= (1-worthwhileShrink)*before {
			return ctx.Err()
		}
		before = float64(len(links))
	}
}

// bypassAll replaces each node by links from its predecessors to its successors, where that adds no links.
func (m *mesh) bypassAll(ctx context.Context) error {
	var in, out []*link
	for _, at := range m.alive {
		if err := ctx.Err(); err != nil {
			return err
		}
		degree := m.nodes[at].degree
		if at == Start || at == Goal || degree == [2]int32{} || int(degree[entering])*int(degree[leaving]) > int(degree[entering]+degree[leaving])+mostWaste {
			continue
		}
		in, out = m.appendLinks(in[:0], at, entering), m.appendLinks(out[:0], at, leaving)
		if !m.shrinksByBypass(in, out) {
			continue
		}
		if a, b := mostUses(in), mostUses(out); a == 0 || b == 0 || a+b <= longestUses {
			m.Log.reduction("bypass", at)
			m.bypass(in, out)
		}
	}
	return nil
}

// shrinksByBypass does not count the joins that are loops, or that have a parallel link, which often beats them.
func (m *mesh) shrinksByBypass(in, out []*link) bool {
	growth := len(in)*len(out) - len(in) - len(out)
	for _, first := range in {
		for _, second := range out {
			if growth >= 0 && (first.from == second.to || m.hasLink(first.from, second.to)) {
				growth--
			}
		}
	}
	// To multiply out two choices in a row would gain nothing, and hide that they are independent.
	inSeries := len(in) == 2 && len(out) == 2 && in[0].from == in[1].from && out[0].to == out[1].to
	return growth < 0 || growth == 0 && !inSeries
}

func (m *mesh) hasLink(from, to int32) bool {
	if m.nodes[from].degree[leaving] > longestScan {
		return false
	}
	for l := range m.each(from, leaving) {
		if l.to == to {
			return true
		}
	}
	return false
}

func (m *mesh) bypass(in, out []*link) {
	for _, l := range in {
		m.remove(l)
	}
	for _, l := range out {
		m.remove(l)
	}
	for _, first := range in {
		for _, second := range out {
			m.join(first, second)
		}
	}
}

func mostUses(links []*link) (most int) {
	for _, l := range links {
		most = max(most, len(l.uses))
	}
	return most
}

// join connects the ends of two successive links, unless no route can afford both.
func (m *mesh) join(first, second *link) {
	cost := first.cost.Add(second.cost)
	uses, fits := m.combine(first.uses, second.uses)
	if !fits || m.Limit.Less(cost) {
		return
	}
	trail := int32(len(m.Arcs) + len(m.joins))
	m.joins = append(m.joins, [2]int32{first.trail, second.trail})
	m.connect(&link{from: first.from, to: second.to, uses: uses, cost: cost, doubts: first.doubts + second.doubts, trail: trail})
}

func (m *mesh) combine(a, b []int32) (uses []int32, fits bool) {
	if len(a) == 0 {
		return b, true
	}
	if len(b) == 0 {
		return a, true
	}
	uses = appendUnion(make([]int32, 0, len(a)+len(b)), a, b)
	for _, resource := range b {
		if occurrences(uses, resource) > m.Capacity[resource] {
			return nil, false
		}
	}
	return uses, true
}

func (m *mesh) appendTrail(arcs []int32, trail int32) []int32 {
	for stack := []int32{trail}; len(stack) > 0; {
		trail, stack = stack[len(stack)-1], stack[:len(stack)-1]
		if join := int(trail) - len(m.Arcs); join >= 0 {
			stack = append(stack, m.joins[join][1], m.joins[join][0])
		} else {
			arcs = append(arcs, trail)
		}
	}
	return arcs
}
