package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/handover/handover/cmd/handover/internal/terminal"
	"github.com/handover/handover/internal/testkit"
)

// patience ends a test that would otherwise hang. No test measures time.
const patience = time.Minute

// job is a command line that runs in bash while the test watches it. $R is the repository.
type job struct {
	t      *testing.T
	folder string
	cmd    *exec.Cmd
	output strings.Builder
	ended  chan struct{}
}

// startJob runs the line in a new folder. The line must exec the command that is to get the signals.
func startJob(t *testing.T, line string) *job {
	testkit.Need(t, "bash")
	j := &job{t: t, folder: t.TempDir(), cmd: exec.Command("bash", "-c", line), ended: make(chan struct{})}
	j.cmd.Dir, j.cmd.Env = j.folder, append(os.Environ(), "R="+testkit.Root())
	j.cmd.Stdout, j.cmd.Stderr = &j.output, &j.output
	j.cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	testkit.Must(0, j.cmd.Start())
	go func() {
		_ = j.cmd.Wait() // expect reads the process state
		close(j.ended)
	}()
	t.Cleanup(func() {
		_ = j.cmd.Process.Kill() // it is gone, unless the test failed
	})
	return j
}

func (j *job) process() pid { return pid(j.cmd.Process.Pid) }

func (j *job) hasEnded() bool {
	select {
	case <-j.ended:
		return true
	default:
		return false
	}
}

func (j *job) await(what string, holds func() bool) {
	j.t.Helper()
	for start := time.Now(); !holds(); time.Sleep(5 * time.Millisecond) {
		if time.Since(start) > patience {
			j.t.Fatalf("waited in vain until %s", what)
		}
	}
}

// expect waits for the end, and requires the exit code and each of the phrases.
func (j *job) expect(code terminal.ExitCode, phrases ...string) {
	j.t.Helper()
	j.await("the command ends", j.hasEnded)
	output := j.output.String()
	if j.cmd.ProcessState.ExitCode() != int(code) {
		j.t.Errorf("got %v, want exit code %d: %.2000s", j.cmd.ProcessState, code, output)
	}
	for _, phrase := range phrases {
		if !strings.Contains(output, phrase) {
			j.t.Errorf("the output lacks %q: %.2000s", phrase, output)
		}
	}
}

// expectFiles requires that the folder has nothing else, not even a hidden file. The names must be sorted.
func (j *job) expectFiles(names ...string) {
	j.t.Helper()
	var found []string
	for _, entry := range testkit.Must(os.ReadDir(j.folder)) {
		found = append(found, entry.Name())
	}
	if fmt.Sprint(found) != fmt.Sprint(names) {
		j.t.Errorf("the folder has %v, want %v", found, names)
	}
}

func (j *job) path(name string) string { return filepath.Join(j.folder, name) }

// read returns nothing for a missing file.
func (j *job) read(name string) string {
	data, _ := os.ReadFile(j.path(name))
	return string(data)
}

// programs waits until so many processes have written their ids to the file "ids", one a line.
func (j *job) programs(count int) (programs []pid) {
	j.t.Helper()
	j.await("the program runs", func() bool { return strings.Count(j.read("ids"), "\n") >= count })
	for id := range strings.FieldsSeq(j.read("ids")) {
		programs = append(programs, pid(testkit.Must(strconv.Atoi(id))))
	}
	return programs
}

func (j *job) awaitEndOf(processes []pid) {
	j.t.Helper()
	for _, p := range processes {
		j.await(fmt.Sprint("process ", p, " ends"), p.hasEnded)
	}
}

// pid is the id of a job, or of something that it started.
type pid int

// The fields of /proc/PID/stat, counted from the one after the program's name.
const (
	stateField    = 0
	parentField   = 1
	userTimeField = 11
)

// field is empty once the process is gone.
func (p pid) field(index int) string {
	stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", p))
	_, fields, found := strings.Cut(string(stat), ") ")
	if err != nil || !found {
		return ""
	}
	return strings.Fields(fields)[index]
}

// hasEnded holds for a process that is gone, a zombie or dead.
func (p pid) hasEnded() bool {
	state := p.field(stateField)
	return state == "" || state == "Z" || state == "X"
}

func (p pid) isSuspended() bool { return p.field(stateField) == "T" }

// isAtWork reports whether the process is well past its start: it has computed for a tenth of a second.
func (p pid) isAtWork() bool {
	hundredths, _ := strconv.Atoi(p.field(userTimeField)) // 0 if it is gone
	return hundredths >= 10
}

func (p pid) children() (children []pid) {
	for _, entry := range testkit.Must(os.ReadDir("/proc")) {
		id, err := strconv.Atoi(entry.Name())
		if err == nil && pid(id).field(parentField) == fmt.Sprint(p) {
			children = append(children, pid(id))
		}
	}
	return children
}

func (p pid) send(signal syscall.Signal) { testkit.Must(0, syscall.Kill(int(p), signal)) }
