package export_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/export"
	"github.com/handover/handover/family"
	"github.com/handover/handover/internal/testkit"
	"github.com/handover/handover/internal/testkit/outside"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/solver"
)

var surveys = flag.Int("surveys", 8, "run so many seeded instances with six decimals through CBC")

// cbcTolerance is the relative error that the manual allows CBC.
const cbcTolerance = 1e-6

// surveyed returns a connected instance with numbers as a map gives them: lengths in the
// thousands with six decimals. Velocities and weights have two decimals or six.
func surveyed(r *rand.Rand) *delivery.Instance {
	const million = 1_000_000
	between := func(low, high, denominator int64) rational.Rat {
		return rational.New(low*denominator+r.Int64N((high-low)*denominator), denominator)
	}
	nodes := 4 + r.IntN(4)
	anyNode := func() string { return strconv.Itoa(r.IntN(nodes)) }
	var b delivery.Builder
	for node := 1; node < nodes; node++ {
		testkit.Must(0, b.AddEdge(strconv.Itoa(node-1), strconv.Itoa(node), between(1000, 9000, million)))
	}
	for range r.IntN(4) {
		testkit.Must(0, b.AddEdge(anyNode(), anyNode(), between(1000, 9000, million)))
	}
	denominator := []int64{100, million}[r.IntN(2)]
	for agent := range 2 + r.IntN(3) {
		velocity := delivery.Finite(between(1, 30, denominator))
		testkit.Must(0, b.AddAgent(strconv.Itoa(agent), anyNode(), velocity, between(1, 10, denominator)))
	}
	return testkit.Must(b.Instance("0", strconv.Itoa(nodes-1)))
}

func checkCBC(t *testing.T, in *delivery.Instance, model delivery.Handovers, deadline rational.Rat) {
	t.Helper()
	options := solver.Options{Objective: delivery.Deadline, Deadline: deadline, Handovers: model}
	want := testkit.Must(solver.Solve(t.Context(), in, options)).Itinerary.Energy.Float64()
	got, err := outside.CBC(t.Context(), in, export.Question{Handovers: model, Deadline: &deadline}, 0)
	if err != nil || !got.Feasible || math.Abs(got.Optimum-want) > cbcTolerance*want {
		t.Errorf("%s, deadline %v: CBC says %+v, %v, where the optimum is %v", model, deadline, got, err, want)
	}
}

func TestCBCSolvesTheExampleWithSixDecimals(t *testing.T) {
	testkit.Need(t, "cbc")
	in := testkit.Must(delivery.ReadInstance("six", testkit.Open(testkit.Root("fixtures", "inputs", "six-decimals.json"))))
	checkCBC(t, in, delivery.Anywhere, rational.Int(302))
}

func TestCBCSolvesSeededInstancesWithSixDecimals(t *testing.T) {
	t.Parallel()
	testkit.Need(t, "cbc")
	for seed := range *surveys {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			r := family.Rand(6, seed)
			in := surveyed(r)
			for _, model := range testkit.Models() {
				timeOf := func(objective delivery.Objective) rational.Rat {
					options := solver.Options{Objective: objective, Handovers: model}
					return testkit.Must(solver.Solve(t.Context(), in, options)).Itinerary.Time
				}
				// A deadline binds if it lies between the fastest schedule and the cheapest.
				fastest, cheapest := timeOf(delivery.TimeEnergy), timeOf(delivery.EnergyTime)
				share := rational.New(r.Int64N(10), 10)
				deadline := fastest.Add(share.Mul(cheapest.Sub(fastest)))
				checkCBC(t, in, model, deadline.Floor().Add(rational.Int(1)))
			}
		})
	}
}

func TestLPKeepsTheUnitsAndWarnsOfNumbersThatMisleadSolvers(t *testing.T) {
	for _, c := range []struct{ length, deadline, text, warning string }{
		{"1234.567891", "9000.5", "- 1234.567891 arc_0_1", ""},
		{"3", "31/3", "- time >= -10.333333333333334", ""},
		{"3", "10.00000000000000000001", "- time >= -10\n", "rounded"},
		{"2e9", "1e10", "- 2000000000 arc_0_1", "above 1e+08"},
		{"2e-7", "1", "- 2e-07 arc_0_1", "below 0.0001"},
	} {
		var b delivery.Builder
		testkit.Must(0, b.AddEdge("s", "t", testkit.Must(rational.Parse(c.length))))
		testkit.Must(0, b.AddAgent("a", "s", delivery.Finite(rational.Int(1)), rational.Int(1)))
		in, deadline := testkit.Must(b.Instance("s", "t")), testkit.Must(rational.Parse(c.deadline))
		var out strings.Builder
		warnings := testkit.Must(export.Write(&out, in, export.LP, export.Question{Deadline: &deadline}))
		if !strings.Contains(out.String(), c.text) {
			t.Errorf("%+v: got\n%s", c, &out)
		}
		if got := strings.Join(warnings, "\n"); (got == "") != (c.warning == "") || !strings.Contains(got, c.warning) {
			t.Errorf("%+v: got the warnings %q", c, warnings)
		}
	}
}
