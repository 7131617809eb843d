package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/handover/handover/draw"
	"github.com/handover/handover/sat"
	"github.com/handover/handover/verify"
)

func verifyCommand() *cli.Command {
	return &cli.Command{
		Name: "verify", Usage: "check the reduction on formulas, against a SAT solver",
		UsageText: "handover verify [flags] F.cnf...",
		Description: "Builds G(F), solves it exactly, solves F with gophersat, and holds the two against each other.\n\n" +
			"Example: handover verify --construction paper contradiction.cnf",
		Flags: slices.Concat(reductionFlags(), []cli.Flag{handoversFlag(), timeoutFlag("60s", "for each file"), jobsFlag()}, searchFlags(), []cli.Flag{
			textFlag("report", "", "also write an HTML page with the pictures to `FILE`"),
			textFlag("certificate", "", "write proofs of both sides of the verdict into the folder `DIR`"),
			lenientFlag(), jsonFlag(), outputFlag(),
		}),
		Before: checkDestinations, Action: runVerify,
	}
}

// verified is one line of JSON: a report, or the error that took its place.
type verified struct {
	*verify.Report
	File  string `json:"file,omitempty"`
	Error string `json:"error,omitempty"`
}

func runVerify(c *cli.Context) error {
	flags := reader{Context: c}
	options := verify.Options{Reduction: flags.reduction(), Handovers: flags.handovers(), Decide: c.Bool("decide"), Timeout: flags.timeout()}
	options.Certify = c.IsSet("certificate")
	jobs, memory := flags.whole("jobs", 1), flags.memory()
	paths, err := operands(c, 1, -1)
	if err := cmp.Or(flags.err, err); err != nil {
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
		f, errs[i] = readFormula(c, path)
		if errs[i] == nil {
			formulas, readable = append(formulas, f), append(readable, i)
		}
	}
	if err := c.Err(); err != nil {
		return err
	}
	options.Workers = newWorkers()
	defer options.Workers.Close()
	attempts := make([]attempt, len(paths))
	for k, made := range (batch{options, jobs, memory}).run(c.Context, formulas) {
		i := readable[k]
		attempts[i], results[i].Report = made, made.report
		if made.err != nil {
			errs[i] = pathError(displayName(paths[i]), made.err)
		}
	}
	var codes []exitCode
	for i := range results {
		if len(paths) > 1 {
			results[i].File = paths[i]
		}
		if errs[i] != nil {
			complain(errs[i])
			results[i].Error, codes = errs[i].Error(), append(codes, exitUsage)
		} else {
			codes = append(codes, annotate(c, displayName(paths[i]), attempts[i]))
			if options.Certify {
				codes = append(codes, writeProofs(certificateFolder(c, paths, i), displayName(paths[i]), results[i].Report))
			}
		}
	}
	if len(paths) == 1 && errs[0] != nil {
		return exitUsage
	}
	return cmp.Or(writeVerified(c, paths, results), error(gravest(codes)))
}

// annotate prints what belongs on standard error, and returns the report's exit code.
func annotate(c *cli.Context, name string, made attempt) exitCode {
	report := made.report
	for _, warning := range report.Reduction.Warnings() {
		warn(name + ": " + warning)
	}
	if s := report.Stats; c.Bool("stats") {
		made.monitor.printStats(name, s.Solver, phase{"reduction", s.ReduceTime}, phase{"SAT side", s.SATTime}, phase{"checks", s.CheckTime})
	}
	code := verdictCode(report)
	if made.outOfMemory {
		warn(name + ": " + errMemory.Error())
		code = cmp.Or(code, exitStopped)
	}
	return code
}

func verdictCode(report *verify.Report) exitCode {
	switch {
	case report.Failed():
		return exitNo
	case report.Verdict == verify.Undecided:
		return exitStopped
	}
	return exitOK
}

func gravest(codes []exitCode) exitCode {
	for _, code := range []exitCode{exitUsage, exitNo, exitStopped} {
		if slices.Contains(codes, code) {
			return code
		}
	}
	return exitOK
}

func writeVerified(c *cli.Context, paths []string, results []verified) error {
	if c.IsSet("report") {
		if err := writeFile(c.String("report"), func(w io.Writer) error { return draw.Report(w, displayName(paths[0]), results[0].Report) }); err != nil {
			return err
		}
	}
	return writeOutcome(c, func(w io.Writer) (err error) {
		for i, result := range results {
			if wantsJSON(c) {
				err = cmp.Or(err, asJSON(result)(w))
			} else if result.Report != nil {
				err = cmp.Or(err, asText(c, func(p *page) { p.report(displayName(paths[i]), result.Report, len(results) > 1) })(w))
			}
		}
		return err
	})
}

// report is one line if it is brief and all is well.
func (p *page) report(name string, r *verify.Report, brief bool) {
	if brief && !r.Failed() {
		p.headline(verdictCode(r), string(r.Verdict), name+". "+r.Explanation)
		return
	}
	p.headline(verdictCode(r), string(r.Verdict), fmt.Sprintf("%s (%s construction, handovers: %s)", name, r.Construction, r.Handovers))
	p.paragraph(r.Explanation)
	p.table(r.Facts())
	var passed, skipped int
	var failed [][]string
	for _, check := range r.Checks {
		switch {
		case !check.OK:
			failed = append(failed, []string{"FAILED " + check.Name, check.Detail})
		case check.Skipped:
			skipped++
		default:
			passed++
		}
	}
	p.linef("  checks: %d passed, %d failed, %d skipped", passed, len(failed), skipped)
	p.table(failed)
	if r.Failed() && r.Delivery.Itinerary != nil {
		p.schedule(r.Reduction.Instance, r.Delivery.Itinerary)
	}
}
