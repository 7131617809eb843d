package main

import (
	"bytes"
	"errors"
	"io"

	"github.com/urfave/cli/v2"

	"github.com/handover/handover/cmd/handover/internal/files"
	"github.com/handover/handover/cmd/handover/internal/flags"
	"github.com/handover/handover/cmd/handover/internal/terminal"
	"github.com/handover/handover/delivery"
	"github.com/handover/handover/draw"
	"github.com/handover/handover/internal/input"
	"github.com/handover/handover/internal/timeout"
)

func drawCommand() *cli.Command {
	return &cli.Command{
		Name: "draw", Usage: "draw a formula, an instance, a schedule or a front as SVG, or a route as GeoJSON",
		UsageText: "handover draw [flags] FILE\nhandover draw [flags] --edges FILE --agents FILE --source A --target B",
		Description: "FILE is a DIMACS formula, an instance, or the JSON result of solve --objective front.\n\n" +
			"Example: handover draw instance.json --schedule schedule.json -o schedule.svg",
		Flags:  append([]cli.Flag{flags.Text("schedule", "", "draw the schedule in `FILE` on the instance"), flags.Handovers(), flags.Lenient(), flags.Output()}, flags.Network()...),
		Before: files.CheckDestinations, Action: runDraw,
	}
}

// picture is what has been read, ready to be drawn.
type picture func(io.Writer) error

func runDraw(c *cli.Context) error {
	if files.WantsGeoJSON(c) && !c.IsSet("schedule") {
		return errors.New("GeoJSON shows the route of a schedule; name one with --schedule")
	}
	read := readPictureByContent
	if files.UsesNetwork(c) || c.IsSet("schedule") {
		read = readProblemPicture
	}
	made, err := timeout.Await(c.Context, func() (picture, error) { return read(c) })
	if err != nil {
		return err
	}
	return files.WriteOutput(c, made)
}

func readProblemPicture(c *cli.Context) (picture, error) {
	given, path := flags.Reader{Context: c}, c.String("schedule")
	model := given.Handovers()
	if path == "-" && c.Args().First() == "-" {
		given.Fail("schedule", flags.ErrStdinTwice)
	}
	if given.Err != nil {
		return nil, given.Err
	}
	in, err := files.ReadProblem(c)
	if err != nil {
		return nil, err
	}
	if !c.IsSet("schedule") {
		return func(w io.Writer) error { return draw.Instance(w, in) }, nil
	}
	claim, err := files.ReadClaim(c, path, in)
	if err != nil {
		return nil, err
	}
	if _, err := delivery.Replay(in, claim.Schedule, model); err != nil {
		terminal.Complain(files.PathError(files.DisplayName(path), err))
		return nil, terminal.ExitNo
	}
	if !files.WantsGeoJSON(c) {
		return func(w io.Writer) error { return draw.Schedule(w, in, claim.Schedule) }, nil
	}
	var text bytes.Buffer
	warnings, err := draw.GeoJSON(&text, in, claim.Schedule)
	terminal.Warn(warnings...)
	return func(w io.Writer) error {
		_, err := text.WriteTo(w)
		return err
	}, err
}

func readPictureByContent(c *cli.Context) (picture, error) {
	paths, err := flags.Operands(c, 1, 1)
	if err != nil {
		return nil, err
	}
	text, err := files.Read(c, paths[0], input.Read)
	if err != nil {
		return nil, err
	}
	name := files.DisplayName(paths[0])
	if !bytes.HasPrefix(bytes.TrimSpace(text.Data), []byte("{")) {
		f, err := files.ParseFormula(c, name, bytes.NewReader(text.Data))
		return func(w io.Writer) error { return draw.Formula(w, f) }, err
	}
	front, err := files.ParseFront(name, text)
	if front != nil || err != nil {
		return func(w io.Writer) error { return draw.Front(w, front) }, err
	}
	in, err := files.ParseInstance(name, bytes.NewReader(text.Data))
	return func(w io.Writer) error { return draw.Instance(w, in) }, err
}
