package solver

import (
	"testing"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/rational"
)

func TestAStoppedSolveSettlesTheThresholdOnlyFromAboveIt(t *testing.T) {
	options := Options{Objective: delivery.Deadline, Threshold: new(rational.Int(5))}
	for _, c := range []struct {
		bound           int64
		strict, settled bool
	}{{4, false, false}, {4, true, false}, {5, false, false}, {5, true, true}, {6, false, true}} {
		met := options.meetsThreshold(&delivery.Result{
			Status: delivery.Feasible, LowerBound: new(rational.Int(c.bound)), Strict: c.strict,
			Itinerary: &delivery.Itinerary{Cost: delivery.Cost{Energy: rational.Int(9)}},
		})
		if (met != nil) != c.settled || met != nil && *met {
			t.Errorf("%+v: got %v", c, met)
		}
	}
}
