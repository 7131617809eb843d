package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"

	"github.com/urfave/cli/v2"

	"github.com/handover/handover/internal/show"
	"github.com/handover/handover/sat"
	"github.com/handover/handover/verify"
)

func generateCommand() *cli.Command {
	return &cli.Command{
		Name: "generate", Usage: "write a seeded planar 3CNF, or a regression suite",
		UsageText: "handover generate --variables N [flags]",
		Description: "With --suite it writes formulas, instances, optimal schedules and manifest.json with their answers.\n\n" +
			"Example: handover generate --variables 20 --clauses 55 --answer unsat --seed 7",
		Flags: append([]cli.Flag{
			textFlag("variables", "", "the number `N` of variables"),
			textFlag("clauses", "", "the number `M` of clauses (default: five for every two variables)"),
			textFlag("answer", "any", "the `ANSWER`: sat, unsat or any"), seedFlag(),
			textFlag("suite", "", "write a suite into the folder `DIR`"),
			textFlag("count", "10", "the number `K` of formulas in the suite"),
			handoversFlag(), timeoutFlag("60s", "for each instance of the suite"), jobsFlag(), jsonFlag(), outputFlag(),
		}, reductionFlags()...),
		Before: checkDestinations, Action: runGenerate,
	}
}

type generated struct {
	*sat.Formula
	Satisfiable bool `json:"satisfiable"`
}

func runGenerate(c *cli.Context) error {
	flags := reader{Context: c}
	options := sat.GenerateOptions{Variables: flags.whole("variables", 1), Clauses: flags.whole("clauses", 0), Want: sat.Want(c.String("answer")), Seed: flags.seed()}
	if !c.IsSet("variables") {
		flags.fail("variables", errors.New("it is required"))
	}
	if !c.IsSet("clauses") && options.Variables > 2 {
		options.Clauses = options.Variables * 5 / 2
	} else if !c.IsSet("clauses") {
		options.Clauses = options.Variables
	}
	if c.IsSet("count") && !c.IsSet("suite") {
		flags.fail("count", errors.New("it needs --suite, since a file holds one formula"))
	}
	if _, err := operands(c, 0, 0); err != nil || flags.err != nil {
		return cmp.Or(flags.err, err)
	}
	if c.IsSet("suite") {
		return writeSuite(&flags, options)
	}
	made, err := interruptible(c.Context, func() (made generated, err error) {
		made.Formula, made.Satisfiable, err = sat.Generate(options)
		return made, err
	})
	if err != nil {
		return err
	}
	if wantsJSON(c) {
		return writeOutput(c, asJSON(made))
	}
	return writeOutput(c, func(w io.Writer) error { return made.WriteDIMACS(w, show.Generated(made.Satisfiable, options.Seed)) })
}

func writeSuite(flags *reader, formulas sat.GenerateOptions) error {
	c := flags.Context
	options := verify.SuiteOptions{
		Formulas: formulas, Count: flags.whole("count", 1), Jobs: flags.whole("jobs", 1),
		Verify: verify.Options{Reduction: flags.reduction(), Handovers: flags.handovers(), Timeout: flags.timeout()},
	}
	if flags.err != nil {
		return flags.err
	}
	options.Verify.Workers = newWorkers()
	defer options.Verify.Workers.Close()
	suite, err := interruptible(c.Context, func() (*verify.Suite, error) { return verify.WriteSuite(c.Context, expand(c.String("suite")), options) })
	if errors.Is(err, verify.ErrUndecided) {
		complain(fmt.Errorf("%w; raise --timeout", err))
		return exitStopped
	}
	if err != nil {
		return err
	}
	return respond(c, suite, func(p *page) {
		p.headline(exitOK, "written", fmt.Sprintf("%s in %s", show.Count(len(suite.Cases), "case"), filepath.Join(c.String("suite"), manifestName)))
	}, exitOK)
}
