package main

import (
	"os"
	"syscall"
	"testing"
	"time"

	"github.com/handover/handover/cmd/handover/internal/terminal"
	"github.com/handover/handover/internal/testkit"
)

const (
	// idleProgram has a child, and neither ends by itself.
	idleProgram = ` -- sh -c 'sleep 600 & printf "%s\n" $$ $! >> ids; wait'`
	// gatedSolver answers once it has read a line from the pipe "gate".
	gatedSolver = ` -- sh -c 'mkfifo gate; echo $$ >> ids; read line < gate; exec handover solve - --json'`
)

func (j *job) openGate() {
	// Opening it only for writing would hang if the program is gone.
	gate := testkit.Must(os.OpenFile(j.path("gate"), os.O_RDWR, 0))
	j.t.Cleanup(func() { testkit.Must(0, gate.Close()) })
	testkit.Must(gate.WriteString("\n"))
}

func TestProcessSubstitutionLeavesNoChildren(t *testing.T) {
	t.Parallel()
	startJob(t, `exec handover stress --count 4 -- bash -c 'exec handover solve --json <(cat)'`).expect(terminal.ExitOK, "4 passed")
}

func TestEveryStopSignalEndsTheProgramAndItsChildren(t *testing.T) {
	t.Parallel()
	for _, command := range []string{"sweep", "stress"} {
		for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGQUIT} {
			t.Run(command+" "+signal.String(), func(t *testing.T) {
				// The tests may themselves run under nohup.
				j := startJob(t, "exec env --default-signal handover "+command+" --jobs 2 --timeout 0"+idleProgram)
				programs := j.programs(4)
				j.process().send(signal)
				j.expect(terminal.ExitStopped, "interrupted: 0 of")
				j.awaitEndOf(programs)
			})
		}
	}
}

func TestAHangUpUnderNohupStopsNothing(t *testing.T) {
	t.Parallel()
	j := startJob(t, "exec nohup handover stress --count 1 --timeout 0"+gatedSolver)
	j.programs(1)
	j.process().send(syscall.SIGHUP)
	j.openGate()
	j.expect(terminal.ExitOK, "1 passed")
}

func TestASecondSignalEndsACommandThatCannotWrite(t *testing.T) {
	t.Parallel()
	j := startJob(t, "mkfifo unread; exec handover stress --jobs 1 --timeout 0 -o unread"+idleProgram)
	programs := j.programs(2)
	j.await("signals end the command", func() bool {
		_ = j.cmd.Process.Signal(syscall.SIGTERM) // it may have just ended
		return j.hasEnded()
	})
	j.expect(terminal.ExitStopped)
	j.awaitEndOf(programs)
}

func TestASignalThatReachesTheProgramFirstIsNoFailure(t *testing.T) {
	t.Parallel()
	for name, reaction := range map[string]string{
		"it dies":                  `-`,
		"it exits with 143":        `"exit 143"`,
		"it writes half an answer": `"echo {; exit 0"`,
	} {
		t.Run(name, func(t *testing.T) {
			j := startJob(t, `exec handover stress --jobs 1 --timeout 0 -- sh -c 'trap `+reaction+` TERM; echo $$ >> ids; while :; do sleep 0.02; done'`)
			j.programs(1)[0].send(syscall.SIGTERM)
			programs := j.programs(2) // the second run shows that the failure was seen
			j.process().send(syscall.SIGTERM)
			j.expect(terminal.ExitStopped, "interrupted: 0 of")
			j.expectFiles("ids")
			j.awaitEndOf(programs)
		})
	}
}

func TestAProgramThatAloneDiesOfASignalHasCrashed(t *testing.T) {
	t.Parallel()
	startJob(t, `exec handover stress --count 1 -- sh -c 'kill -TERM $$'`).expect(terminal.ExitNo, "failed: crash", "signal: terminated")
}

func TestSuspendedTimeDoesNotCount(t *testing.T) {
	t.Parallel()
	const limit = 3 * time.Second
	for _, signal := range []syscall.Signal{syscall.SIGTSTP, syscall.SIGSTOP} {
		t.Run(signal.String(), func(t *testing.T) {
			t.Parallel()
			j := startJob(t, "exec handover stress --count 1 --timeout "+limit.String()+gatedSolver)
			program := j.programs(1)[0]
			j.process().send(signal)
			j.await("the command is suspended", j.process().isSuspended)
			// SIGSTOP cannot be caught, and so is not passed on.
			if signal == syscall.SIGTSTP {
				j.await("the program is suspended", program.isSuspended)
			}
			time.Sleep(limit)
			j.process().send(syscall.SIGCONT)
			j.openGate()
			j.expect(terminal.ExitOK, "1 passed")
		})
	}
}
