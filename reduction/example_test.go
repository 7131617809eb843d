package reduction_test

import (
	"fmt"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/reduction"
	"github.com/handover/handover/sat"
)

func Example() {
	r, _ := reduction.Build(&sat.Formula{Variables: 2, Clauses: []sat.Clause{{1, 2}, {-1}}}, reduction.Options{})
	schedule, _ := r.Schedule(sat.Assignment{false, true})
	itinerary, _ := delivery.Replay(r.Instance, schedule, delivery.Anywhere)
	fmt.Println(itinerary.Time, itinerary.Energy, r.Instance.Threshold.MetBy(itinerary.Cost), r.Assignment(schedule).Literals())
	// Output: 128 14 true [-1 2]
}
