package contest

import (
	"cmp"
	"slices"

	"github.com/handover/handover/internal/pqueue"
)

// rankNodes removes what lies on no route, and sorts the other nodes
// topologically, with one rank for each strong component.
func (m *mesh) rankNodes() {
	m.keepOnly(m.postorder(Goal, entering))
	finished := m.postorder(Start, leaving)
	m.keepOnly(finished)
	m.sortComponents(m.strongComponents(finished))
}

// rankedLinks returns the links, sorted by the rank of their heads.
func (m *mesh) rankedLinks() []*link {
	count := 0
	for _, at := range m.alive {
		count += int(m.nodes[at].degree[entering])
	}
	links := make([]*link, 0, count)
	for _, at := range m.alive {
		links = m.appendLinks(links, at, entering)
	}
	return links
}

func (l *link) farEnd(s side) int32 {
	if s == leaving {
		return l.to
	}
	return l.from
}

// direction is 1 for a link that leads forward in the order of the nodes, and −1 for one that leads back.
func (m *mesh) direction(l *link) int { return cmp.Compare(m.nodes[l.to].place, m.nodes[l.from].place) }

// The ranks serve as marks while the order is worked out.
const unmarked, marked int32 = -1, -2

func (m *mesh) mark(nodes []int32, mark int32) {
	for _, at := range nodes {
		m.nodes[at].rank = mark
	}
}

// postorder lists the nodes as a depth-first search from the root finishes them.
func (m *mesh) postorder(root int32, s side) (finished []int32) {
	type frame struct {
		at   int32
		next *link
	}
	m.mark(m.alive, unmarked)
	m.nodes[root].rank = marked
	for stack := []frame{{root, m.nodes[root].first[s]}}; len(stack) > 0; {
		top := &stack[len(stack)-1]
		l := top.next
		if l == nil {
			finished = append(finished, top.at)
			stack = stack[:len(stack)-1]
			continue
		}
		top.next = l.next[s]
		if far := l.farEnd(s); !l.removed && m.nodes[far].rank == unmarked {
			m.nodes[far].rank = marked
			stack = append(stack, frame{far, m.nodes[far].first[s]})
		}
	}
	return finished
}

// keepOnly takes the nodes that the last search marked, and removes the links of all others.
func (m *mesh) keepOnly(kept []int32) {
	for _, at := range m.alive {
		if m.nodes[at].rank == marked {
			continue
		}
		for _, s := range []side{entering, leaving} {
			for l := range m.each(at, s) {
				m.remove(l)
			}
		}
	}
	m.alive = slices.Clone(kept)
}

// strongComponents is the second pass of Kosaraju's algorithm. It leaves each node's component in its rank.
func (m *mesh) strongComponents(finished []int32) (components [][]int32) {
	members := make([]int32, 0, len(finished))
	for _, root := range slices.Backward(finished) {
		if m.nodes[root].rank != marked {
			continue
		}
		first, component := len(members), int32(len(components))
		m.nodes[root].rank = component
		members = append(members, root)
		for i := first; i < len(members); i++ {
			for l := range m.each(members[i], entering) {
				if m.nodes[l.from].rank == marked {
					m.nodes[l.from].rank = component
					members = append(members, l.from)
				}
			}
		}
		components = append(components, members[first:])
	}
	return components
}

// sortComponents is Kahn's algorithm, with ties broken by the graph's order.
func (m *mesh) sortComponents(components [][]int32) {
	waiting := make([]int32, len(components))
	for _, at := range m.alive {
		for l := range m.each(at, leaving) {
			if head := m.nodes[l.to].rank; head != m.nodes[at].rank {
				waiting[head]++
			}
		}
	}
	ready := pqueue.New(func(a, b *int32) bool { return m.Order[components[*a][0]] < m.Order[components[*b][0]] })
	sorted := make([]int32, 0, len(components))
	ready.Push(m.nodes[Start].rank)
	for ready.Len() > 0 {
		component := ready.Pop()
		sorted = append(sorted, component)
		for _, at := range components[component] {
			for l := range m.each(at, leaving) {
				if head := m.nodes[l.to].rank; head != component {
					waiting[head]--
					if waiting[head] == 0 {
						ready.Push(head)
					}
				}
			}
		}
	}
	m.alive = m.alive[:0]
	for rank, component := range sorted {
		m.mark(components[component], int32(rank))
		slices.SortStableFunc(components[component], func(a, b int32) int { return cmp.Compare(m.Order[a], m.Order[b]) })
		m.alive = append(m.alive, components[component]...)
	}
	for place, at := range m.alive {
		m.nodes[at].place = int32(place)
	}
}
