// The kinds of graph that a reduction may promise.

package verify

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/planar"
)

// GraphClass is a kind of graph. Directions, loops and parallel edges do not count.
type GraphClass string

// The classes. The empty one is that of all graphs.
const (
	PlanarGraph GraphClass = "planar"
	TreeGraph   GraphClass = "tree"
	PathGraph   GraphClass = "path"
)

// Validate returns an error for a class that does not exist.
func (class GraphClass) Validate() error {
	if !slices.Contains([]GraphClass{"", PlanarGraph, TreeGraph, PathGraph}, class) {
		return fmt.Errorf("unknown kind of graph %q; choose planar, tree or path", string(class))
	}
	return nil
}

func (class GraphClass) checkName() string { return string(class) + "-graph" }

// check names the place at which the instance is not of the class.
func (class GraphClass) check(in *delivery.Instance) Check {
	g := simpleGraph(in)
	var flaw string
	switch class {
	case PlanarGraph:
		flaw = whyNotPlanar(in, g)
	case TreeGraph:
		flaw = whyNoTree(in, g)
	default:
		flaw = cmp.Or(whyNoTree(in, g), whereItBranches(in, g))
	}
	name := either(class == PlanarGraph, "planar", "a "+string(class))
	if flaw != "" {
		return judged(false, "the graph is not %s: %s", name, flaw)
	}
	return judged(true, "the graph is %s", name)
}

func simpleGraph(in *delivery.Instance) planar.Graph {
	edges := make([]planar.Edge, 0, len(in.Edges))
	for _, e := range in.Edges {
		if e.From != e.To {
			edges = append(edges, planar.Edge{int32(min(e.From, e.To)), int32(max(e.From, e.To))})
		}
	}
	slices.SortFunc(edges, func(a, b planar.Edge) int { return slices.Compare(a[:], b[:]) })
	return planar.Graph{Nodes: len(in.Nodes), Edges: slices.Compact(edges)}
}

func whyNotPlanar(in *delivery.Instance, g planar.Graph) string {
	kuratowski, err := planar.Decide(g)
	if err != nil {
		return "internal error: " + err.Error()
	}
	if kuratowski == nil {
		return ""
	}
	var names []string
	for _, node := range kuratowski.Branches {
		names = append(names, in.Nodes[node].ID)
	}
	if len(names) == 5 {
		return fmt.Sprintf("disjoint paths join every two of the nodes %q, as in K5", names)
	}
	return fmt.Sprintf("disjoint paths join each of the nodes %q to each of %q, as in K3,3", names[:3], names[3:])
}

// whyNoTree joins the components edge by edge, in a union-find structure.
func whyNoTree(in *delivery.Instance, g planar.Graph) string {
	parent := make([]int32, g.Nodes)
	for node := range parent {
		parent[node] = int32(node)
	}
	root := func(node int32) int32 {
		for parent[node] != node {
			parent[node] = parent[parent[node]]
			node = parent[node]
		}
		return node
	}
	for _, e := range g.Edges {
		a, b := root(e[0]), root(e[1])
		if a == b {
			return fmt.Sprintf("the edge between %q and %q lies on a cycle", in.Nodes[e[0]].ID, in.Nodes[e[1]].ID)
		}
		parent[a] = b
	}
	for node := range parent {
		if root(int32(node)) != root(0) {
			return fmt.Sprintf("no path joins %q and %q", in.Nodes[0].ID, in.Nodes[node].ID)
		}
	}
	return ""
}

func whereItBranches(in *delivery.Instance, g planar.Graph) string {
	degree := make([]int, g.Nodes)
	for _, e := range g.Edges {
		degree[e[0]]++
		degree[e[1]]++
	}
	if node := slices.IndexFunc(degree, func(d int) bool { return d > 2 }); node >= 0 {
		return fmt.Sprintf("the node %q has %d neighbours", in.Nodes[node].ID, degree[node])
	}
	return ""
}
