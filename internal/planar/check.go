package planar

import (
	"errors"
	"fmt"
	"slices"
)

// The checks go by the definitions, and know nothing of how a witness was found.

// Check returns an error unless e is an embedding of g in the plane.
func (e *Embedding) Check(g Graph) error {
	clockwise, err := e.successors(g)
	if err != nil {
		return err
	}
	// Euler's formula: nodes - edges + faces is 2 for a component that is drawn in the plane, and less for any other.
	// So the sum over the components is right only if each is. A node without edges has no dart to trace its face.
	const planeCharacteristic = 2
	nodes, components := e.countComponents(g)
	if faces := countFaces(clockwise); nodes-len(g.Edges)+faces != planeCharacteristic*components {
		return fmt.Errorf("%d nodes, %d edges and %d faces in %d components break Euler's formula", nodes, len(g.Edges), faces, components)
	}
	return nil
}

// successors returns, for each dart, the next one around its node. Each dart must be listed once, at the node that it leaves.
func (e *Embedding) successors(g Graph) ([]int32, error) {
	if len(e.Around) != g.Nodes {
		return nil, fmt.Errorf("the embedding has %d nodes, and the graph %d", len(e.Around), g.Nodes)
	}
	clockwise := filled(2 * len(g.Edges))
	listed := 0
	for node, darts := range e.Around {
		for i, dart := range darts {
			if dart < 0 || int(dart) >= len(clockwise) || int(g.Tail(dart)) != node {
				return nil, fmt.Errorf("dart %d does not leave node %d", dart, node)
			}
			clockwise[dart] = darts[(i+1)%len(darts)]
		}
		listed += len(darts)
	}
	if listed != len(clockwise) || slices.Contains(clockwise, none) {
		return nil, errors.New("a dart is missing or repeated")
	}
	return clockwise, nil
}

func countFaces(clockwise []int32) int {
	faces := 0
	seen := make([]bool, len(clockwise))
	for first := range int32(len(clockwise)) {
		if seen[first] {
			continue
		}
		faces++
		for dart := first; !seen[dart]; dart = clockwise[reverse(dart)] {
			seen[dart] = true
		}
	}
	return faces
}

// countComponents counts the nodes that have edges, and their connected components.
func (e *Embedding) countComponents(g Graph) (nodes, components int) {
	seen := make([]bool, g.Nodes)
	var reached []int32
	for first := range int32(g.Nodes) {
		if seen[first] || len(e.Around[first]) == 0 {
			continue
		}
		components++
		seen[first] = true
		for reached = append(reached, first); nodes < len(reached); nodes++ {
			for _, dart := range e.Around[reached[nodes]] {
				if head := g.Head(dart); !seen[head] {
					seen[head] = true
					reached = append(reached, head)
				}
			}
		}
	}
	return nodes, components
}

// Check returns an error unless the edges of k are a subdivision of K5 or K3,3 in g, with the branch nodes of k.
func (k *Kuratowski) Check(g Graph) error {
	if len(k.Branches) != k5Branches && len(k.Branches) != k33Branches {
		return fmt.Errorf("%d branch nodes fit neither K5 nor K3,3", len(k.Branches))
	}
	if distinct := slices.Compact(slices.Sorted(slices.Values(k.Branches))); len(distinct) != len(k.Branches) {
		return errors.New("a branch node is repeated")
	}
	listed := make([]bool, len(g.Edges))
	for _, edge := range k.Edges {
		if edge < 0 || int(edge) >= len(listed) || listed[edge] {
			return fmt.Errorf("edge %d is repeated, or not in the graph", edge)
		}
		listed[edge] = true
	}
	missing := k.pairs()
	edgesOnPaths := 0
	for _, p := range k.Paths(g) {
		i := slices.Index(missing, Edge{p.first(), p.last()})
		if i < 0 {
			return fmt.Errorf("the path from node %d to node %d does not belong", p.first(), p.last())
		}
		missing = slices.Delete(missing, i, i+1)
		edgesOnPaths += len(p.Edges)
	}
	if len(missing) > 0 {
		return fmt.Errorf("no path joins nodes %d and %d", missing[0][0], missing[0][1])
	}
	if edgesOnPaths != len(k.Edges) {
		return errors.New("some edges lie on no path between branch nodes")
	}
	return nil
}

// pairs returns the pairs of branch nodes that a path must join, each with the lesser node first.
func (k *Kuratowski) pairs() []Edge {
	var pairs []Edge
	for j, b := range k.Branches {
		for i, a := range k.Branches[:j] {
			if len(k.Branches) == k5Branches || i < k33Side && j >= k33Side {
				pairs = append(pairs, Edge{min(a, b), max(a, b)})
			}
		}
	}
	return pairs
}
