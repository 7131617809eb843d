package main

import (
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/solver"
	"github.com/handover/handover/verify"
)

// errUnfinished discards the file of a certificate that was begun.
var errUnfinished = errors.New("the certificate is unfinished")

// solveAndCertify streams the certificate into its file, if one is asked for.
func solveAndCertify(ctx context.Context, c *cli.Context, in *delivery.Instance, options solver.Options) (result *delivery.Result, err error) {
	if !c.IsSet("certificate") {
		return solver.Solve(ctx, in, options)
	}
	path := c.String("certificate")
	if isStandardOutput(path) && isStandardOutput(c.String("output")) {
		return nil, errors.New("--certificate: name a file, or send the result elsewhere with -o")
	}
	var solveErr error
	err = writeFile(path, packed(path, func(w io.Writer) error {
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

// certificateFolder gives each of several formulas a folder with its name, and with its number if an earlier one has that name.
func certificateFolder(c *cli.Context, paths []string, index int) string {
	folder := expand(c.String("certificate"))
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
	name := filepath.Base(displayName(path))
	for _, ending := range []string{".gz", ".bz2", ".xz", ".zst", ".cnf", ".dimacs"} {
		if rest := strings.TrimSuffix(name, ending); strings.Trim(rest, ".") != "" {
			name = rest
		}
	}
	return name
}

func writeProofs(folder, name string, report *verify.Report) exitCode {
	err := report.WriteCertificate(folder)
	switch {
	case errors.Is(err, verify.ErrNotCertified):
		warn(name + ": the work was stopped, so no certificate is written")
		return exitStopped
	case err != nil:
		complain(err)
		return exitUsage
	}
	return exitOK
}
