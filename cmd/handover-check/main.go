// Command handover-check proves a result from an instance and a certificate alone, with package certificate.
package main

import (
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"math/big"
	"os"
	"path/filepath"
	"regexp"
	"runtime/debug"
	"runtime/metrics"
	"strconv"
	"strings"
	"time"

	"github.com/handover/handover/certificate"
)

// version is set by the linker for a release.
var version = "devel"

const exitInvalid, exitBadInput, exitNoMemory = 1, 2, 3

const usage = `Usage: handover-check G.json CERT [flags]

Checks a certificate from "handover solve --certificate" against the instance,
and prints what it proves. One of the two files may be - for standard input.

  --expect KEY=VALUE,…  fail unless these fields of the JSON have these values
  --json                print one JSON document
  --max-memory SIZE     stop if checking needs more (default 4GiB)
  --version             print the version

Exit code 0: the proof holds. 1: it does not, or proves something unexpected.
2: bad usage, a file that cannot be opened, or a bad instance. 3: out of memory.`

func main() {
	flags := flag.NewFlagSet("handover-check", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	asJSON := flags.Bool("json", false, "")
	showVersion := flags.Bool("version", false, "")
	maxMemory := flags.String("max-memory", "4GiB", "")
	var expected, files []string
	flags.Func("expect", "", func(list string) error {
		expected = append(expected, strings.Split(list, ",")...)
		return nil
	})
	// Parse stops at a file name, and flags may follow it.
	err := flags.Parse(os.Args[1:])
	for ; err == nil && flags.NArg() > 0; err = flags.Parse(flags.Args()[1:]) {
		files = append(files, flags.Arg(0))
	}
	switch {
	case errors.Is(err, flag.ErrHelp):
		fmt.Println(usage)
	case err != nil:
		exit(exitBadInput, "%v; see handover-check --help", err)
	case *showVersion:
		fmt.Println("handover-check", version)
	case len(files) != 2 || files[0] == "-" && files[1] == "-":
		exit(exitBadInput, "expected two files, the instance and the certificate, of which only one may be -")
	default:
		unmet(certificate.Verdict{}, expected) // refuses a wrong key before the work starts
		go watchMemory(parseSize(*maxMemory))
		check(files, *asJSON, expected)
	}
}

func exit(code int, format string, args ...any) {
	fmt.Fprintf(os.Stderr, "handover-check: "+format+"\n", args...)
	os.Exit(code)
}

func check(files []string, asJSON bool, expected []string) {
	v, err := certificate.Check(context.Background(), open(files[0]), open(files[1]))
	if err != nil {
		exit(exitBadInput, "the instance %s: %v", files[0], err)
	}
	if v.Warning != "" {
		fmt.Fprintln(os.Stderr, "handover-check: warning:", v.Warning)
	}
	if asJSON {
		err = json.NewEncoder(os.Stdout).Encode(v)
	} else {
		_, err = fmt.Println(v)
	}
	switch misses := unmet(v, expected); {
	case err != nil:
		exit(exitBadInput, "%v", err)
	case !v.Valid:
		os.Exit(exitInvalid)
	case len(misses) > 0:
		exit(exitInvalid, "the proof holds, but %s", strings.Join(misses, ", and "))
	}
}

// unmet describes each KEY=VALUE that the verdict does not have.
func unmet(v certificate.Verdict, expected []string) (misses []string) {
	fields := map[string]string{
		"valid": strconv.FormatBool(v.Valid), "objective": v.Objective, "handovers": v.Handovers, "status": v.Status, "deadline": v.Deadline,
		"epsilon": v.Epsilon, "time": v.Time, "energy": v.Energy, "value": v.Value, "lower_bound": v.LowerBound, "threshold": v.Threshold,
	}
	for _, pair := range expected {
		key, want, hasValue := strings.Cut(pair, "=")
		key, want = strings.TrimSpace(key), strings.TrimSpace(want)
		got, known := fields[key]
		if !known || !hasValue {
			exit(exitBadInput, "--expect needs KEY=VALUE with a field of the JSON, such as energy=24, not %q", pair)
		}
		if number, isNumber := new(big.Rat).SetString(want); got != want && (!isNumber || got != number.RatString()) {
			misses = append(misses, fmt.Sprintf("its %s is %q where %q is expected", key, got, want))
		}
	}
	return misses
}

// open returns a file that stays open until the process exits.
func open(name string) io.Reader {
	if name == "-" {
		return os.Stdin
	}
	if home, err := os.UserHomeDir(); err == nil && strings.HasPrefix(filepath.ToSlash(name)+"/", "~/") {
		name = filepath.Join(home, name[1:])
	}
	if info, err := os.Stat(name); err == nil && info.IsDir() {
		exit(exitBadInput, "%s is a folder", name)
	}
	file, err := os.Open(name)
	if err != nil {
		exit(exitBadInput, "%v", err)
	}
	return file
}

// sizeForm has few enough digits that no size overflows.
var sizeForm = regexp.MustCompile(`^(?:([1-9][0-9]{0,5}) ?([KMGT])I?B?|([1-9][0-9]{0,17})B?)$`)

// parseSize reads a number of bytes such as 500MB or 4GiB. Each unit is 1,024 of the one before.
func parseSize(text string) int64 {
	parts := sizeForm.FindStringSubmatch(strings.ToUpper(text))
	if parts == nil {
		exit(exitBadInput, "--max-memory needs a size such as 500MiB or 4GiB, not %q", text)
	}
	size, _ := strconv.ParseInt(parts[1]+parts[3], 10, 64)
	return size << (10 * strings.Index(" KMGT", parts[2]))
}

// watchMemory looks on from outside, so it sees every cause of growth.
func watchMemory(maxBytes int64) {
	const every = 5 * time.Millisecond // in which a check allocates only some megabytes
	const collectAtPercent = 80        // so that mere garbage causes no stop
	debug.SetMemoryLimit(maxBytes / 100 * collectAtPercent)
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	for range time.Tick(every) {
		metrics.Read(samples)
		if samples[0].Value.Uint64()-samples[1].Value.Uint64() > uint64(maxBytes) {
			exit(exitNoMemory, "stopped without a verdict: checking needs more than %d bytes of memory; --max-memory raises the limit", maxBytes)
		}
	}
}
