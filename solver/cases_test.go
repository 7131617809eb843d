package solver

import (
	"context"
	"errors"
	"testing"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/testkit"
	"github.com/handover/handover/rational"
)

func mustSolve(t testing.TB, in *delivery.Instance, options Options) *delivery.Result {
	t.Helper()
	result, err := Solve(context.Background(), in, options)
	if err != nil {
		t.Fatalf("%+v: %v", options, err)
	}
	return result
}

func sameCost(a, b delivery.Cost) bool { return a.Time.Equal(b.Time) && a.Energy.Equal(b.Energy) }

// energyOnFront returns the least energy within a deadline.
func energyOnFront(front []delivery.Segment, deadline rat) (energy rat) {
	for _, s := range front {
		switch {
		case !deadline.Less(s.To.Time):
			energy = s.To.Energy
		case !deadline.Less(s.From.Time):
			share := deadline.Sub(s.From.Time).Div(s.To.Time.Sub(s.From.Time))
			energy = s.From.Energy.Add(share.Mul(s.To.Energy.Sub(s.From.Energy)))
		}
	}
	return energy
}

func matches(result *delivery.Result, want testkit.Optima) bool {
	got := result.Itinerary.Cost
	switch result.Objective {
	case delivery.TimeEnergy:
		return sameCost(got, want.TimeEnergy)
	case delivery.Time:
		return got.Time.Equal(want.TimeEnergy.Time)
	case delivery.Energy:
		return got.Energy.Equal(want.EnergyTime.Energy)
	case delivery.EnergyTime:
		return sameCost(got, want.EnergyTime)
	case delivery.Deadline:
		return got.Energy.Equal(want.Deadline.Energy)
	case delivery.Front:
		return sameCost(result.Front[0].From, want.TimeEnergy) && sameCost(result.Front[len(result.Front)-1].To, want.EnergyTime) &&
			energyOnFront(result.Front, want.Deadline.Deadline).Equal(want.Deadline.Energy)
	default:
	}
	optimum := want.Combined.Value
	if result.Status == delivery.Approximate {
		return !result.Value.Less(optimum) && !optimum.Mul(rational.Int(3)).Less(*result.Value) && !optimum.Less(*result.LowerBound)
	}
	return result.Value.Equal(optimum)
}

func TestEveryAlgorithmMatchesTheProvenOptima(t *testing.T) {
	applied := map[Algorithm]int{}
	for _, c := range testkit.Cases() {
		for model, want := range c.Expect {
			for _, m := range methods {
				for _, objective := range m.solves {
					options := Options{Algorithm: m.name, Objective: objective, Handovers: model, Epsilon: want.Combined.Epsilon, Deadline: want.Deadline.Deadline}
					result, err := Solve(t.Context(), c.Instance, options)
					if errors.Is(err, ErrNotApplicable) {
						continue
					}
					applied[m.name]++
					if err != nil || result.Status != delivery.Optimal && m.name != SingleAgent || !matches(result, want) {
						t.Fatalf("%s, %s, %s, %s: got %+v, %v; want %+v", c.Name, model, m.name, objective, result, err, want)
					}
				}
			}
		}
	}
	for _, m := range methods {
		if applied[m.name] < 20 {
			t.Errorf("%s applied to only %d cases", m.name, applied[m.name])
		}
	}
}
