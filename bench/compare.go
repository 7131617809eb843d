package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os/exec"
	"slices"
	"time"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/export"
	"github.com/handover/handover/internal/testkit/outside"
	"github.com/handover/handover/reduction"
	"github.com/handover/handover/sat"
	"github.com/handover/handover/solver"
)

// rival is a general solver. It drops out after failing on two instances in a row.
type rival struct {
	command  string
	solve    func(context.Context, *delivery.Instance, export.Question, time.Duration) (outside.Answer, error)
	agrees   func(outside.Answer, *delivery.Result) bool
	failures int
}

const giveUpAfter = 2

func rivals() []*rival {
	all := []*rival{
		{command: "z3", solve: outside.Z3, agrees: func(a outside.Answer, r *delivery.Result) bool {
			return a.Feasible == r.Instance.Threshold.MetBy(r.Itinerary.Cost)
		}},
		{command: "cbc", solve: outside.CBC, agrees: func(a outside.Answer, r *delivery.Result) bool {
			return a.Feasible && math.Abs(a.Optimum-r.Itinerary.Energy.Float64()) < 0.01
		}},
	}
	for _, r := range all {
		if _, err := exec.LookPath(r.command); err != nil {
			fmt.Printf("%s is not installed, and is skipped (Debian's packages are z3 and coinor-cbc)\n", r.command)
			r.failures = giveUpAfter
		}
	}
	return all
}

// race returns the cell for the table, and the time if the answer is right.
func (r *rival) race(ctx context.Context, truth *delivery.Result, timeout time.Duration) (string, time.Duration, error) {
	if r.failures >= giveUpAfter {
		return "-", 0, nil
	}
	answer, err := r.solve(ctx, truth.Instance, export.Question{}, timeout)
	switch r.failures++; {
	case errors.Is(err, outside.ErrUnsettled):
		return "not settled", 0, nil
	case err != nil:
		return "", 0, err
	case !r.agrees(answer, truth):
		return "wrong", 0, nil
	}
	r.failures = 0
	return inSeconds(answer.Time), answer.Time, nil
}

// ladder returns G(F) for seeded formulas with both answers, by rising number of agents.
func ladder() (steps []*reduction.Reduction, err error) {
	for _, size := range [][2]int{{1, 2}, {2, 2}, {2, 3}, {3, 3}, {3, 4}, {4, 4}, {4, 5}, {4, 6}, {5, 8}, {6, 12}, {8, 20}} {
		for _, want := range []sat.Want{sat.WantSat, sat.WantUnsat} {
			f, _, err := sat.Generate(sat.GenerateOptions{Variables: size[0], Clauses: size[1], Want: want, Seed: 1})
			if err != nil {
				continue // two distinct clauses on one variable cannot be satisfied
			}
			r, err := reduction.Build(f, reduction.Options{})
			if err != nil {
				return nil, err
			}
			steps = append(steps, r)
		}
	}
	slices.SortStableFunc(steps, func(a, b *reduction.Reduction) int { return len(a.Instance.Agents) - len(b.Instance.Agents) })
	return steps, nil
}

func compare(ctx context.Context, timeout time.Duration) error {
	steps, err := ladder()
	if err != nil {
		return err
	}
	others, headline := rivals(), ""
	fmt.Println("| agents | threshold | Handover | z3 | CBC | ratio to the better |\n| --- | --- | --- | --- | --- | --- |")
	for _, step := range steps {
		if !slices.ContainsFunc(others, func(r *rival) bool { return r.failures < giveUpAfter }) {
			break
		}
		truth, own, err := medianSolve(ctx, step.Instance)
		if err != nil {
			return err
		}
		met := map[bool]string{true: "met", false: "missed"}[step.Instance.Threshold.MetBy(truth.Itinerary.Cost)]
		row, best, ratio := fmt.Sprintf("| %d | %s | %s |", len(step.Instance.Agents), met, inSeconds(own)), time.Duration(0), "-"
		for _, r := range others {
			cell, took, err := r.race(ctx, truth, timeout)
			if err != nil {
				return err
			}
			row += " " + cell + " |"
			if took > 0 && (best == 0 || took < best) {
				best = took
			}
		}
		if best > 0 {
			ratio = fmt.Sprintf("%.0f", float64(best)/float64(own))
			headline = fmt.Sprintf("The largest G(F) that z3 or CBC settled in %v has %d agents. There Handover is %s times faster.", timeout, len(step.Instance.Agents), ratio)
		}
		fmt.Println(row, ratio, "|")
	}
	fmt.Printf("\n%s\n\n", headline)
	return nil
}

func medianSolve(ctx context.Context, in *delivery.Instance) (result *delivery.Result, median time.Duration, err error) {
	times := make([]time.Duration, 21)
	for i := range times {
		start := time.Now()
		result, err = solver.Solve(ctx, in, solver.Options{})
		if err != nil || ctx.Err() != nil {
			return nil, 0, errors.Join(err, ctx.Err())
		}
		times[i] = time.Since(start)
	}
	slices.Sort(times)
	return result, times[len(times)/2], nil
}
