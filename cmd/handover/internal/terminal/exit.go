package terminal

import (
	"fmt"
	"os"
	"slices"

	"github.com/handover/handover/internal/show"
)

// ExitCode is an outcome that a command has already reported.
type ExitCode int

const (
	ExitOK      ExitCode = 0
	ExitNo      ExitCode = 1 // refuted, infeasible or invalid
	ExitUsage   ExitCode = 2
	ExitStopped ExitCode = 3
)

func (c ExitCode) Error() string { return fmt.Sprint("exit code ", int(c)) }

func Gravest(codes []ExitCode) ExitCode {
	for _, code := range []ExitCode{ExitUsage, ExitNo, ExitStopped} {
		if slices.Contains(codes, code) {
			return code
		}
	}
	return ExitOK
}

func Complain(err error) { fmt.Fprintln(os.Stderr, "handover:", show.Text(err.Error())) }

func Warn(warnings ...string) {
	for _, warning := range warnings {
		fmt.Fprintln(os.Stderr, "warning:", show.Text(warning))
	}
}
