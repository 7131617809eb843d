package route

import (
	"context"
	"slices"

	"github.com/handover/handover/solver/internal/cdcl"
)

// widestCut is the most links for which a cut is worth stating.
const widestCut = 64

// search returns the links of a route that overdraws nothing, or nil.
// A solution may take more links than one route has; the rest only waste resources.
func (m *mesh) search(ctx context.Context) (route []*link, conflicts int, err error) {
	s := cdcl.New()
	for _, l := range m.links() {
		l.variable = int32(s.NewVariable())
	}
	m.requireRoute(s)
	m.requireCuts(s)
	m.requireCapacities(s)
	if solved, err := s.Solve(ctx); !solved {
		return nil, s.Conflicts, err
	}
	for node := int32(0); node != m.sink(); {
		out := m.out[node]
		next := out[slices.IndexFunc(out, func(l *link) bool { return s.IsTrue(l.taken()) })]
		route, node = append(route, next), next.to
	}
	return route, s.Conflicts, nil
}

func (l *link) taken() cdcl.Literal { return cdcl.Literal(l.variable) }

func anyOf(links []*link, others ...cdcl.Literal) []cdcl.Literal {
	for _, l := range links {
		others = append(others, l.taken())
	}
	return others
}

// requireRoute says that a node is visited exactly if a link in is taken, and exactly if a link out is.
func (m *mesh) requireRoute(s *cdcl.Solver) {
	for node := range m.sink() + 1 {
		in, out := live(&m.in[node]), live(&m.out[node])
		if node == 0 || node == m.sink() {
			s.Add(anyOf(out, anyOf(in)...)...)
		} else if len(in)+len(out) > 0 {
			visited := s.NewVariable()
			for _, links := range [][]*link{in, out} {
				s.Add(anyOf(links, visited.Not())...)
				for _, l := range links {
					s.Add(l.taken().Not(), visited)
				}
			}
		}
	}
}

// requireCuts says that a route crosses every gap in the topological order. That
// follows from the rest, but it lets the search look ahead: where one link is
// left, it is as good as taken, however far off it lies.
func (m *mesh) requireCuts(s *cdcl.Solver) {
	var crossing []*link
	for node := range m.sink() {
		if len(m.in[node])+len(m.out[node]) == 0 {
			continue
		}
		crossing = append(crossing, m.out[node]...)
		// Weeding a long list at every node would be quadratic.
		if len(crossing) > 4*widestCut && node%widestCut != 0 {
			continue
		}
		if crossing = slices.DeleteFunc(crossing, func(l *link) bool { return l.to <= node }); len(crossing) <= widestCut {
			s.Add(anyOf(crossing)...)
		}
	}
}

func (m *mesh) requireCapacities(s *cdcl.Solver) {
	for resource, sites := range m.sites(m.links()) {
		if len(sites) <= m.capacity[resource] {
			continue
		}
		drawn := make([]cdcl.Literal, len(sites))
		for i, links := range sites {
			if drawn[i] = links[0].taken(); len(links) > 1 {
				drawn[i] = s.NewVariable()
				s.Add(anyOf(links, drawn[i].Not())...)
				for _, l := range links {
					s.Add(l.taken().Not(), drawn[i])
				}
			}
		}
		s.AtMost(m.capacity[resource], drawn)
	}
}
