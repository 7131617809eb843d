package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/handover/handover/internal/show"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/solver"
)

func searchFlags() []cli.Flag {
	return []cli.Flag{
		switchFlag("decide", "stop as soon as the threshold is settled"),
		switchFlag("stats", "print labels, bounds, time for each phase and peak memory to standard error"),
		maxMemoryFlag(),
	}
}

// monitor watches a search: it stops it at the memory limit, and shows its bounds on a terminal.
type monitor struct {
	ctx     context.Context
	cancel  context.CancelCauseFunc
	watcher sync.WaitGroup
	peak    uint64
	bounds  atomic.Pointer[[2]rational.Rat]
}

func startMonitor(ctx context.Context, limit uint64) *monitor {
	return newMonitor(ctx, limit, isTerminal(os.Stderr))
}

func newMonitor(ctx context.Context, limit uint64, showsBounds bool) *monitor {
	m := &monitor{}
	m.ctx, m.cancel = context.WithCancelCause(ctx)
	limitCollector(limit)
	m.checkMemory(limit)
	m.watcher.Go(func() { m.watch(limit, showsBounds) })
	return m
}

func (m *monitor) checkMemory(limit uint64) {
	held, live := memoryInUse()
	m.peak = max(m.peak, held)
	// With more than three quarters in use, the collector would take most of the time.
	if held > limit || live > limit/4*3 {
		m.cancel(errMemory)
	}
}

func (m *monitor) watch(limit uint64, showsBounds bool) {
	start, ticker := time.Now(), time.NewTicker(10*time.Millisecond)
	defer ticker.Stop()
	for shown := time.Duration(0); ; {
		select {
		case <-m.ctx.Done():
			if shown > 0 {
				fmt.Fprint(os.Stderr, "\r\x1b[K")
			}
			return
		case <-ticker.C:
		}
		m.checkMemory(limit)
		if elapsed := time.Since(start).Truncate(time.Second); showsBounds && elapsed > shown {
			shown = elapsed
			fmt.Fprintf(os.Stderr, "\r\x1b[Ksolving, %v", elapsed)
			if bounds := m.bounds.Load(); bounds != nil {
				fmt.Fprintf(os.Stderr, ": the optimum is between %s and %s", show.Decimal(bounds[0]), show.Decimal(bounds[1]))
			}
		}
	}
}

func (m *monitor) progress(lower, upper rational.Rat) { m.bounds.Store(&[2]rational.Rat{lower, upper}) }

// stop reports whether the memory limit had ended the search.
func (m *monitor) stop() (outOfMemory bool) {
	m.cancel(nil)
	m.watcher.Wait()
	m.checkMemory(noMemoryLimit)
	return errors.Is(context.Cause(m.ctx), errMemory)
}

type phase struct {
	name string
	time time.Duration
}

func (m *monitor) printStats(subject string, s solver.Stats, others ...phase) {
	phases := append([]phase{
		{"polynomial algorithms", s.PolynomialTime}, {"backward bound", s.BoundTime}, {"labels", s.LabelTime},
		{"conflicts", s.ConflictTime}, {"replay", s.ReplayTime},
	}, others...)
	if s.CertificateTime > 0 {
		phases = append(phases, phase{"certificate", s.CertificateTime})
	}
	rows := [][]string{
		{"labels", fmt.Sprint(s.Labels)}, {"bound pieces", fmt.Sprint(s.BoundPieces)},
		{"cost limits tried", fmt.Sprint(s.Limits)}, {"conflicts", fmt.Sprint(s.Conflicts)},
	}
	for _, p := range phases {
		rows = append(rows, []string{"time: " + p.name, p.time.Round(time.Microsecond).String()})
	}
	var p page
	p.linef("statistics for %s", subject)
	p.table(append(rows, []string{"peak memory", fmt.Sprintf("%.1f MiB", float64(m.peak)/(1<<20))}))
	fmt.Fprint(os.Stderr, p.String())
}
