package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/handover/handover/internal/memory"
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

func maxMemoryFlag() cli.Flag {
	return textFlag("max-memory", "4GiB", "stop the search at this `SIZE`, such as 500MB or 8GiB")
}

var errMemory = errors.New("the search was stopped at the memory limit; raise --max-memory to go on")

func (r *reader) memory() uint64 {
	text := strings.ToLower(strings.TrimSpace(r.String("max-memory")))
	number := strings.TrimRight(text, "kmgtib")
	units := map[string]float64{
		"": 1, "b": 1, "kb": 1e3, "mb": 1e6, "gb": 1e9, "tb": 1e12,
		"k": 1 << 10, "m": 1 << 20, "g": 1 << 30, "t": 1 << 40, "kib": 1 << 10, "mib": 1 << 20, "gib": 1 << 30, "tib": 1 << 40,
	}
	amount, err := rational.Parse(number)
	size := amount.Float64() * units[text[len(number):]]
	if err != nil || size < 1 {
		r.fail("max-memory", fmt.Errorf("%q is not a size such as 500MB or 8GiB", r.String("max-memory")))
		return 0
	}
	return uint64(min(size, 1<<62))
}

// monitor watches a search: it stops it at the memory limit, and shows its bounds on a terminal.
type monitor struct {
	ctx     context.Context
	cancel  context.CancelCauseFunc
	watcher sync.WaitGroup
	peak    uint64
	bounds  atomic.Pointer[[2]rational.Rat]
}

// leastCollectorLimit is what the runtime needs for itself. Below it the collector would never rest.
const leastCollectorLimit = 32 << 20

func startMonitor(ctx context.Context, limit uint64) *monitor {
	return newMonitor(ctx, limit, isTerminal(os.Stderr))
}

func newMonitor(ctx context.Context, limit uint64, showsBounds bool) *monitor {
	m := &monitor{}
	m.ctx, m.cancel = context.WithCancelCause(ctx)
	// The collector works harder near the limit, so garbage alone does not reach it.
	wanted := int64(max(limit/8*7, leastCollectorLimit))
	debug.SetMemoryLimit(min(wanted, collectorLimit()))
	m.checkMemory(limit)
	m.watcher.Go(func() { m.watch(limit, showsBounds) })
	return m
}

// collectorLimit starts as GOMEMLIMIT.
func collectorLimit() int64 { return debug.SetMemoryLimit(-1) }

const (
	// ballastSize lets hundreds of tiny solves pass between two collections.
	ballastSize = 64 << 20
	// leastLimitForBallast keeps the ballast, which counts toward every limit, a small part of it.
	leastLimitForBallast = 16 * ballastSize
)

// addBallast makes the heap look larger until the context ends. With thousands of tiny solves the
// collector would otherwise run all the time. The ballast is never touched, so it takes no memory.
func addBallast(ctx context.Context) {
	if collectorLimit() < leastLimitForBallast {
		return
	}
	ballast := make([]byte, ballastSize)
	context.AfterFunc(ctx, func() { runtime.KeepAlive(ballast) })
}

func (m *monitor) checkMemory(limit uint64) {
	use := memory.Read()
	if m.peak = max(m.peak, use.Held); use.Held > limit || use.Live > limit/4*3 {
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
	m.checkMemory(1 << 62)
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
