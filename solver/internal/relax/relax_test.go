package relax

import (
	"math"
	"slices"
	"testing"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/family"
	"github.com/handover/handover/internal/testkit"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/solver/internal/network"
	"github.com/handover/handover/solver/internal/piece"
)

// problemOf has no use for earliest times: 0 is a true bound.
func problemOf(in *delivery.Instance, deadline rat) *Problem {
	agents := make([]int, len(in.Agents))
	for i := range agents {
		agents[i] = i
	}
	return &Problem{Graph: network.NewGraph(in, in.Terrain()), Fleet: network.NewFleet(in, agents), Earliest: make([]rat, len(in.Nodes)), Deadline: deadline}
}

func fleets(visit func(*delivery.Instance, *Problem)) {
	for seed := range uint64(30) {
		name := family.Names()[int(seed)%len(family.Names())]
		in := testkit.Must(family.Generate(family.Options{Family: name, Size: 9, Agents: 5, Seed: seed, Terrain: seed%2 == 0}))
		visit(in, problemOf(in, in.Threshold.Time))
	}
}

// relays replays every schedule of one or two agents that is in time. They hand over on nodes, or in the middle of edges.
func relays(in *delivery.Instance, p *Problem, visit func(*delivery.Itinerary)) {
	points := []delivery.Point{delivery.AtNode(in.Target)}
	for _, e := range in.Edges {
		points = append(points, delivery.AtNode(e.From), delivery.Point{From: e.From, To: e.To, Offset: e.Length.Div(rational.Int(2))})
	}
	for pair := range len(in.Agents) * len(in.Agents) {
		first, second := pair/len(in.Agents), pair%len(in.Agents)
		for _, point := range points {
			schedule := delivery.Schedule{{Agent: first, To: point}, {Agent: second, To: delivery.AtNode(in.Target)}}
			if first == second {
				schedule = schedule[1:]
			}
			if run, err := delivery.Replay(in, schedule, delivery.Anywhere); err == nil && !p.Deadline.Less(run.Time) {
				visit(run)
			}
		}
	}
}

var ample = rational.Int(1e9)

func TestNoScheduleIsBelowAPotential(t *testing.T) {
	fleets(func(in *delivery.Instance, p *Problem) {
		space := testkit.Must(NewBuilder(p).Whole(t.Context(), ample))
		for _, price := range []float64{1, 100, 10, 1000} {
			testkit.Must(0, space.addPrice(t.Context(), price))
		}
		relays(in, p, func(run *delivery.Itinerary) {
			arrived := piece.Point(piece.Vertex{Latest: run.Time})
			if bound := space.Bound(space.Hub(p.Graph.Target), &arrived); bound > run.Energy.Float64() {
				t.Fatalf("%v is below the bound %v", run.Cost, bound)
			}
		})
	})
}

func TestAPassAgreesWithDijkstra(t *testing.T) {
	fleets(func(_ *delivery.Instance, p *Problem) {
		b := NewBuilder(p)
		space := testkit.Must(b.Whole(t.Context(), ample))
		pass := testkit.Must(newTable(t.Context(), b.corridor, b.reaches)).newPass()
		testkit.Must(0, pass.run(t.Context(), 0, false))
		// The table also has lanes that are on the fringe at both ends.
		if got, want := pass.best[p.Graph.Target], space.potentials.of(space.Hub(p.Graph.Target))[0]; got > want*(1+passError) {
			t.Errorf("the pass finds %v, and Dijkstra's algorithm %v", got, want)
		}
		forward := pass.best[p.Graph.Target]
		testkit.Must(0, pass.run(t.Context(), 0, true))
		backward, first := math.Inf(1), pass.table.first[p.Graph.Source]
		for i := range pass.table.arrival {
			backward = min(backward, pass.values[int(first)+i]+pass.table.walk[int(first)+i])
		}
		if math.Abs(forward-backward) > passError*forward {
			t.Errorf("forward it finds %v, and backward %v", forward, backward)
		}
	})
}

func TestScreeningKeepsEveryScheduleBelowTheHorizon(t *testing.T) {
	offered, dropped := 0, 0
	fleets(func(in *delivery.Instance, p *Problem) {
		p.NoRationing = true
		b := NewBuilder(p)
		offer := func(schedule delivery.Schedule, totals delivery.Cost) rat {
			offered++
			// The evaluator takes shortest paths, which a relaxed schedule need not.
			if run := testkit.Must(delivery.Replay(in, schedule, delivery.AtNodes)); totals.Time.Less(run.Time) || totals.Energy.Less(run.Energy) {
				t.Errorf("a schedule is offered with %v, and has %v", totals, run.Cost)
			}
			return in.Threshold.Energy
		}
		for again := true; again; again = b.lackedRoom {
			space := testkit.Must(b.Next(t.Context(), in.Threshold.Energy, offer))
			dropped += len(b.screening.through) - len(space.presences)
			relays(in, p, func(run *delivery.Itinerary) {
				last := run.Trips[len(run.Trips)-1]
				first, end := space.PresencesAt(p.Graph.Target)
				isCarrier := func(at Presence) bool { return slices.Contains(p.Fleet.Groups[at.nearest.ID].Agents, last.Agent) }
				if run.Energy.Less(*space.Horizon) && !last.Carry.IsZero() && !slices.ContainsFunc(space.presences[first:end], isCarrier) {
					t.Fatalf("the last carrier of a schedule with %v is screened out below %v", run.Cost, space.Horizon)
				}
			})
		}
	})
	if offered == 0 || dropped == 0 {
		t.Errorf("%d schedules were offered, and %d presences dropped", offered, dropped)
	}
}

func TestThePriceSearchComesCloseToTheBestOfManyPrices(t *testing.T) {
	fleets(func(in *delivery.Instance, p *Problem) {
		b := NewBuilder(p)
		testkit.Must(b.Whole(t.Context(), ample))
		upper := in.Threshold.Energy
		search := &priceSearch{
			pass:  testkit.Must(newTable(t.Context(), b.corridor, b.reaches)).newPass(),
			offer: func(delivery.Schedule, delivery.Cost) rat { return upper }, upper: upper,
		}
		best, _, err := search.run(t.Context(), 0)
		for price := 0.01; price < 1e4 && err == nil; price *= 1.1 {
			var bound float64
			// Both the search on some nodes and the one around it may stop short.
			if bound, _, _, err = search.evaluate(t.Context(), price); !search.isClose(best.bound, (best.bound+bound)/2) {
				t.Fatalf("the price %v gives %v, and the search only %+v", price, bound, best)
			}
		}
		testkit.Must(0, err)
	})
}

// Two labelings may propose the same price, and the checker of a certificate wants them to rise.
func TestAKnownPriceIsNotAddedAgain(t *testing.T) {
	fleets(func(_ *delivery.Instance, p *Problem) {
		space := testkit.Must(NewBuilder(p).Whole(t.Context(), ample))
		for _, price := range []float64{3, 0, 3} {
			testkit.Must(0, space.addPrice(t.Context(), price))
		}
		if got := space.potentials.prices; !slices.Equal(got, []float64{0, 3}) {
			t.Errorf("the prices are %v", got)
		}
	})
}
