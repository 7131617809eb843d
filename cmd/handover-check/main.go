// Command handover-check proves a result from an instance and a certificate alone.
//
// docs/certificates.md is its specification, and the files here follow that page's sections.
// It shares no code with the solver. Start reading at checkCertificate in claim.go.
package main

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
)

// version is set by the linker for a release.
var version = "devel"

const (
	exitValid    = 0
	exitInvalid  = 1
	exitBadInput = 2
)

const usage = `Usage: handover-check G.json CERT [--json] [--max-memory SIZE]

Checks a certificate from "handover solve --certificate" against the instance,
and prints what it proves. One of the two files may be - for standard input.

  --json             print one JSON document
  --max-memory SIZE  refuse a certificate that needs more (default 4GiB)
  --version          print the version
  --help             print this text

Exit code 0: the proof holds. 1: it does not. 2: bad usage, a file that cannot
be opened, or a bad instance.
`

type options struct {
	json, version bool
	maxBytes      int64
	files         []string
}

func main() {
	code, err := run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr)
	if err != nil {
		fmt.Fprintln(os.Stderr, "handover-check:", err)
		code = exitBadInput
	}
	os.Exit(code)
}

func run(args []string, stdin io.Reader, stdout, stderr io.Writer) (code int, err error) {
	o, err := parseOptions(args)
	switch {
	case errors.Is(err, flag.ErrHelp):
		fmt.Fprint(stdout, usage)
		return exitValid, nil
	case err != nil:
		return exitBadInput, fmt.Errorf("%w; see handover-check --help", err)
	case o.version:
		fmt.Fprintln(stdout, "handover-check", version)
		return exitValid, nil
	}
	instance, err := open(o.files[0], stdin)
	if err != nil {
		return exitBadInput, err
	}
	certificate, err := open(o.files[1], stdin)
	if err != nil {
		return exitBadInput, err
	}
	v, warning, err := new(checker).checkWithin(o.maxBytes, instance, certificate)
	if err != nil {
		return exitBadInput, fmt.Errorf("the instance %s: %w", o.files[0], err)
	}
	if warning != "" {
		fmt.Fprintln(stderr, "handover-check: warning:", warning)
	}
	if o.json {
		err = json.NewEncoder(stdout).Encode(v)
	} else {
		v.print(stdout)
	}
	if !v.Valid {
		return exitInvalid, err
	}
	return exitValid, err
}

func parseOptions(args []string) (o options, err error) {
	flags := flag.NewFlagSet("handover-check", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.BoolVar(&o.json, "json", false, "")
	flags.BoolVar(&o.version, "version", false, "")
	maxMemory := flags.String("max-memory", "4GiB", "")
	// Parse stops at a file name, and flags may follow it.
	for {
		if err = flags.Parse(args); err != nil {
			return o, err
		}
		if flags.NArg() == 0 {
			break
		}
		o.files = append(o.files, flags.Arg(0))
		args = flags.Args()[1:]
	}
	switch {
	case o.version:
	case len(o.files) != 2:
		err = errors.New("expected two files, the instance and the certificate")
	case o.files[0] == "-" && o.files[1] == "-":
		err = errors.New("only one of the files can be standard input")
	default:
		o.maxBytes, err = parseSize(*maxMemory)
	}
	return o, err
}

// open returns a file that stays open until the process exits.
func open(name string, stdin io.Reader) (io.Reader, error) {
	if name == "-" {
		return stdin, nil
	}
	if strings.HasPrefix(filepath.ToSlash(name)+"/", "~/") {
		home, err := os.UserHomeDir()
		if err != nil {
			return nil, err
		}
		name = filepath.Join(home, name[1:])
	}
	if info, err := os.Stat(name); err == nil && info.IsDir() {
		return nil, fmt.Errorf("%s is a folder", name)
	}
	return os.Open(name)
}
