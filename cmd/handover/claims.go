package main

import (
	"fmt"
	"io"

	"github.com/urfave/cli/v2"

	"github.com/handover/handover/cmd/handover/internal/files"
	"github.com/handover/handover/cmd/handover/internal/flags"
	"github.com/handover/handover/cmd/handover/internal/junit"
	"github.com/handover/handover/cmd/handover/internal/process"
	"github.com/handover/handover/cmd/handover/internal/terminal"
	"github.com/handover/handover/verify"
)

func claimsCommand() *cli.Command {
	return &cli.Command{
		Name: "claims", Usage: "run the paper's statements as checks",
		UsageText: "handover claims [flags]",
		Description: "Every verdict is computed on the spot. The exit code is 0 if all are as the manual says, the refuted ones included.\n\n" +
			"Example: handover claims --json",
		Flags:  []cli.Flag{flags.Text("junit", "", "also write a JUnit report to `FILE`"), flags.JSON(), flags.Output()},
		Before: files.CheckDestinations, Action: runClaims,
	}
}

func runClaims(c *cli.Context) error {
	if _, err := flags.Operands(c, 0, 0); err != nil {
		return err
	}
	process.AddBallast(c.Context)
	claims, err := verify.Claims(c.Context)
	if err != nil {
		return err
	}
	codes, tests, tally := make([]terminal.ExitCode, len(claims)), make([]junit.Case, len(claims)), map[verify.Verdict]int{}
	for i, claim := range claims {
		tally[claim.Verdict]++
		tests[i].Name = claim.Name
		if claim.Verdict == verify.Undecided {
			codes[i], tests[i].Skipped = terminal.ExitStopped, &junit.Note{Message: claim.Evidence}
		} else if claim.Verdict != claim.Expected {
			codes[i], tests[i].Failure = terminal.ExitNo, &junit.Note{Type: string(claim.Verdict), Message: claim.Evidence, Text: junit.Body(claim.Statement, claim.Evidence)}
		}
	}
	if undecided := tally[verify.Undecided]; undecided > 0 {
		tests = append(tests, junit.Interruption(len(claims)-undecided, len(claims)))
	}
	if c.IsSet("junit") {
		if err := files.Write(c.String("junit"), func(w io.Writer) error { return junit.Write(w, "claims", tests) }); err != nil {
			return err
		}
	}
	code := terminal.Gravest(codes)
	document := struct {
		OK     bool           `json:"ok"`
		Claims []verify.Claim `json:"claims"`
	}{code == terminal.ExitOK, claims}
	return files.Respond(c, document, func(p *terminal.Page) {
		outcome := map[terminal.ExitCode]string{terminal.ExitOK: "as expected", terminal.ExitNo: "NOT as expected", terminal.ExitStopped: "interrupted"}[code]
		p.Headline(code, outcome, fmt.Sprintf("%d claims confirmed and %d refuted, of %d", tally[verify.Confirmed], tally[verify.Refuted], len(claims)))
		for i, claim := range claims {
			p.Linef("")
			if codes[i] == terminal.ExitNo {
				claim.Name += fmt.Sprintf(" (expected: %s)", claim.Expected)
			}
			p.Headline(codes[i], string(claim.Verdict), claim.Name)
			p.Paragraph(claim.Statement)
			p.Paragraph("Evidence: " + claim.Evidence + ".")
		}
	}, code)
}
