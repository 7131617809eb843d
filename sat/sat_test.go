package sat

import (
	"bytes"
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/handover/handover/family"
	"github.com/handover/handover/internal/testkit"
)

// randomFormula may repeat literals, and has a few empty clauses.
func randomFormula(r *rand.Rand, variables, clauses, width int) *Formula {
	f := &Formula{Variables: 1 + r.IntN(variables)}
	for range r.IntN(clauses + 1) {
		clause := Clause{}
		for range min(r.IntN(200), 1+r.IntN(width), 1+r.IntN(width)+r.IntN(width)) {
			clause = append(clause, (1+r.IntN(f.Variables))*(2*r.IntN(2)-1))
		}
		f.Clauses = append(f.Clauses, clause)
	}
	return f
}

func fewestByBruteForce(f *Formula) int {
	fewest := len(f.Clauses)
	for values := range 1 << f.Variables {
		a := make(Assignment, f.Variables)
		for i := range a {
			a[i] = values>>i&1 == 1
		}
		fewest = min(fewest, len(f.Falsified(a)))
	}
	return fewest
}

func TestSolveAndFewestMatchBruteForceInParallel(t *testing.T) {
	var workers sync.WaitGroup
	for worker := range 4 {
		workers.Go(func() {
			for seed := range 250 {
				f := randomFormula(family.Rand(uint64(worker), seed), 7, 24, 4)
				want := fewestByBruteForce(f)
				if answer, err := Solve(t.Context(), f); err != nil || answer.Satisfiable != (want == 0) {
					t.Errorf("Solve(%v) = %v, %v", f, answer, err)
				}
				if got, err := FewestFalsified(t.Context(), f); err != nil || got != want {
					t.Errorf("FewestFalsified(%v) = %v, %v; want %d", f, got, err, want)
				}
			}
		})
	}
	workers.Wait()
}

func TestWrongAnswersAreNotCertified(t *testing.T) {
	satisfiable := &Formula{2, []Clause{{1, 2}, {-1, 2}, {1, -2}}}
	unsatisfiable := &Formula{2, append(slices.Clone(satisfiable.Clauses), Clause{-1, -2})}
	for name, err := range map[string]error{
		"no proof":      certify(t.Context(), satisfiable, Answer{}, nil),
		"empty clause":  certify(t.Context(), satisfiable, Answer{}, []Clause{{}}),
		"false lemma":   certify(t.Context(), satisfiable, Answer{}, []Clause{{-1}, {}}),
		"skipped lemma": certify(t.Context(), unsatisfiable, Answer{}, []Clause{{}}),
		"wild literal":  certify(t.Context(), unsatisfiable, Answer{}, []Clause{{9}, {}}),
		"false model":   certify(t.Context(), satisfiable, Answer{Satisfiable: true, Model: Assignment{true, false}}, nil),
	} {
		if !errors.Is(err, ErrUncertified) {
			t.Errorf("%s: got %v", name, err)
		}
	}
	if err := certify(t.Context(), unsatisfiable, Answer{}, []Clause{{1}, {}}); err != nil {
		t.Error(err)
	}
}

func TestSolveGivesUpWaitingForItsTurn(t *testing.T) {
	turn <- struct{}{}
	defer func() { <-turn }()
	ctx, cancel := context.WithCancel(t.Context())
	go cancel()
	if _, err := Solve(ctx, &Formula{}); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}

func TestCorpusIsReadAndSolvedAsListed(t *testing.T) {
	for _, row := range testkit.Table(testkit.Corpus(t, "dimacs", "index.tsv")) {
		f, warnings, err := ReadDIMACS(row[0], testkit.Open(testkit.Corpus(t, "dimacs", row[0])), ReadOptions{})
		if row[3] == "refuse" {
			if !errors.Is(err, ErrTooFewClauses) {
				t.Errorf("%s: got %v", row[0], err)
			}
			continue
		}
		if err != nil || strconv.Itoa(f.Variables) != row[1] || strconv.Itoa(len(f.Clauses)) != row[2] || (len(warnings) > 0) != strings.Contains(row[4], "warn") {
			t.Fatalf("%s: got %v, %v", row[0], warnings, err)
		}
		if answer, err := Solve(t.Context(), f); err != nil || answer.Satisfiable != (row[3] == "SAT") {
			t.Errorf("%s: got %v, %v", row[0], answer.Satisfiable, err)
		}
	}
}

func TestDIMACSVariations(t *testing.T) {
	want := &Formula{3, []Clause{{1, -2}, {3}}}
	for text, warning := range map[string]string{
		"p cnf 3 2\n1 -2 0\n3 0\n":                              "",
		"\uFEFFc é\r\nP  CNF\t3 2\r\n+1\u00a0-2\r\n0 3 0c done": "",
		"p cnf 3 2\r1 -2 0\rc x\r3 0\r%\r0\r":                   "",
		"c caf\xe9\np cnf 3 2\n1 -2 0 3 0\n\x1a":                "",
		"1 -2 0\n3 0\n":                                         `f:1:1: there is no "p cnf" header`,
		"p cnf 3 2\n1 -2 0\n3":                                  "f:3:1: the last clause does not end in 0",
		"p cnf 3 1\n1 -2 0\n3 0":                                "declares 1 clauses, but the file has 2",
		"p cnf 2 2\n1 -2 0\n3 0":                                "f:3:1: variable 3 is beyond",
		"p cnf 3 2\n1 -2 0\n3 0\n0":                             "f:4:1: a stray 0",
	} {
		got, warnings, err := ReadDIMACS("f", strings.NewReader(text), ReadOptions{})
		if all := strings.Join(warnings, "\n"); err != nil || !cmp.Equal(got, want) || !strings.Contains(all, warning) || (all == "") != (warning == "") {
			t.Errorf("%q: got %v, %q, %v", text, got, warnings, err)
		}
	}
}

var badDIMACS = map[string]string{
	"":                            "f:1:1: the file is empty",
	"p cnf 2 2\n1 2 0\n":          "f:1:1: fewer clauses than declared",
	"p wcnf 2 1 5\n5 1 0":         "wcnf",
	"h 1 2 0":                     "wcnf",
	"p cnf 2 1\ne 1 0\n1 0":       "f:2:1: this is a QDIMACS file",
	"p cnf 2 1\n1 2.5 0":          `f:2:3: "2.5" is not a literal`,
	"p cnf 2 1\n1 -0 0":           `f:2:3: "-0" is not a literal`,
	"p cnf 2 1\n1-2 0":            `"1-2" is not a literal`,
	"p cnf -1 0":                  "not a count",
	"p cnf 2":                     "the header must be",
	"1 0\np cnf 1 1":              "f:2:1: the header comes after",
	"p cnf 1 0\np cnf 1 0":        "f:2:1: a second header",
	"99999999999999999999 0":      "limit on variables",
	"p cnf 1 9999999999999999999": "limit on clauses",
}

func TestBadDIMACS(t *testing.T) {
	for text, want := range badDIMACS {
		if _, _, err := ReadDIMACS("f", strings.NewReader(text), ReadOptions{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
	if f, warnings, err := ReadDIMACS("f", strings.NewReader("p cnf 2 2\n1 2 0"), ReadOptions{Lenient: true}); err != nil || len(f.Clauses) != 1 || len(warnings) != 1 {
		t.Errorf("lenient: got %v, %v, %v", f, warnings, err)
	}
}

func FuzzReadDIMACS(f *testing.F) {
	for text := range badDIMACS {
		f.Add([]byte(text))
	}
	f.Add([]byte("c x\np cnf 3 2\n1 -2 0\n3 0\n%\n0"))
	f.Fuzz(func(t *testing.T, data []byte) {
		read, _, err := ReadDIMACS("f", bytes.NewReader(data), ReadOptions{Lenient: true})
		if err != nil {
			return
		}
		var written bytes.Buffer
		testkit.Must(0, read.WriteDIMACS(&written, "one\nline\rand more"))
		if again, warnings, err := ReadDIMACS("f", &written, ReadOptions{}); err != nil || warnings != nil || !cmp.Equal(again, read) {
			t.Fatalf("%v came back as %v, %v, %v", read, again, warnings, err)
		}
	})
}
