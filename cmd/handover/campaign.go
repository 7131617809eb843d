package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/schollz/progressbar/v3"
	"github.com/urfave/cli/v2"

	"github.com/handover/handover/internal/show"
	"github.com/handover/handover/verify"
)

func campaignFlags(count int, timeout string) []cli.Flag {
	return []cli.Flag{
		textFlag("count", strconv.Itoa(count), "the number `N` of cases, in all shards together; with paths, all files"),
		seedFlag(), timeoutFlag(timeout, "for each run of the program, and for each solve"), jobsFlag(), maxMemoryFlag(),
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

// superviseCampaign runs the campaign under the memory limit, and shows its progress.
func superviseCampaign(ctx context.Context, campaign *verify.Campaign, memory uint64, run func(context.Context) (*verify.Summary, error)) (*verify.Summary, error) {
	if len(campaign.Command) > 0 {
		shareSuspension()
	}
	m := newMonitor(ctx, memory, false)
	addBallast(m.ctx)
	closeBar := showProgress(campaign)
	summary, err := run(m.ctx)
	closeBar()
	outOfMemory := m.stop()
	if outOfMemory && err == nil && summary.Interrupted {
		warn(errMemory.Error())
	}
	return summary, err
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
// The campaign may have taken hours, so its summary is printed even if its files cannot be written.
func conclude(c *cli.Context, summary *verify.Summary, noun string, repeated ...string) error {
	out := concluded{Summary: summary}
	code, outcome := exitOK, "passed"
	switch {
	case summary.Failure != nil:
		code, outcome = exitNo, "failed"
		left, err := leaveEvidence(c, summary.Failure, repeated)
		if err == nil {
			out.evidence = left
		} else {
			complain(err)
			code = exitUsage
		}
	case summary.Interrupted:
		code, outcome = exitStopped, "interrupted"
	case summary.Undecided > 0:
		code, outcome = exitStopped, "undecided"
	}
	if c.IsSet("junit") {
		err := writeFile(c.String("junit"), func(w io.Writer) error { return writeJUnit(w, c.Command.Name, campaignTests(out)) })
		if err != nil {
			complain(err)
			code = exitUsage
		}
	}
	return respond(c, out, func(p *page) {
		counts := fmt.Sprintf("%d of %s checked, %d passed", summary.Checked, show.Count(summary.Planned, noun), summary.Passed)
		if summary.Undecided > 0 {
			counts += fmt.Sprintf(", %d not settled within --timeout", summary.Undecided)
		}
		if f := summary.Failure; f != nil {
			p.headline(exitNo, outcome, fmt.Sprintf("%s, on %s (%s)", f.Kind, f.Case, counts))
			p.paragraph(f.Detail)
			p.table(out.failureRows())
		} else {
			p.headline(code, outcome, counts)
		}
	}, code)
}

func (out concluded) failureRows() [][]string {
	rows := [][]string{{"shrunk to", sizeOf(out.Failure)}}
	if len(out.Files) == 0 {
		return rows
	}
	return append(rows, []string{"files", strings.Join(out.Files, " ")}, []string{"repeat with", out.Repeat})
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
