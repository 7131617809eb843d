package judge

import (
	"errors"
	"testing"

	"github.com/handover/handover/delivery"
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
		question := solver.Options{Objective: objective, Epsilon: rational.New(1, 3)}
		for digits := range int64(81) {
			t1, e1, t2, e2 := digits%3, digits/3%3, digits/9%3, digits/27
			want := weights[0]*t1+weights[1]*e1 < weights[0]*t2+weights[1]*e2
			if a, b := cost(t1, e1), cost(t2, e2); Beats(a, b, question) != want {
				t.Errorf("%s: %v beats %v should be %v", objective, a, b, want)
			}
		}
	}
}

func TestADeadlineMayBeMetExactly(t *testing.T) {
	question := solver.Options{Objective: delivery.Deadline, Deadline: rational.Int(5)}
	for time, late := range map[int64]bool{4: false, 5: false, 6: true} {
		if err := CheckDeadline(cost(time, 0), question); errors.Is(err, delivery.ErrInvalid) != late {
			t.Errorf("time %d: got %v", time, err)
		}
	}
}
