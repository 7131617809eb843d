package verify

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/testkit"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/reduction"
	"github.com/handover/handover/sat"
	"github.com/handover/handover/solver"
)

// TestMain lets the test binary play the programs under test.
func TestMain(m *testing.M) {
	roles := map[string]func(fault string){"reduce": faultyReduction, "solve": faultySolver}
	if len(os.Args) == 3 && roles[os.Args[1]] != nil {
		roles[os.Args[1]](os.Args[2])
	} else {
		m.Run()
	}
}

func playing(role, fault string, count int) Campaign {
	return Campaign{Count: count, Seed: 1, Command: []string{testkit.Must(os.Executable()), role, fault}}
}

func faultyReduction(fault string) {
	f, _, err := sat.ReadDIMACS("-", os.Stdin, sat.ReadOptions{})
	r := testkit.Must(reduction.Build(testkit.Must(f, err), reduction.Options{}))
	in := r.Instance
	onClause := func(node int) bool { return in.Nodes[node].ID[0] == 'c' }
	switch fault {
	case "flat weights":
		for i, agent := range in.Agents {
			in.Agents[i].Weight = rational.Int(int64(agent.Weight.Sign()))
		}
		in.Threshold.Energy = rational.Int(int64(2 * r.Slots))
	case "spare agent":
		in.Agents = append(in.Agents, delivery.Agent{ID: "spare", Start: 1, Velocity: delivery.Finite(rational.Int(1))})
	case "missing agent":
		in.Agents = slices.DeleteFunc(in.Agents, func(a delivery.Agent) bool { return onClause(a.Start) && !strings.HasSuffix(a.ID, ".2") })
	case "no threshold":
		in.Threshold = nil
	}
	testkit.Must(0, in.WriteJSON(os.Stdout))
}

func faultySolver(fault string) {
	switch fault {
	case "crash":
		panic("as planned")
	case "hang":
		time.Sleep(time.Minute)
	case "flood":
		for range 100 {
			fmt.Print(strings.Repeat("y\n", 1<<19))
		}
	case "child":
		testkit.Must(0, exec.Command(os.Args[0], "solve", "hang").Start())
	case "garbage":
		fmt.Println("the answer is 7")
	}
	in := testkit.Must(delivery.ReadInstance("-", os.Stdin))
	options := solver.Options{Handovers: either(fault == "nodes", delivery.AtNodes, delivery.Anywhere)}
	if t := in.Threshold; t != nil && t.Value != nil {
		options.Objective, options.Epsilon = delivery.Combined, *t.Epsilon
	} else if t != nil {
		options.Objective, options.Deadline = delivery.Deadline, t.Time
	}
	result := testkit.Must(solver.Solve(context.Background(), in, options))
	switch it := result.Itinerary; fault {
	case "short":
		it.Trips = it.Trips[:max(0, len(it.Trips)-1)]
	case "boast":
		it.Energy = it.Energy.Sub(rational.Int(1))
	}
	testkit.Must(0, json.NewEncoder(os.Stdout).Encode(result))
}

func TestSweepFindsAndShrinksThePublishedFlaw(t *testing.T) {
	t.Parallel()
	large := []NamedFormula{{"large", readFormula(planarFixtures("0004-unsat")[0])}}
	for _, formulas := range [][]NamedFormula{nil, large} {
		f := testkit.Must(Sweep(t.Context(), SweepOptions{Campaign: Campaign{Count: 100}, Formulas: formulas, Reduction: reduction.Options{Construction: reduction.Paper}})).Failure
		if f == nil || f.Kind != Unsound || len(f.Formula.Clauses) != 2 || f.Formula.Variables != 1 || !f.Instance.Threshold.MetBy(f.Proof.Itinerary.Cost) {
			t.Errorf("got %+v", f)
		}
	}
}

func TestSweepCatchesWrongReductions(t *testing.T) {
	t.Parallel()
	for fault, want := range map[string]FailureKind{"flat weights": Unsound, "spare agent": Unsound, "missing agent": Incomplete, "no threshold": Unreadable} {
		f := testkit.Must(Sweep(t.Context(), SweepOptions{Campaign: playing("reduce", fault, 300)})).Failure
		if f == nil || f.Kind != want || len(f.Formula.Clauses) > 4 || (f.Model != nil) != (want == Incomplete) {
			t.Errorf("%s: got %+v", fault, f)
		}
	}
	if s := testkit.Must(Sweep(t.Context(), SweepOptions{Campaign: playing("reduce", "none", 110)})); s.Passed != 110 {
		t.Errorf("the right reduction fails: %+v", s.Failure)
	}
}

func TestStressTellsFailuresApart(t *testing.T) {
	t.Parallel()
	for fault, want := range map[string]FailureKind{
		"nodes": NotOptimal, "crash": Crash, "hang": TimeOut, "flood": Flood, "child": LeftChildren,
		"garbage": Unreadable, "short": InvalidSchedule, "boast": WrongTotals,
	} {
		options := StressOptions{Campaign: playing("solve", fault, 50)}
		if fault == "hang" {
			options.Timeout = 300 * time.Millisecond
		}
		if f := testkit.Must(Stress(t.Context(), options)).Failure; f == nil || f.Kind != want || len(f.Instance.Agents) > 3 {
			t.Errorf("%s: got %+v", fault, f)
		}
	}
}

func TestStressPassesARightSolver(t *testing.T) {
	t.Parallel()
	for _, objective := range []delivery.Objective{delivery.TimeEnergy, delivery.Time, delivery.Deadline, delivery.Combined} {
		if s := testkit.Must(Stress(t.Context(), StressOptions{Campaign: playing("solve", "none", 24), Objective: objective})); s.Passed != 24 {
			t.Errorf("%s: got %+v", objective, s.Failure)
		}
	}
}

func TestAnInterruptedSweepKeepsItsSummary(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	s := testkit.Must(Sweep(ctx, SweepOptions{Campaign: Campaign{Count: 1000, Jobs: 1, Progress: func(done, _ int) {
		if done == 5 {
			cancel()
		}
	}}}))
	if !s.Interrupted || s.Checked != 5 || s.Passed != 5 || s.Planned != 1000 {
		t.Errorf("got %+v", s)
	}
}

func TestClaimsComeOutAsTheManualSays(t *testing.T) {
	if testing.Short() {
		t.Skip("takes seconds")
	}
	manual := string(testkit.Must(os.ReadFile(testkit.Root("docs", "findings.md"))))
	for _, claim := range testkit.Must(Claims(t.Context())) {
		_, listed, _ := strings.Cut(manual, "| "+string(claim.Verdict)+" |")
		listed, _, _ = strings.Cut(listed, "\n")
		if claim.Verdict != claim.Expected || !strings.Contains(listed, "`"+claim.Name+"`") {
			t.Errorf("%+v", claim)
		}
	}
}
