package main

import (
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/handover/handover/delivery"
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
		Flags:  []cli.Flag{handoversFlag(), jsonFlag(), outputFlag()},
		Before: checkDestinations, Action: runExtract,
	}
}

type extracted struct {
	Assignment sat.Assignment `json:"assignment"`
	Satisfies  bool           `json:"satisfies"`
	// Falsified counts clauses from 1.
	Falsified []int `json:"falsified,omitempty"`
}

func runExtract(c *cli.Context) error {
	flags := reader{Context: c}
	model := flags.handovers()
	if flags.err != nil {
		return flags.err
	}
	paths, err := operands(c, 2, 2)
	if err != nil {
		return err
	}
	in, claim, err := readInstanceAndClaim(c, paths)
	if err != nil {
		return err
	}
	r, err := reduction.FromInstance(in)
	if err != nil {
		return pathError(displayName(paths[0]), err)
	}
	itinerary, err := delivery.Replay(in, claim.Schedule, model)
	if err != nil {
		complain(pathError(displayName(paths[1]), err))
		return exitNo
	}
	out := extracted{Assignment: r.Assignment(itinerary.Schedule())}
	for _, clause := range r.Formula.Falsified(out.Assignment) {
		out.Falsified = append(out.Falsified, clause+1)
	}
	code, answer := exitOK, "yes"
	out.Satisfies = out.Falsified == nil
	if !out.Satisfies {
		code, answer = exitNo, fmt.Sprintf("no, it falsifies %s: %s", show.Count(len(out.Falsified), "clause"), show.Numbers(out.Falsified, 20))
	}
	return respond(c, out, func(p *page) {
		p.headline(code, "satisfies", answer)
		p.linef("assignment: %s", show.Numbers(out.Assignment.Literals(), len(out.Assignment)))
	}, code)
}
