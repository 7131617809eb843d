package main

import (
	"cmp"
	"context"
	"runtime/debug"
	"slices"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/sat"
	"github.com/handover/handover/verify"
)

// batch verifies formulas under a memory limit.
type batch struct {
	options verify.Options
	jobs    int
	memory  uint64
}

// attempt is how one formula fared.
type attempt struct {
	report  *verify.Report
	err     error
	monitor *monitor
	// outOfMemory says that the limit was reached before this formula was done.
	outOfMemory bool
}

// run cannot tell which formula took the memory, since they share one heap.
// So each one that the limit cut short gets a second attempt, alone.
func (b batch) run(ctx context.Context, formulas []*sat.Formula) []attempt {
	attempts := b.together(startMonitor(ctx, b.memory), formulas)
	if len(formulas) == 1 {
		return attempts
	}
	var cutShort []int
	for i := range attempts {
		if !attempts[i].outOfMemory {
			continue
		}
		cutShort = append(cutShort, i)
		if attempts[i].isUndecided() {
			attempts[i] = attempt{} // its G(F) may be what fills the memory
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
		m := startMonitor(ctx, b.memory)
		couldStart := m.ctx.Err() == nil
		second := b.together(m, formulas[i:i+1])[0]
		hasGarbage = couldStart && second.outOfMemory
		if attempts[i].isUndecided() || !second.isUndecided() {
			attempts[i] = second
		}
	}
	return attempts
}

// together stops the monitor.
func (b batch) together(m *monitor, formulas []*sat.Formula) []attempt {
	b.options.Progress = m.progress
	reports, errs := verify.Formulas(m.ctx, formulas, b.jobs, b.options)
	outOfMemory := m.stop()
	attempts := make([]attempt, len(formulas))
	for i, report := range reports {
		cutShort := outOfMemory && errs[i] == nil && !b.isDone(report)
		attempts[i] = attempt{report: report, err: errs[i], monitor: m, outOfMemory: cutShort}
	}
	return attempts
}

func (b batch) isDone(report *verify.Report) bool {
	if report.Verdict == verify.Undecided {
		return false
	}
	return b.options.Decide || report.Delivery.Status == delivery.Optimal
}

func (a attempt) isUndecided() bool { return a.report == nil || a.report.Verdict == verify.Undecided }
