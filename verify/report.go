package verify

import (
	"fmt"
	"slices"
	"time"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/plural"
	"github.com/handover/handover/internal/show"
	"github.com/handover/handover/reduction"
	"github.com/handover/handover/sat"
	"github.com/handover/handover/solver"
)

// Verdict says whether a statement holds.
type Verdict string

// The verdicts.
const (
	Confirmed Verdict = "confirmed"
	Refuted   Verdict = "refuted"
	Undecided Verdict = "undecided"
)

// Report is the outcome for one formula. It marshals to the JSON of "handover verify".
type Report struct {
	// Verdict is confirmed if "F is satisfiable" and "a schedule meets the threshold" agree, and refuted if they differ.
	Verdict      Verdict                `json:"verdict"`
	Construction reduction.Construction `json:"construction"`
	Handovers    delivery.Handovers     `json:"handovers"`
	Formula      FormulaReport          `json:"formula"`
	Threshold    delivery.Threshold     `json:"threshold"`
	// ThresholdMet is nil if the solver was stopped before it knew.
	ThresholdMet *bool            `json:"threshold_met"`
	Delivery     *delivery.Result `json:"delivery"`
	Checks       []Check          `json:"checks"`
	// Explanation says in words why the verdict is what it is.
	Explanation string `json:"explanation"`
	// Failure is nil unless the verdict is refuted or a check fails.
	Failure *Fault `json:"failure,omitempty"`

	// Reduction is nil for an outside one.
	Reduction *reduction.Reduction `json:"-"`
	Stats     Stats                `json:"-"`

	// These stand in for Reduction where it is nil.
	formula, planarized *sat.Formula
	instance            *delivery.Instance

	proofs *proofs
}

// Fault is what a sweep would call the outcome.
type Fault struct {
	Kind   FailureKind `json:"kind"`
	Detail string      `json:"detail"`

	check string
}

// Problem returns the user's formula and the instance that it was reduced to. A report that was read from JSON has neither.
func (r *Report) Problem() (*sat.Formula, *delivery.Instance) {
	if r.Reduction != nil {
		return r.Reduction.Formula, r.Reduction.Instance
	}
	return r.formula, r.instance
}

// FormulaReport is what is known of the formula.
type FormulaReport struct {
	Variables int `json:"variables"`
	Clauses   int `json:"clauses"`
	// Planar says that the formula is in the paper's form, and PlanarGraph that its graph of variables and clauses is planar.
	Planar      bool `json:"planar"`
	PlanarGraph bool `json:"planar_graph"`
	// Satisfiable is nil without a certified answer.
	Satisfiable *bool          `json:"satisfiable"`
	Assignment  sat.Assignment `json:"assignment,omitzero"`
	// FewestFalsified is nil if it was not needed, or time ran out.
	FewestFalsified *int `json:"fewest_falsified,omitempty"`
}

// Check is a test beside the verdict. One that is skipped counts as OK.
type Check struct {
	Name    string `json:"name"`
	OK      bool   `json:"ok"`
	Skipped bool   `json:"skipped,omitempty"`
	Detail  string `json:"detail"`
}

// Stats tells where the time went. The SAT side and the solver run at the same time.
type Stats struct {
	Solver                         solver.Stats
	ReduceTime, SATTime, CheckTime time.Duration
}

// String gives the verdict and its explanation.
func (r Report) String() string { return fmt.Sprintf("%s: %s", r.Verdict, r.Explanation) }

// Facts gives the main figures for people, as rows of a name and a text.
func (r *Report) Facts() [][]string {
	f := r.Formula
	size := func(variables, clauses int) string {
		return plural.Count(variables, "variable") + ", " + plural.Count(clauses, "clause")
	}
	form := either(f.Planar, "planar, in the paper's form", either(f.PlanarGraph, "planar, but not in the paper's form", "not planar"))
	facts := [][]string{{"formula", size(f.Variables, f.Clauses) + ", " + form}}
	planar := r.planarized
	if r.Reduction != nil {
		planar = r.Reduction.Planarized
	}
	if planar != nil {
		facts = append(facts, []string{"planarized", size(planar.Variables, len(planar.Clauses))})
	}
	if _, in := r.Problem(); in != nil {
		facts = append(facts, []string{"G(F)", fmt.Sprintf("%s, %s", plural.Count(len(in.Nodes), "node"), plural.Count(len(in.Agents), "agent"))})
	}
	facts = append(facts, []string{"threshold", show.Threshold(r.Threshold)})
	if r.Delivery != nil {
		facts = append(facts, []string{string(r.Delivery.Status), show.Result(r.Delivery)})
	}
	if len(f.Assignment) > 0 {
		const mostShown = 20 // literals, which then fit on a line
		facts = append(facts, []string{"assignment", show.Numbers(f.Assignment.Literals(), mostShown)})
	}
	return facts
}

// Failed reports whether the verdict is refuted or any check fails.
func (r *Report) Failed() bool {
	return r.Verdict == Refuted || slices.ContainsFunc(r.Checks, func(c Check) bool { return !c.OK })
}
