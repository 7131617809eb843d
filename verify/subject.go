// Running what is under test, which is a program or a Go function. Either may misbehave in any way.

package verify

import (
	"cmp"
	"context"
	"fmt"
	"runtime/debug"
	"slices"
	"time"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/limits"
	"github.com/handover/handover/internal/program"
	"github.com/handover/handover/internal/timeout"
	"github.com/handover/handover/sat"
)

const programOutput = "the program's output"

// runProgram also returns the failure of a run that did not end by itself and alone.
func runProgram(ctx context.Context, command []string, input []byte, limit time.Duration) (program.Result, *Failure, error) {
	run, err := program.Run(ctx, command, input, limit)
	if err != nil {
		return run, nil, err
	}
	switch run.Ending {
	case program.TimedOut:
		return run, &Failure{Kind: TimeOut, Detail: fmt.Sprintf("the program timed out after %v, and was stopped", limit)}, nil
	case program.Flooded:
		return run, &Failure{Kind: Flood, Detail: fmt.Sprintf("the program was stopped: it is %v", limits.ProgramOutput.Exceeded())}, nil
	case program.LeftChildren:
		return run, &Failure{Kind: LeftChildren, Detail: "the program left child processes running; its process group was stopped", Output: run.Output}, nil
	default:
		return run, nil, nil
	}
}

// shellSignalBase plus a signal's number is the exit code by which shells and Java report that signal.
const shellSignalBase = 128

func crash(run program.Result) *Failure {
	detail := fmt.Sprintf("the program crashed (%s): %s", run.State, cmp.Or(run.LastWords, "it gave no message"))
	failure := &Failure{Kind: Crash, Detail: detail, Output: run.Output}
	// Shrinking must not take a signal from outside for the crash that it follows.
	if run.ExitCode < 0 || run.ExitCode > shellSignalBase {
		failure.variant = run.State
	}
	return failure
}

// callFunction returns either the function's result or its failure, or the error of a context that has ended.
// A goroutine cannot be stopped, so one that ignores its context is left behind at the time-out.
func callFunction[T any](ctx context.Context, limit time.Duration, function func(context.Context) (*T, error)) (*T, *Failure, error) {
	limited, cancel := timeout.Context(ctx, limit)
	defer cancel()
	var result *T
	ended := make(chan *Failure, 1)
	go func() {
		failure := &Failure{Kind: Crash, Detail: "the function ended its goroutine"}
		defer func() {
			if reason := recover(); reason != nil {
				failure.Detail, failure.Output = fmt.Sprint("the function panicked: ", reason), debug.Stack()
			}
			ended <- failure
		}()
		var err error
		switch result, err = function(limited); {
		case err != nil:
			failure.Detail = "the function returned an error: " + err.Error()
		case result == nil:
			failure = &Failure{Kind: Unreadable, Detail: "the function returned nil"}
		default:
			failure = nil
		}
	}()
	select {
	case failure := <-ended:
		if limited.Err() == nil {
			return either(failure == nil, result, nil), failure, nil
		}
	case <-limited.Done():
	}
	if err := ctx.Err(); err != nil {
		return nil, nil, err
	}
	return nil, &Failure{Kind: TimeOut, Detail: fmt.Sprintf("the function timed out after %v", limit)}, nil
}

// A function gets a copy of its case, so that it cannot change what it is judged on.

func copyFormula(f *sat.Formula) *sat.Formula {
	c := &sat.Formula{Variables: f.Variables, Clauses: slices.Clone(f.Clauses)}
	for i, clause := range c.Clauses {
		c.Clauses[i] = slices.Clone(clause)
	}
	return c
}

func copyInstance(in *delivery.Instance) *delivery.Instance {
	c := &delivery.Instance{
		Nodes: slices.Clone(in.Nodes), Edges: slices.Clone(in.Edges), Agents: slices.Clone(in.Agents),
		Source: in.Source, Target: in.Target, Threshold: copyOf(in.Threshold), Reduction: slices.Clone(in.Reduction),
	}
	for i, edge := range c.Edges {
		c.Edges[i].BackLength = copyOf(edge.BackLength)
	}
	for i, agent := range c.Agents {
		c.Agents[i].EmptyVelocity, c.Agents[i].EmptyWeight = copyOf(agent.EmptyVelocity), copyOf(agent.EmptyWeight)
	}
	if t := c.Threshold; t != nil {
		t.Epsilon, t.Value = copyOf(t.Epsilon), copyOf(t.Value)
	}
	return c
}

func copyOf[T any](value *T) *T {
	if value == nil {
		return nil
	}
	return new(*value)
}
