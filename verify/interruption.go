package verify

import (
	"context"
	"slices"
	"time"

	"github.com/handover/handover/internal/timeout"
)

// signalLag is how much later than the program we may get a signal that is meant for both.
// A scheduler signals a job's processes one by one. Only a failure that does not repeat waits this long.
const signalLag = 2 * time.Second

// withoutSignalledFailures drops the outcomes from the first failure on, if the signal that ends the campaign may have caused it.
//
// A program that gets the signal first may die, exit with any code, or write half an answer. So its case is tried again.
// The failure stands if it repeats, or if the campaign is not interrupted within signalLag of it.
func withoutSignalledFailures(ctx context.Context, outcomes []*outcome, retry func(ctx context.Context, index int) *Failure) []*outcome {
	first := slices.IndexFunc(outcomes, func(o *outcome) bool { return o != nil && o.failure != nil })
	if first < 0 {
		return outcomes
	}
	failure := outcomes[first].failure
	if failure.Kind == TimeOut || failure.Kind == Flood {
		return outcomes // it was we who stopped the program
	}
	wait := signalLag - time.Since(outcomes[first].ended)
	if wait <= 0 {
		return outcomes
	}
	lag, cancel := timeout.Context(ctx, wait)
	defer cancel()
	again := retry(lag, first)
	if again.repeats(failure) {
		return outcomes
	}
	<-lag.Done()
	if ctx.Err() == nil {
		return outcomes
	}
	return outcomes[:first]
}
