package main

import (
	"context"
	"errors"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/handover/handover/cmd/handover/internal/campaign"
	"github.com/handover/handover/cmd/handover/internal/files"
	"github.com/handover/handover/cmd/handover/internal/flags"
	"github.com/handover/handover/cmd/handover/internal/process"
	"github.com/handover/handover/verify"
)

func sweepCommand() *cli.Command {
	return &cli.Command{
		Name: "sweep", Usage: "verify a reduction on many formulas, and shrink a failure",
		UsageText: "handover sweep [flags] [PATH...] [-- CMD...]",
		Description: "Without a path it tries all small formulas and then seeded random ones, half of them unsatisfiable.\n" +
			"With CMD it tests that program, which reads DIMACS and writes an instance with a threshold.\n\n" +
			"Example: handover sweep --count 500 -- ./my-reduction",
		Flags:  slices.Concat(flags.Reduction(), []cli.Flag{flags.Handovers(), flags.Lenient()}, campaign.Flags(verify.DefaultSweepCount, "60s")),
		Before: files.CheckDestinations, Action: runSweep,
	}
}

func runSweep(c *cli.Context) error {
	given := flags.Reader{Context: c}
	options := verify.SweepOptions{Campaign: campaign.Read(&given), Reduction: given.Reduction(), Handovers: given.Handovers()}
	memory := process.MemoryLimit(&given)
	for _, flag := range flags.Reduction() {
		if name := flag.Names()[0]; c.IsSet(name) && len(options.Command) > 0 {
			given.Fail(name, errors.New("it selects Handover's own reduction, and so does not go with a program"))
		}
	}
	if given.Err != nil {
		return given.Err
	}
	err := files.AddCases(c, &options.Campaign, `(cnf|dimacs)`, func(file string) error {
		f, err := files.ReadFormula(c, file)
		options.Formulas = append(options.Formulas, verify.NamedFormula{Name: file, Formula: f})
		return err
	})
	if c.Err() != nil {
		options.Formulas = nil // no case will run, but the reports must show the interruption
	} else if err != nil {
		return err
	}
	options.Workers = process.NewWorkers()
	defer options.Workers.Close()
	summary, err := campaign.Supervise(c.Context, &options.Campaign, memory, func(ctx context.Context) (*verify.Summary, error) {
		return verify.Sweep(ctx, options)
	})
	if err != nil {
		return err
	}
	return campaign.Conclude(c, summary, "formula", "construction", "epsilon", "gap", "handovers", "timeout", "max-memory")
}
