package main

import (
	"context"
	"errors"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/handover/handover/verify"
)

func sweepCommand() *cli.Command {
	return &cli.Command{
		Name: "sweep", Usage: "verify a reduction on many formulas, and shrink a failure",
		UsageText: "handover sweep [flags] [PATH...] [-- CMD...]",
		Description: "Without a path it tries all small formulas and then seeded random ones, half of them unsatisfiable.\n" +
			"With CMD it tests that program, which reads DIMACS and writes an instance with a threshold.\n\n" +
			"Example: handover sweep --count 500 -- ./my-reduction",
		Flags:  slices.Concat(reductionFlags(), []cli.Flag{handoversFlag(), lenientFlag()}, campaignFlags(verify.DefaultSweepCount, "60s")),
		Before: checkDestinations, Action: runSweep,
	}
}

func runSweep(c *cli.Context) error {
	flags := reader{Context: c}
	options := verify.SweepOptions{Campaign: flags.campaign(), Reduction: flags.reduction(), Handovers: flags.handovers()}
	memory := flags.memory()
	for _, flag := range reductionFlags() {
		if name := flag.Names()[0]; c.IsSet(name) && len(options.Command) > 0 {
			flags.fail(name, errors.New("it selects Handover's own reduction, and so does not go with a program"))
		}
	}
	if flags.err != nil {
		return flags.err
	}
	err := addCases(c, &options.Campaign, `(cnf|dimacs)`, func(file string) error {
		f, err := readFormula(c, file)
		options.Formulas = append(options.Formulas, verify.NamedFormula{Name: file, Formula: f})
		return err
	})
	if c.Err() != nil {
		options.Formulas = nil // no case will run, but the reports must show the interruption
	} else if err != nil {
		return err
	}
	options.Workers = newWorkers()
	defer options.Workers.Close()
	summary, err := superviseCampaign(c.Context, &options.Campaign, memory, func(ctx context.Context) (*verify.Summary, error) {
		return verify.Sweep(ctx, options)
	})
	if err != nil {
		return err
	}
	return conclude(c, summary, "formula", "construction", "epsilon", "gap", "handovers", "timeout", "max-memory")
}
