package main

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/handover/handover/internal/testkit"
	"github.com/handover/handover/verify"
)

// shell returns a runner for command lines, in a folder that has only the fixtures and the examples.
func shell(t *testing.T) (folder string, run func(line string) (string, int)) {
	testkit.Need(t, "bash")
	folder = t.TempDir()
	testkit.Must(0, os.CopyFS(filepath.Join(folder, "fixtures"), os.DirFS(testkit.Root("fixtures"))))
	testkit.Must(0, os.CopyFS(filepath.Join(folder, "examples"), os.DirFS(testkit.Root("examples"))))
	return folder, func(line string) (string, int) {
		cmd := exec.Command("bash", "-o", "pipefail", "-c", line)
		cmd.Dir = folder
		output, err := cmd.CombinedOutput()
		return string(output), exitCodeOf(err)
	}
}

var consoleBlock = regexp.MustCompile("(?s)```console\n(.*?)```")

// TestManual runs each page's console blocks in order. The output must be as printed, where a line "…" stands for any lines.
func TestManual(t *testing.T) {
	t.Parallel()
	buildChecker()
	for _, page := range append(testkit.Must(filepath.Glob(testkit.Root("docs", "*.md"))), testkit.Root("README.md")) {
		_, run := shell(t)
		for _, block := range consoleBlock.FindAllStringSubmatch(string(testkit.Must(os.ReadFile(page))), -1) {
			for _, step := range strings.Split("\n"+block[1], "\n$ ")[1:] {
				line, printed, _ := strings.Cut(strings.TrimRight(step, "\n")+"\n", "\n")
				t.Run(filepath.Base(page), func(t *testing.T) {
					for _, program := range regexp.MustCompile(`\b(z3|cbc|parallel|python3)\b`).FindAllString(line, -1) {
						testkit.Need(t, program)
					}
					pattern := strings.ReplaceAll("\n"+regexp.QuoteMeta(printed), "\n…\n", "\n(?s:.*)")
					got, code := run(strings.ReplaceAll(line, "go run ./cmd/handover", "handover"))
					if code > 1 || !regexp.MustCompile("^"+pattern+"$").MatchString("\n"+got) {
						t.Errorf("$ %s\nends with %d, and prints:\n%s", line, code, got)
					}
				})
			}
		}
	}
}

func TestThePictureInTheREADMEIsCurrent(t *testing.T) {
	_, run := shell(t)
	got, _ := run("handover reduce fixtures/contradiction.cnf --construction paper -o g.json && handover solve g.json --json | handover draw g.json --schedule -")
	if want := string(testkit.Must(os.ReadFile(testkit.Root("docs", "flaw.svg")))); strings.Count(got, "\n") != strings.Count(want, "\n") || got[:200] != want[:200] {
		t.Errorf("docs/flaw.svg should be:\n%s", got)
	}
}

func TestShardsUnderGNUParallelCoverTheWholeRun(t *testing.T) {
	t.Parallel()
	testkit.Need(t, "parallel")
	_, run := shell(t)
	names := func(line string) (names []string) {
		output, _ := run(line + " 2>/dev/null")
		for decoder := json.NewDecoder(strings.NewReader(output)); decoder.More(); {
			var summary verify.Summary
			testkit.Must(0, decoder.Decode(&summary))
			for _, c := range summary.Cases {
				names = append(names, c.Name+" "+string(c.Status))
			}
		}
		slices.Sort(names)
		return names
	}
	whole, sharded := names("handover sweep --count 140 --json"), names("parallel handover sweep --count 140 --json --shard {}/3 ::: 1 2 3")
	if len(whole) != 140 || !slices.Equal(whole, sharded) {
		t.Errorf("the whole run has %v, and the shards %v", whole, sharded)
	}
}

func TestAwkwardNamesStayTextOnTheTerminalAndInJUnit(t *testing.T) {
	folder, run := shell(t)
	name := "<a b=\"c\">&\x1b[31m\n.instance.json"
	var file strings.Builder
	testkit.Must(0, testkit.AwkwardInstance().WriteJSON(&file))
	testkit.Must(0, os.WriteFile(filepath.Join(folder, name), []byte(file.String()), 0o600))
	output, code := run("handover solve ./*.instance.json; handover stress . --junit junit.xml -- sh -c 'printf \"\\033[2J<x>\" >&2; exit 9'")
	if code != 1 || strings.ContainsAny(output, "\x1b\x00\r\u202e") || !strings.Contains(output, `\x1b[2J<x>`) {
		t.Errorf("got %d and %q", code, output)
	}
	if _, elements := testkit.XMLText(t, string(testkit.Must(os.ReadFile(filepath.Join(folder, "junit.xml"))))); elements["failure"] != 1 || len(elements) != 4 {
		t.Errorf("the JUnit report has the elements %v", elements)
	}
}
