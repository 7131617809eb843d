package planarize

import (
	"cmp"
	"math"
	"slices"

	"github.com/handover/handover/internal/planar"
)

// cycleSearch finds short cycles through a clause. It grows a region from each of
// the clause's variables, breadth first. Where two regions touch, a cycle passes through both their edges.
type cycleSearch struct {
	graph   planar.Graph
	edgesAt [][]int32 // by node
	// region has by node the edge from which it was last reached, or none.
	region []int32
	queue  []place
	// effort has by edge the steps, for each literal of its clause, that it took to find a cycle.
	effort  []int
	triples map[[3]int32]bool
}

// A place is a node with its next edge to follow. A node waits its turn again
// after each edge, so that a variable in very many clauses cannot use up all steps.
type place struct{ node, index int32 }

const noCycleFound = math.MaxInt

// shortCyclesFirst orders the edges by how soon a search finds a cycle through them.
func shortCyclesFirst(g planar.Graph, variables int) []int32 {
	s := &cycleSearch{
		graph:   g,
		edgesAt: make([][]int32, g.Nodes),
		region:  slices.Repeat([]int32{none}, g.Nodes),
		effort:  slices.Repeat([]int{noCycleFound}, len(g.Edges)),
		triples: map[[3]int32]bool{},
	}
	order := make([]int32, len(g.Edges))
	for edge, ends := range g.Edges {
		order[edge] = int32(edge)
		for _, node := range ends {
			s.edgesAt[node] = append(s.edgesAt[node], int32(edge))
		}
	}
	for clause := variables; clause < g.Nodes; clause++ {
		if !s.repeatsTriple(clause) {
			s.searchFrom(int32(clause))
		}
	}
	slices.SortFunc(order, func(a, b int32) int { return cmp.Or(cmp.Compare(s.effort[a], s.effort[b]), cmp.Compare(a, b)) })
	return order
}

// repeatsTriple reports whether an earlier clause had the same three variables. Such a clause goes last,
// though its cycles are short: with the first, and with whatever else joins the three, it makes a K₃,₃.
func (s *cycleSearch) repeatsTriple(clause int) bool {
	var triple [3]int32
	if len(s.edgesAt[clause]) != len(triple) {
		return false
	}
	for i, edge := range s.edgesAt[clause] {
		triple[i] = s.graph.Edges[edge][0]
	}
	repeats := s.triples[triple]
	s.triples[triple] = true
	return repeats
}

func (s *cycleSearch) searchFrom(clause int32) {
	edges := s.edgesAt[clause]
	if len(edges) < 2 {
		return
	}
	s.queue = s.queue[:0]
	for _, edge := range edges {
		s.claim(s.graph.Edges[edge][0], edge)
	}
	steps := cycleSearchSteps / len(s.graph.Edges) * len(edges)
	open := len(edges)
	for step := 0; open > 0 && step < min(steps, len(s.queue)); step++ {
		from := s.queue[step].node
		to := s.advance(s.queue[step])
		switch {
		case to == clause:
		case s.region[to] < edges[0]: // Earlier clauses have lower edges, so their marks need no clearing.
			s.claim(to, s.region[from])
		case s.region[to] != s.region[from]:
			for _, edge := range []int32{s.region[from], s.region[to]} {
				if s.effort[edge] == noCycleFound {
					s.effort[edge] = step / len(edges)
					open--
				}
			}
		}
	}
}

func (s *cycleSearch) claim(node, region int32) {
	s.region[node] = region
	s.queue = append(s.queue, place{node: node})
}

// advance returns the neighbour that the place points to, and queues the node's next edge.
func (s *cycleSearch) advance(at place) (neighbour int32) {
	edges := s.edgesAt[at.node]
	if int(at.index)+1 < len(edges) {
		s.queue = append(s.queue, place{at.node, at.index + 1})
	}
	ends := s.graph.Edges[edges[at.index]]
	if ends[0] == at.node {
		return ends[1]
	}
	return ends[0]
}
