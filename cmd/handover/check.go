package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/show"
	"github.com/handover/handover/internal/timeout"
	"github.com/handover/handover/verify"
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
	options := verify.ScheduleOptions{Question: flags.question(), Optimal: c.Bool("optimal")}
	if options.Question.Objective == "" && options.Optimal {
		options.Question.Objective = claim.Objective
	}
	options.Question = flags.completed(options.Question, in)
	limit := flags.timeout()
	if flags.err != nil {
		return flags.err
	}
	ctx, cancel := timeout.Context(c.Context, limit)
	defer cancel()
	report, err := verify.Schedule(ctx, in, claim, options)
	if err != nil {
		return err
	}
	code := exitOK
	switch {
	case !report.Valid || report.Optimal != nil && !*report.Optimal:
		code = exitNo
	case options.Optimal && report.Optimal == nil:
		code = exitStopped
	}
	return respond(c, report, func(p *page) { p.checked(report, in, code) }, code)
}

func (p *page) checked(out *verify.ScheduleReport, in *delivery.Instance, code exitCode) {
	if !out.Valid {
		p.headline(code, "invalid", strings.TrimPrefix(out.Reason, delivery.ErrInvalid.Error()+": "))
		return
	}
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
