package planar

import (
	"math/bits"
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"testing"
)

func seeded() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }

// isPlanar fails the test if the witness of the answer is wrong.
func isPlanar(t *testing.T, g Graph) bool {
	k, err := Decide(g)
	if err != nil {
		t.Fatalf("%v, for %d nodes and the edges %v", err, g.Nodes, g.Edges[:min(len(g.Edges), 200)])
	}
	return k == nil
}

// smallNodes is the size up to which all graphs are tested. Such a graph is a set of edges of the complete graph, as bits.
const smallNodes = 7

func edgeBit(a, b int32) int {
	a, b = min(a, b), max(a, b)
	return 1 << (b*(b-1)/2 + a)
}

// markSubdivisions marks the graph, and all that come of it when nodes from firstFree on are put into its edges.
func markSubdivisions(table []bool, edges []Edge, firstFree int32, names []int32) {
	set := 0
	for _, edge := range edges {
		set |= edgeBit(names[edge[0]], names[edge[1]])
	}
	table[set] = true
	if firstFree == smallNodes {
		return
	}
	for i, edge := range edges {
		longer := append(slices.Clone(edges), Edge{firstFree, edge[1]})
		longer[i][1] = firstFree
		markSubdivisions(table, longer, firstFree+1, names)
	}
}

func forEachOrder(names []int32, fixed int, visit func()) {
	if fixed == len(names) {
		visit()
	}
	for i := fixed; i < len(names); i++ {
		names[fixed], names[i] = names[i], names[fixed]
		forEachOrder(names, fixed+1, visit)
		names[fixed], names[i] = names[i], names[fixed]
	}
}

// notPlanarTable applies Kuratowski's theorem to all small graphs, without any planarity test.
func notPlanarTable() []bool {
	table := make([]bool, 1<<len(complete(smallNodes).Edges))
	names := []int32{0, 1, 2, 3, 4, 5, 6}
	forEachOrder(names, 0, func() {
		markSubdivisions(table, complete(k5Branches).Edges, k5Branches, names)
		markSubdivisions(table, k33().Edges, k33Branches, names)
	})
	for set := range table {
		for bit := 1; bit <= set; bit *= 2 {
			table[set] = table[set] || table[set&^bit]
		}
	}
	return table
}

func TestAllSmallGraphs(t *testing.T) {
	const (
		knownPlanar  = 1_823_707 // the labelled planar graphs on 7 nodes: OEIS A066537
		checkedEvery = 29        // witnesses take longer than answers
	)
	all := complete(smallNodes).Edges
	g := Graph{Nodes: smallNodes}
	planar := 0
	for set, notPlanar := range notPlanarTable() {
		g.Edges = g.Edges[:0]
		for rest := uint(set); rest != 0; rest &= rest - 1 {
			g.Edges = append(g.Edges, all[bits.TrailingZeros(rest)])
		}
		if stuck := newEmbedder(g).addBackEdges(); (stuck != nil) != notPlanar {
			t.Fatalf("wrong answer for %v", g.Edges)
		}
		if set%checkedEvery == 0 {
			isPlanar(t, g)
		}
		if !notPlanar {
			planar++
		}
	}
	if planar != knownPlanar {
		t.Errorf("%d planar graphs, want %d", planar, knownPlanar)
	}
}

func TestRandomMultigraphs(t *testing.T) {
	random := seeded()
	answers := map[bool]int{}
	for range 10_000 {
		nodes := 1 + random.IntN(30)
		g := withRandomEdges(random, Graph{Nodes: nodes}, nodes+random.IntN(2*nodes))
		answers[isPlanar(t, g)]++
	}
	if min(answers[true], answers[false]) < 1000 {
		t.Errorf("the sample is one-sided: %v", answers)
	}
}

func TestNearlyPlanarGraphs(t *testing.T) {
	random := seeded()
	for round := range 4000 {
		g := triangulation(random, 5+random.IntN(100))
		if round%2 == 0 {
			g = grid(3 + random.IntN(8))
		}
		g = shuffled(random, g)
		g.Edges = g.Edges[random.IntN(len(g.Edges)/2):]
		g.Edges = append(g.Edges, g.Edges[:random.IntN(5)]...)
		if !isPlanar(t, g) {
			t.Fatalf("called not planar: %v", g)
		}
		isPlanar(t, shuffled(random, withRandomEdges(random, g, 1+random.IntN(3))))
	}
}

type example struct {
	name     string
	graph    Graph
	branches int // 0 if planar, and anyKind if both kinds of subgraph are there
}

const anyKind = -1

// largeExamples have about the given number of nodes, or for a dense graph ten times as many edges.
func largeExamples(side int) []example {
	random, nodes := seeded(), side*side
	return []example{
		{"path", path(nodes), 0},
		{"grid", grid(side), 0},
		{"triangulation", shuffled(random, triangulation(random, nodes)), 0},
		{"grid and an edge", crossedGrid(side), anyKind},
		{"triangulation and two edges", shuffled(random, withRandomEdges(random, triangulation(random, nodes), 2)), anyKind},
		{"Moebius ladder", moebiusLadder(nodes / 2), k33Branches},
		{"long K5", subdivided(complete(k5Branches), nodes/10), k5Branches},
		{"long K3,3", subdivided(k33(), nodes/9), k33Branches},
		{"dense", complete(side * 9 / 2), anyKind},
	}
}

func TestLargeGraphsNeedLittleStack(t *testing.T) {
	const smallStack = 1 << 20
	defer debug.SetMaxStack(debug.SetMaxStack(smallStack))
	examples := append(largeExamples(200), example{"a million nodes", path(1_000_000), 0}, example{"empty", Graph{}, 0})
	for _, c := range examples {
		t.Run(c.name, func(t *testing.T) {
			embedding := Embed(c.graph)
			k, err := Decide(c.graph)
			if err != nil {
				t.Fatal(err)
			}
			if planar := c.branches == 0; (embedding != nil) != planar || (k == nil) != planar {
				t.Fatalf("embedding: %t, Kuratowski subgraph: %t", embedding != nil, k != nil)
			}
			if k == nil {
				if err := embedding.Check(c.graph); err != nil {
					t.Error(err)
				}
				return
			}
			if err := k.Check(c.graph); err != nil {
				t.Error(err)
			}
			if c.branches != anyKind && len(k.Branches) != c.branches {
				t.Errorf("%d branch nodes, want %d", len(k.Branches), c.branches)
			}
		})
	}
}

func BenchmarkDecide(b *testing.B) {
	for _, size := range []struct {
		name string
		side int
	}{{"100k", 316}, {"1M", 1000}} {
		for _, c := range largeExamples(size.side) {
			b.Run(size.name+"/"+c.name, func(b *testing.B) {
				for b.Loop() {
					if _, err := Decide(c.graph); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
