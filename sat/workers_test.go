package sat

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"os"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/handover/handover/family"
	"github.com/handover/handover/internal/testkit"
)

// TestMain lets the test binary play a worker.
func TestMain(m *testing.M) {
	if len(os.Args) != 3 || os.Args[1] != "worker" {
		m.Run()
		return
	}
	lies := map[string]reply{
		"false model": {Last: true, Satisfiable: true},
		"no proof":    {Last: true},
		"failure":     {Last: true, Failed: true},
	}
	switch conduct := os.Args[2]; conduct {
	case "honest":
		testkit.Must(0, ServeWorker(os.Stdin, os.Stdout))
	case "crash":
		os.Exit(7)
	default:
		testkit.Must(0, json.NewEncoder(os.Stdout).Encode(lies[conduct]))
		testkit.Must(io.Copy(io.Discard, os.Stdin))
	}
}

func testWorkers(t *testing.T, conduct string) *Workers {
	w := &Workers{Command: []string{testkit.Must(os.Executable()), "worker", conduct}}
	t.Cleanup(func() {
		w.Close()
		testkit.Must(Solve(context.Background(), &Formula{})) // it finishes any paused search
	})
	return w
}

func pigeonhole(holes string) *Formula {
	f, _, err := ReadDIMACS(holes, testkit.Open("testdata/pigeonhole-"+holes+".cnf"), ReadOptions{})
	return testkit.Must(f, err)
}

// oversized pads a formula, so that it goes to a worker at once.
func oversized(f *Formula) *Formula { return &Formula{briefSize + 1, f.Clauses} }

func TestAnEasyFormulaNeedsNoWorker(t *testing.T) {
	easy := &Formula{2, []Clause{{1, 2}, {-1}}}
	answer, err := testWorkers(t, "crash").Solve(t.Context(), easy)
	if err != nil || !cmp.Equal(answer.Model, Assignment{false, true}) {
		t.Errorf("got %v, %v", answer, err)
	}
}

func TestAWorkerGivesTheSameProofAsThisProcess(t *testing.T) {
	var none *Workers
	w, f := testWorkers(t, "honest"), pigeonhole("07")
	_, want, err := none.SolveWithProof(t.Context(), f)
	testkit.Must(0, err)
	answer, got, err := w.SolveWithProof(t.Context(), f)
	if err != nil || len(w.idle) != 1 || answer.Satisfiable || answer.ProofSteps != len(want) {
		t.Fatalf("got %v, %v, with %d workers", answer, err, len(w.idle))
	}
	if !cmp.Equal(got, want, cmpopts.EquateEmpty()) || len(got[len(got)-1]) != 0 {
		t.Error("the proofs differ, or do not end in the empty clause")
	}
}

func TestWorkersMatchBruteForceInParallel(t *testing.T) {
	const callers = 3
	w := testWorkers(t, "honest")
	testkit.Must(w.Solve(t.Context(), pigeonhole("07"))) // its paused search sends all others to workers
	var group sync.WaitGroup
	for caller := range callers {
		group.Go(func() {
			for seed := range 100 {
				f := randomFormula(family.Rand(uint64(caller), seed), 7, 24, 4)
				got, err := w.FewestFalsified(t.Context(), f)
				if want := fewestByBruteForce(f); err != nil || got != want {
					t.Errorf("FewestFalsified(%v) = %v, %v; want %d", f, got, err, want)
				}
			}
		})
	}
	group.Wait()
	if len(w.idle) > callers {
		t.Errorf("%d callers started %d workers", callers, len(w.idle))
	}
}

func TestAnInterruptedWorkerIsEndedAndReplaced(t *testing.T) {
	w, easy := testWorkers(t, "honest"), oversized(&Formula{Clauses: []Clause{{1}}})
	testkit.Must(w.Solve(t.Context(), easy))
	first := w.idle[0].process
	ctx, cancel := context.WithCancel(t.Context())
	go cancel()
	_, _, err := w.solveInWorker(ctx, pigeonhole("12"))
	if !errors.Is(err, context.Canceled) || first.ProcessState == nil {
		t.Fatalf("got %v, and the worker's state is %v", err, first.ProcessState)
	}
	if !testkit.Must(w.Solve(t.Context(), easy)).Satisfiable {
		t.Error("the next formula has the wrong answer")
	}
	second := w.idle[0].process
	w.Close()
	if second.ProcessState == nil {
		t.Error("Close left a worker running")
	}
}

func TestWorkersAreNotTrusted(t *testing.T) {
	f := oversized(&Formula{Clauses: []Clause{{1, 2}}})
	for _, lie := range []string{"false model", "no proof", "failure"} {
		_, err := testWorkers(t, lie).Solve(t.Context(), f)
		if !errors.Is(err, ErrUncertified) {
			t.Errorf("%s: got %v", lie, err)
		}
	}
}

func TestALostWorkerIsAnErrorAndNoAnswer(t *testing.T) {
	for want, w := range map[string]*Workers{
		"gave no answer":            testWorkers(t, "crash"),
		"cannot start a SAT worker": {Command: []string{"./no-such-worker"}},
		"there is no command":       {},
	} {
		_, err := w.Solve(t.Context(), oversized(&Formula{}))
		if err == nil || errors.Is(err, ErrUncertified) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
