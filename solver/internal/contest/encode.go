package contest

import (
	"slices"

	"github.com/handover/handover/solver/internal/cdcl"
)

// widestCut is the most links for which a cut is worth stating.
const widestCut = 64

// encode states the constraints, and returns the costs. A solution may take
// more links than one route has; the rest only waste resources.
func (c *Contest) encode(links []*link) (penalties []cdcl.Penalty) {
	for _, l := range links {
		l.taken = c.solver.NewVariable()
		if !l.cost.IsZero() {
			penalties = append(penalties, cdcl.Penalty{Literal: l.taken, Weight: l.cost})
		}
	}
	c.requireRoute()
	c.requireCuts()
	c.requireCapacities(links)
	return penalties
}

func appendTaken(literals []cdcl.Literal, links []*link) []cdcl.Literal {
	for _, l := range links {
		literals = append(literals, l.taken)
	}
	return literals
}

// requireAny says that the literal is true exactly if one of the links is taken.
func (c *Contest) requireAny(literal cdcl.Literal, links []*link) {
	c.solver.Add(appendTaken([]cdcl.Literal{literal.Not()}, links)...)
	for _, l := range links {
		c.solver.Add(l.taken.Not(), literal)
	}
}

// requireRoute says that a node is visited exactly if a link in is taken, and exactly if a link out is.
func (c *Contest) requireRoute() {
	c.visited = make(map[int32]cdcl.Literal, len(c.mesh.alive))
	var links []*link
	for _, at := range c.mesh.alive {
		c.visited[at] = c.solver.NewVariable()
		if at != Start {
			links = c.mesh.appendLinks(links[:0], at, entering)
			c.requireAny(c.visited[at], links)
		}
		if at != Goal {
			links = c.mesh.appendLinks(links[:0], at, leaving)
			c.requireAny(c.visited[at], links)
		}
	}
	c.solver.Add(c.visited[Start])
}

// requireCuts says that a route crosses every gap in the topological order. That
// lets the search look ahead: where one link is left, it is as good as taken,
// however far off it lies.
func (c *Contest) requireCuts() {
	m := c.mesh
	var crossing []*link
	for i, at := range m.alive[:len(m.alive)-1] {
		rank := m.nodes[at].rank
		crossing = m.appendLinks(crossing, at, leaving)
		// Weeding a long list at every node would be quadratic.
		skipsWeeding := len(crossing) > 4*widestCut && i%widestCut != 0
		if skipsWeeding || m.nodes[m.alive[i+1]].rank == rank {
			continue
		}
		crossing = slices.DeleteFunc(crossing, func(l *link) bool { return m.nodes[l.to].rank <= rank })
		if len(crossing) <= widestCut {
			c.solver.Add(appendTaken(nil, crossing)...)
		}
	}
}

func (c *Contest) requireCapacities(links []*link) {
	for resource, sites := range c.mesh.sites(links) {
		capacity := c.mesh.Capacity[resource]
		if len(sites) <= capacity {
			continue
		}
		drawn := make([]cdcl.Literal, len(sites))
		for i, links := range sites {
			drawn[i] = links[0].taken
			repeated := i > 0 && slices.Contains(sites[i-1], links[0])
			if len(links) > 1 || repeated {
				drawn[i] = c.solver.NewVariable()
				c.requireAny(drawn[i], links)
			}
		}
		c.solver.AtMost(capacity, drawn)
	}
}

// takenRoute returns a route of the solution. If the solution only runs into
// a cycle, it forbids that instead, and returns nil.
func (c *Contest) takenRoute() (route []*link) {
	reached, last := c.follow(Start)
	if _, arrived := reached[Goal]; !arrived {
		c.requireExit(last)
		return nil
	}
	for at := Goal; at != Start; at = reached[at].from {
		route = append(route, reached[at])
	}
	slices.Reverse(route)
	return route
}

// follow returns the nodes that taken links lead to from the root, each with a link that enters it, and the farthest of them.
func (c *Contest) follow(root int32) (reached map[int32]*link, last int32) {
	reached = map[int32]*link{root: nil}
	for queue := []int32{root}; len(queue) > 0; queue = queue[1:] {
		last = queue[0]
		for l := range c.mesh.each(last, leaving) {
			if _, known := reached[l.to]; !known && c.solver.IsTrue(l.taken) {
				reached[l.to] = l
				queue = append(queue, l.to)
			}
		}
	}
	return reached, last
}

// requireExit says that a route through this node leaves the set in which the solution traps it.
func (c *Contest) requireExit(trapped int32) {
	trap, _ := c.follow(trapped)
	clause := []cdcl.Literal{c.visited[trapped].Not()}
	for at := range trap {
		for l := range c.mesh.each(at, leaving) {
			if _, inside := trap[l.to]; !inside {
				clause = append(clause, l.taken)
			}
		}
	}
	c.solver.Add(clause...)
}
