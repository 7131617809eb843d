package main

import (
	"testing"

	"github.com/handover/handover/cmd/handover/internal/terminal"
)

// largeFormula writes a formula whose G(F) alone takes more than 64 MiB.
const largeFormula = "echo 'p cnf 20000 0' > large.cnf; "

func TestManyFloodsAtOnceTakeLittleMemory(t *testing.T) {
	t.Parallel()
	// The floods together are larger than the cap.
	startJob(t, "ulimit -d 500000; exec handover stress --jobs 8 -- yes").expect(terminal.ExitNo, "failed: output-flood")
}

func TestCampaignsStopAtTheMemoryLimit(t *testing.T) {
	t.Parallel()
	startJob(t, largeFormula+"exec handover sweep large.cnf --max-memory 50MB").expect(terminal.ExitStopped, "memory limit", "interrupted: 0 of 1 ")
	startJob(t, "exec handover stress --max-memory 1MB -- handover solve - --json").expect(terminal.ExitStopped, "memory limit", "interrupted: 0 of 400 ")
	startJob(t, "exec handover sweep --count 100 --max-memory 50MB").expect(terminal.ExitOK, "100 passed")
}

func TestAFormulaThatFillsTheMemorySpoilsNoOther(t *testing.T) {
	t.Parallel()
	j := startJob(t, largeFormula+"exec handover verify --jobs 1 --max-memory 50MB large.cnf"+easyFormula)
	j.expect(terminal.ExitStopped, "large.cnf: the search was stopped at the memory limit", "confirmed: ")
}

func TestALowerGOMEMLIMITIsTheDefaultLimit(t *testing.T) {
	t.Parallel()
	startJob(t, largeFormula+"GOMEMLIMIT=64MiB exec handover sweep large.cnf").expect(terminal.ExitStopped, "memory limit")
	startJob(t, "GOMEMLIMIT=8MiB exec handover verify"+easyFormula).expect(terminal.ExitOK, "confirmed: ")
}

func TestTheTimeOutCoversReading(t *testing.T) {
	t.Parallel()
	j := startJob(t, "mkfifo unwritten; exec handover solve unwritten --timeout 1ms --json")
	j.expect(terminal.ExitStopped, "stopped while reading", `"status":"unknown"`)
}

func TestTheTimeOutCoversReducing(t *testing.T) {
	t.Parallel()
	j := startJob(t, "echo 'p cnf 150000 0' > large.cnf; exec handover verify large.cnf --timeout 1ms --json")
	j.expect(terminal.ExitStopped, `"verdict":"undecided"`)
}
