package main

import (
	"io"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/handover/handover/cmd/handover/internal/files"
	"github.com/handover/handover/cmd/handover/internal/flags"
	"github.com/handover/handover/cmd/handover/internal/terminal"
	"github.com/handover/handover/delivery"
	"github.com/handover/handover/export"
)

func exportCommand() *cli.Command {
	return &cli.Command{
		Name: "export", Usage: "write an instance for another tool",
		UsageText: "handover export [flags] G.json\nhandover export [flags] --edges FILE --agents FILE --source A --target B",
		Description: "smt2 is satisfiable exactly if a schedule meets the threshold. lp minimises the energy under the deadline.\n\n" +
			"Example: handover export instance.json --deadline 10 -o instance.lp",
		Flags:  slices.Concat(exportFlags(), flags.Network()),
		Before: files.CheckDestinations,
		Action: func(c *cli.Context) error {
			in, err := files.ReadProblem(c)
			if err != nil {
				return err
			}
			return writeInstance(c, in)
		},
	}
}

func exportFlags() []cli.Flag {
	return []cli.Flag{
		flags.Format(), flags.Handovers(),
		flags.Text("deadline", "", "for smt2 and lp, the latest delivery `TIME` (default: the threshold's)"),
		flags.Text("budget", "", "for smt2 and lp, the most `ENERGY` (default for smt2: the threshold's)"),
		flags.Switch("json", "the same as --format json"), flags.Output(),
	}
}

func writeInstance(c *cli.Context, in *delivery.Instance) error {
	given := flags.Reader{Context: c}
	question := export.Question{Handovers: given.Handovers(), Deadline: given.Number("deadline"), Budget: given.Number("budget")}
	if given.Err != nil {
		return given.Err
	}
	var warnings []string
	err := files.WriteOutput(c, func(w io.Writer) (err error) {
		warnings, err = export.Write(w, in, files.InstanceFormat(c), question)
		return err
	})
	if err != nil {
		return err
	}
	// A warning to a closed pipe ends the process, so it waits until no temporary file is left.
	terminal.Warn(warnings...)
	return nil
}
