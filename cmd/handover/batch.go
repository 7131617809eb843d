package main

import (
	"context"
	"runtime/debug"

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
	hasGarbage := true
	for i, first := range attempts {
		if !first.outOfMemory {
			continue
		}
		if hasGarbage {
			debug.FreeOSMemory()
		}
		m := startMonitor(ctx, b.memory)
		if m.ctx.Err() != nil {
			m.stop()
			break // a signal came, or the reports alone fill the memory
		}
		second := b.together(m, formulas[i:i+1])[0]
		hasGarbage = second.outOfMemory
		if first.isUndecided() || !second.isUndecided() {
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

func (a attempt) isUndecided() bool { return a.err != nil || a.report.Verdict == verify.Undecided }
