package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/handover/handover/cmd/handover/internal/files"
	"github.com/handover/handover/cmd/handover/internal/flags"
	"github.com/handover/handover/cmd/handover/internal/process"
	"github.com/handover/handover/cmd/handover/internal/terminal"
	"github.com/handover/handover/delivery"
	"github.com/handover/handover/draw"
	"github.com/handover/handover/internal/show"
	"github.com/handover/handover/internal/timeout"
	"github.com/handover/handover/solver"
)

func solveCommand() *cli.Command {
	return &cli.Command{
		Name: "solve", Usage: "find an optimal schedule",
		UsageText: "handover solve [flags] G.json\nhandover solve [flags] --edges FILE --agents FILE --source A --target B",
		Description: "On a time-out or Ctrl-C it prints the best schedule so far and a lower bound.\n\n" +
			"Example: handover solve instance.json --objective deadline --deadline 10",
		Flags: slices.Concat(flags.Objective(), []cli.Flag{
			flags.Text("algorithm", "auto", "the `NAME` of the algorithm: auto, exact, fast, fast-dp, uniform, path, frugal or single-agent"),
			flags.Text("within", "", "stop once the schedule is proven to be within `X` of the optimum, such as 0.001 or 0.1%"),
			flags.Timeout("0", "for reading and solving"),
			flags.Text("certificate", "", "write a proof of the result for handover-check to `FILE`, with gzip if it ends in .gz"),
			flags.Report(),
		}, flags.Search(), flags.Network(), []cli.Flag{flags.JSON(), flags.Output()}),
		Before: files.CheckDestinations, Action: runSolve,
	}
}

func runSolve(c *cli.Context) error {
	given := flags.Reader{Context: c}
	options := given.Question()
	options.Algorithm, options.Decide = solver.Algorithm(c.String("algorithm")), c.Bool("decide")
	options.Within = given.Share("within")
	if c.IsSet("within") && options.Decide {
		given.Fail("within", errors.New("it does not go with --decide, which needs an exact answer"))
	}
	limit, memory := given.Timeout(), process.MemoryLimit(&given)
	if given.Err != nil {
		return given.Err
	}
	ctx, cancel := timeout.Context(c.Context, limit)
	defer cancel()
	m := process.StartMonitor(ctx, memory)
	options.Stats = &solver.Stats{}
	result, err := readAndSolve(&given, m, options)
	outOfMemory := m.Stop()
	if err != nil {
		return err
	}
	if c.Bool("stats") {
		m.PrintStats("the "+result.Algorithm+" algorithm", *options.Stats)
	}
	code := statusCode(result.Status)
	if options.Decide {
		switch met := result.ThresholdMet; {
		case met == nil:
			code = terminal.ExitStopped
		case *met:
			code = terminal.ExitOK
		default:
			code = terminal.ExitNo
		}
	}
	if c.IsSet("certificate") && !result.Certified {
		terminal.Warn("the solve was stopped, so no certificate is written")
		code = terminal.ExitStopped
	}
	if outOfMemory && code == terminal.ExitStopped {
		terminal.Warn(process.ErrMemory.Error())
	}
	if c.IsSet("report") {
		name := files.DisplayName(cmp.Or(c.Args().First(), c.String("edges")))
		if err := files.Write(c.String("report"), func(w io.Writer) error { return draw.SolveReport(w, name, options, result) }); err != nil {
			return err
		}
	}
	return files.Respond(c, result, func(p *terminal.Page) { printResult(p, result, code, options.Decide) }, code)
}

// readAndSolve gives a result without an instance if a limit is reached while reading.
func readAndSolve(given *flags.Reader, m *process.Monitor, options solver.Options) (*delivery.Result, error) {
	c := given.Context
	in, err := timeout.Await(m.Patient, func() (*delivery.Instance, error) { return files.ReadProblem(c) })
	if errors.Is(err, context.Canceled) && c.Err() == nil {
		terminal.Warn("the solve was stopped while reading the instance")
		options, _ = options.For(&delivery.Instance{}) // the instance might have had the numbers that are missing
		return &delivery.Result{Status: delivery.Unknown, Objective: options.Objective, Algorithm: string(options.Algorithm), Handovers: options.Handovers}, nil
	}
	if err != nil {
		return nil, err
	}
	options = given.Completed(options, in)
	if given.Err != nil {
		return nil, given.Err
	}
	quantity := "energy"
	if options.Objective == delivery.Combined {
		quantity = "value"
	}
	options.Progress = m.Progress(quantity)
	return files.SolveAndCertify(m.Context, c, in, options)
}

func statusCode(status delivery.Status) terminal.ExitCode {
	switch status {
	case delivery.Optimal, delivery.Approximate:
		return terminal.ExitOK
	case delivery.Infeasible:
		return terminal.ExitNo
	default:
		return terminal.ExitStopped
	}
}

// printGap needs a result with a schedule and a lower bound.
func printGap(p *terminal.Page, r *delivery.Result) {
	score := cmp.Or(r.Value, &r.Itinerary.Energy)
	if gap, isFinite := show.Gap(*r.LowerBound, *score); isFinite {
		p.Linef("  gap: %s above the lower bound", gap)
	}
	if r.Status == delivery.Feasible {
		p.Linef("  with --within X, such as --within 1%%, a solve ends as soon as its gap is at most X")
	}
}

func printResult(p *terminal.Page, r *delivery.Result, code terminal.ExitCode, decided bool) {
	p.Headline(code, string(r.Status), show.Result(r))
	p.Linef("  objective: %s, algorithm: %s, handovers: %s", r.Objective, r.Algorithm, r.Handovers)
	if decided && code != terminal.ExitStopped {
		p.Linef("  the threshold (%s) %s", show.Threshold(*r.Instance.Threshold), map[terminal.ExitCode]string{terminal.ExitOK: "is met", terminal.ExitNo: "cannot be met"}[code])
	}
	if r.LowerBound != nil && r.Objective != delivery.Front && !decided {
		printGap(p, r)
	}
	if r.Front == nil {
		if r.Itinerary != nil {
			p.Schedule(r.Instance, r.Itinerary)
		}
		return
	}
	rows := [][]string{{"piece", "time", "energy", "to time", "to energy"}}
	for i, s := range r.Front {
		row := []string{fmt.Sprint(i + 1), show.Cell(s.From.Time), show.Cell(s.From.Energy), show.Cell(s.To.Time), show.Cell(s.To.Energy)}
		if s.From.Time.Equal(s.To.Time) {
			row[3], row[4] = "(a point)", "-"
		}
		rows = append(rows, row)
	}
	p.Linef("")
	p.Table(rows)
}
