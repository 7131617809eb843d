package verify_test

import (
	"context"
	"strings"
	"sync"
	"testing"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/reduction"
	"github.com/handover/handover/sat"
	"github.com/handover/handover/verify"
)

func TestSummarySaysThatAFailureDoesNotRepeat(t *testing.T) {
	var first sync.Once
	flaky := func(_ context.Context, f *sat.Formula) (*delivery.Instance, error) {
		first.Do(func() { panic("only once") })
		r, err := reduction.Build(f, reduction.Options{})
		if err != nil {
			return nil, err
		}
		return r.Instance, nil
	}
	summary, err := verify.Sweep(t.Context(), verify.SweepOptions{Campaign: verify.Campaign{Count: 1}, Reduce: flaky})
	if err != nil {
		t.Fatal(err)
	}
	if !strings.Contains(summary.String(), "does not repeat") {
		t.Error(summary)
	}
}
