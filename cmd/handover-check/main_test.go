package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// asCommand makes the test binary run main, so that the memory limit has a process of its own.
const asCommand = "HANDOVER_CHECK_TEST_MAIN"

func TestMain(m *testing.M) {
	if os.Getenv(asCommand) != "" {
		main()
	}
	os.Exit(m.Run())
}

func TestCommand(t *testing.T) {
	const linksInBomb = 3_000_000
	folder := t.TempDir()
	for name, text := range map[string]string{
		"g.json":   relay,
		"old.json": edited(t, relay, "12", `12, "back_length": 1`, "{", `{"format": "handover-instance/1", `),
		"good":     certificate(relayProof),
		"within":   certificate(edited(t, relayProof, "optimal", "within 47/2")),
		"bad":      certificate("handovers anywhere|objective time|status infeasible"),
		"bomb":     gzipped(certificate(relayProof + strings.Repeat("|link 1 0 1", linksInBomb))),
	} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		args string
		code int
		want string
	}{
		{"g.json good", 0, "VALID: the schedule is optimal\n"},
		{"--json ~/g.json -", 0, `{"valid":true,"objective":"deadline","handovers":"anywhere","status":"optimal","deadline":"10","time":"10","energy":"24"}`},
		{"g.json within", 0, "VALID: no schedule that meets the deadline has an energy below 47/2\n"},
		{"g.json within --json", 0, `"status":"within","deadline":"10","time":"10","energy":"24","lower_bound":"47/2"}`},
		{"old.json good", 0, "warning: back_length is ignored"},
		{"g.json bad", 1, "INVALID: line 4: "},
		{"g.json bad --json", 1, `{"valid":false,"reason":"line 4: there is a schedule with the time 8","line":4}`},
		{"g.json --max-memory 40MiB bomb", 1, "--max-memory raises the limit"},
		{"--help", 0, "Usage:"},
		{"--version", 0, "handover-check devel"},
		{"g.json", 2, "expected two files"},
		{"- -", 2, "only one"},
		{"g.json good --fast", 2, "not defined"},
		{"g.json good --max-memory lots", 2, "needs a size"},
		{"g.json absent", 2, "absent"},
		{"g.json .", 2, "is a folder"},
		{"good g.json", 2, "the instance good: line 1: "},
	} {
		command := exec.Command(self, strings.Fields(c.args)...)
		command.Dir = folder
		command.Env = append(os.Environ(), asCommand+"=1", "HOME="+folder, "USERPROFILE="+folder)
		command.Stdin = strings.NewReader(certificate(relayProof))
		output, _ := command.CombinedOutput()
		if code := command.ProcessState.ExitCode(); code != c.code || !strings.Contains(string(output), c.want) {
			t.Errorf("%s: exit code %d, and %s", c.args, code, output)
		}
	}
}
