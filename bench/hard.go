package main

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"time"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/rational"
)

// stopAfter is when a solve is stopped, to see how near its schedule is to its bound.
const stopAfter = 2 * time.Second

// workshop has both builds of the command, and a folder for the instances that are made on the spot.
type workshop struct {
	folder            string
	current, baseline string
	timeout           time.Duration
}

// inWorkshop builds the command for a part of the benchmark, and cleans up after it.
func inWorkshop(ctx context.Context, part func(*workshop, context.Context) error) error {
	folder, err := os.MkdirTemp("", "handover-bench")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(folder) }()
	w := &workshop{folder: folder, current: filepath.Join(folder, "current"), baseline: filepath.Join(folder, "baseline")}
	if err := runAll(ctx, []string{"go", "build", "-o", w.current, "./cmd/handover"}); err != nil {
		return err
	}
	return part(w, ctx)
}

// hard times the exact search beside that of an earlier commit, as whole processes that take turns.
func (w *workshop) hard(ctx context.Context, commit string, rows *regexp.Regexp, timeout time.Duration) error {
	w.timeout = timeout
	if err := w.buildBaseline(ctx, commit); err != nil {
		return err
	}
	fmt.Printf("| work | now | %s | peak memory | stopped at %v |\n| --- | --- | --- | --- | --- |\n", commit, stopAfter)
	for _, work := range hardWork() {
		if !rows.MatchString(work.name) {
			continue
		}
		if err := w.printRow(ctx, work); err != nil {
			return fmt.Errorf("%s: %w", work.name, err)
		}
	}
	return nil
}

func (w *workshop) buildBaseline(ctx context.Context, commit string) error {
	source := filepath.Join(w.folder, "source")
	return runAll(ctx,
		[]string{"git", "clone", "--quiet", "--shared", "--no-checkout", ".", source},
		[]string{"git", "-C", source, "checkout", "--quiet", commit},
		[]string{"go", "build", "-C", source, "-o", w.baseline, "./cmd/handover"},
	)
}

func runAll(ctx context.Context, commands ...[]string) error {
	for _, command := range commands {
		if output, err := exec.CommandContext(ctx, command[0], command[1:]...).CombinedOutput(); err != nil {
			return fmt.Errorf("%v: %w: %s", command, err, output)
		}
	}
	return nil
}

// solved is one run of the command.
type solved struct {
	Status     delivery.Status `json:"status"`
	Energy     *rational.Rat   `json:"energy"`
	Value      *rational.Rat   `json:"value"`
	LowerBound *rational.Rat   `json:"lower_bound"`

	took     time.Duration
	finished bool
	memory   string
}

var peakMemory = regexp.MustCompile(`peak memory +([0-9]+)`)

func solveWith(ctx context.Context, program string, timeout time.Duration, arguments []string) (s solved, err error) {
	// Exit codes say whether a threshold was met, and only this one that the work is unfinished.
	const stopped = 3
	var stderr bytes.Buffer
	command := exec.CommandContext(ctx, program, append([]string{"solve", "--json", "--stats", "--timeout", timeout.String()}, arguments...)...)
	command.Stderr = &stderr
	start := time.Now()
	output, _ := command.Output()
	s.took, s.finished = time.Since(start), command.ProcessState.ExitCode() != stopped
	if err := json.Unmarshal(output, &s); err != nil {
		return s, fmt.Errorf("%w: %s", err, &stderr)
	}
	if found := peakMemory.FindSubmatch(stderr.Bytes()); found != nil {
		s.memory = string(found[1]) + " MiB"
	}
	return s, nil
}

func (s *solved) score() rational.Rat { return *cmp.Or(s.Value, s.Energy) }

func (s *solved) gap() string {
	if s.LowerBound == nil || s.LowerBound.IsZero() {
		return "-"
	}
	return fmt.Sprintf("%.2f%% above the bound", 100*(s.score().Div(*s.LowerBound).Float64()-1))
}

func (s *solved) cell() string {
	if !s.finished {
		return "not done, " + s.gap()
	}
	return fmt.Sprintf("%.2f s", s.took.Seconds())
}

func (w *workshop) printRow(ctx context.Context, work work) error {
	arguments, err := work.prepare(ctx, w)
	if err != nil {
		return err
	}
	timeout := max(w.timeout, work.patience)
	asked := arguments
	if work.within {
		asked = append(slices.Clip(arguments), "--within", "0.1%")
	}
	now, err := solveWith(ctx, w.current, timeout, asked)
	if err != nil {
		return err
	}
	// A fault of the old commit cannot be mended, and must not end the table.
	before, err := solveWith(ctx, w.baseline, timeout, arguments)
	earlier := "failed"
	if err == nil {
		earlier = before.cell()
	}
	if now.Status == delivery.Optimal && before.Status == delivery.Optimal && !now.score().Equal(before.score()) {
		return fmt.Errorf("the optimum is %v, and was %v", now.score(), before.score())
	}
	if work.energy != "" && now.finished && now.Energy.String() != work.energy {
		return fmt.Errorf("the optimum is %v, not %s", now.Energy, work.energy)
	}
	gap := "-"
	if work.stops && now.took > stopAfter {
		stopped, err := solveWith(ctx, w.current, stopAfter, asked)
		if err != nil {
			return err
		}
		gap = stopped.gap()
	}
	fmt.Printf("| %s | %s | %s | %s | %s |\n", work.name, now.cell(), earlier, now.memory, gap)
	return nil
}
