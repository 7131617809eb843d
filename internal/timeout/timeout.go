// Package timeout gives time limits one meaning everywhere: 0 is no limit,
// and time does not count while the process is suspended, as by Ctrl-Z.
package timeout

import (
	"context"
	"time"
)

// A process is not told of every suspension, so time is counted in steps, and a step that ends very late gives one away.
const (
	// step is short against a limit that a user would set, and long enough to cost nothing.
	step = 20 * time.Millisecond
	// longestDelay is more than a busy machine makes a timer wait.
	longestDelay = 200 * time.Millisecond
	// shortest is the least limit that is worth counting. A shorter one has passed before any work could start.
	shortest = time.Microsecond
)

// Context returns a context that ends after the limit, unless that is 0.
func Context(parent context.Context, limit time.Duration) (context.Context, context.CancelFunc) {
	budget := Budget{Limit: limit}
	return budget.Context(parent)
}

// Budget is a limit that several pieces of work share, one after the other.
type Budget struct {
	Limit time.Duration
	spent time.Duration
}

// Context returns a context that spends the budget until it is cancelled, and ends when nothing is left.
// Its cause is then [context.DeadlineExceeded].
func (b *Budget) Context(parent context.Context) (context.Context, context.CancelFunc) {
	if b.Limit == 0 {
		return context.WithCancel(parent)
	}
	if b.Limit-b.spent < shortest {
		return context.WithTimeout(parent, 0)
	}
	ctx, cancel := context.WithCancelCause(parent)
	counted := make(chan struct{})
	go func(start time.Time) {
		b.spend(ctx, start)
		cancel(context.DeadlineExceeded)
		close(counted)
	}(time.Now())
	return ctx, func() {
		cancel(nil)
		<-counted
	}
}

// spend returns when the budget or the context ends.
func (b *Budget) spend(ctx context.Context, last time.Time) {
	for b.spent < b.Limit && ctx.Err() == nil {
		planned := min(step, b.Limit-b.spent)
		select {
		case <-time.After(planned):
		case <-ctx.Done():
		}
		now := time.Now()
		took := now.Sub(last)
		if took > planned+longestDelay {
			took = planned
		}
		b.spent += took
		last = now
	}
}
