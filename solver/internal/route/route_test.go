package route

import (
	"errors"
	"slices"
	"testing"

	"github.com/handover/handover/internal/sample"
)

func hasRoute(g *Graph, node int32, goals, avoid []int32, left []int) bool {
	if slices.Contains(goals, node) {
		return true
	}
	for i, arc := range g.Arcs {
		if arc.From != node || slices.Contains(avoid, int32(i)) || arc.Resource >= 0 && left[arc.Resource] == 0 {
			continue
		}
		rest := slices.Clone(left)
		if arc.Resource >= 0 {
			rest[arc.Resource]--
		}
		if hasRoute(g, arc.To, goals, avoid, rest) {
			return true
		}
	}
	return false
}

func TestFindAgainstBruteForce(t *testing.T) {
	found := 0
	for seed := range 4000 {
		r := sample.Rand(8, seed)
		nodes := 2 + r.Int32N(18)
		g := &Graph{Order: make([]int32, nodes), Capacity: []int{1, 1, 2, 2, 3}, Unreduced: seed%4 == 0}
		for to := int32(1); to < nodes; to++ {
			g.Order[to] = r.Int32N(100)
			for range 1 + r.IntN(2) {
				g.Arcs = append(g.Arcs, Arc{max(0, to-1-r.Int32N(2)), to, r.Int32N(6) - 1})
			}
		}
		goals, avoid := []int32{nodes - 1, nodes - 1 - r.Int32N(min(nodes-1, 3))}, []int32{r.Int32N(40)}
		arcs, _, err := g.Find(t.Context(), goals, avoid)
		if err != nil || (arcs != nil) != hasRoute(g, 0, goals, avoid, g.Capacity) {
			t.Fatalf("seed %d: got %v, %v", seed, arcs, err)
		}
		if arcs == nil {
			continue
		}
		found++
		only := &Graph{}
		for _, arc := range arcs {
			only.Arcs = append(only.Arcs, g.Arcs[arc])
		}
		if slices.Contains(arcs, avoid[0]) || !hasRoute(only, 0, []int32{only.Arcs[len(arcs)-1].To}, nil, g.Capacity) || !slices.Contains(goals, only.Arcs[len(arcs)-1].To) {
			t.Fatalf("seed %d: %v is no route", seed, only.Arcs)
		}
	}
	if found < 400 || found > 3600 {
		t.Errorf("%d graphs with a route make a poor test", found)
	}
}

func TestCycle(t *testing.T) {
	g := &Graph{Order: make([]int32, 3), Arcs: []Arc{{0, 1, -1}, {1, 2, -1}, {2, 1, -1}}}
	if _, _, err := g.Find(t.Context(), []int32{2}, nil); !errors.Is(err, ErrCycle) {
		t.Error(err)
	}
}
