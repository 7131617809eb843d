package main

import (
	"fmt"
	"io"

	"github.com/urfave/cli/v2"

	"github.com/handover/handover/verify"
)

func claimsCommand() *cli.Command {
	return &cli.Command{
		Name: "claims", Usage: "run the paper's statements as checks",
		UsageText: "handover claims [flags]",
		Description: "Every verdict is computed on the spot. The exit code is 0 if all are as the manual says, the refuted ones included.\n\n" +
			"Example: handover claims --json",
		Flags:  []cli.Flag{textFlag("junit", "", "also write a JUnit report to `FILE`"), jsonFlag(), outputFlag()},
		Before: checkDestinations, Action: runClaims,
	}
}

func runClaims(c *cli.Context) error {
	if _, err := operands(c, 0, 0); err != nil {
		return err
	}
	addBallast(c.Context)
	claims, err := verify.Claims(c.Context)
	if err != nil {
		return err
	}
	codes, tests, tally := make([]exitCode, len(claims)), make([]junitCase, len(claims)), map[verify.Verdict]int{}
	for i, claim := range claims {
		tally[claim.Verdict]++
		tests[i].Name = claim.Name
		if claim.Verdict == verify.Undecided {
			codes[i], tests[i].Skipped = exitStopped, &junitNote{Message: claim.Evidence}
		} else if claim.Verdict != claim.Expected {
			codes[i], tests[i].Failure = exitNo, &junitNote{Type: string(claim.Verdict), Message: claim.Evidence, Text: junitBody(claim.Statement, claim.Evidence)}
		}
	}
	if undecided := tally[verify.Undecided]; undecided > 0 {
		tests = append(tests, interruption(len(claims)-undecided, len(claims)))
	}
	if c.IsSet("junit") {
		if err := writeFile(c.String("junit"), func(w io.Writer) error { return writeJUnit(w, "claims", tests) }); err != nil {
			return err
		}
	}
	code := gravest(codes)
	document := struct {
		OK     bool           `json:"ok"`
		Claims []verify.Claim `json:"claims"`
	}{code == exitOK, claims}
	return respond(c, document, func(p *page) {
		outcome := map[exitCode]string{exitOK: "as expected", exitNo: "NOT as expected", exitStopped: "interrupted"}[code]
		p.headline(code, outcome, fmt.Sprintf("%d claims confirmed and %d refuted, of %d", tally[verify.Confirmed], tally[verify.Refuted], len(claims)))
		for i, claim := range claims {
			p.linef("")
			if codes[i] == exitNo {
				claim.Name += fmt.Sprintf(" (expected: %s)", claim.Expected)
			}
			p.headline(codes[i], string(claim.Verdict), claim.Name)
			p.paragraph(claim.Statement)
			p.paragraph("Evidence: " + claim.Evidence + ".")
		}
	}, code)
}
