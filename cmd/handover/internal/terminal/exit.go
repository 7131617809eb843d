package terminal

import (
	"fmt"
	"os"
	"slices"

	"github.com/handover/handover/internal/show"
)

// ExitCode is an outcome that a command has already reported.
type ExitCode int

// The exit codes.
const (
	ExitOK      ExitCode = 0
	ExitNo      ExitCode = 1 // refuted, infeasible or invalid
	ExitUsage   ExitCode = 2
	ExitStopped ExitCode = 3
)

func (c ExitCode) Error() string { return fmt.Sprint("exit code ", int(c)) }

// Gravest is the exit code of several outcomes together.
func Gravest(codes []ExitCode) ExitCode {
	for _, code := range []ExitCode{ExitUsage, ExitNo, ExitStopped} {
		if slices.Contains(codes, code) {
			return code
		}
	}
	return ExitOK
}

// Complain prints an error to standard error.
func Complain(err error) { fmt.Fprintln(os.Stderr, "handover:", show.Text(err.Error())) }

// Inform prints to standard error what is no doubt, but worth a look.
func Inform(lines ...string) {
	for _, line := range lines {
		fmt.Fprintln(os.Stderr, show.Text(line))
	}
}

// Warn prints warnings to standard error.
func Warn(warnings ...string) {
	for _, warning := range warnings {
		fmt.Fprintln(os.Stderr, "warning:", show.Text(warning))
	}
}
