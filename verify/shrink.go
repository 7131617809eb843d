package verify

import (
	"context"
	"slices"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/sat"
)

type shrinkable interface {
	*sat.Formula | *delivery.Instance
}

// edit makes a strictly simpler input, or nil if it does not apply.
type edit[T shrinkable] func() T

// slowSteps bounds the shrinking of failures that take long to show each time.
const slowSteps = 6

// shrink applies edits for as long as one of them keeps the kind of failure.
// When the context ends it returns the smallest failure so far.
func shrink[T shrinkable](ctx context.Context, s subject[T], input T, failure *Failure) *Failure {
	slow := failure.Kind == TimeOut || failure.Kind == Flood || failure.Kind == LeftChildren
	edits, steps := s.edits(input), 0
	// Go around the list until a whole turn has changed nothing.
	for next, fruitless := 0, 0; fruitless < len(edits) && ctx.Err() == nil && (!slow || steps < slowSteps); {
		if smaller := edits[next%len(edits)](); smaller != nil {
			again, _ := s.trial(ctx, smaller)
			if again.repeats(failure) && ctx.Err() == nil {
				next %= len(edits)
				failure, edits, fruitless, steps = again, s.edits(smaller), 0, steps+1
				continue
			}
		}
		next, fruitless = next+1, fruitless+1
	}
	return failure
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
