package main

import (
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"github.com/handover/handover/cmd/handover/internal/terminal"
	"github.com/handover/handover/internal/testkit"
)

const generateSmall = "handover generate --variables 4"

func TestOutputIsSyncedBeforeItGetsItsName(t *testing.T) {
	t.Parallel()
	if exec.Command("strace", "true").Run() != nil {
		t.Skip("needs strace, and permission to trace")
	}
	j := startJob(t, "exec strace -f -o calls -e trace=fsync,/rename "+generateSmall+" -o f.cnf")
	j.expect(terminal.ExitOK)
	if calls := j.read("calls"); !regexp.MustCompile(`(?s)fsync\(.*rename.*"f.cnf"`).MatchString(calls) {
		t.Errorf("the calls are %s", calls)
	}
}

func TestOutputFollowsADanglingLink(t *testing.T) {
	t.Parallel()
	j := startJob(t, "mkdir in; ln -s ../f.cnf in/second; ln -s in/second first; "+generateSmall+" -o first && test -L first -a -L in/second && cat f.cnf")
	j.expect(terminal.ExitOK, "p cnf 4")
	j.expectFiles("f.cnf", "first", "in")
}

func TestAFileThatCannotBeReplacedStaysAsItWas(t *testing.T) {
	t.Parallel()
	for obstacle, reason := range map[string]string{"chmod a-w f.cnf": "the file is read-only", "ulimit -f 1": "file too large"} {
		j := startJob(t, "echo old > f.cnf; "+obstacle+"; exec handover generate --variables 1000 -o f.cnf")
		j.expect(terminal.ExitUsage, "cannot write f.cnf: "+reason)
		j.expectFiles("f.cnf")
		if got := j.read("f.cnf"); got != "old\n" {
			t.Errorf("after %s, the file has %.100q", obstacle, got)
		}
	}
}

func TestOutputToAStreamLandsBetweenItsNeighbours(t *testing.T) {
	t.Parallel()
	formula := string(testkit.Must(exec.Command("sh", "-c", generateSmall).Output()))
	for stream, redirection := range map[string]string{"/dev/stdout": "> log", "/dev/stderr": "2>> log >&2", "/dev/fd/1": "| cat > log", "link": "> log"} {
		j := startJob(t, "ln -s /dev/stdout link; { echo before; "+generateSmall+" -o "+stream+"; echo after; } "+redirection)
		j.expect(terminal.ExitOK)
		if got := j.read("log"); got != "before\n"+formula+"after\n" {
			t.Errorf("%s gives %q", stream, got)
		}
	}
}

func TestOneSignalEndsAnExportAndLeavesNoFile(t *testing.T) {
	t.Parallel()
	j := startJob(t, "handover reduce $R/fixtures/planar/planar-0050-sat.cnf > g.json; echo old > g.smt2; exec handover export g.json -o g.smt2")
	temporaries := j.path(".handover-*")
	j.await("the export has begun", func() bool { return j.process().isAtWork() && testkit.Must(filepath.Glob(temporaries)) != nil })
	j.process().send(syscall.SIGTERM)
	j.expect(terminal.ExitStopped, "interrupted")
	j.expectFiles("g.json", "g.smt2")
	if got := j.read("g.smt2"); got != "old\n" {
		t.Errorf("the old file became %.100q", got)
	}
}

func TestOneSignalEndsGenerateAndLeavesNoFile(t *testing.T) {
	t.Parallel()
	for _, destination := range []string{"-o f.cnf", "--suite suite"} {
		j := startJob(t, "exec handover generate --variables 1000000 "+destination)
		j.await("it generates", j.process().isAtWork)
		j.process().send(syscall.SIGTERM)
		j.expect(terminal.ExitStopped, "interrupted")
		j.expectFiles()
	}
}

func TestABadDestinationIsRefusedBeforeTheWork(t *testing.T) {
	t.Parallel()
	const work = " -- touch started"
	for arguments, reason := range map[string]string{
		"stress --junit folder" + work:                     "folder: it is a directory",
		"sweep --junit missing/junit.xml" + work:           "missing/junit.xml: no such file",
		"sweep -o folder" + work:                           "folder: it is a directory",
		"stress --out file" + work:                         "file: not a directory",
		"sweep --out file/below" + work:                    "file/below: not a directory",
		"verify --timeout 0 --report folder" + hardFormula: "folder: it is a directory",
		"generate --variables 1000000 --suite file/below":  "file/below: not a directory",
	} {
		t.Run(strings.TrimSuffix(arguments, work), func(t *testing.T) {
			j := startJob(t, "mkdir folder; touch file; exec handover "+arguments)
			j.expect(terminal.ExitUsage, "cannot write "+reason)
			j.expectFiles("file", "folder")
		})
	}
}

func TestASummaryIsPrintedEvenIfItsFilesCannotBeWritten(t *testing.T) {
	t.Parallel()
	j := startJob(t, "exec handover stress --count 1 --out out --junit junit.xml -- sh -c 'touch out; mkdir junit.xml; exit 9'")
	j.expect(terminal.ExitUsage, "out: not a directory", "junit.xml: it is a directory", "failed: crash")
}
