package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/handover/handover/cmd/handover/internal/files"
	"github.com/handover/handover/cmd/handover/internal/flags"
	"github.com/handover/handover/cmd/handover/internal/terminal"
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
		Flags: slices.Concat([]cli.Flag{flags.Switch("optimal", "also compare with the optimum, for the objective that the schedule or the flags name")},
			flags.Objective(), flags.Inexact(), []cli.Flag{flags.Timeout("0", "for finding the optimum"), flags.JSON(), flags.Output()}),
		Before: files.CheckDestinations, Action: runCheck,
	}
}

func readInstanceAndClaim(c *cli.Context, paths []string) (*delivery.Instance, *delivery.Claim, error) {
	in, err := files.ReadInstance(c, paths[0])
	if err != nil {
		return nil, nil, err
	}
	claim, err := files.ReadClaim(c, paths[1], in)
	return in, claim, err
}

func runCheck(c *cli.Context) error {
	paths, err := flags.Operands(c, 2, 2)
	if err != nil {
		return err
	}
	in, claim, err := readInstanceAndClaim(c, paths)
	if err != nil {
		return err
	}
	given := flags.Reader{Context: c}
	options := verify.ScheduleOptions{Question: given.Question(), Optimal: c.Bool("optimal")}
	options.Tolerance, options.Within = given.Share("tolerance"), given.Share("within")
	if c.IsSet("within") && !options.Optimal {
		given.Fail("within", errors.New("it needs --optimal"))
	}
	if options.Question.Objective == "" && options.Optimal {
		options.Question.Objective = claim.Objective
	}
	options.Question = given.Completed(options.Question, in)
	limit := given.Timeout()
	if given.Err != nil {
		return given.Err
	}
	ctx, cancel := timeout.Context(c.Context, limit)
	defer cancel()
	report, err := verify.Schedule(ctx, in, claim, options)
	if err != nil {
		return err
	}
	code := terminal.ExitOK
	switch {
	case !report.Valid || report.Accepted != nil && !*report.Accepted:
		code = terminal.ExitNo
	case options.Optimal && report.Accepted == nil:
		code = terminal.ExitStopped
	}
	return files.Respond(c, report, func(p *terminal.Page) { printChecked(p, report, in, code) }, code)
}

func printChecked(p *terminal.Page, out *verify.ScheduleReport, in *delivery.Instance, code terminal.ExitCode) {
	if !out.Valid {
		p.Headline(code, "invalid", strings.TrimPrefix(out.Reason, delivery.ErrInvalid.Error()+": "))
		return
	}
	p.Headline(code, "valid", show.Cost(*out.Cost))
	if out.MeetsThreshold != nil {
		p.Linef("  it %s the threshold (%s)", map[bool]string{true: "meets", false: "misses"}[*out.MeetsThreshold], show.Threshold(*in.Threshold))
	}
	var optimum string
	if out.Optimum != nil {
		optimum = fmt.Sprintf("the optimum has %s, so the gap is %s", show.Cost(*out.Optimum), out.Gap.Percent())
	}
	switch {
	case code == terminal.ExitStopped:
		p.Linef("  the search was stopped before it knew whether that is optimal")
	case code == terminal.ExitNo:
		p.Linef("  it is not optimal: %s", cmp.Or(optimum, "a better schedule exists")+out.Hint)
	case out.Optimal != nil && *out.Optimal:
		p.Linef("  it is optimal")
	case out.Optimal != nil:
		p.Linef("  it is within the gap that is allowed: %s", optimum)
	}
}
