// Package outside runs z3 and CBC on exported instances, for tests and the benchmark.
package outside

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/export"
	"github.com/handover/handover/internal/atomicfile"
	"github.com/handover/handover/internal/program"
)

// ErrUnsettled says that the solver ran out of time, or gave up.
var ErrUnsettled = errors.New("not settled")

// Answer is a solver's answer, and the time that its process ran.
type Answer struct {
	Feasible bool
	// Optimum is CBC's objective value.
	Optimum float64
	Time    time.Duration
}

// Z3 asks whether a schedule meets the question's bounds.
func Z3(ctx context.Context, in *delivery.Instance, q export.Question, timeout time.Duration) (Answer, error) {
	text, took, err := run(ctx, in, export.SMT2, q, timeout, func(model, _ string) []string { return []string{"z3", model} })
	text = strings.TrimSpace(text)
	if err == nil && text != "sat" && text != "unsat" {
		err = fmt.Errorf("%w: z3 says %.200q", ErrUnsettled, text)
	}
	return Answer{Feasible: text == "sat", Time: took}, err
}

// CBC asks for the optimum under the question's deadline.
func CBC(ctx context.Context, in *delivery.Instance, q export.Question, timeout time.Duration) (Answer, error) {
	text, took, err := run(ctx, in, export.LP, q, timeout, func(model, solution string) []string {
		return []string{"cbc", model, "solve", "solution", solution}
	})
	answer := Answer{Time: took}
	if err != nil || strings.HasPrefix(text, "Infeasible") || strings.HasPrefix(text, "Integer infeasible") {
		return answer, err
	}
	if _, err := fmt.Sscanf(text, "Optimal - objective value %g", &answer.Optimum); err != nil {
		return answer, fmt.Errorf("%w: CBC says %.200q", ErrUnsettled, text)
	}
	answer.Feasible = true
	return answer, nil
}

// run returns the solution file if the solver wrote one, and else its output.
func run(ctx context.Context, in *delivery.Instance, format export.Format, q export.Question, timeout time.Duration,
	command func(model, solution string) []string,
) (string, time.Duration, error) {
	folder, err := os.MkdirTemp("", "handover")
	if err != nil {
		return "", 0, err
	}
	defer func() { _ = os.RemoveAll(folder) }() // a leftover temporary folder harms nothing
	model, solution := filepath.Join(folder, "model."+string(format)), filepath.Join(folder, "solution.txt")
	if err := atomicfile.Write(model, func(w io.Writer) error {
		_, err := export.Write(w, in, format, q)
		return err
	}); err != nil {
		return "", 0, err
	}
	start := time.Now()
	result, err := program.Run(ctx, command(model, solution), nil, timeout)
	took := time.Since(start)
	if err == nil && result.Ending != program.Exited {
		err = ErrUnsettled
	}
	if written, readErr := os.ReadFile(solution); readErr == nil {
		result.Output = written
	}
	return string(result.Output), took, err
}
