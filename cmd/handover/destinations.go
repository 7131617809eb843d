package main

import (
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/handover/handover/internal/atomicfile"
)

// checkDestinations refuses a place that cannot be written before the work, and not after it.
func checkDestinations(c *cli.Context) error {
	files, folders := []string{"output", "report", "junit"}, []string{"out", "suite"}
	if c.Command.Name == "verify" {
		folders = append(folders, "certificate")
	} else {
		files = append(files, "certificate")
	}
	for _, flag := range files {
		path := c.String(flag)
		if isStandardOutput(path) {
			continue
		}
		if err := atomicfile.Check(expand(path)); err != nil {
			return err
		}
	}
	for _, flag := range folders {
		folder := c.String(flag)
		if folder == "" && c.IsSet(flag) {
			return fmt.Errorf("--%s: the folder's name is empty", flag)
		}
		if folder == "" {
			continue
		}
		err := atomicfile.CheckFolder(expand(folder))
		if err != nil && c.IsSet(flag) {
			return err
		}
		// A run that passes needs no folder, so the default one must not stand in its way.
		if err != nil {
			warn(err.Error() + "; name another folder with --" + flag + " to keep a counterexample")
		}
	}
	return nil
}

func isStandardOutput(path string) bool { return path == "" || path == "-" }
