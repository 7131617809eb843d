package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/urfave/cli/v2"

	"github.com/handover/handover/sat"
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
	return writeOutput(c, generatedDIMACS(made.Formula, made.Satisfiable, options.Seed))
}

func generatedDIMACS(f *sat.Formula, satisfiable bool, seed uint64) func(io.Writer) error {
	answer := map[bool]string{true: "satisfiable", false: "unsatisfiable"}[satisfiable]
	return func(w io.Writer) error {
		return f.WriteDIMACS(w, fmt.Sprintf("planar 3CNF, %s, seed %d", answer, seed))
	}
}
