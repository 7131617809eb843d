package solver

import (
	"context"
	"sync/atomic"
	"testing"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/family"
	"github.com/handover/handover/internal/testkit"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/sat"
)

// countdown ends after it has been asked a number of times, so that a test can stop a solve at any point.
type countdown struct {
	context.Context
	left atomic.Int64
}

func (c *countdown) Err() error {
	if c.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

// forStops calls check on solves that are stopped ever later, and returns how many there were.
func forStops(t *testing.T, in *delivery.Instance, options Options, growth float64, check func(*delivery.Result)) (stops int) {
	for checks := 0.0; ; checks = checks*growth + 1 {
		ctx := &countdown{Context: t.Context()}
		ctx.left.Store(int64(checks))
		got := testkit.Must(Solve(ctx, in, options))
		if got.Status == delivery.Optimal {
			return stops
		}
		if check(got); t.Failed() {
			t.Fatalf("stopped after %d checks", int64(checks))
		}
		stops++
	}
}

func TestAStoppedSearchBracketsTheOptimum(t *testing.T) {
	t.Parallel()
	instances := []*delivery.Instance{contested(5, 12, sat.WantUnsat, 1)}
	for seed := range 6 * *rounds {
		instances = append(instances, testkit.Must(family.SampleNamed("forks")).Make(family.Rand(3, seed)))
	}
	for _, in := range instances {
		for _, model := range testkit.Models() {
			options := Options{Algorithm: Exact, Handovers: model}
			optimum := score(mustSolve(t, in, options))
			stops := forStops(t, in, options, 1.1, func(got *delivery.Result) {
				if optimum.Less(*got.LowerBound) || got.Strict && optimum.Equal(*got.LowerBound) || score(got).Less(optimum) {
					t.Errorf("%v and %v do not bracket %v", got.LowerBound, score(got), optimum)
				}
			})
			if stops < 10 {
				t.Errorf("only %d solves were stopped", stops)
			}
		}
	}
}

func TestAStoppedFrontIsTheStartOfTheFullOne(t *testing.T) {
	t.Parallel()
	partial := 0
	for seed := range 4 * *rounds {
		in, options := testkit.Must(family.SampleNamed("ladder")).Make(family.Rand(4, seed)), Options{Objective: delivery.Front}
		full := mustSolve(t, in, options).Front
		forStops(t, in, options, 1.6, func(got *delivery.Result) {
			if least := full[len(full)-1].To.Energy; least.Less(*got.LowerBound) || got.Strict {
				t.Errorf("the bound is %v, but the front goes down to %v", got.LowerBound, least)
			}
			for _, s := range got.Front {
				middle := s.From.Time.Add(s.To.Time).Div(rational.Int(2))
				if !energyOnFront(full, middle).Equal(energyOnFront(got.Front, middle)) {
					t.Errorf("%v is not on the front %v", s, full)
				}
			}
			partial += min(len(got.Front), 1)
		})
	}
	if partial == 0 {
		t.Error("no stopped solve had a part of the front")
	}
}

// On a path the proof of the last digit is out of reach, so the stop is sure to come first.
func TestAStoppedSearchHasAScheduleNearItsBound(t *testing.T) {
	t.Parallel()
	in := testkit.Must(family.Generate(family.Options{Family: family.Path, Size: 300, Kinds: 4, Seed: 2}))
	ctx := &countdown{Context: t.Context()}
	ctx.left.Store(100_000)
	got := testkit.Must(Solve(ctx, in, Options{Objective: delivery.Deadline}))
	if got.Status != delivery.Feasible || got.LowerBound.Mul(rational.New(105, 100)).Less(score(got)) {
		t.Errorf("the solve is %s with %v, and its bound is %v", got.Status, score(got), got.LowerBound)
	}
}

func TestASolveThatIsStoppedAtOnceHasTheBestSingleAgent(t *testing.T) {
	t.Parallel()
	for seed := range 20 * *rounds {
		in := testkit.Must(family.SampleNamed("ladder")).Make(family.Rand(5, seed))
		options := Options{Epsilon: rational.New(1, 2)}
		stopped := testkit.Must(Solve(&countdown{Context: t.Context()}, in, options))
		options.Algorithm = SingleAgent
		if alone := mustSolve(t, in, options); alone.Value.Less(*stopped.Value) {
			t.Errorf("seed %d: the stopped solve has %v, and one agent %v", seed, stopped.Value, alone.Value)
		}
	}
}
