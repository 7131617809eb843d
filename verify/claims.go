package verify

import (
	"cmp"
	"context"
	"errors"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/reduction"
	"github.com/handover/handover/sat"
	"github.com/handover/handover/verify/internal/claims"
)

// Claim is a statement of the paper, of its repair or of a further construction, with the verdict that running it gave.
// A confirmed claim held on everything tried, which is evidence and no proof. A refuted one has a counterexample.
type Claim struct {
	Name      string  `json:"name"`
	Statement string  `json:"statement"`
	Verdict   Verdict `json:"verdict"`
	// Expected is the verdict that the manual gives.
	Expected Verdict `json:"expected"`
	Evidence string  `json:"evidence"`
}

// Claims runs every statement of the paper that can be run. Those that the context cuts short are undecided.
func Claims(ctx context.Context) ([]Claim, error) {
	listed := claims.All(verifySmallFormulas)
	results := make([]Claim, len(listed))
	errs := make([]error, len(listed))
	inParallel(len(listed), 0, func(i int) bool {
		results[i], errs[i] = runClaim(ctx, listed[i])
		return true
	})
	if err := cmp.Or(errs...); err != nil {
		return nil, err
	}
	return results, nil
}

func runClaim(ctx context.Context, claim claims.Claim) (Claim, error) {
	holds, evidence, err := claim.Run(ctx)
	result := Claim{Name: claim.Name, Statement: claim.Statement, Verdict: verdictOf(holds), Expected: verdictOf(claim.Holds), Evidence: evidence}
	if err != nil && ctx.Err() != nil {
		result.Verdict, result.Evidence = Undecided, stoppedEarly
		return result, nil
	}
	return result, err
}

func verdictOf(holds bool) Verdict { return either(holds, Confirmed, Refuted) }

// verifySmallFormulas is the [claims.Verifier].
func verifySmallFormulas(ctx context.Context, made reduction.Options, model delivery.Handovers) ([]claims.Outcome, error) {
	formulas := []*sat.Formula{{Variables: 1, Clauses: []sat.Clause{{1}, {-1}}}}
	for _, f := range smallFormulas() {
		formulas = append(formulas, f.Formula)
	}
	reports, errs := Formulas(ctx, formulas, 0, Options{Reduction: made, Handovers: model})
	if err := errors.Join(append(errs, ctx.Err())...); err != nil {
		return nil, err
	}
	outcomes := make([]claims.Outcome, len(reports))
	for i, r := range reports {
		if r.Verdict == Undecided {
			return nil, ErrUndecided
		}
		checks := map[string]bool{}
		for _, check := range r.Checks {
			if !check.Skipped {
				checks[check.Name] = check.OK
			}
		}
		outcomes[i] = claims.Outcome{Reduction: r.Reduction, Satisfiable: *r.Formula.Satisfiable, ThresholdMet: *r.ThresholdMet, Delivery: r.Delivery, Checks: checks}
	}
	return outcomes, nil
}
