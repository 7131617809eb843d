package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/schollz/progressbar/v3"
	"github.com/urfave/cli/v2"

	"github.com/handover/handover/internal/show"
	"github.com/handover/handover/verify"
)

func campaignFlags(count, timeout string) []cli.Flag {
	return []cli.Flag{
		textFlag("count", count, "the number `N` of cases, in all shards together; with paths, all files"),
		seedFlag(), timeoutFlag(timeout, "for each run of the program, and for each solve"), jobsFlag(),
		textFlag("shard", "", "run only the part `I/N` of the cases, with I from 1 to N"),
		textFlag("out", "handover-failure", "leave a counterexample in the folder `DIR`"),
		textFlag("junit", "", "also write a JUnit report to `FILE`"), jsonFlag(), outputFlag(),
	}
}

func (r *reader) campaign() verify.Campaign {
	c := verify.Campaign{Count: r.whole("count", 1), Seed: r.seed(), Timeout: r.timeout(), Jobs: r.whole("jobs", 1)}
	if r.IsSet("shard") {
		index, total, _ := strings.Cut(r.String("shard"), "/")
		c.Shard, _ = strconv.Atoi(index) // 0 is refused below
		c.Shards, _ = strconv.Atoi(total)
		if c.Shard < 1 || c.Shard > c.Shards {
			r.fail("shard", fmt.Errorf("%q is not I/N with I from 1 to N", r.String("shard")))
		}
	}
	_, program := splitProgram(r.Context)
	if len(program) == 0 {
		if slices.Contains(r.Args().Slice(), programMark) && r.err == nil {
			r.err = errors.New("no program follows --")
		}
		return c
	}
	c.Command = append([]string{expand(program[0])}, program[1:]...)
	if _, err := exec.LookPath(c.Command[0]); err != nil && r.err == nil {
		r.err = fmt.Errorf("cannot start %w", pathError(program[0], errors.Unwrap(err)))
	}
	return c
}

// prepareCampaign makes the heap look larger. With thousands of tiny solves the collector
// would otherwise run all the time. The ballast is never touched, so it takes no memory.
func prepareCampaign(c *cli.Context) error {
	ballast := make([]byte, 64<<20)
	context.AfterFunc(c.Context, func() { runtime.KeepAlive(ballast) })
	return checkDestinations(c)
}

// showProgress gives a long campaign a bar on a terminal, and returns the function that removes it.
func showProgress(c *verify.Campaign) (closeBar func()) {
	var bar *progressbar.ProgressBar
	if start := time.Now(); isTerminal(os.Stderr) {
		c.Progress = func(done, total int) {
			if bar == nil && time.Since(start) > time.Second/2 {
				bar = progressbar.NewOptions(total, progressbar.OptionSetWriter(os.Stderr), progressbar.OptionShowCount(), progressbar.OptionThrottle(time.Second/10))
			}
			if bar != nil {
				_ = bar.Set(done) // a bar that cannot be drawn is no reason to stop
			}
		}
	}
	return func() {
		if bar != nil {
			fmt.Fprint(os.Stderr, "\r\x1b[K")
		}
	}
}

type concluded struct {
	*verify.Summary
	evidence
}

// conclude reports a campaign. The listed flags go into the command that repeats a failure.
func conclude(c *cli.Context, summary *verify.Summary, noun string, repeated ...string) (err error) {
	out := concluded{Summary: summary}
	code, outcome := exitOK, "passed"
	switch {
	case summary.Failure != nil:
		code, outcome = exitNo, "failed"
		if out.evidence, err = leaveEvidence(c, summary.Failure, repeated); err != nil {
			return err
		}
	case summary.Interrupted:
		code, outcome = exitStopped, "interrupted"
	case summary.Undecided > 0:
		code, outcome = exitStopped, "undecided"
	}
	if c.IsSet("junit") {
		if err := writeFile(c.String("junit"), func(w io.Writer) error { return writeJUnit(w, c.Command.Name, campaignTests(out)) }); err != nil {
			return err
		}
	}
	return respond(c, out, func(p *page) {
		counts := fmt.Sprintf("%d of %s checked, %d passed", summary.Checked, show.Count(summary.Planned, noun), summary.Passed)
		if summary.Undecided > 0 {
			counts += fmt.Sprintf(", %d not settled within --timeout", summary.Undecided)
		}
		if f := summary.Failure; f != nil {
			p.headline(code, outcome, fmt.Sprintf("%s, on %s (%s)", f.Kind, f.Case, counts))
			p.paragraph(f.Detail)
			p.table([][]string{{"shrunk to", sizeOf(f)}, {"files", strings.Join(out.Files, " ")}, {"repeat with", out.Repeat}})
		} else {
			p.headline(code, outcome, counts)
		}
	}, code)
}

func sizeOf(f *verify.Failure) string {
	if f.Formula == nil {
		return show.Count(len(f.Instance.Agents), "agent") + " and " + show.Count(len(f.Instance.Edges), "edge")
	}
	size := show.Count(len(f.Formula.Clauses), "clause") + " on " + show.Count(f.Formula.Variables, "variable")
	if len(f.Formula.Clauses) <= 6 {
		size += ": " + f.Formula.String()
	}
	return size
}

func campaignTests(out concluded) (tests []junitCase) {
	for _, c := range out.Cases {
		test := junitCase{Name: c.Name, Seconds: c.Time.Seconds()}
		switch c.Status {
		case verify.Failed:
			if test.Failure = (&junitNote{Message: c.Detail}); c.Name == out.Failure.Case {
				test.Failure.Type, test.Failure.Text = string(out.Failure.Kind), "Repeat the shrunk case with: "+out.Repeat
			}
		case verify.Unsettled:
			test.Skipped = &junitNote{Message: "not settled within the time-out"}
		default:
		}
		tests = append(tests, test)
	}
	return tests
}
