package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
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
	fmt.Println("| instance | solve | with a certificate | size | check | ratio to the solve with it |\n| --- | --- | --- | --- | --- | --- |")
	for _, row := range certifiedWork() {
		arguments, err := row.prepare(ctx, w)
		if err != nil {
			return err
		}
		solve := slices.Concat([]string{w.current, "solve"}, arguments)
		times, err := medians(ctx, solve, slices.Concat(solve, []string{"--certificate", proof}), []string{checker, arguments[0], proof})
		if err != nil {
			return err
		}
		file, err := os.Stat(proof)
		if err != nil {
			return err
		}
		fmt.Printf("| %s | %s | %s | %.1f MB | %s | %.1f |\n", row.name, inSeconds(times[0]), inSeconds(times[1]),
			float64(file.Size())/1e6, inSeconds(times[2]), times[2].Seconds()/times[1].Seconds())
	}
	return nil
}

// certifiedWork has each instance in one JSON file, as the checker needs it.
func certifiedWork() (all []work) {
	for _, name := range []string{"planar-0100-sat", "planar-0100-unsat", "planar-1000-sat", "planar-1000-unsat"} {
		all = append(all, work{name: name, prepare: reduced([]string{filepath.Join("fixtures", "planar", name+".cnf")})})
	}
	for _, row := range readTable(roads("deadlines.tsv")) {
		for _, model := range []string{"anywhere", "nodes"} {
			export := func(ctx context.Context, w *workshop) ([]string, error) {
				instance := filepath.Join(w.folder, "instance.json")
				err := runAll(ctx, slices.Concat([]string{w.current, "export", "--format", "json", "-o", instance}, roadQuery(row)))
				return []string{instance, "--deadline", row[4], "--handovers", model}, err
			}
			name := fmt.Sprintf("%s from %s, %s, deadline %s", strings.TrimSuffix(row[0], ".csv"), row[2], model, row[4])
			all = append(all, work{name: name, prepare: export})
		}
	}
	return all
}
