package solver

import (
	"testing"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/family"
	"github.com/handover/handover/internal/testkit"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/solver/internal/search"
)

// forFleets visits ordinary fleets, in which every agent differs, with each question that needs the exact search.
func forFleets(t *testing.T, count, size int, visit func(*delivery.Instance, Options)) {
	t.Parallel()
	names := family.Names()
	for seed := range count * *rounds {
		in := testkit.Must(family.Generate(family.Options{Family: names[seed%len(names)], Size: size, Agents: size, Seed: uint64(seed), Terrain: seed%3 == 2}))
		model := testkit.Models()[seed%4/3]
		for _, options := range []Options{{Algorithm: Exact}, {Objective: delivery.Deadline}, {Epsilon: rational.New(97, 100)}} {
			options.Handovers = model
			if visit(in, options); t.Failed() {
				t.Fatalf("seed %d, %+v", seed, options)
			}
		}
	}
}

func TestTheRulesForFleetsChangeNoOptimum(t *testing.T) {
	forFleets(t, 20, 12, func(in *delivery.Instance, options Options) {
		options.off = search.Screening | search.Envelopes | search.Beams | search.SureCovers
		want := score(mustSolve(t, in, options))
		for _, options.off = range []search.Rules{0, search.Rationing, search.Rationing | onlyContests} {
			if got := score(mustSolve(t, in, options)); !got.Equal(want) {
				t.Errorf("without the rules %b it is %v, not %v", options.off, got, want)
			}
		}
	})
}

func TestAScheduleWithinAGapIsSoOfItsBoundAndOfTheOptimum(t *testing.T) {
	approximate := 0
	forFleets(t, 15, 25, func(in *delivery.Instance, options Options) {
		best := mustSolve(t, in, options)
		options.Within = rational.New(1, 20)
		got := testkit.Must(Solve(t.Context(), in, options))
		bound := score(got)
		if got.Status != delivery.Optimal {
			bound = *got.LowerBound
			approximate++
		}
		if got.Status == delivery.Feasible || score(best).Less(bound) || bound.Mul(rational.New(21, 20)).Less(score(got)) {
			t.Errorf("%s: %v with the bound %v, and the optimum is %v", got.Status, score(got), bound, score(best))
		}
		if got.Objective == delivery.TimeEnergy && !got.Itinerary.Time.Equal(best.Itinerary.Time) {
			t.Errorf("the time is %v, not %v", got.Itinerary.Time, best.Itinerary.Time)
		}
	})
	if approximate < 10 {
		t.Errorf("only %d solves stopped early", approximate)
	}
}

func TestAStoppedSolveIsNoWorseThanTheBestAgentAlone(t *testing.T) {
	forFleets(t, 5, 20, func(in *delivery.Instance, options Options) {
		if options.Objective != delivery.Deadline {
			return
		}
		optimum := score(mustSolve(t, in, options))
		forStops(t, in, options, 2, func(got *delivery.Result) {
			for agent := range in.Agents {
				alone, err := delivery.Replay(in, delivery.Schedule{{Agent: agent, To: delivery.AtNode(in.Target)}}, options.Handovers)
				if err == nil && !in.Threshold.Time.Less(alone.Time) && alone.Energy.Less(score(got)) || optimum.Less(*got.LowerBound) {
					t.Errorf("got %v with the bound %v, against agent %d and the optimum %v", score(got), got.LowerBound, agent, optimum)
				}
			}
		})
	})
}
