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

func stressCommand() *cli.Command {
	return &cli.Command{
		Name: "stress", Usage: "test a delivery solver, and shrink a failure",
		UsageText: "handover stress [flags] [PATH...] -- CMD...",
		Description: "CMD reads an instance and writes a schedule. It gets seeded instances, or the given files, or a suite's folder.\n\n" +
			"Example: handover stress --objective time -- ./my-solver",
		Flags: slices.Concat(flags.Objective(), flags.Inexact(), []cli.Flag{
			flags.Switch("terrain", "give the seeded instances slopes, one-way edges, zero lengths and empty modes"),
		}, campaign.Flags(verify.DefaultStressCount, "10s")),
		Before: files.CheckDestinations, Action: runStress,
	}
}

func runStress(c *cli.Context) error {
	if err := files.AdoptSuiteQuestion(c); err != nil {
		return err
	}
	given := flags.Reader{Context: c}
	options := verify.StressOptions{Campaign: campaign.Read(&given), Handovers: given.Handovers(), Terrain: c.Bool("terrain")}
	memory := process.MemoryLimit(&given)
	options.Objective, options.Epsilon, options.Deadline = given.Question().Objective, given.Epsilon(), given.Number("deadline")
	options.Tolerance, options.Within = given.Share("tolerance"), given.Share("within")
	if given.Err != nil {
		return given.Err
	}
	if len(options.Command) == 0 {
		return errors.New("name the solver to test after --, as in: handover stress -- ./my-solver")
	}
	err := files.AddCases(c, &options.Campaign, `instance.json`, func(file string) error {
		in, err := files.ReadInstance(c, file)
		options.Instances = append(options.Instances, verify.NamedInstance{Name: file, Instance: in})
		return err
	})
	if c.Err() != nil {
		options.Instances = nil // no case will run, but the reports must show the interruption
	} else if err != nil {
		return err
	}
	summary, err := campaign.Supervise(c.Context, &options.Campaign, memory, func(ctx context.Context) (*verify.Summary, error) {
		return verify.Stress(ctx, options)
	})
	if err != nil {
		return err
	}
	return campaign.Conclude(c, summary, "instance", "objective", "epsilon", "deadline", "handovers", "tolerance", "within", "timeout", "max-memory")
}
