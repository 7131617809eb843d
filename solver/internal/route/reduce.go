package route

import (
	"context"
	"math"
	"slices"

	"github.com/handover/handover/internal/multiset"
)

// mesh is the graph as it shrinks. Nodes are numbered in topological order, from the start to a single sink.
type mesh struct {
	in, out  [][]*link
	capacity []int
	// A trail below arcCount is an arc; any other is a pair of trails in joins.
	arcCount int32
	joins    [][2]int32
}

// link stands for a stretch of arcs.
type link struct {
	from, to int32
	uses     []int32 // sorted
	trail    int32
	variable int32
	removed  bool
}

const noTrail = -1

// longestUses stops a link from growing without end, which would make joining quadratic.
const longestUses = 48

func newMesh(nodes int, capacity []int, arcCount int) *mesh {
	return &mesh{in: make([][]*link, nodes), out: make([][]*link, nodes), capacity: capacity, arcCount: int32(arcCount)}
}

func (m *mesh) sink() int32 { return int32(len(m.in) - 1) }

func live(links *[]*link) []*link {
	*links = slices.DeleteFunc(*links, func(l *link) bool { return l.removed })
	return *links
}

// connect adds a link unless a parallel one needs no more of any resource, and removes those that it beats so.
func (m *mesh) connect(l link) {
	rivals := &m.out[l.from]
	if len(m.in[l.to]) < len(*rivals) {
		rivals = &m.in[l.to]
	}
	for _, rival := range live(rivals) {
		if rival.from != l.from || rival.to != l.to {
			continue
		}
		if multiset.Subset(rival.uses, l.uses) {
			return
		}
		rival.removed = multiset.Subset(l.uses, rival.uses)
	}
	added := l
	m.out[l.from], m.in[l.to] = append(m.out[l.from], &added), append(m.in[l.to], &added)
}

// reduce alternates two steps that keep every feasible route, up to parallel links, for as long as that pays.
func (m *mesh) reduce(ctx context.Context) error {
	for before := math.MaxInt / 16; ; {
		for node := int32(1); node < m.sink(); node++ {
			m.bypass(node)
		}
		links := m.links()
		m.forgetUncontested(links)
		if 10*len(links) >= 9*before || ctx.Err() != nil {
			return ctx.Err()
		}
		before = len(links)
	}
}

// bypass replaces a node by links from each predecessor to each successor, if that adds none.
func (m *mesh) bypass(node int32) {
	in, out := live(&m.in[node]), live(&m.out[node])
	a, b := mostUses(in), mostUses(out)
	if len(in)*len(out) > len(in)+len(out) || a > 0 && b > 0 && a+b > longestUses {
		return
	}
	m.in[node], m.out[node] = nil, nil
	for _, links := range [][]*link{in, out} {
		for _, l := range links {
			l.removed = true
		}
	}
	for _, first := range in {
		for _, second := range out {
			if uses, fits := m.combine(first.uses, second.uses); fits {
				m.joins = append(m.joins, [2]int32{first.trail, second.trail})
				m.connect(link{from: first.from, to: second.to, uses: uses, trail: m.arcCount + int32(len(m.joins)-1)})
			}
		}
	}
}

func mostUses(links []*link) (most int) {
	for _, l := range links {
		most = max(most, len(l.uses))
	}
	return most
}

func (m *mesh) combine(a, b []int32) (uses []int32, fits bool) {
	if len(a) == 0 {
		return b, true
	}
	if len(b) == 0 {
		return a, true
	}
	uses = multiset.AppendUnion(make([]int32, 0, len(a)+len(b)), a, b)
	for _, resource := range b {
		if multiset.Count(uses, resource) > m.capacity[resource] {
			return nil, false
		}
	}
	return uses, true
}

// links returns all links, sorted by their head.
func (m *mesh) links() (links []*link) {
	for node := range m.in {
		links = append(links, live(&m.in[node])...)
	}
	return links
}

// site is a set of links of which a route takes at most one, and for one unit of a resource.
type site []*link

// sites returns, for each resource, a small set of sites that covers its uses.
// Links that span a common gap in the topological order exclude each other.
func (m *mesh) sites(links []*link) [][]site {
	sites := make([][]site, len(m.capacity))
	// For each resource, where its latest cluster of sites begins, and the node just past the common gap.
	cluster, gapEnd := make([]int, len(m.capacity)), make([]int32, len(m.capacity))
	for _, l := range links {
		repeat := 0
		for i, resource := range l.uses {
			if repeat++; i == 0 || resource != l.uses[i-1] {
				repeat = 0
			}
			if l.from >= gapEnd[resource] {
				cluster[resource], gapEnd[resource] = len(sites[resource]), l.to
			}
			at := cluster[resource] + repeat
			if at == len(sites[resource]) {
				sites[resource] = append(sites[resource], nil)
			}
			sites[resource][at] = append(sites[resource][at], l)
		}
	}
	return sites
}

// forgetUncontested erases the resources that no route can overdraw.
func (m *mesh) forgetUncontested(links []*link) {
	sites := m.sites(links)
	uncontested := func(resource int32) bool { return len(sites[resource]) <= m.capacity[resource] }
	for _, l := range links {
		if !l.removed && slices.ContainsFunc(l.uses, uncontested) {
			lighter := *l
			lighter.uses = slices.DeleteFunc(slices.Clone(l.uses), uncontested)
			l.removed = true
			m.connect(lighter)
		}
	}
}

func (m *mesh) appendTrail(arcs []int32, trail int32) []int32 {
	for stack := []int32{trail}; len(stack) > 0; {
		trail, stack = stack[len(stack)-1], stack[:len(stack)-1]
		if trail >= m.arcCount {
			pair := m.joins[trail-m.arcCount]
			stack = append(stack, pair[1], pair[0])
		} else if trail != noTrail {
			arcs = append(arcs, trail)
		}
	}
	return arcs
}
