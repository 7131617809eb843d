package process

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/handover/handover/cmd/handover/internal/terminal"
	"github.com/handover/handover/internal/atomicfile"
	"github.com/handover/handover/internal/program"
)

// echoTime is how long further signals count as the first one. GNU timeout and a closing terminal each send two.
const echoTime = 200 * time.Millisecond

// UntilSignal returns a context that ends at the first signal to stop. A second one ends the process at once.
func UntilSignal() context.Context {
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM, syscall.SIGQUIT)
	if !signal.Ignored(syscall.SIGHUP) { // as under nohup
		signal.Notify(signals, syscall.SIGHUP)
	}
	ctx, cancel := context.WithCancel(context.Background())
	go func() {
		<-signals
		first := time.Now()
		cancel()
		for range signals {
			if time.Since(first) > echoTime {
				Exit(terminal.ExitStopped)
			}
		}
	}()
	return ctx
}

// Exit leaves no program under test and no temporary file, whatever work is still going on.
// SAT workers end by themselves when this process does.
func Exit(code terminal.ExitCode) {
	program.KillAll()
	atomicfile.Abandon()
	os.Exit(int(code))
}
