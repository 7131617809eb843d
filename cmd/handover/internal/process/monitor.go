package process

import (
	"context"
	"errors"
	"fmt"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/handover/handover/cmd/handover/internal/terminal"
	"github.com/handover/handover/internal/show"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/solver"
)

// Monitor watches a search: it stops it at the memory limit, and shows its bounds on a terminal.
type Monitor struct {
	// Context ends when the search must stop.
	Context context.Context
	cancel  context.CancelCauseFunc
	watcher sync.WaitGroup
	peak    uint64
	bounds  atomic.Pointer[[2]rational.Rat]
}

// StartMonitor shows the bounds if standard error is a terminal.
func StartMonitor(ctx context.Context, limit uint64) *Monitor {
	return NewMonitor(ctx, limit, terminal.IsTerminal(os.Stderr))
}

// NewMonitor starts to watch. The caller must call Stop.
func NewMonitor(ctx context.Context, limit uint64, showsBounds bool) *Monitor {
	m := &Monitor{}
	m.Context, m.cancel = context.WithCancelCause(ctx)
	limitCollector(limit)
	m.checkMemory(limit)
	m.watcher.Go(func() { m.watch(limit, showsBounds) })
	return m
}

func (m *Monitor) checkMemory(limit uint64) {
	held, live := memoryInUse()
	m.peak = max(m.peak, held)
	// With more than three quarters in use, the collector would take most of the time.
	if held > limit || live > limit/4*3 {
		m.cancel(ErrMemory)
	}
}

func (m *Monitor) watch(limit uint64, showsBounds bool) {
	start, ticker := time.Now(), time.NewTicker(10*time.Millisecond)
	defer ticker.Stop()
	for shown := time.Duration(0); ; {
		select {
		case <-m.Context.Done():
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

// Progress takes the bounds to show.
func (m *Monitor) Progress(lower, upper rational.Rat) { m.bounds.Store(&[2]rational.Rat{lower, upper}) }

// Stop reports whether the memory limit had ended the search.
func (m *Monitor) Stop() (outOfMemory bool) {
	m.cancel(nil)
	m.watcher.Wait()
	m.checkMemory(noMemoryLimit)
	return errors.Is(context.Cause(m.Context), ErrMemory)
}

// Phase is a row of the statistics.
type Phase struct {
	Name string
	Time time.Duration
}

// PrintStats writes the table of --stats to standard error.
func (m *Monitor) PrintStats(subject string, s solver.Stats, others ...Phase) {
	phases := append([]Phase{
		{"polynomial algorithms", s.PolynomialTime}, {"backward bound", s.BoundTime}, {"labels", s.LabelTime},
		{"conflicts", s.ConflictTime}, {"replay", s.ReplayTime},
	}, others...)
	if s.CertificateTime > 0 {
		phases = append(phases, Phase{"certificate", s.CertificateTime})
	}
	rows := [][]string{
		{"labels", fmt.Sprint(s.Labels)}, {"bound pieces", fmt.Sprint(s.BoundPieces)},
		{"cost limits tried", fmt.Sprint(s.Limits)}, {"conflicts", fmt.Sprint(s.Conflicts)},
	}
	for _, p := range phases {
		rows = append(rows, []string{"time: " + p.Name, p.Time.Round(time.Microsecond).String()})
	}
	var p terminal.Page
	p.Linef("statistics for %s", subject)
	p.Table(append(rows, []string{"peak memory", fmt.Sprintf("%.1f MiB", float64(m.peak)/(1<<20))}))
	fmt.Fprint(os.Stderr, p.String())
}
