package files

import (
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/handover/handover/cmd/handover/internal/terminal"
	"github.com/handover/handover/internal/atomicfile"
	"github.com/handover/handover/internal/timeout"
)

// Write writes a file whole or not at all, or else standard output.
func Write(path string, fill func(io.Writer) error) error {
	if isStandardOutput(path) {
		return fill(os.Stdout)
	}
	return atomicfile.Write(Expand(path), fill)
}

// WriteOutput gives up at a signal, since its output can take long and is of no use in part.
func WriteOutput(c *cli.Context, fill func(io.Writer) error) error {
	_, err := timeout.Await(c.Context, func() (struct{}, error) { return struct{}{}, WriteOutcome(c, fill) })
	return err
}

// WriteOutcome also writes after a signal, to tell what was known by then.
func WriteOutcome(c *cli.Context, fill func(io.Writer) error) error {
	return Write(c.String("output"), fill)
}

// WantsJSON is also true for an output file that is named as JSON.
func WantsJSON(c *cli.Context) bool {
	return c.Bool("json") || strings.EqualFold(filepath.Ext(c.String("output")), ".json")
}

// AsJSON writes the document on one line.
func AsJSON[T any](document T) func(io.Writer) error {
	return func(w io.Writer) error { return json.NewEncoder(w).Encode(document) }
}

// Respond writes the document or the text, as the flags say, and then ends with the code.
func Respond[T any](c *cli.Context, document T, text func(*terminal.Page), code terminal.ExitCode) error {
	fill := AsJSON(document)
	if !WantsJSON(c) {
		fill = terminal.AsText(c, text)
	}
	if err := WriteOutcome(c, fill); err != nil {
		return err
	}
	return code
}
