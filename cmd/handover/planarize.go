package main

import (
	"fmt"
	"io"

	"github.com/urfave/cli/v2"

	"github.com/handover/handover/cmd/handover/internal/files"
	"github.com/handover/handover/cmd/handover/internal/flags"
	"github.com/handover/handover/internal/timeout"
	"github.com/handover/handover/sat"
)

func planarizeCommand() *cli.Command {
	return &cli.Command{
		Name: "planarize", Usage: "turn any formula into a 3CNF in the paper's form with the same answer",
		UsageText: "handover planarize [flags] F.cnf",
		Description: "Comments map the old variables to the new. One that is in that form comes out unchanged.\n\n" +
			"Example: handover planarize formula.cnf -o planar.cnf",
		Flags:  []cli.Flag{flags.Lenient(), flags.JSON(), flags.Output()},
		Before: files.CheckDestinations, Action: runPlanarize,
	}
}

type planarized struct {
	*sat.Formula
	// Renamed has the new number of the old variable v at index v−1.
	Renamed []int `json:"renamed"`
}

func runPlanarize(c *cli.Context) error {
	paths, err := flags.Operands(c, 1, 1)
	if err != nil {
		return err
	}
	f, err := files.ReadFormula(c, paths[0])
	if err != nil {
		return err
	}
	out, err := timeout.Await(c.Context, func() (out planarized, err error) {
		out.Formula, out.Renamed, err = sat.Planarize(f)
		return out, err
	})
	if err != nil {
		return files.PathError(files.DisplayName(paths[0]), err)
	}
	if files.WantsJSON(c) {
		return files.WriteOutput(c, files.AsJSON(out))
	}
	var comments []string
	if out.Formula != f {
		comments = append(comments, "planar 3CNF; each line below maps an old variable to the new one")
		for i, v := range out.Renamed {
			comments = append(comments, fmt.Sprintf("variable %d -> %d", i+1, v))
		}
	}
	return files.WriteOutput(c, func(w io.Writer) error { return out.WriteDIMACS(w, comments...) })
}
