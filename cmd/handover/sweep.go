package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/handover/handover/verify"
)

func sweepCommand() *cli.Command {
	return &cli.Command{
		Name: "sweep", Usage: "verify a reduction on many formulas, and shrink a failure",
		UsageText: "handover sweep [flags] [PATH...] [-- CMD...]",
		Description: "Without a path it tries all small formulas and then seeded random ones, half of them unsatisfiable.\n" +
			"With CMD it tests that program, which reads DIMACS and writes an instance with a threshold.\n\n" +
			"Example: handover sweep --count 500 -- ./my-reduction",
		Flags:  slices.Concat(reductionFlags(), []cli.Flag{handoversFlag(), lenientFlag()}, campaignFlags("1000", "60s")),
		Before: prepareCampaign, Action: runSweep,
	}
}

func runSweep(c *cli.Context) error {
	flags := reader{Context: c}
	paths, _ := splitProgram(c)
	options := verify.SweepOptions{Campaign: flags.campaign(), Reduction: flags.reduction(), Handovers: flags.handovers()}
	for _, flag := range reductionFlags() {
		if name := flag.Names()[0]; c.IsSet(name) && len(options.Command) > 0 {
			flags.fail(name, errors.New("it selects Handover's own reduction, and so does not go with a program"))
		}
	}
	if flags.err != nil {
		return flags.err
	}
	files, err := findFiles(paths, regexp.MustCompile(`(?i)\.(cnf|dimacs)(\.gz|\.xz)?$`), ".cnf")
	if err != nil {
		return err
	}
	for _, file := range files {
		f, err := readFormula(c, file)
		if err != nil {
			return err
		}
		options.Formulas = append(options.Formulas, verify.NamedFormula{Name: file, Formula: f})
	}
	if len(files) > 0 && !c.IsSet("count") {
		options.Count = len(files)
	}
	closeBar := showProgress(&options.Campaign)
	summary, err := verify.Sweep(c.Context, options)
	if closeBar(); err != nil {
		return err
	}
	return conclude(c, summary, "formula", "construction", "epsilon", "gap", "handovers", "timeout")
}

// findFiles keeps files as they are, and replaces each folder by the matching files below it, in order.
func findFiles(paths []string, wanted *regexp.Regexp, kind string) (files []string, err error) {
	for _, path := range paths {
		if info, err := os.Stat(expand(path)); err != nil || !info.IsDir() {
			files = append(files, path)
			continue
		}
		before := len(files)
		// The separator makes the walk follow a link to a folder.
		err := filepath.WalkDir(expand(path)+string(filepath.Separator), func(file string, entry fs.DirEntry, err error) error {
			if err == nil && !entry.IsDir() && entry.Name()[0] != '.' && wanted.MatchString(file) {
				files = append(files, file)
			}
			return err
		})
		if err != nil {
			return nil, err
		}
		if len(files) == before {
			return nil, fmt.Errorf("%s: the folder has no %s file", path, kind)
		}
	}
	return files, nil
}
