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
		Flags: slices.Concat(flags.Reduction(), []cli.Flag{
			flags.Planarize(), flags.Graph(), flags.Handovers(), flags.Lenient(),
			flags.Text("variables", "", "give the seeded formulas up to `N` variables (default: 6, and 3 for star)"),
			flags.Text("known", "", "for a reduction from another problem: give CMD each file in `DIR`/yes and DIR/no"),
		}, campaign.Flags(verify.DefaultSweepCount, "60s")),
		Before: files.CheckDestinations, Action: runSweep,
	}
}

func runSweep(c *cli.Context) error {
	given := flags.Reader{Context: c}
	options := verify.SweepOptions{Campaign: campaign.Read(&given), Reduction: given.Reduction(), Handovers: given.Handovers()}
	options.Graph, options.Variables = given.Graph(), given.Whole("variables", 2)
	memory := process.MemoryLimit(&given)
	if len(options.Command) > 0 {
		given.RefuseOwnReduction()
	}
	refuseIdleFlags(&given, options)
	if given.Err != nil {
		return given.Err
	}
	err := readSweepCases(c, &options)
	if c.Err() != nil {
		options.Formulas, options.Known = nil, nil // no case will run, but the reports must show the interruption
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
	noun := "formula"
	if c.IsSet("known") {
		noun = "input"
	}
	return campaign.Conclude(c, summary, noun, "construction", "epsilon", "gap", "planarize", "graph", "handovers", "timeout", "max-memory")
}

// refuseIdleFlags refuses what the source of the cases would ignore.
func refuseIdleFlags(given *flags.Reader, options verify.SweepOptions) {
	paths, _ := flags.SplitProgram(given.Context)
	known := given.IsSet("known")
	switch {
	case known && len(options.Command) == 0:
		given.Fail("known", errors.New("it needs the reduction, as in: handover sweep --known cases -- ./my-reduction"))
	case known && (len(paths) > 0 || options.Reduction.Planarize):
		given.Fail("known", errors.New("it takes the place of formulas, and so goes with neither paths nor --planarize"))
	case given.IsSet("variables") && (known || len(paths) > 0):
		given.Fail("variables", errors.New("it is for seeded formulas, and not for your own files"))
	}
}

func readSweepCases(c *cli.Context, options *verify.SweepOptions) (err error) {
	if c.IsSet("known") {
		options.Known, err = files.ReadKnown(c, c.String("known"))
		if !c.IsSet("count") {
			options.Count = len(options.Known)
		}
		return err
	}
	return files.AddCases(c, &options.Campaign, `(cnf|dimacs)`, func(file string) error {
		f, err := files.ReadFormula(c, file)
		options.Formulas = append(options.Formulas, verify.NamedFormula{Name: file, Formula: f})
		return err
	})
}
