package main

import (
	"os"
	"os/signal"
	"syscall"

	"github.com/handover/handover/sat"
)

// workerArgument makes this program a SAT worker. It is no command for users.
const workerArgument = "--sat-worker"

// newWorkers returns nil, which solves in this process, if the program cannot find its own file.
func newWorkers() *sat.Workers {
	self, err := os.Executable()
	if err != nil {
		return nil
	}
	return &sat.Workers{Command: []string{self, workerArgument}}
}

func serveAsWorker() exitCode {
	// A signal to the whole job is for the command to act on. The worker ends with the command.
	signal.Ignore(os.Interrupt, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGQUIT)
	if err := sat.ServeWorker(os.Stdin, os.Stdout); err != nil {
		complain(err)
		return exitUsage
	}
	return exitOK
}
