package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/handover/handover/internal/testkit"
)

// asCommand makes the test binary run main, so that the memory limit has a process of its own.
const asCommand = "HANDOVER_CHECK_TEST_MAIN"

func TestMain(m *testing.M) {
	if os.Getenv(asCommand) != "" {
		main()
		return
	}
	os.Exit(m.Run())
}

func TestCommand(t *testing.T) {
	const linksInBomb = 3_000_000
	folder := t.TempDir()
	relay := string(testkit.Must(os.ReadFile(testkit.Root("fixtures", "relay.json"))))
	proof := string(testkit.Must(os.ReadFile(testkit.Root("fixtures", "relay.cert"))))
	for name, text := range map[string]string{
		"g.json":    relay,
		"old.json":  strings.NewReplacer("12", `12, "back_length": 1`, `{"source"`, `{"format": "handover-instance/1", "source"`).Replace(relay),
		"typo.json": strings.Replace(relay, `"weight": 2`, `"weight": 2, "emptyVelocity": 9`, 1),
		"good":      proof,
		"within":    strings.Replace(proof, "optimal", "within 47/2", 1),
		"bad":       "handover-certificate/1\nhandovers anywhere\nobjective time\nstatus infeasible\nend\n",
		"bomb":      strings.Replace(proof, "end", strings.Repeat("link 1 0 1\n", linksInBomb)+"end", 1),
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
		{"g.json good", 0, "VALID: the schedule is optimal for the objective deadline 10 with handovers anywhere; the schedule has time 10 and energy 24.\n"},
		{"--json ~/g.json -", 0, `{"valid":true,"objective":"deadline","handovers":"anywhere","status":"optimal","deadline":"10","time":"10","energy":"24"}`},
		{"g.json within", 0, "VALID: the least energy is at least 47/2 for the objective deadline 10"},
		{"g.json within --json", 0, `"status":"within","deadline":"10","time":"10","energy":"24","lower_bound":"47/2"}`},
		{"old.json good", 0, "warning: back_length is ignored"},
		{"g.json bad", 1, "INVALID: line 4: "},
		{"g.json bad --json", 1, `{"valid":false,"reason":"line 4: there is a schedule with the time 8","line":4}`},
		{"g.json --max-memory 40MiB bomb", 3, "handover-check: stopped without a verdict"},
		{"g.json good --expect status=optimal,energy=24.0 --expect deadline=20/2,valid=true", 0, "VALID"},
		{"g.json good --expect handovers=nodes", 1, `its handovers is "anywhere" where "nodes" is expected`},
		{"g.json good --expect value=0", 1, `its value is ""`},
		{"g.json within --expect lower_bound=23.5", 0, "VALID"},
		{"g.json bad --expect valid=false", 1, "INVALID"},
		{"g.json good --expect enrgy=24", 2, "needs KEY=VALUE"},
		{"typo.json good", 2, `did you mean "empty_velocity"?`},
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
		command.Stdin = strings.NewReader(proof)
		output, _ := command.CombinedOutput()
		if code := command.ProcessState.ExitCode(); code != c.code || !strings.Contains(string(output), c.want) {
			t.Errorf("%s: exit code %d, and %s", c.args, code, output)
		}
	}
}
