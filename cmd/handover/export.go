package main

import (
	"cmp"
	"io"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/export"
)

func exportCommand() *cli.Command {
	return &cli.Command{
		Name: "export", Usage: "write an instance for another tool",
		UsageText: "handover export [flags] G.json\nhandover export [flags] --edges FILE --agents FILE --source A --target B",
		Description: "smt2 is satisfiable exactly if a schedule meets the threshold. lp minimises the energy under the deadline.\n\n" +
			"Example: handover export instance.json --deadline 10 -o instance.lp",
		Flags:  slices.Concat(exportFlags(), networkFlags()),
		Before: checkDestinations,
		Action: func(c *cli.Context) error {
			in, err := readProblem(c)
			if err != nil {
				return err
			}
			return writeInstance(c, in)
		},
	}
}

func exportFlags() []cli.Flag {
	return []cli.Flag{
		textFlag("format", "", "the `FORMAT`: json, dot, graphml, smt2 or lp (default: by the extension of -o, else json)"),
		handoversFlag(),
		textFlag("deadline", "", "for smt2 and lp, the latest delivery `TIME` (default: the threshold's)"),
		textFlag("budget", "", "for smt2 and lp, the most `ENERGY` (default for smt2: the threshold's)"),
		switchFlag("json", "the same as --format json"), outputFlag(),
	}
}

func writeInstance(c *cli.Context, in *delivery.Instance) error {
	flags := reader{Context: c}
	question := export.Question{Handovers: flags.handovers(), Deadline: flags.number("deadline"), Budget: flags.number("budget")}
	if flags.err != nil {
		return flags.err
	}
	format := export.FormatOf(c.String("output"))
	if c.Bool("json") {
		format = export.JSON
	}
	format = cmp.Or(export.Format(c.String("format")), format)
	var warnings []string
	err := writeOutput(c, func(w io.Writer) (err error) {
		warnings, err = export.Write(w, in, format, question)
		return err
	})
	if err != nil {
		return err
	}
	// A warning to a closed pipe ends the process, so it waits until no temporary file is left.
	warn(warnings...)
	return nil
}
