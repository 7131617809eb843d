package main

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"sync"
	"time"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/sat"
	"github.com/handover/handover/verify"
)

// baseline is the number of variables that larger formulas are compared with.
const baseline = 100

func growth(ctx context.Context, folder string) error {
	paths, err := filepath.Glob(filepath.Join(folder, "*.cnf"))
	if err != nil || len(paths) == 0 {
		return fmt.Errorf("no formulas in %s; run this from the root of the repository", folder)
	}
	fmt.Printf("| formula | agents | labels | verify | peak memory | times %d variables |\n| --- | --- | --- | --- | --- | --- |\n", baseline)
	base := map[bool]time.Duration{} // by answer
	for _, path := range paths {
		report, took, peak, err := measure(ctx, path)
		if err != nil {
			return err
		}
		if report.Failed() || report.Verdict != verify.Confirmed || report.Delivery.Status != delivery.Optimal {
			return fmt.Errorf("%s: the verdict is %s, and the status %s", path, report.Verdict, report.Delivery.Status)
		}
		answer, ratio := *report.Formula.Satisfiable, "-"
		if report.Formula.Variables == baseline {
			base[answer] = took
		}
		if base[answer] > 0 {
			ratio = fmt.Sprintf("%.1f", float64(took)/float64(base[answer]))
		}
		fmt.Printf("| %s | %d | %d | %s | %d MB | %s |\n", filepath.Base(path), len(report.Reduction.Instance.Agents), report.Stats.Solver.Labels, inSeconds(took), peak/1e6, ratio)
	}
	return nil
}

func measure(ctx context.Context, path string) (report *verify.Report, took time.Duration, peak uint64, err error) {
	debug.FreeOSMemory()
	watching, stop := context.WithCancel(ctx)
	var watcher sync.WaitGroup
	var highest uint64
	watcher.Go(func() {
		for ; watching.Err() == nil; time.Sleep(5 * time.Millisecond) {
			var use runtime.MemStats
			runtime.ReadMemStats(&use)
			highest = max(highest, use.Sys-use.HeapReleased)
		}
	})
	start := time.Now()
	report, err = verifyFile(ctx, path)
	took = time.Since(start)
	stop()
	watcher.Wait()
	return report, took, highest, err
}

func verifyFile(ctx context.Context, path string) (*verify.Report, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	f, _, err := sat.ReadDIMACS(path, bytes.NewReader(text), sat.ReadOptions{})
	if err != nil {
		return nil, err
	}
	return verify.Formula(ctx, f, verify.Options{})
}
