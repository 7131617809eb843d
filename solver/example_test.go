package solver_test

import (
	"context"
	"fmt"
	"strings"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/solver"
)

const street = `{"source": "s", "target": "t",
  "edges": [{"from": "s", "to": "t", "length": 12}],
  "agents": [{"id": "walker", "start": "s", "velocity": 1, "weight": 1},
             {"id": "cyclist", "start": "t", "velocity": 3, "weight": 2}]}`

func ExampleSolve() {
	in, _ := delivery.ReadInstance("street", strings.NewReader(street))
	result, _ := solver.Solve(context.Background(), in, solver.Options{})
	fmt.Println(result.Status, "by", result.Algorithm, "with time", result.Itinerary.Time, "and energy", result.Itinerary.Energy)
	for _, trip := range result.Itinerary.Trips {
		fmt.Println(in.Agents[trip.Agent].ID, "walks", trip.Walk, "and carries", trip.Carry)
	}
	// Output:
	// optimal by path with time 6 and energy 39
	// walker walks 0 and carries 3
	// cyclist walks 9 and carries 9
}

func ExampleSolve_front() {
	in, _ := delivery.ReadInstance("street", strings.NewReader(street))
	result, _ := solver.Solve(context.Background(), in, solver.Options{Objective: delivery.Front})
	for _, s := range result.Front {
		fmt.Printf("from (%v, %v) to (%v, %v)\n", s.From.Time, s.From.Energy, s.To.Time, s.To.Energy)
	}
	// Output: from (6, 39) to (12, 12)
}
