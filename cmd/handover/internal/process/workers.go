package process

import (
	"os"
	"os/signal"
	"syscall"

	"github.com/handover/handover/cmd/handover/internal/terminal"
	"github.com/handover/handover/sat"
)

// WorkerArgument makes this program a SAT worker. It is no command for users.
const WorkerArgument = "--sat-worker"

// NewWorkers returns nil, which solves in this process, if the program cannot find its own file.
func NewWorkers() *sat.Workers {
	self, err := os.Executable()
	if err != nil {
		return nil
	}
	return &sat.Workers{Command: []string{self, WorkerArgument}}
}

// ServeAsWorker answers SAT requests until standard input closes.
func ServeAsWorker() terminal.ExitCode {
	// A signal to the whole job is for the command to act on. The worker ends with the command.
	signal.Ignore(os.Interrupt, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGQUIT)
	if err := sat.ServeWorker(os.Stdin, os.Stdout); err != nil {
		terminal.Complain(err)
		return terminal.ExitUsage
	}
	return terminal.ExitOK
}
