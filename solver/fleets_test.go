package solver

import (
	"strings"
	"testing"

	"github.com/handover/handover/certificate"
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
		options.off = search.Screening | search.Envelopes | search.Beams | search.Rebates | search.SureCovers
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

// solveAndCheck returns a result and its certificate, which the checker must accept.
func solveAndCheck(t *testing.T, in *delivery.Instance, options Options) (*delivery.Result, string) {
	t.Helper()
	var instance, proof strings.Builder
	options.Certificate = &proof
	got := testkit.Must(Solve(t.Context(), in, options))
	testkit.Must(0, in.WriteJSON(&instance))
	if verdict := testkit.Must(certificate.Check(t.Context(), strings.NewReader(instance.String()), strings.NewReader(proof.String()))); !verdict.Valid {
		t.Errorf("the verdict is %+v", verdict)
	}
	return got, proof.String()
}

// Here a contest proves the optimum, after a good schedule has lowered the ceiling to what Within needs.
func TestAnOptimumThatWithinDidNotAskForHasAnAcceptedCertificate(t *testing.T) {
	t.Parallel()
	in := testkit.Must(family.Generate(family.Options{Family: family.Tree, Size: 39, Kinds: 5, Seed: 1213, Terrain: true}))
	for i := range in.Agents {
		if a := &in.Agents[i]; a.Weight.Equal(rational.Int(5)) {
			a.Weight, a.EmptyWeight = rational.Rat{}, nil
		}
	}
	for _, within := range []rat{rational.New(1, 200), rational.New(1, 1000)} {
		if got, _ := solveAndCheck(t, in, Options{Objective: delivery.Deadline, Within: within, off: search.Rationing}); got.Status != delivery.Optimal {
			t.Errorf("within %v, the status is %s", within, got.Status)
		}
	}
}

// Without rationing, the labeling with a rebate goes first. Its labels for early deliveries have negative costs.
func TestABoundByRebateIsTrueAndHasAnAcceptedCertificate(t *testing.T) {
	rebated := 0
	forFleets(t, 40, 10, func(in *delivery.Instance, options Options) {
		if options.Objective != delivery.Deadline {
			return
		}
		options.off = search.Rebates
		optimum := score(mustSolve(t, in, options))
		options.off, options.Within = search.Rationing|search.Screening, rational.New(1, 10)
		got, proof := solveAndCheck(t, in, options)
		if got.Status == delivery.Approximate && optimum.Less(*got.LowerBound) {
			t.Errorf("the bound is %v, and the optimum %v", got.LowerBound, optimum)
		}
		if strings.Contains(proof, " -") && !strings.Contains(proof, "\nstop ") {
			rebated++
		}
	})
	if rebated < 10 {
		t.Errorf("only %d certificates rest on a rebate", rebated)
	}
}

// On a path, two kinds that are equally good at some price can share the route in very many ways.
func TestARebateGetsTheSearchOffAPlateau(t *testing.T) {
	t.Parallel()
	for seed := range uint64(12) {
		in := testkit.Must(family.Generate(family.Options{Family: family.Path, Size: 300, Kinds: 4, Seed: seed}))
		var stats Stats
		got := testkit.Must(Solve(t.Context(), in, Options{Objective: delivery.Deadline, Within: rational.New(1, 200), Stats: &stats}))
		if got.Status == delivery.Feasible || stats.Labels > 50_000 {
			t.Errorf("seed %d is %s after %d labels", seed, got.Status, stats.Labels)
		}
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
