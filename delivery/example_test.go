package delivery_test

import (
	"fmt"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/rational"
)

func ExampleReplay() {
	var b delivery.Builder
	_ = b.AddEdge("s", "t", rational.Int(12)) // Instance reports any error
	_ = b.AddAgent("walker", "s", delivery.Finite(rational.Int(1)), rational.Int(1))
	_ = b.AddAgent("cyclist", "t", delivery.Finite(rational.Int(3)), rational.Int(2))
	in, _ := b.Instance("s", "t")

	meeting := delivery.Point{From: in.Source, To: in.Target, Offset: rational.Int(3)}
	itinerary, err := delivery.Replay(in, delivery.Schedule{{Agent: 0, To: meeting}, {Agent: 1, To: delivery.AtNode(in.Target)}}, delivery.Anywhere)
	fmt.Println(itinerary.Time, itinerary.Energy, err)
	// Output: 6 39 <nil>
}
