package contest

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/handover/handover/family"
	"github.com/handover/handover/rational"
)

// cheapest tries every simple path.
func cheapest(g *Graph, at int32, left []int, onPath []bool) float64 {
	if at == Goal {
		return 0
	}
	best := math.Inf(1)
	onPath[at] = true
	for _, arc := range g.Arcs {
		if arc.From != at || onPath[arc.To] || arc.Resource != Free && left[arc.Resource] == 0 {
			continue
		}
		rest := slices.Clone(left)
		if arc.Resource != Free {
			rest[arc.Resource]--
		}
		best = min(best, arc.Cost.Float64()+cheapest(g, arc.To, rest, onPath))
	}
	onPath[at] = false
	return best
}

// randomGraph is a narrow band from the start to the goal, with some arcs that lead back.
func randomGraph(r *rand.Rand) *Graph {
	line := []int32{Start}
	for at := range r.Int32N(16) {
		line = append(line, at+2)
	}
	line = append(line, Goal)
	g := &Graph{Capacity: []int{1, 1, 2, 2, 3}, Limit: rational.Int(10 + r.Int64N(60)), Unreduced: r.IntN(4) == 0}
	add := func(from, to int) {
		cost := rational.Int(max(0, r.Int64N(12)-4))
		g.Arcs = append(g.Arcs, Arc{line[from], line[to], r.Int32N(6) - 1, r.Int32N(2), cost})
	}
	for to := range line {
		g.Order = append(g.Order, r.Float64())
		for range min(to, 1) * (1 + r.IntN(3)) {
			add(max(0, to-1-r.IntN(2)), to)
		}
		if to > 0 && to+1 < len(line) && r.IntN(3) == 0 {
			add(min(len(line)-2, to+1+r.IntN(3)), to)
		}
	}
	return g
}

func TestAgainstBruteForce(t *testing.T) {
	const seeds = 6000
	routes := 0
	for seed := range seeds {
		g := randomGraph(family.Rand(8, seed))
		c, err := New(t.Context(), g)
		best := g.Limit.Add(rational.Int(1))
		for err == nil && c.Lower().Less(best) {
			var route *Route
			if route, err = c.Step(t.Context(), best); route == nil {
				continue
			}
			best = route.Cost
			only := &Graph{}
			for _, arc := range route.Arcs {
				only.Arcs = append(only.Arcs, g.Arcs[arc])
			}
			if cost := cheapest(only, Start, g.Capacity, make([]bool, len(g.Order))); cost > best.Float64() {
				t.Fatalf("seed %d: %v is no route of cost %v", seed, only.Arcs, best)
			}
		}
		want := min(g.Limit.Float64()+1, cheapest(g, Start, g.Capacity, make([]bool, len(g.Order))))
		if err != nil || best.Float64() != want {
			t.Fatalf("seed %d: got %v, %v; want %v", seed, best, err, want)
		}
		if !g.Limit.Less(best) {
			routes++
		}
	}
	if routes < seeds/10 || routes > seeds*19/20 {
		t.Errorf("%d graphs with a route make a poor test", routes)
	}
}
