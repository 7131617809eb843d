package timeout

import (
	"context"
	"errors"
	"testing"
	"testing/synctest"
	"time"
)

func TestABudgetIsSpentOnlyWhileItsContextsLive(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		budget := Budget{Limit: time.Second}
		_, cancel := budget.Context(t.Context())
		time.Sleep(310 * time.Millisecond)
		cancel()
		time.Sleep(time.Hour)

		start := time.Now()
		rest, cancel := budget.Context(t.Context())
		<-rest.Done()
		cancel()
		if took := time.Since(start); took != 690*time.Millisecond || !errors.Is(context.Cause(rest), context.DeadlineExceeded) {
			t.Errorf("the rest ends after %v, with %v", took, context.Cause(rest))
		}

		none, cancel := budget.Context(t.Context())
		defer cancel()
		if none.Err() == nil {
			t.Error("a spent budget allows more work")
		}
	})
}

func TestZeroIsNoLimit(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := Context(t.Context(), 0)
		defer cancel()
		time.Sleep(time.Hour)
		if ctx.Err() != nil {
			t.Error(ctx.Err())
		}
	})
}

func TestASharedGraceIsGrantedOnce(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, stop := context.WithCancel(t.Context())
		patient, cancel := WithGrace(ctx, time.Second)
		defer cancel()
		stop()
		start := time.Now()
		time.Sleep(time.Second / 2)
		later, cancel := WithGrace(ShareGrace(ctx, patient), time.Second)
		defer cancel()
		<-later.Done()
		if took := time.Since(start); took != time.Second {
			t.Errorf("the grace took %v", took)
		}
	})
}
