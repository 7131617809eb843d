// Package shrink makes a failing input smaller, by delta debugging (Zeller and Hildebrandt, 2002).
//
// Idea: try one simplifying edit after another, and keep each under which the failure stays.
// The result is 1-minimal: no single edit keeps the failure.
package shrink

import (
	"context"
	"slices"
)

// Edit makes a strictly simpler input, or nil if it does not apply.
type Edit[T any] func() *T

// Minimize keeps each edit for which stillFails is true, until none is left,
// mostSteps have been kept, or the context ends. It returns the last input that failed.
func Minimize[T any](ctx context.Context, input *T, editsOf func(*T) []Edit[T], mostSteps int, stillFails func(*T) bool) *T {
	edits := editsOf(input)
	// Go around the list until a whole turn has changed nothing.
	for next, fruitless := 0, 0; fruitless < len(edits) && mostSteps > 0 && ctx.Err() == nil; {
		next %= len(edits)
		simpler := edits[next]()
		if simpler == nil || !stillFails(simpler) {
			next++
			fruitless++
			continue
		}
		input, edits = simpler, editsOf(simpler)
		fruitless = 0
		mostSteps--
	}
	return input
}

// chunks calls visit on ranges of a list of this length: halves, then quarters, down to single items.
func chunks(length int, visit func(from, to int)) {
	for size := (length + 1) / 2; length > 1; size = (size + 1) / 2 {
		for from := 0; from < length; from += size {
			visit(from, min(from+size, length))
		}
		if size == 1 {
			return
		}
	}
}

func without[T any](list []T, from, to int) []T { return slices.Concat(list[:from], list[to:]) }
