package verify

import (
	"context"
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/testkit"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/solver"
)

func cost(time, energy int64) delivery.Cost {
	return delivery.Cost{Time: rational.Int(time), Energy: rational.Int(energy)}
}

// Each objective is a whole-number score on totals below 10.
func TestOnlyALowerScoreBeats(t *testing.T) {
	for objective, weights := range map[delivery.Objective][2]int64{
		delivery.Time: {1, 0}, delivery.Energy: {0, 1}, delivery.Deadline: {0, 1},
		delivery.TimeEnergy: {10, 1}, delivery.EnergyTime: {1, 10}, delivery.Combined: {1, 2},
	} {
		j := judge{question: solver.Options{Objective: objective, Epsilon: rational.New(1, 3), Deadline: rational.Int(2)}}
		for digits := range int64(81) {
			t1, e1, t2, e2 := digits%3, digits/3%3, digits/9%3, digits/27
			want := weights[0]*t1+weights[1]*e1 < weights[0]*t2+weights[1]*e2
			a, b := cost(t1, e1), cost(t2, e2)
			score, optimum := j.firstDifference(a, b)
			if score.Less(optimum) != want || j.refutes(a, &delivery.Result{Itinerary: &delivery.Itinerary{Cost: b}}) != want {
				t.Errorf("%s: %v beats %v should be %v", objective, a, b, want)
			}
		}
	}
}

func TestTheToleranceCoversRoundingAndNoMore(t *testing.T) {
	// The optimum is b alone, in the time 10/3. Agent c cannot walk against the edge.
	in := testkit.Must(delivery.ReadInstance("-", strings.NewReader(`{"source": "s", "target": "t",
		"edges": [{"from": "s", "to": "m", "length": 5, "back_length": "inf"}, {"from": "m", "to": "t", "length": 5}],
		"agents": [{"id": "a", "start": "s", "velocity": 2, "weight": 0}, {"id": "b", "start": "s", "velocity": 3, "weight": 0}, {"id": "c", "start": "m", "velocity": 3, "weight": 0}]}`)))
	relay := func(offset string) string {
		return `[{"agent": "b", "to": {"edge": ["s", "m"], "offset": ` + offset + `}}, {"agent": "c", "to": {"node": "t"}}]`
	}
	const alone = `[{"agent": "b", "to": {"node": "t"}}]`
	number := func(text string) rational.Rat { return testkit.Must(rational.Parse(text)) }
	for _, c := range []struct{ claim, deadline, tolerance, within, want string }{
		{`{"time": 3.3333333333333335, "legs": ` + alone + `}`, "4", "0", "0", "invalid, hint"},
		{`{"time": 3.3333333333333335, "legs": ` + alone + `}`, "4", "1e-9", "0", "gap 0"},
		{`{"time": 3.34, "legs": ` + alone + `}`, "4", "1e-9", "0", "invalid"},
		{alone, "10/3", "0", "0", "gap 0"},
		{alone, "3.3333333333", "1e-9", "0", "gap 0"},
		{alone, "3.3333", "1e-9", "100", "invalid"},
		{relay("4.9999999999999"), "4", "1e-9", "0", "gap 0"},
		{relay("5.0000000000001"), "4", "1e-9", "0", "gap 0"},
		{relay("5.0000000000001"), "4", "0", "0", "invalid, hint"},
		{relay("5.001"), "4", "1e-9", "0", "invalid"},
		{`[{"agent": "b", "to": {"node": "m"}}]`, "4", "1", "100", "invalid"},
		{`[{"agent": "a", "to": {"node": "t"}}]`, "", "1e-9", "0.49", "gap 1/2, refused"},
		{`[{"agent": "a", "to": {"node": "t"}}]`, "", "0", "1/2", "gap 1/2"},
	} {
		options := ScheduleOptions{Optimal: true, Tolerance: number(c.tolerance), Within: number(c.within)}
		if c.deadline != "" {
			options.Question.Deadline = number(c.deadline)
		}
		r := testkit.Must(Schedule(t.Context(), in, testkit.Must(delivery.ReadClaim("-", strings.NewReader(c.claim), in)), options))
		got := "invalid" + either(strings.Contains(r.Reason, "--tolerance"), ", hint", "")
		if r.Valid {
			got = fmt.Sprint("gap ", r.Gap, either(*r.Accepted, "", ", refused"))
		}
		if got != c.want {
			t.Errorf("%+v: got %s (%s)", c, got, r.Reason)
		}
	}
	if _, err := Schedule(t.Context(), in, &delivery.Claim{}, ScheduleOptions{Tolerance: number("-1")}); err == nil {
		t.Error("a negative tolerance is accepted")
	}
}

// solving is Handover's own solver as the subject. It may round its offsets and totals to doubles.
func solving(options solver.Options, rounds bool) func(context.Context, *delivery.Instance) (*delivery.Claim, error) {
	double := func(x rational.Rat) rational.Rat {
		return either(rounds, testkit.Must(rational.Parse(strconv.FormatFloat(x.Float64(), 'g', -1, 64))), x)
	}
	return func(ctx context.Context, in *delivery.Instance) (*delivery.Claim, error) {
		result, err := solver.Solve(ctx, in, options)
		if err != nil || result.Itinerary == nil {
			return &delivery.Claim{Status: delivery.Infeasible}, err
		}
		claim := &delivery.Claim{Schedule: result.Itinerary.Schedule(), Time: new(double(result.Itinerary.Time)), Energy: new(double(result.Itinerary.Energy))}
		for i := range claim.Schedule {
			claim.Schedule[i].To.Offset = double(claim.Schedule[i].To.Offset)
		}
		return claim, nil
	}
}

func TestASolverThatRoundsNeedsTheToleranceAndIsToldSo(t *testing.T) {
	t.Parallel()
	for _, objective := range []delivery.Objective{delivery.TimeEnergy, delivery.Time, delivery.Energy, delivery.EnergyTime, delivery.Deadline, delivery.Combined} {
		options := StressOptions{Campaign: Campaign{Count: 100}, Objective: objective, Solve: solving(solver.Options{Objective: objective}, true)}
		if f := testkit.Must(Stress(t.Context(), options)).Failure; f == nil || !strings.Contains(f.Detail, "--tolerance") {
			t.Errorf("%s: got %+v", objective, f)
		}
		options.Tolerance, options.Terrain = rational.New(1, 1e9), objective == delivery.Deadline
		if s := testkit.Must(Stress(t.Context(), options)); s.Passed != s.Planned {
			t.Errorf("%s: %v", objective, s)
		}
	}
}

func TestShrinkingKeepsAFailureWellBeyondTheTolerance(t *testing.T) {
	t.Parallel()
	options := StressOptions{Tolerance: rational.New(1, 200), Solve: solving(solver.Options{Handovers: delivery.AtNodes}, true)}
	failure := testkit.Must(Stress(t.Context(), options)).Failure
	options.Tolerance, options.Instances = options.Tolerance.Mul(wellBeyond), []NamedInstance{{"shrunk", failure.Instance}}
	if again := testkit.Must(Stress(t.Context(), options)).Failure; failure.Kind != NotOptimal || again == nil {
		t.Errorf("%+v passes at ten times the tolerance", failure)
	}
}

func TestGapsAreThoseOfTheProvenOptima(t *testing.T) {
	t.Parallel()
	options := StressOptions{Campaign: Campaign{KeepGoing: true}, Tolerance: rational.New(1, 1e9), Solve: solving(solver.Options{Handovers: delivery.AtNodes}, true)}
	var want []string
	failed := 0
	for _, c := range testkit.Cases() {
		best, atNodes := c.Expect[delivery.Anywhere].TimeEnergy, c.Expect[delivery.AtNodes].TimeEnergy
		options.Instances = append(options.Instances, NamedInstance{c.Name, c.Instance})
		optimum, score := best.Time, atNodes.Time
		if score.Equal(optimum) {
			optimum, score = best.Energy, atNodes.Energy
		}
		switch {
		case score.Equal(optimum):
			want = append(want, "0")
			continue
		case optimum.IsZero():
			want = append(want, "inf")
		default:
			want = append(want, score.Div(optimum).Sub(rational.Int(1)).String())
		}
		failed++
	}
	s := testkit.Must(Stress(t.Context(), options))
	for i, c := range s.Cases {
		if c.Gap.String() != want[i] || c.Gap.Cmp(*s.WorstGap) > 0 {
			t.Errorf("%s has the gap %v, not %s", c.Name, c.Gap, want[i])
		}
	}
	if s.Failed != failed || failed == 0 || s.Checked != len(want) {
		t.Errorf("%d of %d failed, not %d", s.Failed, s.Checked, failed)
	}
}

func TestOneAgentIsWithinThePapersFactor(t *testing.T) {
	t.Parallel()
	options := StressOptions{Campaign: Campaign{Count: 100}, Objective: delivery.Combined, Solve: solving(solver.Options{Objective: delivery.Combined, Algorithm: solver.SingleAgent}, false)}
	for within, passes := range map[int64]bool{0: false, 2: true} {
		options.Within = rational.Int(within)
		if s := testkit.Must(Stress(t.Context(), options)); (s.Failure == nil) != passes {
			t.Errorf("within %d: %v", within, s)
		}
	}
}
