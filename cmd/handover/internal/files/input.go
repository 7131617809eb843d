package files

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/mitchellh/go-homedir"
	"github.com/urfave/cli/v2"

	"github.com/handover/handover/cmd/handover/internal/terminal"
	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/timeout"
	"github.com/handover/handover/sat"
)

// Expand leaves a name such as ~draft.cnf as it is.
func Expand(path string) string {
	if expanded, err := homedir.Expand(path); err == nil {
		return expanded
	}
	return path
}

// DisplayName is how messages call a file.
func DisplayName(path string) string {
	if path == "-" {
		return "standard input"
	}
	return path
}

// Read parses a file, or standard input for "-".
func Read[T any](c *cli.Context, path string, parse func(name string, r io.Reader) (T, error)) (T, error) {
	return timeout.Await(c.Context, func() (value T, err error) {
		if path == "-" {
			return parse(DisplayName(path), os.Stdin)
		}
		file, err := os.Open(Expand(path))
		if err != nil {
			return value, PathError(path, err)
		}
		defer func() { _ = file.Close() }() // nothing was written
		return parse(path, file)
	})
}

// PathError puts the path first, and only once.
func PathError(path string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("%s: %w", path, err)
}

// ReadFormula reads DIMACS, and prints its warnings.
func ReadFormula(c *cli.Context, path string) (*sat.Formula, error) {
	return Read(c, path, func(name string, r io.Reader) (*sat.Formula, error) { return ParseFormula(c, name, r) })
}

// ParseFormula is ReadFormula for a file that is open.
func ParseFormula(c *cli.Context, name string, r io.Reader) (*sat.Formula, error) {
	f, warnings, err := sat.ReadDIMACS(name, r, sat.ReadOptions{Lenient: c.Bool("lenient")})
	if errors.Is(err, sat.ErrTooFewClauses) {
		err = fmt.Errorf("%w; use --lenient to read it anyway", err)
	}
	terminal.Warn(warnings...)
	return f, err
}

// ReadInstance reads an instance, and prints its warnings.
func ReadInstance(c *cli.Context, path string) (*delivery.Instance, error) {
	return Read(c, path, ParseInstance)
}

// ParseInstance is ReadInstance for a file that is open.
func ParseInstance(name string, r io.Reader) (*delivery.Instance, error) {
	var b delivery.Builder
	in, err := b.ReadInstance(name, r)
	terminal.Warn(b.Warnings()...)
	return in, err
}

// ReadClaim reads a schedule for the instance.
func ReadClaim(c *cli.Context, path string, in *delivery.Instance) (*delivery.Claim, error) {
	return Read(c, path, func(name string, r io.Reader) (*delivery.Claim, error) { return delivery.ReadClaim(name, r, in) })
}
