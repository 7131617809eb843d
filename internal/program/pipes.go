package program

import (
	"context"
	"io"
	"os"
	"os/exec"
	"sync"
	"time"

	"github.com/handover/handover/internal/limits"
	"github.com/handover/handover/internal/timeout"
)

// pipeGrace is how long pipes may outlive the program's group. It leaves a busy machine time to empty them.
const pipeGrace = 2 * time.Second

// pipes are our ends of the program's standard streams. They are not left to
// os/exec, whose Wait would hang for as long as any child keeps one open.
type pipes struct {
	ours    []*os.File
	output  spool
	errors  tail
	readers sync.WaitGroup
	// flooded is closed when either stream passes the limit.
	flooded chan struct{}
}

func start(cmd *exec.Cmd, stdin []byte) (p *pipes, err error) {
	var ours, theirs []*os.File
	defer func() {
		closeAll(theirs)
		if err != nil {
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
	if err := startTracked(cmd); err != nil {
		return nil, err
	}
	go func() {
		_, _ = ours[0].Write(stdin) // a program need not read its input
		_ = ours[0].Close()
	}()
	p = &pipes{ours: ours, flooded: make(chan struct{})}
	flood := sync.OnceFunc(func() { close(p.flooded) })
	collect := func(store io.Writer, stream *os.File) {
		size, _ := io.CopyN(store, stream, int64(limits.ProgramOutput.Max)+1) // it ends with the stream, or when finish cuts it off
		if size > int64(limits.ProgramOutput.Max) {
			flood()
		}
	}
	p.readers.Go(func() { collect(&p.output, ours[1]) })
	p.readers.Go(func() { collect(&p.errors, ours[2]) })
	return p, nil
}

// finish waits for the output, and reports whether it ended by itself.
func (p *pipes) finish() bool {
	defer closeAll(p.ours)
	grace, cancel := timeout.Context(context.Background(), pipeGrace)
	defer cancel()
	spare := context.AfterFunc(grace, func() { closeAll(p.ours) })
	p.readers.Wait()
	return spare()
}

func (p *pipes) overflowed() bool {
	select {
	case <-p.flooded:
		return true
	default:
		return false
	}
}

func closeAll(files []*os.File) {
	for _, file := range files {
		_ = file.Close() // some are closed already
	}
}
