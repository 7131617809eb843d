package verify

import (
	"context"
	"slices"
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

// experiment tests a claim. It returns an error if it was stopped.
type experiment func(ctx context.Context) (holds bool, evidence string, err error)

type claimSpec struct {
	name, statement string
	expected        Verdict
	run             experiment
}

// Claims runs every statement of the paper that can be run. Those that the context cuts short are undecided.
func Claims(ctx context.Context) ([]Claim, error) {
	specs := slices.Concat(exampleClaims(), algorithmClaims(), reductionClaims())
	claims, errs := make([]Claim, len(specs)), make([]error, len(specs))
	inParallel(len(specs), 0, func(i int) bool {
		spec := specs[i]
		holds, evidence, err := spec.run(ctx)
		claims[i] = Claim{spec.name, spec.statement, either(holds, Confirmed, Refuted), spec.expected, evidence}
		if err != nil && ctx.Err() != nil {
			claims[i].Verdict, claims[i].Evidence, err = Undecided, stoppedEarly, nil
		}
		errs[i] = err
		return true
	})
	for _, err := range errs {
		if err != nil {
			return nil, err
		}
	}
	return claims, nil
}
