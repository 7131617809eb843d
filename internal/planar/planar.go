// Package planar decides whether a graph can be drawn in the plane without crossings.
//
// Either answer has a witness: an [Embedding], or a [Kuratowski] subgraph. Both are found by the edge addition
// method of Boyer and Myrvold ("On the cutting edge", 2004), in time and space linear in the nodes and edges,
// and without recursion. Their Check methods do not rely on that method.
package planar

import "fmt"

// An Edge joins two nodes.
//
// A dart is an edge with a direction. For the edge with index i, dart 2i leads from its first node to its second,
// and dart 2i+1 leads back.
type Edge [2]int32

// A Graph has the nodes 0 to Nodes-1. It may have loops and parallel edges.
type Graph struct {
	Nodes int
	Edges []Edge
}

// An Embedding describes a drawing without crossings.
type Embedding struct {
	// Around lists, for each node, the darts that leave it, clockwise.
	Around [][]int32
}

// Kuratowski is a subgraph that cannot be drawn without crossings: K5 or K3,3, with paths in place of its edges.
type Kuratowski struct {
	// Edges are indices into the edges of the graph.
	Edges []int32
	// Branches are the five nodes of K5, or the six of K3,3, of which the first three are one side.
	Branches []int32
}

// The numbers of branch nodes in the two kinds of Kuratowski subgraph.
const (
	k5Branches  = 5
	k33Side     = 3
	k33Branches = 2 * k33Side
)

// Embed returns an embedding of g, or nil if g is not planar. It takes linear time.
func Embed(g Graph) *Embedding {
	e := newEmbedder(g)
	if e.addBackEdges() != nil {
		return nil
	}
	return e.blocks.embedding()
}

// Decide returns a Kuratowski subgraph of g, or nil if g is planar. It checks the witness of either answer.
// It takes linear time: one planarity test of g, a few passes over g, and a few dozen tests of graphs of bounded size.
// An error says that this check failed, which is a bug in this package.
func Decide(g Graph) (*Kuratowski, error) {
	e := newEmbedder(g)
	stuck := e.addBackEdges()
	if stuck == nil {
		if err := e.blocks.embedding().Check(g); err != nil {
			return nil, fmt.Errorf("the planarity test gave a wrong embedding: %w", err)
		}
		return nil, nil
	}
	k := minimize(g, e.isolate(stuck))
	if err := k.Check(g); err != nil {
		return nil, fmt.Errorf("the planarity test gave a wrong Kuratowski subgraph: %w", err)
	}
	return k, nil
}
