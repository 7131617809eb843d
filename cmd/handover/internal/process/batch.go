package process

import (
	"cmp"
	"context"
	"errors"
	"runtime/debug"
	"slices"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/sat"
	"github.com/handover/handover/verify"
)

// Batch verifies formulas under a memory limit.
type Batch struct {
	Options verify.Options
	Jobs    int
	Memory  uint64
}

// Attempt is how one formula fared.
type Attempt struct {
	Report  *verify.Report
	Err     error
	Monitor *Monitor
	// OutOfMemory says that the limit was reached before this formula was done.
	OutOfMemory bool
}

// Run cannot tell which formula took the memory, since they share one heap.
// So each one that the limit cut short gets a second attempt, alone.
func (b Batch) Run(ctx context.Context, formulas []*sat.Formula) []Attempt {
	attempts := b.together(StartMonitor(ctx, b.Memory), formulas)
	if len(formulas) == 1 {
		return attempts
	}
	var cutShort []int
	for i := range attempts {
		if !attempts[i].OutOfMemory {
			continue
		}
		cutShort = append(cutShort, i)
		if attempts[i].isUndecided() {
			attempts[i] = Attempt{} // its G(F) may be what fills the memory
		}
	}
	// Each report keeps its G(F), so the small ones go first.
	size := func(i int) int { return formulas[i].Variables + len(formulas[i].Clauses) }
	slices.SortStableFunc(cutShort, func(i, j int) int { return cmp.Compare(size(i), size(j)) })
	hasGarbage := true
	for _, i := range cutShort {
		if hasGarbage {
			debug.FreeOSMemory()
		}
		m := StartMonitor(ctx, b.Memory)
		couldStart := m.Context.Err() == nil
		second := b.together(m, formulas[i:i+1])[0]
		hasGarbage = couldStart && second.OutOfMemory
		if attempts[i].isUndecided() || !second.isUndecided() {
			attempts[i] = second
		}
	}
	return attempts
}

// together stops the monitor.
func (b Batch) together(m *Monitor, formulas []*sat.Formula) []Attempt {
	b.Options.Progress = m.Progress("best") // each threshold says whether that is an energy or a value
	reports, errs := verify.Formulas(m.Context, formulas, b.Jobs, b.Options)
	outOfMemory := m.Stop()
	attempts := make([]Attempt, len(formulas))
	for i, report := range reports {
		unfinished := errors.Is(errs[i], verify.ErrUndecided) || errs[i] == nil && !b.isDone(report)
		attempts[i] = Attempt{Report: report, Err: errs[i], Monitor: m, OutOfMemory: outOfMemory && unfinished}
	}
	return attempts
}

func (b Batch) isDone(report *verify.Report) bool {
	if report.Verdict == verify.Undecided {
		return false
	}
	return b.Options.Decide || report.Delivery.Status == delivery.Optimal
}

func (a Attempt) isUndecided() bool { return a.Report == nil || a.Report.Verdict == verify.Undecided }
