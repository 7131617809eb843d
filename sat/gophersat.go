package sat

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	gophersat "github.com/crillab/gophersat/solver"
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
func Solve(ctx context.Context, f *Formula) (Answer, error) {
	if err := f.Validate(); err != nil {
		return Answer{}, err
	}
	answer, proof, err := runGophersat(ctx, f)
	if err != nil {
		return Answer{}, err
	}
	if !answer.Satisfiable {
		// The certificate is empty when parsing alone finds the contradiction.
		proof = append(proof, Clause{})
		answer.ProofSteps = len(proof)
	}
	if err := certify(ctx, f, answer, proof); err != nil {
		return Answer{}, err
	}
	return answer, nil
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

// turn is a mutex that a waiting caller can give up on. Gophersat's solvers
// share a global buffer, and give wrong answers if two of them run at once.
var turn = make(chan struct{}, 1)

func runGophersat(ctx context.Context, f *Formula) (Answer, []Clause, error) {
	if err := ctx.Err(); err != nil {
		return Answer{}, nil, err
	}
	// Gophersat gets its own copy, since it may outlive this call.
	var clauses [][]int
	for _, clause := range f.Clauses {
		if simple, tautology := clause.Simplified(); !tautology {
			clauses = append(clauses, simple)
		}
	}
	select {
	case turn <- struct{}{}:
	case <-ctx.Done():
		return Answer{}, nil, ctx.Err()
	}
	var (
		answer  Answer
		failure error
		proof   []Clause
		lemmas  = make(chan string, 256)
	)
	go func(variables int) {
		defer func() {
			if cause := recover(); cause != nil {
				failure = fmt.Errorf("%w: gophersat failed: %v", ErrUncertified, cause)
			}
			<-turn
			close(lemmas)
		}()
		answer = search(clauses, variables, lemmas)
	}(f.Variables)
	for {
		select {
		case line, more := <-lemmas:
			if !more {
				return answer, proof, failure
			}
			proof = append(proof, parseLemma(line))
		case <-ctx.Done():
			go drain(lemmas)
			return Answer{}, nil, ctx.Err()
		}
	}
}

// search builds a new problem each time, because one that is used twice gives wrong answers.
func search(clauses [][]int, variables int, lemmas chan string) Answer {
	s := gophersat.New(gophersat.ParseSliceNb(clauses, variables))
	s.Certified, s.CertChan = true, lemmas
	if s.Solve() != gophersat.Sat {
		return Answer{}
	}
	model := make(Assignment, variables)
	if variables > 0 {
		copy(model, s.Model())
	}
	return Answer{Satisfiable: true, Model: model}
}

func drain(lemmas <-chan string) {
	for more := true; more; {
		_, more = <-lemmas
	}
}

// parseLemma need not be careful: whatever it returns must pass the checker.
func parseLemma(line string) (lemma Clause) {
	for word := range strings.FieldsSeq(line) {
		if literal, _ := strconv.Atoi(word); literal != 0 {
			lemma = append(lemma, literal)
		}
	}
	return lemma
}
