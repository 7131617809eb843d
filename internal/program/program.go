package program

import (
	"context"
	"fmt"
	"os/exec"
	"time"

	"github.com/handover/handover/internal/timeout"
)

// Ending is how a run ended.
type Ending int

// The endings.
const (
	Exited Ending = iota
	TimedOut
	Flooded
	LeftChildren
)

// Result is one run.
type Result struct {
	Ending Ending
	// ExitCode is −1 if a signal ended the program. State says the same in words.
	ExitCode int
	State    string
	// Output is nil if the program flooded or timed out.
	Output []byte
	// LastWords is the last line of standard error.
	LastWords string
}

const (
	// childGrace is how long children may outlive the program: time to see their input end, and exit.
	childGrace = 500 * time.Millisecond
	// childPoll is how often they are looked for, since only a parent is told when a process ends.
	childPoll = 5 * time.Millisecond
)

// Run feeds the input to the command and collects its output. A limit of 0 means none. It returns
// an error only if the command cannot be started, its output cannot be stored, or the context ends.
func Run(ctx context.Context, command []string, stdin []byte, limit time.Duration) (Result, error) {
	if err := ctx.Err(); err != nil {
		return Result{}, err
	}
	cmd := exec.Command(command[0], command[1:]...)
	isolate(cmd)
	streams, err := start(cmd, stdin)
	if err != nil {
		return Result{}, fmt.Errorf("cannot start %q: %w", command[0], err)
	}
	defer streams.output.discard()
	ending := supervise(ctx, cmd, streams.flooded, limit)
	closedByProgram := streams.finish()
	switch {
	case streams.overflowed():
		ending = Flooded
	case ending == Exited && !closedByProgram:
		ending = LeftChildren // something that left the group still holds a pipe
	}
	result := Result{Ending: ending, ExitCode: cmd.ProcessState.ExitCode(), State: cmd.ProcessState.String(), LastWords: streams.errors.lastLine()}
	if ending == Flooded || ending == TimedOut || ctx.Err() != nil {
		return result, ctx.Err()
	}
	result.Output, err = streams.output.bytes()
	if err != nil {
		return result, fmt.Errorf("cannot store the output of %q: %w", command[0], err)
	}
	return result, nil
}

// supervise waits until the program ends or must be ended. Nothing of its group runs afterwards.
func supervise(ctx context.Context, cmd *exec.Cmd, flooded <-chan struct{}, limit time.Duration) Ending {
	exited := make(chan struct{})
	go func() {
		_ = cmd.Wait() // the process state tells the rest
		close(exited)
	}()
	defer func() {
		killGroup(cmd)
		running.Delete(cmd)
		<-exited
	}()
	limited, cancel := timeout.Context(ctx, limit)
	defer cancel()
	select {
	case <-exited:
		return awaitChildren(ctx, cmd)
	case <-flooded:
		return Flooded
	case <-limited.Done():
	}
	select {
	case <-exited: // a tie goes to the program
		return awaitChildren(ctx, cmd)
	default:
		return TimedOut
	}
}

func awaitChildren(ctx context.Context, cmd *exec.Cmd) Ending {
	grace, cancel := timeout.Context(ctx, childGrace)
	defer cancel()
	for groupLives(cmd) {
		if grace.Err() != nil {
			return LeftChildren
		}
		time.Sleep(childPoll)
	}
	return Exited
}
