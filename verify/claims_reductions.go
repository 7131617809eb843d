package verify

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/show"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/reduction"
	"github.com/handover/handover/sat"
	"github.com/handover/handover/solver"
)

// property looks at one report. It may not apply, as to a formula with the other answer.
type property func(*Report) (applies, holds bool)

func complete(r *Report) (applies, holds bool) {
	_, modelWorks := passes("model-schedule")(r)
	return *r.Formula.Satisfiable, *r.ThresholdMet && modelWorks
}

func sound(r *Report) (applies, holds bool) { return !*r.Formula.Satisfiable, !*r.ThresholdMet }

func neverBelow(r *Report) (applies, holds bool) {
	return true, !r.Delivery.Value.Less(*r.Threshold.Value)
}

func passes(name string) property {
	return func(r *Report) (applies, holds bool) {
		i := slices.IndexFunc(r.Checks, func(c Check) bool { return c.Name == name })
		return i >= 0 && !r.Checks[i].Skipped, i >= 0 && r.Checks[i].OK
	}
}

func reductionClaims() []claimSpec {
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
	overFormulas := (&reportCache{reports: map[string]func() ([]*Report, error){}}).overFormulas
	specs := []claimSpec{
		{"least-time", "Every fastest delivery in G(F) takes 32N².", Confirmed, overFormulas(paper, passes("least-time"), anywhere, nodes)},
		{"dock-time", "The package reaches slot l of variable j at 12x²y² + (j−1)·4x²y² + (l−1)·4xy + 1.", Refuted, dockTime},
		{"paper-forward", "Published reduction: " + forward, Confirmed, overFormulas(paper, complete, anywhere, nodes)},
		{"paper-backward", "Published reduction, handovers anywhere: " + backward, Refuted, overFormulas(paper, sound, anywhere)},
		{"paper-backward-nodes", "Published reduction, handovers at nodes: " + backward, Confirmed, overFormulas(paper, sound, nodes)},
		{"paper-combined-forward", "Published scaling δ = ε/8, ε = 1/20: " + forward, Confirmed, overFormulas(scaled(reduction.Paper, twentieth), complete, anywhere, nodes)},
		{"paper-combined-backward", "Published scaling, ε = 1/20, handovers anywhere: " + backward, Refuted, overFormulas(scaled(reduction.Paper, twentieth), sound, anywhere)},
		{"paper-combined-backward-nodes", "Published scaling, ε = 1/20, handovers at nodes: " + backward, Confirmed, overFormulas(scaled(reduction.Paper, twentieth), sound, nodes)},
		{"paper-scaling-small-epsilon", "Published scaling, ε = 1/20: " + unbeaten, Refuted, overFormulas(scaled(reduction.Paper, twentieth), neverBelow, anywhere)},
		{"paper-scaling-large-epsilon", "Published scaling, ε = 1/2: " + unbeaten, Confirmed, overFormulas(scaled(reduction.Paper, half), neverBelow, anywhere)},
		{"gap-forward", "Stretched by C = 3: " + forward, Confirmed, overFormulas(stretched, complete, anywhere, nodes)},
		{"gap-nodes", "Stretched by C = 3, handovers at nodes: an unsatisfiable F needs energy 4CN − 1.", Confirmed, overFormulas(stretched, passes("energy-gap"), nodes)},
		{"gap-anywhere", "Stretched by C = 3, handovers anywhere: an unsatisfiable F needs energy 4CN − 1.", Refuted, overFormulas(stretched, passes("energy-gap"), anywhere)},
	}
	for _, c := range []reduction.Construction{reduction.Graded, reduction.Compact} {
		name, plain, about := string(c), reduction.Options{Construction: c}, fmt.Sprintf("Repair (%s)", c)
		specs = append(specs,
			claimSpec{name + "-forward", about + ": " + forward, Confirmed, overFormulas(plain, complete, anywhere, nodes)},
			claimSpec{name + "-backward", about + ": " + backward, Confirmed, overFormulas(plain, sound, anywhere, nodes)},
			claimSpec{name + "-energy-bound", about + ": the optimum is at least E* + 2·(fewest falsified clauses).", Confirmed, overFormulas(plain, passes("energy-bound"), anywhere, nodes)},
			claimSpec{name + "-combined-forward", about + ", δ = ε/(18N), ε = 1/20: " + forward, Confirmed, overFormulas(scaled(c, twentieth), complete, anywhere, nodes)},
			claimSpec{name + "-combined-backward", about + ", δ = ε/(18N), ε = 1/20: " + backward, Confirmed, overFormulas(scaled(c, twentieth), sound, anywhere, nodes)},
		)
	}
	geometric, star := reduction.Options{Construction: reduction.Geometric, Gap: 3}, reduction.Options{Construction: reduction.Star}
	return append(specs,
		claimSpec{"geometric-forward", "Geometric slots, C = 3: " + forward, Confirmed, overFormulas(geometric, complete, anywhere, nodes)},
		claimSpec{"geometric-gap", "Geometric slots, C = 3: an unsatisfiable F needs energy 4CN − 1/2, against E* = 2N.", Confirmed, overFormulas(geometric, passes("energy-gap"), anywhere, nodes)},
		claimSpec{"star-forward", "On a star: " + forward, Confirmed, overFormulas(star, complete, anywhere)},
		claimSpec{"star-backward", "On a star: " + backward, Confirmed, overFormulas(star, sound, anywhere)},
	)
}

// reportCache lets the claims about one reduction share their solves.
type reportCache struct {
	sync.Mutex
	reports map[string]func() ([]*Report, error)
}

// reportsFor verifies the smallest contradiction, and then every small formula.
func (c *reportCache) reportsFor(ctx context.Context, options Options) ([]*Report, error) {
	c.Lock()
	key := fmt.Sprint(options.Reduction, options.Handovers)
	if c.reports[key] == nil {
		c.reports[key] = sync.OnceValues(func() ([]*Report, error) {
			formulas := []*sat.Formula{{Variables: 1, Clauses: []sat.Clause{{1}, {-1}}}}
			for _, f := range smallFormulas() {
				formulas = append(formulas, f.Formula)
			}
			reports, errs := Formulas(ctx, formulas, 0, options)
			return reports, errors.Join(append(errs, ctx.Err())...)
		})
	}
	get := c.reports[key]
	c.Unlock()
	return get()
}

func (c *reportCache) overFormulas(made reduction.Options, test property, models ...delivery.Handovers) experiment {
	return func(ctx context.Context) (bool, string, error) {
		tried := 0
		for _, model := range models {
			reports, err := c.reportsFor(ctx, Options{Reduction: made, Handovers: model})
			if err != nil {
				return false, "", err
			}
			for _, report := range reports {
				if report.Verdict == Undecided {
					return false, "", errUnsettled
				}
				if applies, holds := test(report); applies && !holds {
					return false, counterexample(report), nil
				} else if applies {
					tried++
				}
			}
		}
		return true, fmt.Sprintf("holds on the %d small formulas that it applies to%s", tried/len(models), either(len(models) > 1, ", in both models", "")), nil
	}
}

func counterexample(r *Report) string {
	found := show.Cost(r.Delivery.Itinerary.Cost)
	if r.Delivery.Value != nil {
		found += ", value " + show.Number(*r.Delivery.Value)
	}
	return fmt.Sprintf("F = %s is %s; the threshold is %s, and the solver finds %s",
		r.Reduction.Formula, either(*r.Formula.Satisfiable, "satisfiable", "unsatisfiable"), show.Threshold(r.Threshold), found)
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
