package verify

import (
	"github.com/handover/handover/delivery"
	"github.com/handover/handover/sat"
)

// FailureKind tells failures apart. Shrinking keeps it.
type FailureKind string

// The kinds of failure.
const (
	Crash        FailureKind = "crash"
	TimeOut      FailureKind = "time-out"
	Flood        FailureKind = "output-flood"
	LeftChildren FailureKind = "left-children"
	Unreadable   FailureKind = "unreadable-output"

	InvalidSchedule FailureKind = "invalid-schedule"
	WrongTotals     FailureKind = "wrong-totals"
	NotOptimal      FailureKind = "not-optimal"

	Unsound     FailureKind = "unsound"    // the formula is unsatisfiable, yet a schedule meets the threshold
	Incomplete  FailureKind = "incomplete" // the formula is satisfiable, yet none does
	WrongGraph  FailureKind = "wrong-graph"
	FailedCheck FailureKind = "failed-check"
)

// Failure is a counterexample with its proof.
type Failure struct {
	Kind   FailureKind `json:"kind"`
	Detail string      `json:"detail"`
	// Case names the case that it was shrunk from.
	Case string `json:"case"`
	// Repeats is false if the case passed when it was run again. Such a failure is not shrunk.
	Repeats bool `json:"repeats"`
	// These belong to a sweep, which has either a Formula or a Known case. Model is nil unless the formula is satisfiable.
	Formula   *sat.Formula        `json:"formula,omitempty"`
	Model     sat.Assignment      `json:"assignment,omitzero"`
	Known     *KnownCase          `json:"-"`
	Threshold *delivery.Threshold `json:"threshold,omitempty"`
	// Instance and Proof, our solver's result on it, are nil if a reduction gave no instance.
	Instance *delivery.Instance `json:"-"`
	Proof    *delivery.Result   `json:"delivery,omitempty"`
	// Output is what the program wrote, unless it flooded, or the stack of a function that panicked.
	Output []byte `json:"-"`

	// variant tells failures of one kind apart: the name of the failed check, the signal behind a crash,
	// or that the error is near the tolerance.
	variant string
}

// sameAs reports whether f is the same failure as the earlier one. It may be nil.
func (f *Failure) sameAs(earlier *Failure) bool {
	return f != nil && f.Kind == earlier.Kind && f.variant == earlier.variant
}

func (f *Failure) final() bool { return f != nil && f.Kind != FailedCheck }
