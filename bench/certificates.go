package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"
)

// runsPerFigure is odd, so that the median is a run.
const runsPerFigure = 3

// medians runs the commands in turns, so that a slow spell of the machine hits all of them.
func medians(ctx context.Context, commands ...[]string) ([]time.Duration, error) {
	times := make([][]time.Duration, len(commands))
	for range runsPerFigure {
		for i, command := range commands {
			start := time.Now()
			if err := runAll(ctx, command); err != nil {
				return nil, err
			}
			times[i] = append(times[i], time.Since(start))
		}
	}
	var middle []time.Duration
	for _, runs := range times {
		slices.Sort(runs)
		middle = append(middle, runs[runsPerFigure/2])
	}
	return middle, nil
}

// certificates times the solve with and without its proof, and the checker.
func (w *workshop) certificates(ctx context.Context) error {
	checker, proof := filepath.Join(w.folder, "checker"), filepath.Join(w.folder, "proof")
	if err := runAll(ctx, []string{"go", "build", "-o", checker, "./cmd/handover-check"}); err != nil {
		return err
	}
	fmt.Println("| G(F) of | solve | with a certificate | ratio | size | check | ratio to the solve |\n| --- | --- | --- | --- | --- | --- | --- |")
	for _, name := range []string{"planar-0100-sat", "planar-0100-unsat", "planar-1000-sat", "planar-1000-unsat"} {
		instance, err := reduced([]string{filepath.Join("fixtures", "planar", name+".cnf")})(ctx, w)
		if err != nil {
			return err
		}
		solve := []string{w.current, "solve", instance[0]}
		times, err := medians(ctx, solve, slices.Concat(solve, []string{"--certificate", proof}), []string{checker, instance[0], proof})
		if err != nil {
			return err
		}
		file, err := os.Stat(proof)
		if err != nil {
			return err
		}
		fmt.Printf("| %s | %s | %s | %.2f | %.1f MB | %s | %.1f |\n", name, inSeconds(times[0]), inSeconds(times[1]),
			times[1].Seconds()/times[0].Seconds(), float64(file.Size())/1e6, inSeconds(times[2]), times[2].Seconds()/times[0].Seconds())
	}
	return nil
}
