package main

import (
	"encoding/xml"
	"os"
	"strings"
	"syscall"
	"testing"

	"github.com/handover/handover/cmd/handover/internal/terminal"
	"github.com/handover/handover/internal/testkit"
)

// junitReport has what viewers read, under the names that they look for.
type junitReport struct {
	Tests       int      `xml:"tests,attr"`
	Failures    int      `xml:"failures,attr"`
	Errors      int      `xml:"errors,attr"`
	FailureText []string `xml:"testcase>failure"`
	ErrorText   []string `xml:"testcase>error"`
}

func (j *job) junit() junitReport {
	var file struct {
		Suite junitReport `xml:"testsuite"`
	}
	testkit.Must(0, xml.Unmarshal([]byte(j.read("junit.xml")), &file))
	return file.Suite
}

func (j *job) expectInterruption(tests int, progress string) {
	j.t.Helper()
	j.expect(terminal.ExitStopped)
	report := j.junit()
	if report.Tests != tests || report.Errors != 1 || report.Failures != 0 || !strings.Contains(report.ErrorText[0], "interrupted after "+progress) {
		j.t.Errorf("got %+v", report)
	}
}

func TestJUnitHasTheDetailOfAFailureInItsBody(t *testing.T) {
	t.Parallel()
	j := startJob(t, "exec handover stress --junit junit.xml -- sh -c 'echo out of luck >&2; exit 9'")
	j.expect(terminal.ExitNo)
	report := j.junit()
	if report.Failures != 1 || report.Errors != 0 {
		t.Fatalf("got %+v", report)
	}
	for _, phrase := range []string{"crash: the program crashed (exit status 9): out of luck\n", "\nshrunk to: ", "\nrepeat with: handover stress"} {
		if !strings.Contains(report.FailureText[0], phrase) {
			t.Errorf("the body lacks %q: %s", phrase, report.FailureText[0])
		}
	}
}

func TestJUnitShowsAnInterruptedRun(t *testing.T) {
	t.Parallel()
	const answersOnce = ` -- sh -c 'mkdir once && exec handover solve - --json; echo $$ >> ids; sleep 600'`
	j := startJob(t, "exec handover stress --count 5 --jobs 1 --timeout 0 --junit junit.xml"+answersOnce)
	j.programs(1)
	j.process().send(syscall.SIGTERM)
	j.expectInterruption(2, "1 of 5 cases")
}

func TestJUnitShowsARunInterruptedWhileItReads(t *testing.T) {
	t.Parallel()
	for _, command := range []string{"sweep", "stress"} {
		j := startJob(t, "mkfifo slow; exec handover "+command+" slow --junit junit.xml -- true")
		var input *os.File
		j.await("the command opens its input", func() bool {
			input, _ = os.OpenFile(j.path("slow"), os.O_WRONLY|syscall.O_NONBLOCK, 0) // it fails until then
			return input != nil
		})
		j.process().send(syscall.SIGTERM)
		j.expectInterruption(1, "0 of 1 case")
		testkit.Must(0, input.Close())
	}
}
