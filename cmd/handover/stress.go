package main

import (
	"context"
	"errors"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/handover/handover/verify"
)

func stressCommand() *cli.Command {
	return &cli.Command{
		Name: "stress", Usage: "test a delivery solver, and shrink a failure",
		UsageText: "handover stress [flags] [PATH...] -- CMD...",
		Description: "CMD reads an instance and writes a schedule. It gets seeded instances, or the given files, or a suite's folder.\n\n" +
			"Example: handover stress --objective time -- ./my-solver",
		Flags: slices.Concat(objectiveFlags(), []cli.Flag{
			switchFlag("terrain", "give the seeded instances slopes, one-way edges, zero lengths and empty modes"),
		}, campaignFlags(verify.DefaultStressCount, "10s")),
		Before: checkDestinations, Action: runStress,
	}
}

func runStress(c *cli.Context) error {
	flags := reader{Context: c}
	options := verify.StressOptions{Campaign: flags.campaign(), Handovers: flags.handovers(), Terrain: c.Bool("terrain")}
	memory := flags.memory()
	options.Objective, options.Epsilon, options.Deadline = flags.question().Objective, flags.epsilon(), flags.number("deadline")
	if flags.err != nil {
		return flags.err
	}
	if len(options.Command) == 0 {
		return errors.New("name the solver to test after --, as in: handover stress -- ./my-solver")
	}
	err := addCases(c, &options.Campaign, `instance.json`, func(file string) error {
		in, err := readInstance(c, file)
		options.Instances = append(options.Instances, verify.NamedInstance{Name: file, Instance: in})
		return err
	})
	if c.Err() != nil {
		options.Instances = nil // no case will run, but the reports must show the interruption
	} else if err != nil {
		return err
	}
	summary, err := superviseCampaign(c.Context, &options.Campaign, memory, func(ctx context.Context) (*verify.Summary, error) {
		return verify.Stress(ctx, options)
	})
	if err != nil {
		return err
	}
	return conclude(c, summary, "instance", "objective", "epsilon", "deadline", "handovers", "timeout", "max-memory")
}
