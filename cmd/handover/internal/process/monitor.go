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
	"github.com/handover/handover/internal/timeout"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/solver"
)

// watchInterval is so short that a search takes only a few megabytes between two looks.
const watchInterval = 10 * time.Millisecond

// Monitor watches a search: it stops it at the memory limit, and shows its bounds on a terminal.
type Monitor struct {
	// Context ends when the search must stop. Patient ends when its grace is over too.
	Context, Patient context.Context

	cancel   context.CancelCauseFunc
	endGrace context.CancelFunc
	watcher  sync.WaitGroup
	peak     uint64
	bounds   atomic.Pointer[bounds]
}

// bounds enclose the optimum of a quantity, which is the energy or the value.
type bounds struct {
	quantity     string
	lower, upper rational.Rat
}

func (b bounds) String() string {
	text := fmt.Sprintf("%s %s, lower bound %s", b.quantity, show.Decimal(b.upper), show.Decimal(b.lower))
	if gap, isFinite := show.Gap(b.lower, b.upper); isFinite {
		text += ", gap " + gap
	}
	return text
}

// StartMonitor shows the bounds if standard error is a terminal.
func StartMonitor(ctx context.Context, limit uint64) *Monitor {
	return NewMonitor(ctx, limit, terminal.IsTerminal(os.Stderr))
}

// NewMonitor starts to watch. The caller must call Stop.
func NewMonitor(ctx context.Context, limit uint64, showsBounds bool) *Monitor {
	m := &Monitor{}
	m.Context, m.cancel = context.WithCancelCause(ctx)
	m.Patient, m.endGrace = timeout.WithGrace(m.Context, timeout.Grace)
	m.Context = timeout.ShareGrace(m.Context, m.Patient)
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
	// A stopped search may take an eighth more, to have a schedule to show.
	if held > max(limit+limit/8, leastDefaultMemory) {
		m.endGrace()
	}
}

func (m *Monitor) watch(limit uint64, showsBounds bool) {
	start, ticker := time.Now(), time.NewTicker(watchInterval)
	defer ticker.Stop()
	for shown := time.Duration(0); ; {
		select {
		case <-m.Patient.Done():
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
				fmt.Fprint(os.Stderr, ": ", bounds)
			}
		}
	}
}

// Progress returns a function that takes the bounds to show.
func (m *Monitor) Progress(quantity string) func(lower, upper rational.Rat) {
	return func(lower, upper rational.Rat) { m.bounds.Store(&bounds{quantity, lower, upper}) }
}

// Stop reports whether the memory limit had ended the search.
func (m *Monitor) Stop() (outOfMemory bool) {
	m.cancel(nil)
	m.endGrace()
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
