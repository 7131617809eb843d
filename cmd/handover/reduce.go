package main

import (
	"cmp"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/handover/handover/reduction"
)

func reduceCommand() *cli.Command {
	return &cli.Command{
		Name: "reduce", Usage: "turn a formula F into the delivery instance G(F)",
		UsageText: "handover reduce [flags] F.cnf",
		Description: "The instance has a threshold, which a schedule meets exactly if F is satisfiable.\n\n" +
			"Example: handover reduce formula.cnf -o instance.json",
		Flags:  slices.Concat(reductionFlags(), exportFlags(), []cli.Flag{lenientFlag()}),
		Before: checkDestinations, Action: runReduce,
	}
}

func runReduce(c *cli.Context) error {
	flags := reader{Context: c}
	options := flags.reduction()
	paths, err := operands(c, 1, 1)
	if err := cmp.Or(flags.err, err); err != nil {
		return err
	}
	f, err := readFormula(c, paths[0])
	if err != nil {
		return err
	}
	r, err := interruptible(c.Context, func() (*reduction.Reduction, error) { return reduction.Build(f, options) })
	if err != nil {
		return pathError(displayName(paths[0]), err)
	}
	for _, warning := range r.Warnings() {
		warn(displayName(paths[0]) + ": " + warning)
	}
	return writeInstance(c, r.Instance)
}
