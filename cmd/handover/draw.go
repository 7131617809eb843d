package main

import (
	"bytes"
	"io"

	"github.com/urfave/cli/v2"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/draw"
	"github.com/handover/handover/internal/input"
)

func drawCommand() *cli.Command {
	return &cli.Command{
		Name: "draw", Usage: "draw a formula, an instance, a schedule or a front as SVG",
		UsageText: "handover draw [flags] FILE\nhandover draw [flags] --edges FILE --agents FILE --source A --target B",
		Description: "FILE is a DIMACS formula, an instance, or the JSON result of solve --objective front.\n\n" +
			"Example: handover draw instance.json --schedule schedule.json -o schedule.svg",
		Flags:  append([]cli.Flag{textFlag("schedule", "", "draw the schedule in `FILE` on the instance"), handoversFlag(), lenientFlag(), outputFlag()}, networkFlags()...),
		Before: checkDestinations, Action: runDraw,
	}
}

// picture is what has been read, ready to be drawn.
type picture func(io.Writer) error

func runDraw(c *cli.Context) error {
	read := readPictureByContent
	if usesNetwork(c) || c.IsSet("schedule") {
		read = readProblemPicture
	}
	made, err := interruptible(c.Context, func() (picture, error) { return read(c) })
	if err != nil {
		return err
	}
	return writeOutput(c, made)
}

func readProblemPicture(c *cli.Context) (picture, error) {
	flags, path := reader{Context: c}, c.String("schedule")
	model := flags.handovers()
	if path == "-" && c.Args().First() == "-" {
		flags.fail("schedule", errStdinTwice)
	}
	if flags.err != nil {
		return nil, flags.err
	}
	in, err := readProblem(c)
	if err != nil {
		return nil, err
	}
	if !c.IsSet("schedule") {
		return func(w io.Writer) error { return draw.Instance(w, in) }, nil
	}
	claim, err := readClaim(c, path, in)
	if err != nil {
		return nil, err
	}
	if _, err := delivery.Replay(in, claim.Schedule, model); err != nil {
		complain(pathError(displayName(path), err))
		return nil, exitNo
	}
	return func(w io.Writer) error { return draw.Schedule(w, in, claim.Schedule) }, nil
}

func readPictureByContent(c *cli.Context) (picture, error) {
	paths, err := operands(c, 1, 1)
	if err != nil {
		return nil, err
	}
	text, err := readFile(c, paths[0], input.Read)
	if err != nil {
		return nil, err
	}
	name := displayName(paths[0])
	if !bytes.HasPrefix(bytes.TrimSpace(text.Data), []byte("{")) {
		f, err := parseFormula(c, name, bytes.NewReader(text.Data))
		return func(w io.Writer) error { return draw.Formula(w, f) }, err
	}
	front, err := parseFront(name, text)
	if front != nil || err != nil {
		return func(w io.Writer) error { return draw.Front(w, front) }, err
	}
	in, err := parseInstance(name, bytes.NewReader(text.Data))
	return func(w io.Writer) error { return draw.Instance(w, in) }, err
}
