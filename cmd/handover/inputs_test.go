package main

import (
	"encoding/json"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/handover/handover/internal/testkit"
)

// TestFilesAsUsersSaveThem runs the rows of the index, whose columns fixtures/README.md explains.
func TestFilesAsUsersSaveThem(t *testing.T) {
	t.Parallel()
	runIndex(t, testkit.Root("fixtures", "inputs"), testkit.Table(testkit.Root("fixtures", "inputs", "index.tsv")))
}

func TestPublishedNetworks(t *testing.T) {
	t.Parallel()
	row := func(file, flags, time, words string) []string {
		return []string{"networks", "solve --agents " + testkit.Root("fixtures", "inputs", "courier.csv") + " --source 1 --edges " + file + "_net.tntp " + flags, "0", time, words}
	}
	runIndex(t, testkit.Corpus(t, "roads"), [][]string{
		row("SiouxFalls", "--target 20", "22", "-"), row("SiouxFalls", "--target 20 --directed", "22", "-"),
		row("Winnipeg-Asym", "--target 1057", "747/100", "--directed"), row("Winnipeg-Asym", "--target 1057 --directed", "421/50", "zones"),
		row("friedrichshain-center", "--target 200", "224", "--directed"), row("friedrichshain-center", "--target 200 --directed", "225", "zones"),
	})
}

func runIndex(t *testing.T, folder string, rows [][]string) {
	const anything = "-"
	for _, row := range rows {
		arguments, wantCode, wantTime, wantWords := row[1], row[2], row[3], row[4]
		t.Run(arguments, func(t *testing.T) {
			var stdout, stderr strings.Builder
			command := exec.Command("handover", append(strings.Fields(arguments), "--json")...)
			command.Dir, command.Stdout, command.Stderr = folder, &stdout, &stderr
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
