package claims

import (
	"context"
	"fmt"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/show"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/solver"
)

// example writes down a small instance from s to t. Velocities are whole and finite.
type example struct {
	edges  []exampleEdge
	agents []exampleAgent
}

type exampleEdge struct {
	from, to string
	length   int64
}

type exampleAgent struct {
	start            string
	velocity, weight int64
}

func (s example) instance() (*delivery.Instance, error) {
	var b delivery.Builder
	for _, e := range s.edges {
		_ = b.AddEdge(e.from, e.to, rational.Int(e.length)) // Instance reports any error
	}
	for i, a := range s.agents {
		_ = b.AddAgent(fmt.Sprint(i+1), a.start, delivery.Finite(rational.Int(a.velocity)), rational.Int(a.weight))
	}
	return b.Instance("s", "t")
}

func (s example) solve(ctx context.Context, options solver.Options) (*delivery.Result, error) {
	in, err := s.instance()
	if err != nil {
		return nil, err
	}
	return solveFully(ctx, in, options)
}

func solveFully(ctx context.Context, in *delivery.Instance, options solver.Options) (*delivery.Result, error) {
	result, err := solver.Solve(ctx, in, options)
	if err == nil && result.Status != delivery.Optimal && result.Status != delivery.Approximate {
		err = errUnsettled
	}
	return result, err
}

// The paper's two worked examples, rebuilt from their captions.
var (
	firstExample = example{
		[]exampleEdge{{"s", "m", 6}, {"m", "t", 12}, {"m", "p3", 12}, {"m", "p4", 12}},
		[]exampleAgent{{"s", 1, 2}, {"s", 2, 4}, {"p3", 2, 1}, {"p4", 3, 2}},
	}
	pathExample = example{
		[]exampleEdge{{"s", "p1", 1}, {"p1", "t", 3}, {"t", "p2", 1}, {"p2", "p3", 2}},
		[]exampleAgent{{"p1", 1, 5}, {"p2", 1, 1}, {"p3", 1, 0}},
	}
)

func exampleClaims() []Claim {
	optimumIs := func(s example, objective delivery.Objective, time, energy int64) Experiment {
		return func(ctx context.Context) (bool, string, error) {
			result, err := s.solve(ctx, solver.Options{Objective: objective, Algorithm: solver.Exact})
			if err != nil {
				return false, "", err
			}
			got := result.Itinerary.Cost
			return got.Time.Equal(rational.Int(time)) && got.Energy.Equal(rational.Int(energy)), "the optimum has " + show.Cost(got), nil
		}
	}
	combined := func(ctx context.Context) (bool, string, error) {
		result, err := firstExample.solve(ctx, solver.Options{Objective: delivery.Combined, Epsilon: rational.New(4, 5)})
		if err != nil {
			return false, "", err
		}
		return result.Value.Equal(rational.New(99, 5)), fmt.Sprintf("the optimum is %v = %s, with %s", result.Value, show.Decimal(*result.Value), show.Cost(result.Itinerary.Cost)), nil
	}
	lastStep := func(ctx context.Context) (bool, string, error) {
		// E[1] = 2·1·5, the target lies 1 further, and the agent beyond it is too far off to help.
		s := example{[]exampleEdge{{"s", "p1", 1}, {"p1", "t", 1}, {"t", "p2", 9}}, []exampleAgent{{"p1", 1, 5}, {"p2", 1, 1}}}
		result, err := s.solve(ctx, solver.Options{Algorithm: solver.Exact})
		if err != nil {
			return false, "", err
		}
		printed := rational.Int(2*1*s.agents[0].weight + s.edges[1].length*s.agents[1].weight)
		return result.Itinerary.Energy.Equal(printed), fmt.Sprintf("on a path with two agents that gives %v, and the optimum is %v; ω_k′ is meant", printed, result.Itinerary.Energy), nil
	}
	return []Claim{
		{"example-time-energy", "In the first example, the time-energy optimum is (8, 72).", confirmed, optimumIs(firstExample, delivery.TimeEnergy, 8, 72)},
		{"example-energy-time", "In the first example, the energy-time optimum has energy 36 and time 12.", confirmed, optimumIs(firstExample, delivery.EnergyTime, 12, 36)},
		{"example-combined", "In the first example, the optimum for ε = 4/5 is 19.8.", refuted, combined},
		{"example-path", "In the example with agents beyond the target, the optimum is (5, 19).", confirmed, optimumIs(pathExample, delivery.TimeEnergy, 5, 19)},
		{"path-last-step", "On a path, the last stretch costs (t − p_k′)·ω_k.", refuted, lastStep},
	}
}
