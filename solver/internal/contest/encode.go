package contest

import (
	"cmp"
	"maps"
	"slices"

	"github.com/handover/handover/solver/internal/cdcl"
)

const (
	// widestCut is the most links for which a cut is worth stating.
	widestCut = 64
	// largestPassage keeps the clauses on cycles linear in size. Larger components wait until a solution ends in one.
	largestPassage = 32
)

// encode states the constraints, and returns the costs. A solution may take
// more links than one route has; the rest only waste resources.
func (c *Contest) encode(links []*link) (penalties []cdcl.Penalty) {
	byDirection := slices.Clone(links)
	// The solver first tries to do without the first variables, so the links that lead back come first.
	slices.SortStableFunc(byDirection, func(a, b *link) int { return cmp.Compare(c.mesh.direction(a), c.mesh.direction(b)) })
	for _, l := range byDirection {
		l.taken = c.solver.NewVariable()
		if !l.cost.IsZero() {
			penalties = append(penalties, cdcl.Penalty{Literal: l.taken, Weight: l.cost})
		}
	}
	c.requireRoute()
	c.mesh.Log.mesh(c.mesh.alive, c.visited, links)
	c.requirePassages()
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

// requirePassages says that a route comes into each small strong component that
// it visits, and goes out again. Without that, a solution could end in any of their cycles.
func (c *Contest) requirePassages() {
	m := c.mesh
	for rest := m.alive; len(rest) > 0; {
		size := 1
		for size < len(rest) && m.nodes[rest[size]].rank == m.nodes[rest[0]].rank {
			size++
		}
		if 1 < size && size <= largestPassage {
			c.requireCrossing(rest[:size], entering)
			c.requireCrossing(rest[:size], leaving)
		}
		rest = rest[size:]
	}
}

func (c *Contest) requireCrossing(component []int32, s side) {
	var crossing []cdcl.Literal
	for _, at := range component {
		for l := range c.mesh.each(at, s) {
			if !slices.Contains(component, l.farEnd(s)) {
				crossing = append(crossing, l.taken)
			}
		}
	}
	for _, at := range component {
		c.mesh.Log.crossing(s, at, component, c.visited)
		c.solver.Add(append(crossing, c.visited[at].Not())...)
	}
}

// requireCuts says that a route crosses every gap in the order of the nodes. That
// lets the search look ahead: where one link is left, it is as good as taken,
// however far off it lies.
func (c *Contest) requireCuts() {
	m := c.mesh
	var crossing []*link
	for i, at := range m.alive[:len(m.alive)-1] {
		crossing = m.appendLinks(crossing, at, leaving)
		// Weeding a long list at every node would be quadratic.
		skipsWeeding := len(crossing) > 4*widestCut && i%widestCut != 0
		if skipsWeeding {
			continue
		}
		crossing = slices.DeleteFunc(crossing, func(l *link) bool { return int(m.nodes[l.to].place) <= i })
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
		c.mesh.Log.capacity(int32(resource), sites, drawn)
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
	c.mesh.Log.crossing(leaving, trapped, slices.Sorted(maps.Keys(trap)), c.visited)
	c.solver.Add(clause...)
}
