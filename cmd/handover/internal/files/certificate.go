package files

import (
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/handover/handover/cmd/handover/internal/terminal"
	"github.com/handover/handover/delivery"
	"github.com/handover/handover/solver"
	"github.com/handover/handover/verify"
)

// errUnfinished discards the file of a certificate that was begun.
var errUnfinished = errors.New("the certificate is unfinished")

// SolveAndCertify streams the certificate into its file, if one is asked for.
func SolveAndCertify(ctx context.Context, c *cli.Context, in *delivery.Instance, options solver.Options) (result *delivery.Result, err error) {
	if !c.IsSet("certificate") {
		return solver.Solve(ctx, in, options)
	}
	path := c.String("certificate")
	if isStandardOutput(path) && isStandardOutput(c.String("output")) {
		return nil, errors.New("--certificate: name a file, or send the result elsewhere with -o")
	}
	var solveErr error
	err = Write(path, packed(path, func(w io.Writer) error {
		options.Certificate = w
		result, solveErr = solver.Solve(ctx, in, options)
		if solveErr != nil || !result.Certified {
			return errUnfinished
		}
		return nil
	}))
	if errors.Is(err, errUnfinished) {
		return result, solveErr
	}
	return result, err
}

// packed compresses what is written, if the name asks for that.
func packed(path string, fill func(io.Writer) error) func(io.Writer) error {
	if !strings.EqualFold(filepath.Ext(path), ".gz") {
		return fill
	}
	return func(w io.Writer) error {
		packer, _ := gzip.NewWriterLevel(w, gzip.BestSpeed) // the level is valid
		if err := fill(packer); err != nil {
			return err
		}
		return packer.Close()
	}
}

// CertificateFolder gives each of several formulas a folder with its name, and with its number if an earlier one has that name.
func CertificateFolder(c *cli.Context, paths []string, index int) string {
	folder := Expand(c.String("certificate"))
	if len(paths) == 1 {
		return folder
	}
	taken := map[string]bool{}
	var name string
	for i, path := range paths[:index+1] {
		name = stem(path)
		for taken[strings.ToLower(name)] {
			name = fmt.Sprint(name, "-", i+1)
		}
		taken[strings.ToLower(name)] = true
	}
	return filepath.Join(folder, name)
}

// stem is a file's name without the endings of a formula and of its packing.
func stem(path string) string {
	name := filepath.Base(DisplayName(path))
	for _, ending := range []string{".gz", ".bz2", ".xz", ".zst", ".cnf", ".dimacs"} {
		if rest := strings.TrimSuffix(name, ending); strings.Trim(rest, ".") != "" {
			name = rest
		}
	}
	return name
}

// WriteProofs writes the certificate of a verdict, and reports what went wrong.
func WriteProofs(folder, name string, report *verify.Report) terminal.ExitCode {
	err := report.WriteCertificate(folder)
	switch {
	case errors.Is(err, verify.ErrNotCertified):
		terminal.Warn(name + ": the work was stopped, so no certificate is written")
		return terminal.ExitStopped
	case err != nil:
		terminal.Complain(err)
		return terminal.ExitUsage
	}
	return terminal.ExitOK
}
