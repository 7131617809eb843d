package main

import (
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/handover/handover/cmd/handover/internal/files"
	"github.com/handover/handover/cmd/handover/internal/flags"
	"github.com/handover/handover/cmd/handover/internal/terminal"
	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/plural"
	"github.com/handover/handover/internal/show"
	"github.com/handover/handover/reduction"
	"github.com/handover/handover/sat"
)

func extractCommand() *cli.Command {
	return &cli.Command{
		Name: "extract", Usage: "read an assignment off a schedule for G(F)",
		UsageText: "handover extract [flags] G.json S.json",
		Description: "The instance must come from reduce. The exit code is 1 if the assignment does not satisfy the formula.\n\n" +
			"Example: handover extract instance.json schedule.json",
		Flags:  []cli.Flag{flags.Handovers(), flags.JSON(), flags.Output()},
		Before: files.CheckDestinations, Action: runExtract,
	}
}

type extracted struct {
	Assignment sat.Assignment `json:"assignment"`
	Satisfies  bool           `json:"satisfies"`
	// Falsified counts clauses from 1.
	Falsified []int `json:"falsified,omitempty"`
}

func runExtract(c *cli.Context) error {
	given := flags.Reader{Context: c}
	model := given.Handovers()
	if given.Err != nil {
		return given.Err
	}
	paths, err := flags.Operands(c, 2, 2)
	if err != nil {
		return err
	}
	in, claim, err := readInstanceAndClaim(c, paths)
	if err != nil {
		return err
	}
	r, err := reduction.FromInstance(in)
	if err != nil {
		return files.PathError(files.DisplayName(paths[0]), err)
	}
	itinerary, err := delivery.Replay(in, claim.Schedule, model)
	if err != nil {
		terminal.Complain(files.PathError(files.DisplayName(paths[1]), err))
		return terminal.ExitNo
	}
	out := extracted{Assignment: r.Assignment(itinerary.Schedule())}
	for _, clause := range r.Formula.Falsified(out.Assignment) {
		out.Falsified = append(out.Falsified, clause+1)
	}
	code, answer := terminal.ExitOK, "yes"
	out.Satisfies = out.Falsified == nil
	if !out.Satisfies {
		code, answer = terminal.ExitNo, fmt.Sprintf("no, it falsifies %s: %s", plural.Count(len(out.Falsified), "clause"), show.Numbers(out.Falsified, 20))
	}
	return files.Respond(c, out, func(p *terminal.Page) {
		p.Headline(code, "satisfies", answer)
		p.Linef("assignment: %s", show.Numbers(out.Assignment.Literals(), len(out.Assignment)))
	}, code)
}
