package main

import (
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/handover/handover/cmd/handover/internal/terminal"
)

const (
	hardFormula = " $R/sat/testdata/pigeonhole-12.cnf"
	easyFormula = " $R/fixtures/planar/planar-0004-unsat.cnf"
)

// workers waits until the command has so many workers in the middle of a search.
func (j *job) workers(count int) (workers []pid) {
	j.t.Helper()
	j.await("the workers search", func() bool {
		workers = slices.DeleteFunc(j.process().children(), func(child pid) bool { return !child.isAtWork() })
		return len(workers) == count
	})
	return workers
}

func TestAHardFormulaSpoilsNoOther(t *testing.T) {
	t.Parallel()
	files := hardFormula + strings.Repeat(easyFormula, 5)
	for _, jobs := range []string{"1", "2"} {
		j := startJob(t, "exec handover verify --timeout 2s --jobs "+jobs+files)
		j.expect(terminal.ExitStopped, "undecided: ")
		if got := strings.Count(j.output.String(), "confirmed: "); got != 5 {
			t.Errorf("with %s jobs, %d formulas are confirmed", jobs, got)
		}
	}
	startJob(t, "exec handover sweep --timeout 2s --jobs 1"+files).expect(terminal.ExitStopped, "5 passed, 1 not settled")
}

func TestWorkersRunSideBySideAndEndWithTheCommand(t *testing.T) {
	t.Parallel()
	const bySignal = -1
	for signal, code := range map[syscall.Signal]terminal.ExitCode{syscall.SIGTERM: terminal.ExitStopped, syscall.SIGKILL: bySignal} {
		j := startJob(t, "exec handover verify --timeout 0 --jobs 2"+hardFormula+hardFormula)
		workers := j.workers(2)
		j.process().send(signal)
		j.expect(code)
		j.awaitEndOf(workers)
	}
}

func TestASignalToTheWholeJobIsNoFaultOfAWorker(t *testing.T) {
	t.Parallel()
	j := startJob(t, "exec handover verify --timeout 0"+hardFormula)
	workers := j.workers(1)
	workers[0].send(syscall.SIGTERM)
	j.process().send(syscall.SIGTERM)
	j.expect(terminal.ExitStopped, "It is not known whether the formula is satisfiable, and")
	j.awaitEndOf(workers)
}

func TestAKilledWorkerLeavesItsFormulaUndecided(t *testing.T) {
	t.Parallel()
	j := startJob(t, "exec handover verify --timeout 0 --json"+hardFormula)
	worker := j.workers(1)[0]
	worker.send(syscall.SIGKILL)
	j.await("the command collects the worker", func() bool { return worker.field(stateField) == "" })
	j.process().send(syscall.SIGTERM)
	j.expect(terminal.ExitStopped, `"verdict":"undecided"`, "the SAT worker gave no answer (signal: killed)")
}
