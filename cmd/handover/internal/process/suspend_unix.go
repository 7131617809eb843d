//go:build unix

package process

import (
	"os"
	"os/signal"
	"syscall"

	"github.com/handover/handover/internal/program"
)

// ShareSuspension makes Ctrl-Z suspend the programs under test together with this process.
func ShareSuspension() {
	requests := make(chan os.Signal, 1)
	signal.Notify(requests, syscall.SIGTSTP)
	go func() {
		for range requests {
			resume := program.PauseAll()
			suspend()
			resume()
		}
	}()
}

// suspend returns when the process is continued.
func suspend() {
	continued := make(chan os.Signal, 1)
	signal.Notify(continued, syscall.SIGCONT)
	defer signal.Stop(continued)
	err := syscall.Kill(os.Getpid(), syscall.SIGSTOP)
	if err == nil {
		<-continued
	}
}
