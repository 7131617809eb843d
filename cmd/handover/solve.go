package main

import (
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/handover/handover/delivery"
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
		Flags: slices.Concat(objectiveFlags(), []cli.Flag{
			textFlag("algorithm", "auto", "the `NAME` of the algorithm: auto, exact, fast, fast-dp, uniform, path, frugal or single-agent"),
			timeoutFlag("0", "for the solve"),
			textFlag("certificate", "", "write a proof of the result for handover-check to `FILE`, with gzip if it ends in .gz"),
		}, searchFlags(), networkFlags(), []cli.Flag{jsonFlag(), outputFlag()}),
		Before: checkDestinations, Action: runSolve,
	}
}

func runSolve(c *cli.Context) error {
	in, err := readProblem(c)
	if err != nil {
		return err
	}
	flags := reader{Context: c}
	options := flags.question()
	options.Algorithm, options.Decide = solver.Algorithm(c.String("algorithm")), c.Bool("decide")
	options = flags.completed(options, in)
	limit, memory := flags.timeout(), flags.memory()
	if flags.err != nil {
		return flags.err
	}
	ctx, cancel := timeout.Context(c.Context, limit)
	defer cancel()
	m := startMonitor(ctx, memory)
	options.Progress, options.Stats = m.progress, &solver.Stats{}
	result, err := solveAndCertify(m.ctx, c, in, options)
	outOfMemory := m.stop()
	if err != nil {
		return err
	}
	if c.Bool("stats") {
		m.printStats("the "+result.Algorithm+" algorithm", *options.Stats)
	}
	code := statusCode(result.Status)
	if options.Decide {
		switch met := result.ThresholdMet; {
		case met == nil:
			code = exitStopped
		case *met:
			code = exitOK
		default:
			code = exitNo
		}
	}
	if c.IsSet("certificate") && !result.Certified {
		warn("the solve was stopped, so no certificate is written")
		code = exitStopped
	}
	if outOfMemory && code == exitStopped {
		warn(errMemory.Error())
	}
	return respond(c, result, func(p *page) { p.result(result, code, options.Decide) }, code)
}

func statusCode(status delivery.Status) exitCode {
	switch status {
	case delivery.Optimal, delivery.Approximate:
		return exitOK
	case delivery.Infeasible:
		return exitNo
	default:
		return exitStopped
	}
}

func (p *page) result(r *delivery.Result, code exitCode, decided bool) {
	p.headline(code, string(r.Status), show.Result(r))
	p.linef("  objective: %s, algorithm: %s, handovers: %s", r.Objective, r.Algorithm, r.Handovers)
	if decided && code != exitStopped {
		p.linef("  the threshold (%s) %s", show.Threshold(*r.Instance.Threshold), map[exitCode]string{exitOK: "is met", exitNo: "cannot be met"}[code])
	}
	if r.Front == nil {
		if r.Itinerary != nil {
			p.schedule(r.Instance, r.Itinerary)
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
	p.linef("")
	p.table(rows)
}
