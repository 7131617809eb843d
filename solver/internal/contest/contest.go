// Package contest finds the cheapest route through a directed graph whose arcs
// draw on shared resources, such that no resource is overdrawn.
//
// It first shrinks the graph to the choices that matter (mesh.go, sites.go). It
// then states those as constraints (encode.go) for a core-guided search, which
// branches wherever the last dead ends point, not in the order of the route.
package contest

import (
	"context"

	"github.com/handover/handover/rational"
	"github.com/handover/handover/solver/internal/cdcl"
)

type rat = rational.Rat

// Routes run from Start, which no arc enters, to Goal, which no arc leaves.
const (
	Start int32 = 0
	Goal  int32 = 1
)

// Free is the resource of an arc that needs none.
const Free int32 = -1

// Arc takes one unit of a resource, and costs 0 or more.
type Arc struct {
	From, To, Resource int32
	// Doubts break ties: of two ways that are equally good, the one with fewer is kept.
	Doubts int32
	Cost   rat
}

// Graph is the input of a contest.
type Graph struct {
	Arcs []Arc
	// Order has a number for each node. It breaks ties in the topological order,
	// and should keep alternatives close together.
	Order    []float64
	Capacity []int
	// Routes that cost more than Limit may be lost.
	Limit rat
	// Unreduced skips the shrinking, for tests.
	Unreduced bool
	// Log may be nil.
	Log *Log
}

// Contest yields ever cheaper routes, and ever higher bounds.
type Contest struct {
	mesh      *mesh
	solver    *cdcl.Solver
	minimizer *cdcl.Minimizer
	// visited has a literal for each node of the mesh.
	visited map[int32]cdcl.Literal
}

// Route is a list of arcs, and their total cost.
type Route struct {
	Arcs []int32
	Cost rat
}

// New prepares the contest on a graph.
func New(ctx context.Context, g *Graph) (*Contest, error) {
	m := newMesh(g)
	if g.Unreduced {
		m.rankNodes()
	} else if err := m.reduce(ctx); err != nil {
		return nil, err
	}
	c := &Contest{mesh: m, solver: cdcl.New()}
	if g.Log != nil {
		c.solver.Listener = g.Log
	}
	c.minimizer = cdcl.NewMinimizer(c.solver, c.encode(m.rankedLinks()))
	return c, ctx.Err()
}

// Step returns a route that costs less than upper, or else nil. Repeated steps
// bring [Contest.Lower] up to upper, if the caller lowers that to each route's cost.
func (c *Contest) Step(ctx context.Context, upper rat) (*Route, error) {
	found, err := c.minimizer.Step(ctx, upper)
	if !found {
		return nil, err
	}
	links := c.takenRoute()
	if links == nil {
		return nil, ctx.Err()
	}
	c.minimizer.Accept()
	route := &Route{}
	for _, l := range links {
		route.Cost = route.Cost.Add(l.cost)
	}
	if !route.Cost.Less(upper) {
		return nil, ctx.Err()
	}
	for _, l := range links {
		route.Arcs = c.mesh.appendTrail(route.Arcs, l.trail)
	}
	return route, nil
}

// Lower bounds the cost of every route within the limit that beats the last upper.
func (c *Contest) Lower() rational.Rat { return c.minimizer.Lower }

// Conflicts counts the dead ends met.
func (c *Contest) Conflicts() int { return c.solver.Conflicts }
