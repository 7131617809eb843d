package sat

// This file runs gophersat inside the calling process. Its solvers share a global
// buffer, and give wrong answers if two run at once, so searches take turns.
// A search cannot be ended, but it waits for as long as nobody reads its lemmas.

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	gophersat "github.com/crillab/gophersat/solver"
)

const (
	// briefLemmas is how many conflicts take about as long as starting a worker.
	briefLemmas = 1000
	// briefSize bounds the variables and literals of a brief search. Gophersat
	// simplifies in quadratic time, and cannot be paused before its first conflict.
	briefSize = 20_000
	// lemmaBuffer spares the search a switch of goroutines at each conflict.
	lemmaBuffer = 256
)

var (
	// turn is a mutex that a waiting caller can give up on.
	turn = make(chan struct{}, 1)
	// paused holds the search that has the turn, if nobody reads its lemmas.
	paused = make(chan *search, 1)

	errNeedsWorker = errors.New("the formula needs a worker")
)

// solveHere waits for the turn, and searches to the end.
func solveHere(ctx context.Context, f *Formula) (Answer, []Clause, error) {
	var proof []Clause
	answer, err := streamLemmas(ctx, f, func(lemma Clause) error {
		proof = append(proof, lemma)
		return nil
	})
	return answer, proof, err
}

// streamLemmas is like solveHere, but passes each lemma on as soon as it is learnt.
func streamLemmas(ctx context.Context, f *Formula, learn func(Clause) error) (Answer, error) {
	if err := waitForTurn(ctx); err != nil {
		return Answer{}, err
	}
	s := startSearch(f)
	if err := s.follow(ctx, learn); err != nil {
		go s.runOut()
		return Answer{}, err
	}
	return s.answer, s.failure
}

func waitForTurn(ctx context.Context) error {
	for {
		select {
		case turn <- struct{}{}:
			return nil
		case s := <-paused:
			go s.runOut()
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

// solveBriefly settles an easy formula without the cost of a worker, and else returns errNeedsWorker.
// The first search that proves hard stays paused, so that it uses no core. All later ones need a worker.
func solveBriefly(ctx context.Context, f *Formula) (Answer, []Clause, error) {
	size := f.Variables
	for _, clause := range f.Clauses {
		size += len(clause)
	}
	if size > briefSize {
		return Answer{}, nil, errNeedsWorker
	}
	select {
	case turn <- struct{}{}:
	case s := <-paused:
		paused <- s
		return Answer{}, nil, errNeedsWorker
	case <-ctx.Done():
		return Answer{}, nil, ctx.Err()
	}
	var proof []Clause
	s := startSearch(f)
	err := s.follow(ctx, func(lemma Clause) error {
		if len(proof) == briefLemmas {
			return errNeedsWorker
		}
		proof = append(proof, lemma)
		return nil
	})
	if err != nil {
		paused <- s
		return Answer{}, nil, err
	}
	return s.answer, proof, s.failure
}

// search is one run of gophersat. Its answer and failure may be read once lemmas is closed.
type search struct {
	lemmas  chan string
	answer  Answer
	failure error
}

// startSearch takes over the caller's turn.
func startSearch(f *Formula) *search {
	// Gophersat gets its own copy, since it may outlive the caller.
	var clauses [][]int
	for _, clause := range f.Clauses {
		simple, tautology := clause.Simplified()
		if !tautology {
			clauses = append(clauses, simple)
		}
	}
	s := &search{lemmas: make(chan string, lemmaBuffer)}
	go s.run(clauses, f.Variables)
	return s
}

// run builds a new problem each time, because one that is used twice gives wrong answers.
func (s *search) run(clauses [][]int, variables int) {
	defer func() {
		if cause := recover(); cause != nil {
			s.failure = fmt.Errorf("%w: gophersat failed: %v", ErrUncertified, cause)
		}
		close(s.lemmas)
	}()
	solver := gophersat.New(gophersat.ParseSliceNb(clauses, variables))
	solver.Certified, solver.CertChan = true, s.lemmas
	if solver.Solve() != gophersat.Sat {
		return
	}
	model := make(Assignment, variables)
	if variables > 0 {
		copy(model, solver.Model())
	}
	s.answer = Answer{Satisfiable: true, Model: model}
}

// follow reads lemmas until the search ends, and then frees the turn. After an error the search still has the turn.
func (s *search) follow(ctx context.Context, learn func(Clause) error) error {
	for {
		select {
		case line, more := <-s.lemmas:
			if !more {
				<-turn
				return nil
			}
			if err := learn(parseLemma(line)); err != nil {
				return err
			}
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

// runOut lets an abandoned search finish, which is the only way to free its turn.
func (s *search) runOut() {
	for more := true; more; {
		_, more = <-s.lemmas
	}
	<-turn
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
