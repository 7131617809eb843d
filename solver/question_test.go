package solver_test

import (
	"fmt"
	"testing"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/testkit"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/solver"
)

// The front of the paper's example is (8, 72), then (9, 63) to (10, 60), then (12, 36).
func TestOptionsTakeWhatTheyLackFromTheThreshold(t *testing.T) {
	n, half := rational.Int, rational.New(1, 2)
	loose, tight := &delivery.Threshold{Time: n(10), Energy: n(60)}, &delivery.Threshold{Time: n(10), Energy: n(59)}
	valued := &delivery.Threshold{Epsilon: &half, Value: new(n(23))}
	for _, c := range []struct {
		options   solver.Options
		threshold *delivery.Threshold
		want      string
	}{
		{solver.Options{}, loose, "time-energy 72"},
		{solver.Options{Deadline: n(9)}, nil, "deadline 63"},
		{solver.Options{Deadline: n(9)}, loose, "deadline 63"},
		{solver.Options{Epsilon: half}, nil, "combined 36"},
		{solver.Options{Objective: delivery.Deadline}, loose, "deadline 60"},
		{solver.Options{Objective: delivery.Deadline}, nil, "deadline infeasible"},
		{solver.Options{HasDeadline: true}, loose, "deadline infeasible"},
		{solver.Options{Objective: delivery.Combined}, valued, "combined 36"},
		{solver.Options{Objective: delivery.Energy, Deadline: n(9)}, nil, "energy 36"},
		{solver.Options{Decide: true}, loose, "deadline met true"},
		{solver.Options{Decide: true}, tight, "deadline met false"},
		{solver.Options{Decide: true}, valued, "combined met false"},
		{solver.Options{Decide: true}, nil, "time-energy 72"},
		{solver.Options{Decide: true, Threshold: new(n(72))}, tight, "time-energy met true"},
		{solver.Options{Objective: delivery.Combined}, loose, "error"},
		{solver.Options{Epsilon: half, Deadline: n(9)}, nil, "error"},
	} {
		in := testkit.Must(delivery.ReadInstance("g", testkit.Open(testkit.Root("fixtures", "example.json"))))
		in.Threshold = c.threshold
		var got string
		switch result, err := solver.Solve(t.Context(), in, c.options); {
		case err != nil:
			got = "error"
		case result.ThresholdMet != nil:
			got = fmt.Sprint(result.Objective, " met ", *result.ThresholdMet)
		case result.Itinerary == nil:
			got = fmt.Sprint(result.Objective, " ", result.Status)
		default:
			got = fmt.Sprint(result.Objective, " ", result.Itinerary.Energy)
		}
		if got != c.want {
			t.Errorf("%+v with the threshold %v: got %s, want %s", c.options, c.threshold, got, c.want)
		}
	}
}
