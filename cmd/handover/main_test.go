package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/handover/handover/cmd/handover/internal/flags"
	"github.com/handover/handover/internal/testkit"
)

// TestMain puts this test binary on the PATH as handover.
func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"handover": main}) }

// buildChecker puts handover-check beside handover, on the PATH.
var buildChecker = sync.OnceFunc(func() {
	build := exec.Command("go", "build", "-o", filepath.Dir(testkit.Must(exec.LookPath("handover"))), "../handover-check")
	if output, err := build.CombinedOutput(); err != nil {
		panic(string(output))
	}
})

func exitCodeOf(err error) int {
	if exit, failed := errors.AsType[*exec.ExitError](err); failed {
		return exit.ExitCode()
	}
	return testkit.Must(0, err)
}

func TestScripts(t *testing.T) {
	t.Parallel()
	buildChecker()
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			env.Setenv("F", testkit.Root("fixtures"))
			env.Setenv("HOME", env.WorkDir)
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			// "exits CODE ARGS…" runs handover and requires that exit code.
			"exits": func(ts *testscript.TestScript, _ bool, args []string) {
				if got := exitCodeOf(ts.Exec("handover", args[1:]...)); strconv.Itoa(got) != args[0] {
					ts.Fatalf("the exit code is %d", got)
				}
			},
		},
	})
}

func TestEveryCommandHasAnExampleAndEveryFlagIsInTheManual(t *testing.T) {
	manual := string(testkit.Must(os.ReadFile(testkit.Root("docs", "commands.md"))))
	for _, command := range newApp().Commands {
		if !strings.Contains(command.Description, "Example: ") || !strings.Contains(manual, "`"+command.Name) {
			t.Errorf("%s lacks an example, or is not in the manual", command.Name)
		}
		for _, flag := range flags.LongNames(command) {
			if !strings.Contains(manual, flag) {
				t.Errorf("%s %s is not in the manual", command.Name, flag)
			}
		}
	}
}
