package files

import (
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/handover/handover/cmd/handover/internal/terminal"
	"github.com/handover/handover/internal/atomicfile"
)

// CheckDestinations refuses a place that cannot be written before the work, and not after it.
func CheckDestinations(c *cli.Context) error {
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
		if err := atomicfile.Check(Expand(path)); err != nil {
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
		err := atomicfile.CheckFolder(Expand(folder))
		if err != nil && c.IsSet(flag) {
			return err
		}
		// A run that passes needs no folder, so the default one must not stand in its way.
		if err != nil {
			terminal.Warn(err.Error() + "; name another folder with --" + flag + " to keep a counterexample")
		}
	}
	warnOfExtensions(c)
	return nil
}

func isStandardOutput(path string) bool { return path == "" || path == "-" }
