package contest

import "slices"

// site is a set of links of which a route takes at most one, and for one unit of a resource.
type site []*link

// sites returns, for each resource, a small set of sites that covers its uses.
func (m *mesh) sites(links []*link) [][]site {
	sites := make([][]site, len(m.Capacity))
	m.assignSites(links, func(l *link, resource int32, at int) {
		if at == len(sites[resource]) {
			sites[resource] = append(sites[resource], nil)
		}
		sites[resource][at] = append(sites[resource][at], l)
	})
	return sites
}

// assignSites gives each use of a resource the number of a site, and returns how many sites each resource has.
// Links that span a common gap in the topological order exclude each other.
// The links are sorted by the rank of their heads.
func (m *mesh) assignSites(links []*link, assign func(l *link, resource int32, at int)) (counts []int) {
	counts = make([]int, len(m.Capacity))
	// For each resource, where its latest cluster of sites begins, and the rank just past the common gap.
	cluster, gapEnd := make([]int, len(m.Capacity)), make([]int32, len(m.Capacity))
	for _, l := range links {
		from, to := m.nodes[l.from].rank, m.nodes[l.to].rank
		repeat := 0
		for i, resource := range l.uses {
			repeat++
			if i == 0 || resource != l.uses[i-1] {
				repeat = 0
			}
			if repeat == 0 && from >= gapEnd[resource] {
				cluster[resource], gapEnd[resource] = counts[resource], to
			}
			if from == to {
				gapEnd[resource] = 0 // a link within a component spans no gap to share
			}
			at := cluster[resource] + repeat
			counts[resource] = max(counts[resource], at+1)
			assign(l, resource, at)
		}
	}
	return counts
}

// forgetUncontested erases the resources that no route can overdraw.
func (m *mesh) forgetUncontested(links []*link) {
	counts := m.assignSites(links, func(*link, int32, int) {})
	uncontested := func(resource int32) bool { return counts[resource] <= m.Capacity[resource] }
	var forgotten []int32
	for resource := range int32(len(counts)) {
		if counts[resource] > 0 && uncontested(resource) {
			forgotten = append(forgotten, resource)
		}
	}
	m.Log.forget(forgotten)
	for _, l := range links {
		if !l.removed && slices.ContainsFunc(l.uses, uncontested) {
			lighter := *l
			lighter.uses = slices.DeleteFunc(slices.Clone(l.uses), uncontested)
			m.remove(l)
			m.connect(&lighter)
		}
	}
}
