package campaign

import (
	"testing"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/verify"
)

// Under --keep-going, shrinking comes after the last case, so an interruption usually leaves the failure as it was.
func TestInterruptedFailureIsNotCalledShrunk(t *testing.T) {
	failure := &verify.Failure{Repeats: true, Instance: &delivery.Instance{}}
	for interrupted, want := range map[bool]string{false: "shrunk to", true: "not fully shrunk"} {
		out := concluded{Summary: &verify.Summary{Interrupted: interrupted, Failure: failure}}
		if got := out.failureRows()[0][0]; got != want {
			t.Errorf("interrupted is %v: got %q, want %q", interrupted, got, want)
		}
	}
}
