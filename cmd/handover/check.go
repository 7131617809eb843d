package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/judge"
	"github.com/handover/handover/internal/show"
	"github.com/handover/handover/internal/timeout"
	"github.com/handover/handover/solver"
)

func checkCommand() *cli.Command {
	return &cli.Command{
		Name: "check", Usage: "replay a schedule",
		UsageText: "handover check [flags] G.json S.json",
		Description: "Prints whether the schedule is valid, and its time and energy. Wrong claimed totals make it invalid.\n\n" +
			"Example: handover check instance.json schedule.json --optimal",
		Flags: slices.Concat([]cli.Flag{switchFlag("optimal", "also compare with the optimum, for the objective that the schedule or the flags name")},
			objectiveFlags(), []cli.Flag{timeoutFlag("0", "for finding the optimum"), jsonFlag(), outputFlag()}),
		Before: checkDestinations, Action: runCheck,
	}
}

type checked struct {
	Valid  bool   `json:"valid"`
	Reason string `json:"reason,omitempty"`
	*delivery.Cost
	MeetsThreshold *bool `json:"meets_threshold,omitempty"`
	// Optimal stays nil if the search was stopped before it knew.
	Optimal *bool          `json:"optimal,omitempty"`
	Optimum *delivery.Cost `json:"optimum,omitempty"`
}

func readInstanceAndClaim(c *cli.Context, paths []string) (*delivery.Instance, *delivery.Claim, error) {
	in, err := readInstance(c, paths[0])
	if err != nil {
		return nil, nil, err
	}
	claim, err := readClaim(c, paths[1], in)
	return in, claim, err
}

func runCheck(c *cli.Context) error {
	paths, err := operands(c, 2, 2)
	if err != nil {
		return err
	}
	in, claim, err := readInstanceAndClaim(c, paths)
	if err != nil {
		return err
	}
	flags := reader{Context: c}
	var named delivery.Objective
	if c.Bool("optimal") {
		named = claim.Objective
	}
	question, limit := flags.question(in, named), flags.timeout()
	if flags.err != nil {
		return flags.err
	}
	var out checked
	itinerary, err := delivery.Replay(in, claim.Schedule, question.Handovers)
	if err == nil {
		out.Cost, err = &itinerary.Cost, judge.CheckClaim(claim, itinerary.Cost, question)
	}
	if err == nil {
		err = judge.CheckDeadline(itinerary.Cost, question)
	}
	if errors.Is(err, delivery.ErrInvalid) {
		out.Reason = err.Error()
		return respond(c, out, func(p *page) { p.headline(exitNo, "invalid", reasonOf(err)) }, exitNo)
	} else if err != nil {
		return err
	}
	if out.Valid = true; in.Threshold != nil {
		met := in.Threshold.MetBy(itinerary.Cost)
		out.MeetsThreshold = &met
	}
	code := exitOK
	if c.Bool("optimal") {
		if code, err = out.compareWithOptimum(c.Context, limit, in, question); err != nil {
			return err
		}
	}
	return respond(c, out, func(p *page) { p.checked(out, in, code) }, code)
}

// reasonOf drops the words that the headline has already.
func reasonOf(invalid error) string { return invalid.Error()[len(delivery.ErrInvalid.Error()+": "):] }

func (out *checked) compareWithOptimum(ctx context.Context, limit time.Duration, in *delivery.Instance, question solver.Options) (exitCode, error) {
	if question.Objective == delivery.Front {
		question.Objective = delivery.TimeEnergy // the schedule of a front is its fastest end
	}
	ctx, cancel := timeout.Context(ctx, limit)
	defer cancel()
	best, err := solver.Solve(ctx, in, question)
	if err != nil || best.Itinerary == nil {
		return exitStopped, err
	}
	optimal := !judge.Beats(best.Itinerary.Cost, *out.Cost, question)
	if best.Status == delivery.Optimal {
		out.Optimum = &best.Itinerary.Cost
	} else if optimal {
		return exitStopped, nil
	}
	if out.Optimal = &optimal; !optimal {
		return exitNo, nil
	}
	return exitOK, nil
}

func (p *page) checked(out checked, in *delivery.Instance, code exitCode) {
	p.headline(code, "valid", show.Cost(*out.Cost))
	if out.MeetsThreshold != nil {
		p.linef("  it %s the threshold (%s)", map[bool]string{true: "meets", false: "misses"}[*out.MeetsThreshold], show.Threshold(*in.Threshold))
	}
	var optimum string
	if out.Optimum != nil {
		optimum = fmt.Sprint("the optimum has ", show.Cost(*out.Optimum))
	}
	switch {
	case code == exitStopped:
		p.linef("  the search was stopped before it knew whether that is optimal")
	case code == exitNo:
		p.linef("  it is not optimal: %s", cmp.Or(optimum, "a better schedule exists"))
	case out.Optimal != nil:
		p.linef("  it is optimal")
	}
}
