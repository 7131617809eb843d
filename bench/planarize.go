package main

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"time"

	"github.com/handover/handover/internal/sample"
	"github.com/handover/handover/internal/testkit/formulas"
	"github.com/handover/handover/sat"
)

// planarize times sat.Planarize on clauses in the faces of random triangulations, without and with stray clauses.
func planarize(ctx context.Context) error {
	fmt.Println("| variables | random clauses added | variables after | for each literal | time | times the first row |\n| --- | --- | --- | --- | --- | --- |")
	var first time.Duration
	for _, row := range []struct{ variables, strays int }{{10_000, 0}, {100_000, 0}, {100, 2}, {10_000, 2}} {
		r := sample.Rand(0, row.variables)
		f := formulas.WithRandomClauses(r, formulas.Triangulation(r, row.variables), row.strays)
		variables, took, err := timePlanarize(ctx, f)
		if err != nil {
			return err
		}
		if first == 0 {
			first = took
		}
		perLiteral := float64(variables) / float64(len(slices.Concat(f.Clauses...)))
		fmt.Printf("| %d | %d | %d | %.2f | %s | %.1f |\n", row.variables, row.strays, variables, perLiteral, inSeconds(took), took.Seconds()/first.Seconds())
	}
	return nil
}

// timePlanarize returns the size of the result, and the median time.
func timePlanarize(ctx context.Context, f *sat.Formula) (variables int, took time.Duration, err error) {
	var times []time.Duration
	for range runsPerFigure {
		runtime.GC()
		start := time.Now()
		planar, _, err := sat.Planarize(f)
		if err != nil {
			return 0, 0, err
		}
		times = append(times, time.Since(start))
		variables = planar.Variables
	}
	slices.Sort(times)
	return variables, times[runsPerFigure/2], ctx.Err()
}
