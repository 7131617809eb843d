package main

import (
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
		Flags:  slices.Concat(reductionFlags(), []cli.Flag{handoversFlag(), lenientFlag()}, campaignFlags("1000", "60s")),
		Before: prepareCampaign, Action: runSweep,
	}
}

func runSweep(c *cli.Context) error {
	flags := reader{Context: c}
	options := verify.SweepOptions{Campaign: flags.campaign(), Reduction: flags.reduction(), Handovers: flags.handovers()}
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
	if err != nil {
		return err
	}
	closeBar := showProgress(&options.Campaign)
	summary, err := verify.Sweep(c.Context, options)
	if closeBar(); err != nil {
		return err
	}
	return conclude(c, summary, "formula", "construction", "epsilon", "gap", "handovers", "timeout")
}
