package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"

	"github.com/urfave/cli/v2"

	"github.com/handover/handover/cmd/handover/internal/files"
	"github.com/handover/handover/cmd/handover/internal/flags"
	"github.com/handover/handover/cmd/handover/internal/process"
	"github.com/handover/handover/cmd/handover/internal/terminal"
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
			flags.Text("variables", "", "the number `N` of variables"),
			flags.Text("clauses", "", "the number `M` of clauses (default: five for every two variables)"),
			flags.Text("answer", "any", "the `ANSWER`: sat, unsat or any"), flags.Seed(),
			flags.Text("suite", "", "write a suite into the folder `DIR`"),
			flags.Text("count", "10", "the number `K` of formulas in the suite"),
			flags.Handovers(), flags.Timeout("60s", "for each instance of the suite"), flags.Jobs(), flags.JSON(), flags.Output(),
		}, flags.Reduction()...),
		Before: files.CheckDestinations, Action: runGenerate,
	}
}

type generated struct {
	*sat.Formula
	Satisfiable bool `json:"satisfiable"`
}

func runGenerate(c *cli.Context) error {
	given := flags.Reader{Context: c}
	options := sat.GenerateOptions{Variables: given.Whole("variables", 1), Clauses: given.Whole("clauses", 0), Want: sat.Want(c.String("answer")), Seed: given.Seed()}
	if !c.IsSet("variables") {
		given.Fail("variables", errors.New("it is required"))
	}
	if !c.IsSet("clauses") && options.Variables > 2 {
		options.Clauses = options.Variables * 5 / 2
	} else if !c.IsSet("clauses") {
		options.Clauses = options.Variables
	}
	if c.IsSet("count") && !c.IsSet("suite") {
		given.Fail("count", errors.New("it needs --suite, since a file holds one formula"))
	}
	if _, err := flags.Operands(c, 0, 0); err != nil || given.Err != nil {
		return cmp.Or(given.Err, err)
	}
	if c.IsSet("suite") {
		return writeSuite(&given, options)
	}
	made, err := files.Interruptible(c.Context, func() (made generated, err error) {
		made.Formula, made.Satisfiable, err = sat.Generate(options)
		return made, err
	})
	if err != nil {
		return err
	}
	if files.WantsJSON(c) {
		return files.WriteOutput(c, files.AsJSON(made))
	}
	return files.WriteOutput(c, func(w io.Writer) error { return made.WriteDIMACS(w, show.Generated(made.Satisfiable, options.Seed)) })
}

func writeSuite(given *flags.Reader, formulas sat.GenerateOptions) error {
	c := given.Context
	options := verify.SuiteOptions{
		Formulas: formulas, Count: given.Whole("count", 1), Jobs: given.Whole("jobs", 1),
		Verify: verify.Options{Reduction: given.Reduction(), Handovers: given.Handovers(), Timeout: given.Timeout()},
	}
	if given.Err != nil {
		return given.Err
	}
	options.Verify.Workers = process.NewWorkers()
	defer options.Verify.Workers.Close()
	suite, err := files.Interruptible(c.Context, func() (*verify.Suite, error) {
		return verify.WriteSuite(c.Context, files.Expand(c.String("suite")), options)
	})
	if errors.Is(err, verify.ErrUndecided) {
		terminal.Complain(fmt.Errorf("%w; raise --timeout", err))
		return terminal.ExitStopped
	}
	if err != nil {
		return err
	}
	return files.Respond(c, suite, func(p *terminal.Page) {
		p.Headline(terminal.ExitOK, "written", fmt.Sprintf("%s in %s", show.Count(len(suite.Cases), "case"), filepath.Join(c.String("suite"), files.ManifestName)))
	}, terminal.ExitOK)
}
