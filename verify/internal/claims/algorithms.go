package claims

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/family"
	"github.com/handover/handover/internal/show"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/solver"
)

// claimSamples gives each family of instances about a hundred turns.
const claimSamples = 700

// overSamples runs a test on seeded instances until one fails. The test may skip an instance with ErrNotApplicable.
func overSamples(test func(*rand.Rand, *delivery.Instance) (complaint string, err error)) (holds bool, evidence string, err error) {
	families, tried := family.Samples(), 0
	for i := range claimSamples {
		r := family.Rand(2018, i)
		complaint, err := test(r, families[i%len(families)].Make(r))
		switch {
		case errors.Is(err, solver.ErrNotApplicable):
		case err != nil:
			return false, "", err
		case complaint != "":
			return false, fmt.Sprintf("on seeded instance %d, %s", i+1, complaint), nil
		default:
			tried++
		}
	}
	return true, fmt.Sprintf("holds on %d seeded instances", tried), nil
}

func algorithmClaims() []Claim {
	return []Claim{
		{"fast-dp", "The dynamic program finds the least time.", confirmed, matchesExact(solver.FastDP, delivery.Time)},
		{"fast", "The least time can be found without all-pairs distances.", confirmed, matchesExact(solver.Fast, delivery.Time)},
		{"uniform", "The algorithm for equal velocities finds the time-energy optimum.", confirmed, matchesExact(solver.Uniform, delivery.TimeEnergy)},
		{"path", "The algorithm for paths finds the time-energy optimum.", confirmed, matchesExact(solver.Path, delivery.TimeEnergy)},
		{"frugal", "Falling weights give the energy-time optimum.", confirmed, matchesExact(solver.Frugal, delivery.EnergyTime)},
		{"three-approximation", "The best single agent is within 3 times the combined optimum.", confirmed, approximates},
	}
}

// matchesExact compares with an end of the exact Pareto front.
func matchesExact(algorithm solver.Algorithm, objective delivery.Objective) Experiment {
	return func(ctx context.Context) (bool, string, error) {
		holds, evidence, err := overSamples(func(_ *rand.Rand, in *delivery.Instance) (string, error) {
			question := solver.Options{Algorithm: algorithm, Objective: objective}
			got, err := solveFully(ctx, in, question)
			if err != nil {
				return "", err
			}
			exact, err := solveFully(ctx, in, solver.Options{Objective: delivery.Front})
			if err != nil {
				return "", err
			}
			want := exact.Front[0].From
			if objective == delivery.EnergyTime {
				want = exact.Front[len(exact.Front)-1].To
			}
			cost := got.Itinerary.Cost
			wrongTime := objective != delivery.Energy && !cost.Time.Equal(want.Time)
			wrongEnergy := objective != delivery.Time && !cost.Energy.Equal(want.Energy)
			if wrongTime || wrongEnergy {
				return fmt.Sprintf("it gives %s, and the exact search %s", show.Cost(cost), show.Cost(want)), nil
			}
			return "", nil
		})
		return holds, "against the exact search, " + evidence, err
	}
}

// ladder has agents that are each just as slow alone, but that speed each other up. Its ratio tends to 2.
func ladder() (s example) {
	const length = 20
	names := map[int64]string{0: "s", length: "t"}
	name := func(position int64) string { return cmp.Or(names[position], fmt.Sprint(position)) }
	for position := range int64(3 * length) {
		s.edges = append(s.edges, exampleEdge{name(position), name(position + 1), 1})
		s.agents = append(s.agents, exampleAgent{start: name(position), velocity: length + position})
	}
	return s
}

func approximates(ctx context.Context) (bool, string, error) {
	worst := rational.Int(1)
	measure := func(r *rand.Rand, in *delivery.Instance) (string, error) {
		question := solver.Options{Objective: delivery.Combined, Epsilon: rational.New(1+r.Int64N(19), 20)}
		exact, err := solveFully(ctx, in, question)
		if err != nil {
			return "", err
		}
		question.Algorithm = solver.SingleAgent
		alone, err := solveFully(ctx, in, question)
		if err != nil {
			return "", err
		}
		if exact.Value.Mul(rational.Int(3)).Less(*alone.Value) {
			return fmt.Sprintf("one agent needs %v, and the optimum is %v", alone.Value, exact.Value), nil
		}
		if !exact.Value.IsZero() {
			worst = rational.Max(worst, alone.Value.Div(*exact.Value))
		}
		return "", nil
	}
	built, err := ladder().instance()
	if err != nil {
		return false, "", err
	}
	if complaint, err := measure(family.Rand(0, 0), built); complaint != "" || err != nil {
		return false, complaint, err
	}
	holds, evidence, err := overSamples(measure)
	return holds, evidence + " and on one built to be bad; the worst ratio found is about " + show.Decimal(worst), err
}
