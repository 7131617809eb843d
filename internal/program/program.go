package program

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"sync"
	"time"

	"github.com/handover/handover/internal/limits"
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
	Output   []byte
	// LastWords is the last line of standard error.
	LastWords string
}

// grace is how long children and pipes may outlive the program.
const grace = 500 * time.Millisecond

// Run feeds the input to the command and collects its output. A timeout of 0
// means none. It returns an error only if the command cannot be started, or the context ends.
func Run(ctx context.Context, command []string, stdin []byte, timeout time.Duration) (Result, error) {
	if err := ctx.Err(); err != nil {
		return Result{}, err
	}
	cmd := exec.Command(command[0], command[1:]...)
	isolate(cmd)
	streams, err := start(cmd, stdin)
	if err != nil {
		return Result{}, fmt.Errorf("cannot start %q: %w", command[0], err)
	}
	exited := make(chan struct{})
	go func() {
		_ = cmd.Wait() // the process state tells the rest
		close(exited)
	}()
	var expired <-chan time.Time
	if timeout > 0 {
		expired = time.After(timeout)
	}
	var result Result
	select {
	case <-exited:
		if !settles(func() bool { return !groupLives(cmd) }) {
			result.Ending = LeftChildren
		}
	case <-expired:
		result.Ending = TimedOut
	case <-streams.flooded:
	case <-ctx.Done():
	}
	stopGroup(cmd)
	<-exited
	if !streams.finish() && result.Ending == Exited {
		result.Ending = LeftChildren // something that left the group still holds a pipe
	}
	if streams.overflowed() {
		result.Ending = Flooded
	}
	result.ExitCode, result.State, result.Output = cmd.ProcessState.ExitCode(), cmd.ProcessState.String(), streams.captured[0].Bytes()
	errors := bytes.TrimSpace(streams.captured[1].Bytes())
	result.LastWords = strings.ToValidUTF8(fmt.Sprintf("%.200s", errors[bytes.LastIndexByte(errors, '\n')+1:]), "")
	return result, ctx.Err()
}

func settles(condition func() bool) bool {
	for deadline := time.Now().Add(grace); !condition(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			return false
		}
	}
	return true
}

// pipes are our ends of the program's standard streams. They are not left to
// os/exec, whose Wait would hang for as long as any child keeps one open.
type pipes struct {
	ours     []*os.File
	captured [2]bytes.Buffer
	readers  sync.WaitGroup
	flooded  chan struct{}
}

func start(cmd *exec.Cmd, stdin []byte) (p *pipes, err error) {
	var ours, theirs []*os.File
	defer func() {
		if closeAll(theirs); err != nil {
			closeAll(ours)
		}
	}()
	for stream := range 3 {
		our, their, err := os.Pipe()
		if err != nil {
			return nil, err
		}
		if stream == 0 {
			our, their = their, our
		}
		ours, theirs = append(ours, our), append(theirs, their)
	}
	cmd.Stdin, cmd.Stdout, cmd.Stderr = theirs[0], theirs[1], theirs[2]
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	p = &pipes{ours: ours, flooded: make(chan struct{}, 2)}
	go func() {
		_, _ = ours[0].Write(stdin) // a program need not read its input
		_ = ours[0].Close()
	}()
	for i := range p.captured {
		p.readers.Go(func() {
			if _, err := io.CopyN(&p.captured[i], ours[i+1], int64(limits.ProgramOutput.Max)+1); err == nil {
				p.flooded <- struct{}{}
			}
		})
	}
	return p, nil
}

// finish waits for the output, and reports whether it ended by itself.
func (p *pipes) finish() bool {
	cutOff := time.AfterFunc(4*grace, func() { closeAll(p.ours) })
	p.readers.Wait()
	defer closeAll(p.ours)
	return cutOff.Stop()
}

func (p *pipes) overflowed() bool {
	return max(p.captured[0].Len(), p.captured[1].Len()) > limits.ProgramOutput.Max
}

func closeAll(files []*os.File) {
	for _, file := range files {
		_ = file.Close() // some are closed already
	}
}
