// Package claims holds the statements of the paper, of its repair and of the further constructions, each with its experiment.
package claims

import (
	"context"
	"errors"
	"slices"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/reduction"
)

// Claim is a statement that can be run.
type Claim struct {
	Name, Statement string
	// Holds is what the manual says of it.
	Holds bool
	Run   Experiment
}

// The values of Claim.Holds.
const (
	confirmed = true
	refuted   = false
)

// Experiment tests a claim. It returns an error if it was stopped.
type Experiment func(ctx context.Context) (holds bool, evidence string, err error)

// Outcome is what a claim about a reduction sees of one settled verification.
type Outcome struct {
	Reduction                 *reduction.Reduction
	Satisfiable, ThresholdMet bool
	Delivery                  *delivery.Result
	// Checks has, by name, the result of each check that was not skipped.
	Checks map[string]bool
}

// Verifier verifies a reduction on the small formulas, the smallest contradiction first.
type Verifier func(context.Context, reduction.Options, delivery.Handovers) ([]Outcome, error)

var errUnsettled = errors.New("undecided")

// All lists the claims in the order of the manual.
func All(verifier Verifier) []Claim {
	return slices.Concat(exampleClaims(), algorithmClaims(), reductionClaims(verifier))
}
