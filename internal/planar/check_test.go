package planar

import (
	"slices"
	"strings"
	"testing"
)

func wantError(t *testing.T, name string, err error, part string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), part) {
		t.Errorf("%s: got %v, want an error with %q", name, err, part)
	}
}

func TestBrokenEmbeddingsAreRefused(t *testing.T) {
	// The other components, an edge and a lone node, must not make up for the faces that K4 loses.
	g := complete(4)
	g.Nodes += 3
	g.join(4, 5)
	for _, c := range []struct {
		name, want string
		spoil      func(e *Embedding)
	}{
		{"a node less", "has 6 nodes", func(e *Embedding) { e.Around = e.Around[:6] }},
		{"a dart less", "missing or repeated", func(e *Embedding) { e.Around[0] = e.Around[0][1:] }},
		{"a dart more", "missing or repeated", func(e *Embedding) { e.Around[0] = append(e.Around[0], e.Around[0][0]) }},
		{"a dart for another", "missing or repeated", func(e *Embedding) { e.Around[0][0] = e.Around[0][1] }},
		{"a dart at its head", "does not leave", func(e *Embedding) { e.Around[4], e.Around[5] = e.Around[5], e.Around[4] }},
		{"a negative dart", "does not leave", func(e *Embedding) { e.Around[0][0] = -1 }},
		{"too great a dart", "does not leave", func(e *Embedding) { e.Around[0][0] = int32(2 * len(g.Edges)) }},
		{"a node mirrored", "Euler", func(e *Embedding) { slices.Reverse(e.Around[0]) }},
	} {
		e := Embed(g)
		c.spoil(e)
		wantError(t, c.name, e.Check(g), c.want)
	}
}

func TestBrokenKuratowskiSubgraphsAreRefused(t *testing.T) {
	// Edges 0 to 8 are K3,3. Then come an edge within a side, a parallel edge, and a loop apart from the rest.
	g := k33()
	g.Nodes++
	g.Edges = append(g.Edges, Edge{0, 1}, Edge{0, 3}, Edge{6, 6})
	edges, sides := []int32{0, 1, 2, 3, 4, 5, 6, 7, 8}, []int32{0, 1, 2, 3, 4, 5}
	if err := (&Kuratowski{edges, sides}).Check(g); err != nil {
		t.Fatal(err)
	}
	with := func(edge int32) []int32 { return append(slices.Clone(edges), edge) }
	for _, c := range []struct {
		name, want string
		k          Kuratowski
	}{
		{"four branches", "neither", Kuratowski{edges, sides[:4]}},
		{"called K5", "does not belong", Kuratowski{edges, sides[:5]}},
		{"mixed sides", "does not belong", Kuratowski{edges, []int32{0, 1, 3, 2, 4, 5}}},
		{"a branch twice", "branch node is repeated", Kuratowski{edges, []int32{0, 0, 2, 3, 4, 5}}},
		{"no edges", "no path joins", Kuratowski{nil, sides}},
		{"an edge less", "does not belong", Kuratowski{edges[1:], sides}},
		{"an edge twice", "is repeated", Kuratowski{with(0), sides}},
		{"a negative edge", "not in the graph", Kuratowski{with(-1), sides}},
		{"too great an edge", "not in the graph", Kuratowski{with(12), sides}},
		{"an edge within a side", "does not belong", Kuratowski{with(9), sides}},
		{"a pair joined twice", "does not belong", Kuratowski{with(10), sides}},
		{"a stray cycle", "on no path", Kuratowski{with(11), sides}},
	} {
		wantError(t, c.name, c.k.Check(g), c.want)
	}
}

// With a node in common, two paths of K5 may cross there, and the graph is planar.
func TestPathsMustNotMeet(t *testing.T) {
	g := Graph{Nodes: 6, Edges: []Edge{{0, 5}, {5, 2}, {1, 5}, {5, 3}, {0, 1}, {1, 2}, {2, 3}, {3, 0}, {4, 0}, {4, 1}, {4, 2}, {4, 3}}}
	k := Kuratowski{Edges: []int32{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11}, Branches: []int32{0, 1, 2, 3, 4}}
	wantError(t, "octahedron", k.Check(g), "does not belong")
}
