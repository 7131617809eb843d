package family_test

import (
	"context"
	"fmt"
	"log"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/family"
	"github.com/handover/handover/solver"
)

func ExampleGenerate() {
	in, err := family.Generate(family.Options{Family: family.Grid, Size: 25, Kinds: 3, Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	// The deadline comes with the instance.
	result, err := solver.Solve(context.Background(), in, solver.Options{Objective: delivery.Deadline})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(in)
	fmt.Println("deadline", in.Threshold.Time)
	fmt.Println(result.Status, result.Itinerary.Cost)
	// Output:
	// from "n0" to "n24": 25 nodes, 40 edges, 6 agents
	// deadline 7/5
	// optimal time 7/5, energy 46
}
