package network

import (
	"math/rand/v2"
	"testing"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/rational"
)

// Few nodes and many edges make nearly every edge a parallel one, or a loop.
func TestEachArcHasTheShortestOfItsParallelEdges(t *testing.T) {
	const nodes = 4
	for seed := range uint64(300) {
		r, directed := rand.New(rand.NewPCG(seed, 0)), seed%2 == 1
		in := &delivery.Instance{Nodes: make([]delivery.Node, nodes)}
		want := map[[2]int]rational.Rat{}
		offer := func(from, to int, length rational.Rat) {
			if known, exists := want[[2]int{from, to}]; from != to && (!exists || length.Less(known)) {
				want[[2]int{from, to}] = length
			}
		}
		for range 1 + r.IntN(12) {
			edge := delivery.Edge{From: r.IntN(nodes), To: r.IntN(nodes), Length: rational.Int(1 + r.Int64N(9))}
			edge.OneWay = directed && r.IntN(3) == 0
			if directed && !edge.OneWay {
				edge.BackLength = new(rational.Int(1 + r.Int64N(9)))
			}
			in.Edges = append(in.Edges, edge)
			offer(edge.From, edge.To, edge.Length)
			if back, twoWay := edge.Back(); twoWay {
				offer(edge.To, edge.From, back)
			}
		}
		g, allowed := NewGraph(in, in.Terrain()), 0
		for arc := range int32(len(g.Head)) {
			if !g.Allows(arc) {
				continue
			}
			allowed++
			if length, exists := want[[2]int{int(g.Tail(arc)), int(g.Head[arc])}]; !exists || !length.Equal(g.Length[arc]) {
				t.Fatalf("seed %d: the arc from %d to %d has the length %v, not %v", seed, g.Tail(arc), g.Head[arc], g.Length[arc], length)
			}
		}
		if allowed != len(want) {
			t.Fatalf("seed %d: %d arcs, not %d", seed, allowed, len(want))
		}
	}
}
