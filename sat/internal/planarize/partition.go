package planarize

// A partition is a union-find forest, with the parent of each node.
type partition []int32

func newPartition(nodes int) partition {
	p := make(partition, nodes)
	for node := range p {
		p[node] = int32(node)
	}
	return p
}

// root halves the path that it climbs.
func (p partition) root(node int32) int32 {
	for p[node] != node {
		p[node] = p[p[node]]
		node = p[node]
	}
	return node
}

// join merges the parts of two nodes, and reports whether they were apart.
func (p partition) join(a, b int32) bool {
	a, b = p.root(a), p.root(b)
	p[max(a, b)] = min(a, b)
	return a != b
}
