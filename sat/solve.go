package sat

import (
	"context"
	"errors"
	"fmt"
)

// ErrUncertified marks an answer of the SAT solver that failed its check.
var ErrUncertified = errors.New("the SAT solver's answer is not certified")

// Answer is a checked answer.
type Answer struct {
	Satisfiable bool
	// Model satisfies the formula, if it is satisfiable.
	Model Assignment
	// ProofSteps is the length of the refutation, if it is not.
	ProofSteps int
}

// Solve decides the formula with gophersat and checks the answer. It is safe
// for concurrent use, but calls take turns.
//
// Gophersat cannot be interrupted. When the context ends, Solve returns its
// error at once, and the abandoned search keeps its turn until it is done.
// [Workers] have neither drawback.
func Solve(ctx context.Context, f *Formula) (Answer, error) {
	var none *Workers
	return none.Solve(ctx, f)
}

// Solve is like the function [Solve], but a search that does not finish soon moves to a worker.
func (w *Workers) Solve(ctx context.Context, f *Formula) (Answer, error) {
	answer, _, err := w.SolveWithProof(ctx, f)
	return answer, err
}

// SolveWithProof is like [Workers.Solve], and also returns the checked refutation of an unsatisfiable formula.
// Its lemmas follow by reverse unit propagation and the last is empty, so they make a DRAT proof without deletions.
func (w *Workers) SolveWithProof(ctx context.Context, f *Formula) (Answer, []Clause, error) {
	if err := f.Validate(); err != nil {
		return Answer{}, nil, err
	}
	answer, proof, err := w.solveUnchecked(ctx, f)
	if err != nil {
		return Answer{}, nil, err
	}
	if answer.Satisfiable {
		proof = nil
	} else {
		// The certificate is empty when parsing alone finds the contradiction.
		proof = append(proof, Clause{})
		answer.ProofSteps = len(proof)
	}
	if err := certify(ctx, f, answer, proof); err != nil {
		return Answer{}, nil, err
	}
	return answer, proof, nil
}

// solveUnchecked chooses where the search runs. Its answer and its lemmas are the same everywhere.
func (w *Workers) solveUnchecked(ctx context.Context, f *Formula) (Answer, []Clause, error) {
	if err := ctx.Err(); err != nil {
		return Answer{}, nil, err
	}
	if w == nil {
		return solveHere(ctx, f)
	}
	answer, proof, err := solveBriefly(ctx, f)
	if errors.Is(err, errNeedsWorker) {
		return w.solveInWorker(ctx, f)
	}
	return answer, proof, err
}

func certify(ctx context.Context, f *Formula, answer Answer, proof []Clause) error {
	if !answer.Satisfiable {
		return checkRefutation(ctx, f, proof)
	}
	if falsified := f.Falsified(answer.Model); len(falsified) > 0 {
		return fmt.Errorf("%w: its model falsifies clause %d", ErrUncertified, falsified[0]+1)
	}
	return nil
}
