package main

import (
	"bytes"
	"errors"
	"io"

	"github.com/urfave/cli/v2"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/draw"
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

func runDraw(c *cli.Context) error {
	picture, err := interruptible(c.Context, func() (string, error) {
		if usesNetwork(c) || c.IsSet("schedule") {
			return drawProblem(c)
		}
		paths, err := operands(c, 1, 1)
		if err != nil {
			return "", err
		}
		return readFile(c, paths[0], func(name string, r io.Reader) (string, error) { return drawByContent(c, name, r) })
	})
	if err != nil {
		return err
	}
	return writeOutput(c, func(w io.Writer) error {
		_, err := io.WriteString(w, picture)
		return err
	})
}

func drawProblem(c *cli.Context) (string, error) {
	flags, path := reader{Context: c}, c.String("schedule")
	model := flags.handovers()
	if path == "-" && c.Args().First() == "-" {
		flags.fail("schedule", errStdinTwice)
	}
	if flags.err != nil {
		return "", flags.err
	}
	in, err := readProblem(c)
	if err != nil {
		return "", err
	}
	if !c.IsSet("schedule") {
		return draw.Instance(in), nil
	}
	claim, err := readClaim(c, path, in)
	if err != nil {
		return "", err
	}
	itinerary, err := delivery.Replay(in, claim.Schedule, model)
	if err != nil {
		complain(pathError(displayName(path), err))
		return "", exitNo
	}
	picture, _ := draw.Schedule(in, itinerary)
	return picture, nil
}

func drawByContent(c *cli.Context, name string, r io.Reader) (string, error) {
	text, err := input.Read(name, r)
	if err != nil {
		return "", err
	}
	if !bytes.HasPrefix(bytes.TrimSpace(text.Data), []byte("{")) {
		f, err := parseFormula(c, name, bytes.NewReader(text.Data))
		if err != nil {
			return "", err
		}
		return draw.Formula(f), nil
	}
	root, err := text.JSON()
	if err != nil {
		return "", err
	}
	if fields, err := root.Fields("the file", 0, "front", "legs", "edges", "status"); err == nil && fields[0].Present() {
		front, err := draw.ReadFront(fields[0])
		if err != nil {
			return "", err
		}
		return draw.Front(front, !fields[3].Present() || string(fields[3].Raw()) == `"optimal"`), nil
	} else if err == nil && fields[1].Present() && !fields[2].Present() {
		return "", pathError(name, errors.New("this is a schedule; draw it on its instance with: handover draw G.json --schedule "+name))
	}
	in, err := delivery.ReadInstance(name, bytes.NewReader(text.Data))
	if err != nil {
		return "", err
	}
	return draw.Instance(in), nil
}
