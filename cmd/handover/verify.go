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
	"github.com/handover/handover/draw"
	"github.com/handover/handover/sat"
	"github.com/handover/handover/verify"
)

func verifyCommand() *cli.Command {
	return &cli.Command{
		Name: "verify", Usage: "check the reduction on formulas, against a SAT solver",
		UsageText: "handover verify [flags] F.cnf... [-- CMD...]",
		Description: "Builds G(F), solves it exactly, solves F with gophersat, and holds the two against each other.\n" +
			"With CMD the reduction is that program, which reads DIMACS and writes an instance with a threshold.\n\n" +
			"Example: handover verify --construction paper contradiction.cnf",
		Flags: slices.Concat(flags.Reduction(), []cli.Flag{flags.Planarize(), flags.Graph(), flags.Handovers(), flags.Timeout("60s", "for each file"), flags.Jobs()}, flags.Search(), []cli.Flag{
			flags.Report(),
			flags.Text("certificate", "", "write proofs of both sides of the verdict into the folder `DIR`"),
			flags.Lenient(), flags.JSON(), flags.Output(),
		}),
		Before: files.CheckDestinations, Action: runVerify,
	}
}

// verified is one line of JSON: a report, or the error that took its place.
type verified struct {
	// Verdict is the report's, or undecided for a formula that was stopped before it had one.
	Verdict verify.Verdict `json:"verdict,omitempty"`
	*verify.Report
	File  string `json:"file,omitempty"`
	Error string `json:"error,omitempty"`
	// Failure is the report's, or that of an outside reduction which gave no instance.
	Failure *verify.Fault `json:"failure,omitempty"`
}

func runVerify(c *cli.Context) error {
	given := flags.Reader{Context: c}
	options := verify.Options{Reduction: given.Reduction(), Handovers: given.Handovers(), Decide: c.Bool("decide"), Timeout: given.Timeout(), StopReducing: true}
	options.Certify, options.Graph = c.IsSet("certificate"), given.Graph()
	jobs, memory := given.Whole("jobs", 1), process.MemoryLimit(&given)
	paths, program, err := files.FormulasAndProgram(&given)
	if options.Command = program; len(program) > 0 {
		given.RefuseOwnReduction()
		process.ShareSuspension()
	}
	if err := cmp.Or(given.Err, err); err != nil {
		return err
	}
	if c.IsSet("report") && len(paths) > 1 {
		return errors.New("--report takes one formula")
	}
	results, errs := make([]verified, len(paths)), make([]error, len(paths))
	var formulas []*sat.Formula
	var readable []int
	for i, path := range paths {
		var f *sat.Formula
		f, errs[i] = files.ReadFormula(c, path)
		if errs[i] == nil {
			formulas, readable = append(formulas, f), append(readable, i)
		}
	}
	if err := c.Err(); err != nil {
		return err
	}
	options.Workers = process.NewWorkers()
	defer options.Workers.Close()
	attempts := make([]process.Attempt, len(paths))
	for k, made := range (process.Batch{Options: options, Jobs: jobs, Memory: memory}).Run(c.Context, formulas) {
		i := readable[k]
		attempts[i], results[i].Report = made, made.Report
		if made.Err != nil {
			errs[i] = files.PathError(files.DisplayName(paths[i]), made.Err)
		}
	}
	var codes []terminal.ExitCode
	for i := range results {
		if len(paths) > 1 {
			results[i].File = paths[i]
		}
		if errs[i] != nil {
			terminal.Complain(errs[i])
			codes = append(codes, results[i].setError(errs[i]))
		} else {
			results[i].Verdict, results[i].Failure = results[i].Report.Verdict, results[i].Report.Failure
			codes = append(codes, annotate(c, files.DisplayName(paths[i]), attempts[i]))
			if options.Certify {
				codes = append(codes, files.WriteProofs(files.CertificateFolder(c, paths, i), files.DisplayName(paths[i]), results[i].Report))
			}
		}
	}
	if len(paths) == 1 && errs[0] != nil && results[0].Failure == nil && results[0].Verdict == "" {
		return codes[0]
	}
	return cmp.Or(writeVerified(c, paths, results), error(terminal.Gravest(codes)))
}

// setError returns the error's exit code.
func (v *verified) setError(err error) terminal.ExitCode {
	v.Error = err.Error()
	outside, gaveNoInstance := errors.AsType[*verify.ReductionError](err)
	switch {
	case errors.Is(err, verify.ErrUndecided):
		v.Verdict = verify.Undecided
		return terminal.ExitStopped
	case errors.Is(err, context.Canceled):
		return terminal.ExitStopped
	case !gaveNoInstance:
		return terminal.ExitUsage
	}
	v.Failure = &verify.Fault{Kind: outside.Failure.Kind, Detail: outside.Failure.Detail}
	if v.Failure.Kind == verify.TimeOut {
		return terminal.ExitStopped
	}
	return terminal.ExitNo
}

// annotate prints what belongs on standard error, and returns the report's exit code.
func annotate(c *cli.Context, name string, made process.Attempt) terminal.ExitCode {
	report := made.Report
	if report.Reduction != nil {
		for _, warning := range report.Reduction.Warnings() {
			terminal.Warn(name + ": " + warning)
		}
	}
	if s := report.Stats; c.Bool("stats") {
		made.Monitor.PrintStats(name, s.Solver, process.Phase{Name: "reduction", Time: s.ReduceTime}, process.Phase{Name: "SAT side", Time: s.SATTime}, process.Phase{Name: "checks", Time: s.CheckTime})
	}
	code := verdictCode(report)
	if made.OutOfMemory {
		terminal.Warn(name + ": " + process.ErrMemory.Error())
		code = cmp.Or(code, terminal.ExitStopped)
	}
	return code
}

func verdictCode(report *verify.Report) terminal.ExitCode {
	switch {
	case report.Failed():
		return terminal.ExitNo
	case report.Verdict == verify.Undecided:
		return terminal.ExitStopped
	}
	return terminal.ExitOK
}

func writeVerified(c *cli.Context, paths []string, results []verified) error {
	if c.IsSet("report") && results[0].Report != nil {
		if err := files.Write(c.String("report"), func(w io.Writer) error { return draw.Report(w, files.DisplayName(paths[0]), results[0].Report) }); err != nil {
			return err
		}
	}
	return files.WriteOutcome(c, func(w io.Writer) (err error) {
		for i, result := range results {
			if files.WantsJSON(c) {
				err = cmp.Or(err, files.AsJSON(result)(w))
			} else if result.Report != nil {
				err = cmp.Or(err, terminal.AsText(c, func(p *terminal.Page) { printReport(p, files.DisplayName(paths[i]), result.Report, len(results) > 1) })(w))
			}
		}
		return err
	})
}

// printReport is one line if it is brief and all is well.
func printReport(p *terminal.Page, name string, r *verify.Report, brief bool) {
	if brief && !r.Failed() {
		p.Headline(verdictCode(r), string(r.Verdict), name+". "+r.Explanation)
		return
	}
	p.Headline(verdictCode(r), string(r.Verdict), fmt.Sprintf("%s (%s construction, handovers: %s)", name, r.Construction, r.Handovers))
	p.Paragraph(r.Explanation)
	p.Table(r.Facts())
	var passed, skipped int
	var failed [][]string
	for _, check := range r.Checks {
		switch {
		case !check.OK && check.Detail == r.Failure.Detail:
			failed = append(failed, []string{"FAILED " + check.Name, string(r.Failure.Kind) + ": " + check.Detail})
		case !check.OK:
			failed = append(failed, []string{"FAILED " + check.Name, check.Detail})
		case check.Skipped:
			skipped++
		default:
			passed++
		}
	}
	p.Linef("  checks: %d passed, %d failed, %d skipped", passed, len(failed), skipped)
	p.Table(failed)
	if r.Failed() && r.Failure.Kind != verify.WrongGraph && r.Delivery.Itinerary != nil {
		p.Schedule(r.Delivery.Instance, r.Delivery.Itinerary)
	}
}
