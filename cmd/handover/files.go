package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/mitchellh/go-homedir"
	"github.com/urfave/cli/v2"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/atomicfile"
	"github.com/handover/handover/sat"
)

var errStdinTwice = errors.New("standard input (-) can be read only once")

// expand leaves a name such as ~draft.cnf as it is.
func expand(path string) string {
	if expanded, err := homedir.Expand(path); err == nil {
		return expanded
	}
	return path
}

func displayName(path string) string {
	if path == "-" {
		return "standard input"
	}
	return path
}

// interruptible lets Ctrl-C end work that takes no context, such as waiting for standard input.
func interruptible[T any](ctx context.Context, work func() (T, error)) (T, error) {
	var value T
	if err := ctx.Err(); err != nil {
		return value, err
	}
	done := make(chan error, 1)
	go func() {
		var err error
		value, err = work()
		done <- err
	}()
	select {
	case err := <-done:
		return value, err
	case <-ctx.Done():
		var zero T
		return zero, ctx.Err()
	}
}

func readFile[T any](c *cli.Context, path string, parse func(name string, r io.Reader) (T, error)) (T, error) {
	return interruptible(c.Context, func() (value T, err error) {
		if path == "-" {
			return parse(displayName(path), os.Stdin)
		}
		file, err := os.Open(expand(path))
		if err != nil {
			return value, pathError(path, err)
		}
		defer func() { _ = file.Close() }() // nothing was written
		return parse(path, file)
	})
}

func pathError(path string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("%s: %w", path, err)
}

func readFormula(c *cli.Context, path string) (*sat.Formula, error) {
	return readFile(c, path, func(name string, r io.Reader) (*sat.Formula, error) { return parseFormula(c, name, r) })
}

func parseFormula(c *cli.Context, name string, r io.Reader) (*sat.Formula, error) {
	f, warnings, err := sat.ReadDIMACS(name, r, sat.ReadOptions{Lenient: c.Bool("lenient")})
	if errors.Is(err, sat.ErrTooFewClauses) {
		err = fmt.Errorf("%w; use --lenient to read it anyway", err)
	}
	warn(warnings...)
	return f, err
}

func readInstance(c *cli.Context, path string) (*delivery.Instance, error) {
	return readFile(c, path, parseInstance)
}

func parseInstance(name string, r io.Reader) (*delivery.Instance, error) {
	var b delivery.Builder
	in, err := b.ReadInstance(name, r)
	warn(b.Warnings()...)
	return in, err
}

func readClaim(c *cli.Context, path string, in *delivery.Instance) (*delivery.Claim, error) {
	return readFile(c, path, func(name string, r io.Reader) (*delivery.Claim, error) { return delivery.ReadClaim(name, r, in) })
}

func writeFile(path string, fill func(io.Writer) error) error {
	if isStandardOutput(path) {
		return fill(os.Stdout)
	}
	return atomicfile.Write(expand(path), fill)
}

// writeOutput gives up at a signal, since its output can take long and is of no use in part.
func writeOutput(c *cli.Context, fill func(io.Writer) error) error {
	_, err := interruptible(c.Context, func() (struct{}, error) { return struct{}{}, writeOutcome(c, fill) })
	return err
}

// writeOutcome also writes after a signal, to tell what was known by then.
func writeOutcome(c *cli.Context, fill func(io.Writer) error) error {
	return writeFile(c.String("output"), fill)
}

// wantsJSON is also true for an output file that is named as JSON.
func wantsJSON(c *cli.Context) bool {
	return c.Bool("json") || strings.EqualFold(filepath.Ext(c.String("output")), ".json")
}

func asJSON[T any](document T) func(io.Writer) error {
	return func(w io.Writer) error { return json.NewEncoder(w).Encode(document) }
}

// respond writes the document or the text, as the flags say, and then ends with the code.
func respond[T any](c *cli.Context, document T, text func(*page), code exitCode) error {
	fill := asJSON(document)
	if !wantsJSON(c) {
		fill = asText(c, text)
	}
	if err := writeOutcome(c, fill); err != nil {
		return err
	}
	return code
}
