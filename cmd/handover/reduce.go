package main

import (
	"cmp"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/handover/handover/cmd/handover/internal/files"
	"github.com/handover/handover/cmd/handover/internal/flags"
	"github.com/handover/handover/cmd/handover/internal/terminal"
	"github.com/handover/handover/internal/timeout"
	"github.com/handover/handover/reduction"
)

func reduceCommand() *cli.Command {
	return &cli.Command{
		Name: "reduce", Usage: "turn a formula F into the delivery instance G(F)",
		UsageText: "handover reduce [flags] F.cnf",
		Description: "The instance has a threshold, which a schedule meets exactly if F is satisfiable.\n\n" +
			"Example: handover reduce formula.cnf -o instance.json",
		Flags:  slices.Concat(flags.Reduction(), exportFlags(), []cli.Flag{flags.Planarize(), flags.Lenient()}),
		Before: files.CheckDestinations, Action: runReduce,
	}
}

func runReduce(c *cli.Context) error {
	given := flags.Reader{Context: c}
	options := given.Reduction()
	paths, err := flags.Operands(c, 1, 1)
	if err := cmp.Or(given.Err, err); err != nil {
		return err
	}
	f, err := files.ReadFormula(c, paths[0])
	if err != nil {
		return err
	}
	r, err := timeout.Await(c.Context, func() (*reduction.Reduction, error) { return reduction.Build(f, options) })
	if err != nil {
		return files.PathError(files.DisplayName(paths[0]), err)
	}
	for _, warning := range r.Warnings() {
		terminal.Warn(files.DisplayName(paths[0]) + ": " + warning)
	}
	return writeInstance(c, r.Instance)
}
