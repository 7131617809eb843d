package solver

import (
	"bytes"
	"errors"
	"flag"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/family"
	"github.com/handover/handover/internal/testkit"
	"github.com/handover/handover/rational"
)

var rounds = flag.Int("rounds", 1, "multiplies the number of random instances")

// forSamples calls check on seeded instances of every family, in both models.
func forSamples(t *testing.T, count int, check func(r *rand.Rand, in *delivery.Instance, model delivery.Handovers)) {
	forFamilies(t, slices.Concat(family.Samples(), withTerrain(family.Samples())), count/2, check)
}

func withTerrain(families []family.Sample) (rough []family.Sample) {
	for _, sample := range families {
		rough = append(rough, sample.WithTerrain())
	}
	return rough
}

func forFamilies(t *testing.T, families []family.Sample, count int, check func(*rand.Rand, *delivery.Instance, delivery.Handovers)) {
	t.Parallel()
	for seed := range count * *rounds {
		for _, sample := range families {
			r := family.Rand(1, seed)
			in := sample.Make(r)
			for _, model := range testkit.Models() {
				if check(r, in, model); t.Failed() {
					var text bytes.Buffer
					_ = in.WriteJSON(&text)
					t.Fatalf("%s, seed %d, %s:\n%s", sample.Name, seed, model, &text)
				}
			}
		}
	}
}

// hardQuestions returns the three NP-hard objectives, with a deadline that leaves a real choice.
func hardQuestions(t *testing.T, r *rand.Rand, in *delivery.Instance, model delivery.Handovers) []Options {
	fastest := mustSolve(t, in, Options{Objective: delivery.Time, Handovers: model}).Itinerary.Time
	cheapest := mustSolve(t, in, Options{Objective: delivery.EnergyTime, Handovers: model}).Itinerary.Time
	deadline := fastest.Add(cheapest.Sub(fastest).Mul(rational.New(r.Int64N(7)+1, 8)))
	return []Options{
		{Algorithm: Exact, Handovers: model, Objective: delivery.TimeEnergy},
		{Algorithm: Exact, Handovers: model, Objective: delivery.Deadline, Deadline: deadline},
		{Algorithm: Exact, Handovers: model, Objective: delivery.Combined, Epsilon: rational.New(r.Int64N(19)+1, 20)},
	}
}

func score(result *delivery.Result) rat {
	if result.Value != nil {
		return *result.Value
	}
	return result.Itinerary.Energy
}

func TestDisguisesChangeNothing(t *testing.T) {
	forSamples(t, 60, func(r *rand.Rand, in *delivery.Instance, model delivery.Handovers) {
		scale := []rat{rational.Int(1), rational.New(7, 3), testkit.Must(rational.Parse("1e25"))}[r.IntN(3)]
		disguised := testkit.Disguise(in, r.Perm, scale, model == delivery.Anywhere)
		for _, options := range hardQuestions(t, r, in, model) {
			want := score(mustSolve(t, in, options)).Mul(scale)
			options.Deadline = options.Deadline.Mul(scale)
			if got := score(mustSolve(t, disguised, options)); !got.Equal(want) {
				t.Errorf("%s gives %v in disguise, not %v", options.Objective, got, want)
			}
		}
	})
}

func TestPolynomialAlgorithmsAgreeWithOthers(t *testing.T) {
	forSamples(t, 150, func(r *rand.Rand, in *delivery.Instance, model delivery.Handovers) {
		fast := mustSolve(t, in, Options{Objective: delivery.Time, Handovers: model}).Itinerary.Time
		reference, err := Solve(t.Context(), in, Options{Objective: delivery.Time, Algorithm: FastDP, Handovers: model})
		if !errors.Is(err, ErrNotApplicable) && !fast.Equal(reference.Itinerary.Time) {
			t.Errorf("fast gives %v and fast-dp %v", fast, reference.Itinerary.Time)
		}
		exact := mustSolve(t, in, Options{Algorithm: Exact, Handovers: model}).Itinerary.Cost
		for _, algorithm := range []Algorithm{Uniform, Path} {
			result, err := Solve(t.Context(), in, Options{Algorithm: algorithm, Handovers: model})
			if !errors.Is(err, ErrNotApplicable) && (err != nil || !sameCost(result.Itinerary.Cost, exact)) {
				t.Errorf("%s gives %+v, %v; the exact search gives %v", algorithm, result, err, exact)
			}
		}
		// The front is searched up to frugal's time, so it would end sooner if frugal missed a tie.
		front := mustSolve(t, in, Options{Objective: delivery.Front, Handovers: model}).Front
		frugal := mustSolve(t, in, Options{Objective: delivery.EnergyTime, Handovers: model}).Itinerary.Cost
		if !sameCost(front[0].From, exact) || !sameCost(front[len(front)-1].To, frugal) {
			t.Errorf("the front %v does not run from %v to %v", front, exact, frugal)
		}
		options := hardQuestions(t, r, in, model)[1]
		if got, want := energyOnFront(front, options.Deadline), score(mustSolve(t, in, options)); !got.Equal(want) {
			t.Errorf("the front %v has %v at %v, not %v", front, got, options.Deadline, want)
		}
	})
}

// bruteForce lists the cost of every schedule in which distinct agents hand over at distinct nodes.
func bruteForce(in *delivery.Instance, prefix delivery.Schedule, visit func(delivery.Cost)) {
	for agent := range in.Agents {
	nodes:
		for node := range in.Nodes {
			for _, leg := range prefix {
				if leg.Agent == agent || leg.To.From == node {
					continue nodes
				}
			}
			if schedule := slices.Concat(prefix, delivery.Schedule{{Agent: agent, To: delivery.AtNode(node)}}); node == in.Target {
				if run, err := delivery.Replay(in, schedule, delivery.AtNodes); err == nil { // some go the wrong way
					visit(run.Cost)
				}
			} else if node != in.Source {
				bruteForce(in, schedule, visit)
			}
		}
	}
}

func TestFrontAtNodesMatchesBruteForce(t *testing.T) {
	forSamples(t, 60, func(_ *rand.Rand, in *delivery.Instance, model delivery.Handovers) {
		if model != delivery.AtNodes || len(in.Agents) > 4 || len(in.Nodes) > 8 || in.Source == in.Target {
			return
		}
		front := mustSolve(t, in, Options{Objective: delivery.Front, Handovers: model}).Front
		attained := map[int]bool{}
		bruteForce(in, nil, func(cost delivery.Cost) {
			if cost.Time.Less(front[0].From.Time) || cost.Energy.Less(energyOnFront(front, cost.Time)) {
				t.Errorf("%v beats the front %v", cost, front)
			}
			for i, s := range front {
				if sameCost(s.From, cost) && sameCost(s.To, cost) {
					attained[i] = true
				}
			}
		})
		if len(attained) != len(front) {
			t.Errorf("only %v of the front %v is attained", attained, front)
		}
	})
}
