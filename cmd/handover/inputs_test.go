package main

import (
	"encoding/json"
	"fmt"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/handover/handover/internal/testkit"
)

// TestFilesAsUsersSaveThem runs the rows of the index, whose columns fixtures/README.md explains.
func TestFilesAsUsersSaveThem(t *testing.T) {
	t.Parallel()
	const anything = "-"
	for _, row := range testkit.Table(testkit.Root("fixtures", "inputs", "index.tsv")) {
		arguments, wantCode, wantTime, wantWords := row[1], row[2], row[3], row[4]
		t.Run(arguments, func(t *testing.T) {
			var stdout, stderr strings.Builder
			command := exec.Command("handover", append(strings.Fields(arguments), "--json")...)
			command.Dir, command.Stdout, command.Stderr = testkit.Root("fixtures", "inputs"), &stdout, &stderr
			code := exitCodeOf(command.Run())
			output := stdout.String() + stderr.String()
			if strconv.Itoa(code) != wantCode {
				t.Errorf("the exit code is %d, want %s: %s", code, wantCode, output)
			}
			if wantWords != anything && !strings.Contains(strings.ToLower(output), wantWords) {
				t.Errorf("the output lacks %q: %s", wantWords, output)
			}
			if wantTime == anything {
				return
			}
			var result struct{ Time string }
			err := json.Unmarshal([]byte(stdout.String()), &result)
			if err != nil || result.Time != wantTime {
				t.Errorf("the time is not %s: %s", wantTime, output)
			}
		})
	}
}

func TestALongListOfFilesShowsEveryKind(t *testing.T) {
	var files []string
	for i := range 22 {
		files = append(files, fmt.Sprint(i, ".txt"))
	}
	got := shortList(append(files, "z.cnf.lzma"))
	if !strings.HasPrefix(got, "0.txt, 1.txt") || !strings.HasSuffix(got, "19.txt, and 3 more (1 *.lzma, 2 *.txt)") {
		t.Errorf("got %s", got)
	}
}
