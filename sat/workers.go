package sat

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os/exec"
	"sync"
)

// Workers runs hard searches in other processes, so that they can run side by side and end
// with their context. Workers are started when needed and are reused. They are not trusted:
// each model and each refutation is checked in the calling process.
//
// A nil *Workers solves in the calling process. The methods are safe for concurrent use.
// A program should use workers for all its solves or for none: one hard search is left
// paused in the calling process, and a solve without workers has to finish that first.
type Workers struct {
	// Command is a program and its arguments. It must call [ServeWorker]
	// on its standard input and output, and exit when that returns.
	Command []string

	mutex sync.Mutex
	idle  []*worker
}

// Close ends the workers. Call it after the last solve has returned.
func (w *Workers) Close() {
	if w == nil {
		return
	}
	w.mutex.Lock()
	defer w.mutex.Unlock()
	for _, idle := range w.idle {
		idle.end()
	}
	w.idle = nil
}

func (w *Workers) solveInWorker(ctx context.Context, f *Formula) (Answer, []Clause, error) {
	busy, err := w.take()
	if err != nil {
		return Answer{}, nil, fmt.Errorf("cannot start a SAT worker: %w", err)
	}
	spare := context.AfterFunc(ctx, busy.kill)
	last, proof, err := busy.ask(f)
	spared := spare()
	if err != nil || !spared {
		busy.end()
		return Answer{}, nil, cmp.Or(ctx.Err(), fmt.Errorf("the SAT worker gave no answer (%v): %w", busy.process.ProcessState, err))
	}
	w.putBack(busy)
	answer, err := last.answer(f.Variables)
	return answer, proof, err
}

func (w *Workers) take() (*worker, error) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if len(w.idle) == 0 {
		return startWorker(w.Command)
	}
	taken := w.idle[0]
	w.idle = w.idle[1:]
	return taken, nil
}

func (w *Workers) putBack(idle *worker) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.idle = append(w.idle, idle)
}

// worker is our side of one process.
type worker struct {
	process  *exec.Cmd
	requests *json.Encoder
	replies  *json.Decoder
}

func startWorker(command []string) (*worker, error) {
	if len(command) == 0 {
		return nil, errors.New("there is no command")
	}
	process := exec.Command(command[0], command[1:]...)
	stdin, err := process.StdinPipe()
	if err != nil {
		return nil, err
	}
	stdout, err := process.StdoutPipe()
	if err != nil {
		return nil, err
	}
	if err := process.Start(); err != nil {
		return nil, err
	}
	return &worker{process, json.NewEncoder(stdin), json.NewDecoder(stdout)}, nil
}

// ask returns the worker's last reply, and the lemmas before it.
func (w *worker) ask(f *Formula) (reply, []Clause, error) {
	if err := w.requests.Encode(f); err != nil {
		return reply{}, nil, err
	}
	var proof []Clause
	for {
		var next reply
		err := w.replies.Decode(&next)
		if err != nil || next.Last {
			return next, proof, err
		}
		proof = append(proof, next.Lemma)
	}
}

func (w *worker) kill() {
	_ = w.process.Process.Kill() // it may be gone
}

func (w *worker) end() {
	w.kill()
	_ = w.process.Wait() // it reports the kill
}
