package sat

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/handover/handover/internal/planar"
)

// The graph of a formula has a node for each variable and each clause, and joins each clause to its variables.
// Whether it is planar depends neither on the numbers of the variables, nor on the signs of the literals.

// Obstruction shows that a formula's graph of variables and clauses is not planar: a subdivision of K5 or K3,3.
type Obstruction struct {
	// Branches are the five nodes of K5, or the six of K3,3, of which the first three are one side.
	Branches []Node
	// Paths stand for the edges of K5 or K3,3. Each leads from a branch node to a later one, and they share no other node.
	Paths [][]Node
}

// The numbers of branch nodes in K5, and in a side of K3,3.
const k5Branches, k33Side = 5, 3

// Node is a variable or a clause in the graph of a formula.
type Node struct {
	IsClause bool
	// Number counts from 1, for clauses too.
	Number int
}

// String writes the node as "variable 3" or "clause 7".
func (n Node) String() string {
	if n.IsClause {
		return fmt.Sprint("clause ", n.Number)
	}
	return fmt.Sprint("variable ", n.Number)
}

// String gives the argument in words.
func (o *Obstruction) String() string {
	if len(o.Branches) == k5Branches {
		return fmt.Sprintf("separate paths join each two of %s, which forms a K5", listNodes(o.Branches))
	}
	return fmt.Sprintf("separate paths join each of %s to each of %s, which forms a K3,3", listNodes(o.Branches[:k33Side]), listNodes(o.Branches[k33Side:]))
}

// listNodes writes "{variable 1, variable 4, clause 2}".
func listNodes(nodes []Node) string {
	names := make([]string, len(nodes))
	for i, node := range nodes {
		names[i] = node.String()
	}
	return "{" + strings.Join(names, ", ") + "}"
}

// FindObstruction tests the graph of a valid formula for planarity, and returns nil if it is planar.
// Repeated literals count once, and tautologies not at all. Apart from sorting each clause, it takes linear time.
// The witness of either answer is checked.
func FindObstruction(f *Formula) *Obstruction {
	// A large formula that is not planar mostly shows it in its first clauses, so ever longer beginnings are tested.
	// Each has four times the clauses of the last, so that the shorter ones add only a third to the work on the whole.
	const growth, fewestClauses = 4, 16
	lengths := []int{len(f.Clauses)}
	for length := len(f.Clauses) / growth; length >= fewestClauses; length /= growth {
		lengths = append(lengths, length)
	}
	g := growingGraph{nodeOf: make([]int32, f.Variables+1)}
	for _, length := range slices.Backward(lengths) {
		for _, clause := range f.Clauses[g.clauses:length] {
			g.addClause(clause)
		}
		k, err := planar.Decide(g.graph)
		if err != nil {
			panic(err)
		}
		if k != nil {
			return g.obstruction(k)
		}
	}
	return nil
}

// growingGraph is the graph of the first clauses of a formula, and of the variables in them.
type growingGraph struct {
	graph   planar.Graph
	clauses int
	names   []Node // by node
	// nodeOf has the node of each variable, or 0 while it has none. Node 0 is the first clause.
	nodeOf []int32
}

func (g *growingGraph) addNode(name Node) int32 {
	g.names = append(g.names, name)
	g.graph.Nodes++
	return int32(g.graph.Nodes - 1)
}

func (g *growingGraph) addClause(clause Clause) {
	g.clauses++
	node := g.addNode(Node{IsClause: true, Number: g.clauses})
	shape, _ := clause.Simplified()
	for _, literal := range shape {
		v := variableOf(literal)
		if g.nodeOf[v] == 0 {
			g.nodeOf[v] = g.addNode(Node{Number: v})
		}
		g.graph.Edges = append(g.graph.Edges, planar.Edge{node, g.nodeOf[v]})
	}
}

// obstruction names the nodes of k, and puts them in an order that is easy to read.
func (g *growingGraph) obstruction(k *planar.Kuratowski) *Obstruction {
	o := &Obstruction{Branches: g.named(k.Branches)}
	byNumber := func(a, b Node) int { return a.Number - b.Number }
	if len(o.Branches) == k5Branches {
		slices.SortStableFunc(o.Branches, byNumber)
	} else {
		slices.SortStableFunc(o.Branches[:k33Side], byNumber)
		slices.SortStableFunc(o.Branches[k33Side:], byNumber)
	}
	from := func(path []Node) int { return slices.Index(o.Branches, path[0]) }
	to := func(path []Node) int { return slices.Index(o.Branches, path[len(path)-1]) }
	for _, p := range k.Paths(g.graph) {
		path := g.named(p.Nodes)
		if from(path) > to(path) {
			slices.Reverse(path)
		}
		o.Paths = append(o.Paths, path)
	}
	slices.SortFunc(o.Paths, func(a, b []Node) int { return cmp.Or(from(a)-from(b), to(a)-to(b)) })
	return o
}

func (g *growingGraph) named(nodes []int32) []Node {
	names := make([]Node, len(nodes))
	for i, node := range nodes {
		names[i] = g.names[node]
	}
	return names
}
