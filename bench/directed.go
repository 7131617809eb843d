package main

import (
	"context"
	"fmt"
	"slices"
	"strings"
)

// directed times the queries on the largest road network with and without its one-way streets.
func (w *workshop) directed(ctx context.Context) error {
	fmt.Println("| query | two-way | `--directed` | ratio |\n| --- | --- | --- | --- |")
	var done []string
	for _, row := range readTable(roads("deadlines.tsv")) {
		if !strings.Contains(row[0], "regional") {
			continue
		}
		for _, question := range [][]string{{"--objective", "time"}, {"--deadline", row[4]}} {
			name := fmt.Sprintf("from %s, `%s`", row[2], strings.Join(question, " "))
			if slices.Contains(done, name) {
				continue
			}
			done = append(done, name)
			solve := slices.Concat([]string{w.current, "solve"}, roadQuery(row), question)
			times, err := medians(ctx, solve, slices.Concat(solve, []string{"--directed"}))
			if err != nil {
				return err
			}
			fmt.Printf("| %s | %s | %s | %.2f |\n", name, inSeconds(times[0]), inSeconds(times[1]), times[1].Seconds()/times[0].Seconds())
		}
	}
	return nil
}
