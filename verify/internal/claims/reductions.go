package claims

import (
	"context"
	"fmt"
	"sync"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/show"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/reduction"
	"github.com/handover/handover/sat"
	"github.com/handover/handover/solver"
)

// property looks at one outcome. It may not apply, as to a formula with the other answer.
type property func(Outcome) (applies, holds bool)

func complete(o Outcome) (applies, holds bool) {
	return o.Satisfiable, o.ThresholdMet && o.Checks["model-schedule"]
}

func sound(o Outcome) (applies, holds bool) { return !o.Satisfiable, !o.ThresholdMet }

func neverBelow(o Outcome) (applies, holds bool) {
	return true, !o.Delivery.Value.Less(*o.Reduction.Instance.Threshold.Value)
}

func passes(check string) property {
	return func(o Outcome) (applies, holds bool) {
		holds, applies = o.Checks[check]
		return applies, holds
	}
}

func reductionClaims(verifier Verifier) []Claim {
	anywhere, nodes := delivery.Anywhere, delivery.AtNodes
	paper, twentieth, half := reduction.Options{Construction: reduction.Paper}, rational.New(1, 20), rational.New(1, 2)
	scaled := func(c reduction.Construction, epsilon rational.Rat) reduction.Options {
		return reduction.Options{Construction: c, Epsilon: epsilon}
	}
	stretched := reduction.Options{Construction: reduction.Paper, Gap: 3}
	const (
		forward  = "if F is satisfiable, a schedule meets the threshold."
		backward = "if a schedule meets the threshold, F is satisfiable."
		unbeaten = "saving energy by arriving late never pays, so no schedule scores below the threshold."
	)
	cache := &outcomeCache{verifier: verifier, outcomes: map[string]func() ([]Outcome, error){}}
	overFormulas := cache.overFormulas
	specs := []Claim{
		{"least-time", "Every fastest delivery in G(F) takes 32N².", confirmed, overFormulas(paper, passes("least-time"), anywhere, nodes)},
		{"dock-time", "The package reaches slot l of variable j at 12x²y² + (j−1)·4x²y² + (l−1)·4xy + 1.", refuted, dockTime},
		{"paper-forward", "Published reduction: " + forward, confirmed, overFormulas(paper, complete, anywhere, nodes)},
		{"paper-backward", "Published reduction, handovers anywhere: " + backward, refuted, overFormulas(paper, sound, anywhere)},
		{"paper-backward-nodes", "Published reduction, handovers at nodes: " + backward, confirmed, overFormulas(paper, sound, nodes)},
		{"paper-combined-forward", "Published scaling δ = ε/8, ε = 1/20: " + forward, confirmed, overFormulas(scaled(reduction.Paper, twentieth), complete, anywhere, nodes)},
		{"paper-combined-backward", "Published scaling, ε = 1/20, handovers anywhere: " + backward, refuted, overFormulas(scaled(reduction.Paper, twentieth), sound, anywhere)},
		{"paper-combined-backward-nodes", "Published scaling, ε = 1/20, handovers at nodes: " + backward, confirmed, overFormulas(scaled(reduction.Paper, twentieth), sound, nodes)},
		{"paper-scaling-small-epsilon", "Published scaling, ε = 1/20: " + unbeaten, refuted, overFormulas(scaled(reduction.Paper, twentieth), neverBelow, anywhere)},
		{"paper-scaling-large-epsilon", "Published scaling, ε = 1/2: " + unbeaten, confirmed, overFormulas(scaled(reduction.Paper, half), neverBelow, anywhere)},
		{"gap-forward", "Stretched by C = 3: " + forward, confirmed, overFormulas(stretched, complete, anywhere, nodes)},
		{"gap-nodes", "Stretched by C = 3, handovers at nodes: an unsatisfiable F needs energy 4CN − 1.", confirmed, overFormulas(stretched, passes("energy-gap"), nodes)},
		{"gap-anywhere", "Stretched by C = 3, handovers anywhere: an unsatisfiable F needs energy 4CN − 1.", refuted, overFormulas(stretched, passes("energy-gap"), anywhere)},
	}
	for _, c := range []reduction.Construction{reduction.Graded, reduction.Compact} {
		name, plain, about := string(c), reduction.Options{Construction: c}, fmt.Sprintf("Repair (%s)", c)
		specs = append(specs,
			Claim{name + "-forward", about + ": " + forward, confirmed, overFormulas(plain, complete, anywhere, nodes)},
			Claim{name + "-backward", about + ": " + backward, confirmed, overFormulas(plain, sound, anywhere, nodes)},
			Claim{name + "-energy-bound", about + ": the optimum is at least E* + 2·(fewest falsified clauses).", confirmed, overFormulas(plain, passes("energy-bound"), anywhere, nodes)},
			Claim{name + "-combined-forward", about + ", δ = ε/(18N), ε = 1/20: " + forward, confirmed, overFormulas(scaled(c, twentieth), complete, anywhere, nodes)},
			Claim{name + "-combined-backward", about + ", δ = ε/(18N), ε = 1/20: " + backward, confirmed, overFormulas(scaled(c, twentieth), sound, anywhere, nodes)},
		)
	}
	geometric, star := reduction.Options{Construction: reduction.Geometric, Gap: 3}, reduction.Options{Construction: reduction.Star}
	return append(specs,
		Claim{"geometric-forward", "Geometric slots, C = 3: " + forward, confirmed, overFormulas(geometric, complete, anywhere, nodes)},
		Claim{"geometric-gap", "Geometric slots, C = 3: an unsatisfiable F needs energy 4CN − 1/2, against E* = 2N.", confirmed, overFormulas(geometric, passes("energy-gap"), anywhere, nodes)},
		Claim{"star-forward", "On a star: " + forward, confirmed, overFormulas(star, complete, anywhere)},
		Claim{"star-backward", "On a star: " + backward, confirmed, overFormulas(star, sound, anywhere)},
	)
}

// outcomeCache lets the claims about one reduction share their solves.
type outcomeCache struct {
	verifier Verifier
	lock     sync.Mutex
	outcomes map[string]func() ([]Outcome, error)
}

func (c *outcomeCache) get(ctx context.Context, made reduction.Options, model delivery.Handovers) ([]Outcome, error) {
	key := fmt.Sprint(made, model)
	c.lock.Lock()
	if c.outcomes[key] == nil {
		c.outcomes[key] = sync.OnceValues(func() ([]Outcome, error) { return c.verifier(ctx, made, model) })
	}
	once := c.outcomes[key]
	c.lock.Unlock()
	return once()
}

func (c *outcomeCache) overFormulas(made reduction.Options, test property, models ...delivery.Handovers) Experiment {
	return func(ctx context.Context) (bool, string, error) {
		tried := 0
		for _, model := range models {
			outcomes, err := c.get(ctx, made, model)
			if err != nil {
				return false, "", err
			}
			for _, outcome := range outcomes {
				applies, holds := test(outcome)
				if !applies {
					continue
				}
				if !holds {
					return false, counterexample(outcome), nil
				}
				tried++
			}
		}
		evidence := fmt.Sprintf("holds on the %d small formulas that it applies to", tried/len(models))
		if len(models) > 1 {
			evidence += ", in both models"
		}
		return true, evidence, nil
	}
}

func counterexample(o Outcome) string {
	found := show.Cost(o.Delivery.Itinerary.Cost)
	if o.Delivery.Value != nil {
		found += ", value " + show.Number(*o.Delivery.Value)
	}
	answer := "unsatisfiable"
	if o.Satisfiable {
		answer = "satisfiable"
	}
	return fmt.Sprintf("F = %s is %s; the threshold is %s, and the solver finds %s", o.Reduction.Formula, answer, show.Threshold(*o.Reduction.Instance.Threshold), found)
}

// dockTime holds the printed formula against an optimal schedule, at the first dock of the second variable.
func dockTime(ctx context.Context) (bool, string, error) {
	const x, y = 2, 2
	made, err := reduction.Build(&sat.Formula{Variables: x, Clauses: []sat.Clause{{1}, {2}}}, reduction.Options{Construction: reduction.Paper})
	if err != nil {
		return false, "", err
	}
	result, err := solveFully(ctx, made.Instance, solver.Options{Handovers: delivery.AtNodes})
	if err != nil {
		return false, "", err
	}
	printed, actual := rational.Int(12*x*x*y*y+4*x*x*y*y+1), result.Itinerary.Trips[1+2*y].DropOff
	return printed.Equal(actual), fmt.Sprintf("for x = y = j = 2 and l = 1 that gives %v, and the package arrives at %v; (j−1)·4xy² is meant", printed, actual), nil
}
