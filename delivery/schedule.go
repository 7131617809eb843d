package delivery

import "github.com/handover/handover/rational"

// Point is a node, or a place inside the edge From–To at the distance Offset
// from From, which counts in the length of that direction. For a node, From and To are the same.
type Point struct {
	From, To int
	Offset   rational.Rat
}

// AtNode returns the point of a node.
func AtNode(node int) Point { return Point{From: node, To: node} }

// IsNode reports whether the point is given as a node.
func (p Point) IsNode() bool { return p.From == p.To }

// Leg has an agent fetch the package and carry it to a point, both along shortest paths.
type Leg struct {
	Agent int
	To    Point
}

// Schedule is the legs in the order in which they happen. Agents start at time
// 0, and one that carries again walks from where it dropped the package.
type Schedule []Leg

// Trip is a leg with everything that follows from it.
type Trip struct {
	Leg
	// From is the pick-up point.
	From Point
	// Route lists the nodes that the package touches on this leg, in order.
	Route []int
	// Walk and Carry are the distances without and with the package.
	Walk, Carry rational.Rat
	// The agent sets out, reaches From, takes the package and drops it at these times.
	SetOut, Arrival, PickUp, DropOff rational.Rat
	// Energy is what the walk and the carry cost together.
	Energy rational.Rat
}

// Itinerary is a schedule that has been replayed and found valid.
type Itinerary struct {
	Cost
	Trips []Trip
}

// Schedule returns the legs of the itinerary.
func (it *Itinerary) Schedule() Schedule {
	schedule := make(Schedule, len(it.Trips))
	for i, trip := range it.Trips {
		schedule[i] = trip.Leg
	}
	return schedule
}
