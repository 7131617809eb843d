package main

import (
	"context"
	"fmt"
	"runtime/debug"
	"slices"
	"time"

	"github.com/handover/handover/family"
	"github.com/handover/handover/internal/testkit/formulas"
	"github.com/handover/handover/sat"
)

// planarizeRounds is how often each row runs. The least time counts, since other work on the machine can only add to it.
const planarizeRounds = 7

// planarize times sat.Planarize on clauses in the faces of random triangulations, without and with stray clauses.
func planarize(ctx context.Context) error {
	fmt.Println("| variables | random clauses added | variables after | for each literal | time | times the first row |\n| --- | --- | --- | --- | --- | --- |")
	rows := []*planarizeRow{newPlanarizeRow(10_000, 0), newPlanarizeRow(100_000, 0), newPlanarizeRow(100, 2), newPlanarizeRow(10_000, 2)}
	// The rows take turns, so that a busy spell of the machine does not fall on one of them alone.
	for range planarizeRounds {
		for _, row := range rows {
			if err := row.run(ctx); err != nil {
				return err
			}
		}
	}
	first := slices.Min(rows[0].times)
	for _, row := range rows {
		took := slices.Min(row.times)
		literals := len(slices.Concat(row.formula.Clauses...))
		perLiteral := float64(row.variablesAfter) / float64(literals)
		fmt.Printf("| %d | %d | %d | %.2f | %s | %.1f |\n", row.formula.Variables, row.strays, row.variablesAfter, perLiteral, inSeconds(took), took.Seconds()/first.Seconds())
	}
	return nil
}

type planarizeRow struct {
	formula        *sat.Formula
	strays         int
	variablesAfter int
	times          []time.Duration
}

func newPlanarizeRow(variables, strays int) *planarizeRow {
	r := family.Rand(0, variables)
	triangulation := formulas.Triangulation(r, variables)
	return &planarizeRow{formula: formulas.WithRandomClauses(r, triangulation, strays), strays: strays}
}

func (row *planarizeRow) run(ctx context.Context) error {
	// Each run starts as a new process would. Otherwise only the small rows would find their memory mapped already.
	debug.FreeOSMemory()
	start := time.Now()
	planar, _, err := sat.Planarize(row.formula)
	if err != nil {
		return err
	}
	row.times = append(row.times, time.Since(start))
	row.variablesAfter = planar.Variables
	return ctx.Err()
}
