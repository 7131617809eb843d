package verify_test

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/testkit"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/reduction"
	"github.com/handover/handover/sat"
	"github.com/handover/handover/solver"
	"github.com/handover/handover/verify"
)

func TestASweepWithoutACountChecksSomething(t *testing.T) {
	options := verify.SweepOptions{Reduction: reduction.Options{Construction: reduction.Paper}}
	if s := testkit.Must(verify.Sweep(t.Context(), options)); s.Planned != verify.DefaultSweepCount || s.Failure == nil || s.Failure.Kind != verify.Unsound {
		t.Error(s)
	}
	one := verify.NamedFormula{Formula: &sat.Formula{Variables: 1, Clauses: []sat.Clause{{1}}}}
	if s := testkit.Must(verify.Sweep(t.Context(), verify.SweepOptions{Formulas: []verify.NamedFormula{one, one}})); s.String() != "2 of 2 cases checked, 2 passed, 0 undecided" {
		t.Error(s)
	}
}

func TestAScheduleIsHeldToItsQuestion(t *testing.T) {
	in := testkit.Must(delivery.ReadInstance("g", testkit.Open(testkit.Root("fixtures", "example.json"))))
	cheapest := testkit.Must(solver.Solve(t.Context(), in, solver.Options{Objective: delivery.EnergyTime})).Itinerary.Schedule()
	optimal := verify.ScheduleOptions{Optimal: true}
	for want, c := range map[string]struct {
		claim   delivery.Claim
		options verify.ScheduleOptions
	}{
		"valid: time 12, energy 36":                                          {claim: delivery.Claim{Schedule: cheapest}},
		"valid, but not optimal: time 12, energy 36":                         {delivery.Claim{Schedule: cheapest}, optimal},
		"valid and optimal: time 12, energy 36":                              {delivery.Claim{Schedule: cheapest, Objective: delivery.Energy}, optimal},
		"invalid schedule: it takes 12, and so misses the deadline 11":       {delivery.Claim{Schedule: cheapest}, verify.ScheduleOptions{Question: solver.Options{Deadline: rational.Int(11)}}},
		"invalid schedule: the claimed time is 8, but the schedule takes 12": {claim: delivery.Claim{Schedule: cheapest, Time: new(rational.Int(8))}},
	} {
		if got := testkit.Must(verify.Schedule(t.Context(), in, &c.claim, c.options)).String(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestASuiteHasItsAnswersOrNoManifest(t *testing.T) {
	folder := t.TempDir()
	options := verify.SuiteOptions{Formulas: sat.GenerateOptions{Variables: 4, Clauses: 9}, Count: 3}
	testkit.Must(verify.WriteSuite(t.Context(), folder, options))
	var suite verify.Suite
	testkit.Must(0, json.NewDecoder(testkit.Open(filepath.Join(folder, "manifest.json"))).Decode(&suite))
	var answers []bool
	for _, c := range suite.Cases {
		in := testkit.Must(delivery.ReadInstance(c.Name, testkit.Open(filepath.Join(folder, c.Instance))))
		claim := testkit.Must(delivery.ReadClaim(c.Name, testkit.Open(filepath.Join(folder, c.Schedule)), in))
		r := testkit.Must(verify.Schedule(t.Context(), in, claim, verify.ScheduleOptions{Optimal: true}))
		if !*r.Optimal || !r.Energy.Equal(c.Energy) || *r.MeetsThreshold != c.Satisfiable {
			t.Errorf("%+v: %v", c, r)
		}
		answers = append(answers, c.Satisfiable)
	}
	if !slices.Equal(answers, []bool{true, false, true}) || suite.Construction != reduction.Compact {
		t.Errorf("%+v", suite)
	}
	options.Verify.Timeout = time.Nanosecond
	unfinished := t.TempDir()
	if _, err := verify.WriteSuite(t.Context(), unfinished, options); !errors.Is(err, verify.ErrUndecided) || len(testkit.Must(os.ReadDir(unfinished))) > 0 {
		t.Error(err)
	}
}

func TestAReportAndItsReductionSurviveJSON(t *testing.T) {
	f := &sat.Formula{Variables: 2, Clauses: []sat.Clause{{1, 2}, {-1}}}
	report := testkit.Must(verify.Formula(context.Background(), f, verify.Options{}))
	text := testkit.Must(json.Marshal(report))
	var read verify.Report
	testkit.Must(0, json.Unmarshal(text, &read))
	if again := testkit.Must(json.Marshal(read)); !bytes.Equal(text, again) || fmt.Sprint(read.Formula.Assignment) != "[-1 2]" {
		t.Errorf("%s became %s", text, again)
	}
	var made reduction.Reduction
	testkit.Must(0, json.Unmarshal(testkit.Must(json.Marshal(report.Reduction)), &made))
	run := testkit.Must(delivery.Replay(made.Instance, testkit.Must(made.Schedule(read.Formula.Assignment)), delivery.Anywhere))
	if made.String() != report.Reduction.String() || !read.Threshold.MetBy(run.Cost) {
		t.Error(made, run)
	}
	for _, bad := range []string{"[1,1]", "[0]", "[1,3]", "[true]"} {
		if json.Unmarshal([]byte(bad), new(sat.Assignment)) == nil {
			t.Errorf("%s is taken for an assignment", bad)
		}
	}
}

func TestOnlyStopReducingLeavesAFormulaWithoutAReport(t *testing.T) {
	t.Parallel()
	f := &sat.Formula{Variables: 20_000}
	for v := 1; v < f.Variables; v++ {
		f.Clauses = append(f.Clauses, sat.Clause{v, v + 1}, sat.Clause{-v, -v - 1})
	}
	ended, end := context.WithCancel(t.Context())
	end()
	if report, err := verify.Formula(ended, f, verify.Options{}); err != nil || report.Verdict != verify.Undecided {
		t.Errorf("got %v", err)
	}
	// A quick machine may finish within the grace.
	if report, err := verify.Formula(ended, f, verify.Options{StopReducing: true}); !errors.Is(err, verify.ErrUndecided) && report.Verdict != verify.Undecided {
		t.Errorf("got %v", err)
	}
}
