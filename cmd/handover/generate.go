package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/handover/handover/cmd/handover/internal/files"
	"github.com/handover/handover/cmd/handover/internal/flags"
	"github.com/handover/handover/cmd/handover/internal/process"
	"github.com/handover/handover/cmd/handover/internal/terminal"
	"github.com/handover/handover/delivery"
	"github.com/handover/handover/family"
	"github.com/handover/handover/internal/plural"
	"github.com/handover/handover/internal/show"
	"github.com/handover/handover/internal/timeout"
	"github.com/handover/handover/sat"
	"github.com/handover/handover/verify"
)

func generateCommand() *cli.Command {
	return &cli.Command{
		Name: "generate", Usage: "write a seeded planar 3CNF or instance, or a suite of them",
		UsageText: "handover generate --variables N [flags]\nhandover generate --family NAME --size N [flags]",
		Description: "With --suite it writes instances, optimal schedules, their formulas or certificates, and manifest.json with the answers.\n\n" +
			"Example: handover generate --variables 20 --clauses 55 --answer unsat --seed 7\n" +
			"Example: handover generate --family near --size 30 --suite benchmark --objective deadline",
		Flags: append([]cli.Flag{
			flags.Text("variables", "", "the number `N` of variables"),
			flags.Text("clauses", "", "the number `M` of clauses (default: five for every two variables)"),
			flags.Text("answer", "any", "the `ANSWER`: sat, unsat or any"),
			flags.Text("family", "", "write an instance of the family `NAME`: near, complete, grid, path or tree"),
			flags.Text("size", "", "the number `N` of nodes"),
			flags.Text("agents", "", "the number `K` of agents (default: one for each node, or on a grid for every four)"),
			flags.Text("kinds", "", "the number `K` of kinds of agents (default: every agent differs)"),
			flags.Switch("terrain", "give the instance slopes, one-way edges, a zero length and empty modes"),
			flags.Format(), flags.Seed(),
			flags.Text("suite", "", "write a suite into the folder `DIR`"),
			flags.Text("count", "10", "the number `K` of cases in the suite"),
			flags.Text("objective", "time-energy", "the `NAME` of the objective of a family's suite: time-energy, time, energy, energy-time, combined or deadline"),
			flags.Handovers(), flags.Timeout("60s", "for each instance of the suite"), flags.Jobs(), flags.MaxMemory(), flags.JSON(), flags.Output(),
		}, flags.Reduction()...),
		Before: files.CheckDestinations, Action: runGenerate,
	}
}

type generated struct {
	*sat.Formula
	Satisfiable bool `json:"satisfiable"`
}

func runGenerate(c *cli.Context) error {
	if c.IsSet("family") {
		return generateInstance(c)
	}
	return generateFormula(c)
}

func generateFormula(c *cli.Context) error {
	given := flags.Reader{Context: c}
	given.Refuse("it needs --family", "size", "agents", "kinds", "terrain", "format", "objective", "max-memory")
	options := sat.GenerateOptions{Variables: given.Whole("variables", 1), Clauses: given.Whole("clauses", 0), Want: sat.Want(c.String("answer")), Seed: given.Seed()}
	if !c.IsSet("variables") {
		given.Fail("variables", errors.New("it is required, unless --family asks for an instance"))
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
		return writeFormulaSuite(&given, options)
	}
	made, err := timeout.Await(c.Context, func() (made generated, err error) {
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

func writeFormulaSuite(given *flags.Reader, formulas sat.GenerateOptions) error {
	c := given.Context
	options := verify.SuiteOptions{
		Formulas: formulas, Count: given.Whole("count", 1), Jobs: given.Whole("jobs", 1),
		Verify: verify.Options{Reduction: given.Reduction(), Handovers: given.Handovers(), Timeout: given.Timeout(), StopReducing: true},
	}
	if given.Err != nil {
		return given.Err
	}
	options.Verify.Workers = process.NewWorkers()
	defer options.Verify.Workers.Close()
	suite, err := timeout.Await(c.Context, func() (*verify.Suite, error) {
		return verify.WriteSuite(c.Context, files.Expand(c.String("suite")), options)
	})
	if errors.Is(err, verify.ErrUndecided) {
		terminal.Complain(fmt.Errorf("%w; raise --timeout", err))
		return terminal.ExitStopped
	}
	if err != nil {
		return err
	}
	return files.Respond(c, suite, func(p *terminal.Page) { printWritten(c, p, len(suite.Cases), terminal.ExitOK) }, terminal.ExitOK)
}

func printWritten(c *cli.Context, p *terminal.Page, cases int, code terminal.ExitCode) {
	manifest := filepath.Join(c.String("suite"), files.ManifestName)
	p.Headline(code, "written", fmt.Sprintf("%s in %s", plural.Count(cases, "case"), manifest))
}

func generateInstance(c *cli.Context) error {
	given := flags.Reader{Context: c}
	given.Refuse("it belongs to formulas, and so does not go with --family", "variables", "clauses", "answer", "construction", "gap")
	options := family.Options{
		Family: family.Name(c.String("family")), Size: given.Whole("size", 2), Seed: given.Seed(),
		Agents: given.Whole("agents", 1), Kinds: given.Whole("kinds", 1), Terrain: c.Bool("terrain"),
	}
	if !c.IsSet("size") {
		given.Fail("size", errors.New("--family needs it"))
	}
	if c.IsSet("suite") {
		given.Refuse("the instances of a suite are always JSON", "format")
	} else {
		given.Refuse("it needs --suite", "count", "objective", "epsilon", "handovers", "timeout", "jobs", "max-memory")
	}
	if _, err := flags.Operands(c, 0, 0); err != nil || given.Err != nil {
		return cmp.Or(given.Err, err)
	}
	if c.IsSet("suite") {
		return writeFamilySuite(&given, options)
	}
	in, err := timeout.Await(c.Context, func() (*delivery.Instance, error) { return family.Generate(options) })
	if err != nil {
		return err
	}
	return writeInstance(c, in)
}

func writeFamilySuite(given *flags.Reader, instances family.Options) error {
	c, question := given.Context, given.Question()
	if question.Objective == delivery.Combined && !c.IsSet("epsilon") {
		given.Fail("epsilon", errors.New("the combined objective needs it"))
	}
	options := verify.FamilySuiteOptions{
		Instances: instances, Count: given.Whole("count", 1), Jobs: given.Whole("jobs", 1), Timeout: given.Timeout(),
		Objective: question.Objective, Epsilon: question.Epsilon, Handovers: question.Handovers,
	}
	memory := process.MemoryLimit(given)
	if given.Err != nil {
		return given.Err
	}
	m := process.NewMonitor(c.Context, memory, false)
	suite, err := verify.WriteFamilySuite(m.Context, files.Expand(c.String("suite")), options)
	if outOfMemory := m.Stop(); outOfMemory && err != nil {
		terminal.Complain(fmt.Errorf("the suite has no manifest: %w, or lower --jobs", process.ErrMemory))
		return terminal.ExitStopped
	}
	if err != nil {
		return err
	}
	code := terminal.ExitOK
	if len(suite.LeftOut) > 0 {
		code = terminal.ExitStopped
	}
	return files.Respond(c, suite, func(p *terminal.Page) {
		printWritten(c, p, len(suite.Cases), code)
		if len(suite.LeftOut) > 0 {
			p.Paragraph("left out, since not solved and certified within --timeout: " + strings.Join(suite.LeftOut, ", "))
		}
	}, code)
}
