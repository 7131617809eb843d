package timeout

import (
	"context"
	"time"
)

// Grace is how long work may go on after a stop, to have something to show.
// It leaves the rest of a second for steps that cannot be cut short, and for the output.
const Grace = 600 * time.Millisecond

type graceKey struct{}

// WithGrace returns a context that outlasts ctx by the grace, or as far as [ShareGrace] allows.
func WithGrace(ctx context.Context, grace time.Duration) (patient context.Context, cancel context.CancelFunc) {
	outer, isShared := ctx.Value(graceKey{}).(context.Context)
	if !isShared {
		outer = context.WithoutCancel(ctx)
	}
	patient, end := context.WithCancel(outer)
	forget := context.AfterFunc(ctx, func() { time.AfterFunc(grace, end) })
	return patient, func() {
		forget()
		end()
	}
}

// ShareGrace returns a copy of ctx under which every grace ends when patient does.
// Otherwise each step that starts after a stop would add a grace of its own.
func ShareGrace(ctx, patient context.Context) context.Context {
	return context.WithValue(ctx, graceKey{}, patient)
}

// Await runs work that takes no context, and stops waiting for it when the context ends.
// A goroutine cannot be stopped, so the work is then left behind, and must write nothing that the caller reads.
func Await[T any](ctx context.Context, work func() (T, error)) (T, error) {
	var value, zero T
	if err := ctx.Err(); err != nil {
		return zero, err
	}
	done := make(chan error, 1)
	go func() {
		var err error
		value, err = work()
		done <- err
	}()
	select {
	case err := <-done:
		return value, err
	case <-ctx.Done():
		return zero, ctx.Err()
	}
}
