package campaign

import (
	"fmt"
	"io"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/handover/handover/cmd/handover/internal/files"
	"github.com/handover/handover/cmd/handover/internal/junit"
	"github.com/handover/handover/cmd/handover/internal/terminal"
	"github.com/handover/handover/internal/plural"
	"github.com/handover/handover/internal/show"
	"github.com/handover/handover/verify"
)

type concluded struct {
	*verify.Summary
	evidence
}

// Conclude reports a campaign. The listed flags go into the command that repeats a failure.
// The campaign may have taken hours, so its summary is printed even if its files cannot be written.
func Conclude(c *cli.Context, summary *verify.Summary, noun string, repeated ...string) error {
	out := concluded{Summary: summary}
	code, outcome := terminal.ExitOK, "passed"
	switch {
	case summary.Failure != nil:
		code, outcome = terminal.ExitNo, "failed"
		left, err := leaveEvidence(c, summary.Failure, repeated)
		if err == nil {
			out.evidence = left
		} else {
			terminal.Complain(err)
			code = terminal.ExitUsage
		}
	case summary.Interrupted:
		code, outcome = terminal.ExitStopped, "interrupted"
	case summary.Undecided > 0:
		code, outcome = terminal.ExitStopped, "undecided"
	}
	if c.IsSet("junit") {
		err := files.Write(c.String("junit"), func(w io.Writer) error { return junit.Write(w, c.Command.Name, campaignTests(out)) })
		if err != nil {
			terminal.Complain(err)
			code = terminal.ExitUsage
		}
	}
	return files.Respond(c, out, func(p *terminal.Page) {
		counts := fmt.Sprintf("%d of %s checked, %d passed", summary.Checked, plural.Count(summary.Planned, noun), summary.Passed)
		if summary.Undecided > 0 {
			counts += fmt.Sprintf(", %d not settled within --timeout", summary.Undecided)
		}
		if f := summary.Failure; f != nil {
			p.Headline(terminal.ExitNo, outcome, fmt.Sprintf("%s, on %s (%s)", f.Kind, f.Case, counts))
			p.Paragraph(f.Detail)
			if !f.Repeats {
				p.Paragraph("The failure does not repeat: the same case passed when it was run again, so it was not shrunk.")
			}
			p.Table(out.failureRows())
			if f.Threshold != nil && f.Kind != verify.WrongGraph && f.Proof.Itinerary != nil {
				p.Schedule(f.Instance, f.Proof.Itinerary)
			}
		} else {
			p.Headline(code, outcome, counts)
		}
		if summary.Checked > 0 && (c.Bool("keep-going") || c.IsSet("within")) {
			p.Linef("")
			p.Table(statistics(summary))
		}
	}, code)
}

func (out concluded) failureRows() [][]string {
	var rows [][]string
	f := out.Failure
	switch {
	case f.Known != nil:
	case f.Repeats && out.Interrupted:
		rows = append(rows, []string{"not fully shrunk", sizeOf(f) + ", since the run was interrupted"})
	case f.Repeats:
		rows = append(rows, []string{"shrunk to", sizeOf(f)})
	default:
		rows = append(rows, []string{"not shrunk", sizeOf(f)})
	}
	if f.Threshold != nil {
		rows = append(rows, []string{"threshold", show.Threshold(*f.Threshold)}, []string{string(f.Proof.Status), show.Result(f.Proof)})
	}
	if len(out.Files) == 0 {
		return rows
	}
	return append(rows, []string{"files", strings.Join(out.Files, " ")}, []string{"repeat with", out.Repeat})
}

func sizeOf(f *verify.Failure) string {
	if f.Formula == nil {
		return plural.Count(len(f.Instance.Agents), "agent") + " and " + plural.Count(len(f.Instance.Edges), "edge")
	}
	size := plural.Count(len(f.Formula.Clauses), "clause") + " on " + plural.Count(f.Formula.Variables, "variable")
	if len(f.Formula.Clauses) <= 6 {
		size += ": " + f.Formula.String()
	}
	return size
}

func campaignTests(out concluded) (tests []junit.Case) {
	for _, c := range out.Cases {
		test := junit.Case{Name: c.Name, Seconds: c.Time.Seconds()}
		if c.Gap != nil {
			test.Properties = &junit.Properties{List: []junit.Property{{Name: "gap", Value: c.Gap.String()}}}
		}
		switch c.Status {
		case verify.Failed:
			test.Failure = out.failureNote(c)
		case verify.Unsettled:
			test.Skipped = &junit.Note{Message: "not settled within the time-out"}
		default:
		}
		tests = append(tests, test)
	}
	if out.Interrupted {
		tests = append(tests, junit.Interruption(out.Checked, out.Planned))
	}
	return tests
}

// failureNote says more about the one case that was shrunk.
func (out concluded) failureNote(c verify.Case) *junit.Note {
	if c.Name != out.Failure.Case {
		return &junit.Note{Type: string(c.Kind), Message: c.Detail, Text: junit.Body(c.Detail)}
	}
	lines := []string{c.Detail}
	if !out.Failure.Repeats {
		lines = append(lines, "the failure does not repeat")
	} else if out.Failure.Known == nil {
		lines = append(lines, "after shrinking: "+out.Failure.Detail)
	}
	for _, row := range out.failureRows() {
		lines = append(lines, strings.Join(row, ": "))
	}
	return &junit.Note{Type: string(out.Failure.Kind), Message: c.Detail, Text: junit.Body(lines...)}
}
