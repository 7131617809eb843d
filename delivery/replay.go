package delivery

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/handover/handover/rational"
)

// ErrInvalid marks the errors that say why a schedule is not valid.
var ErrInvalid = errors.New("invalid schedule")

// Replay runs a schedule and returns its times and energy. A schedule that
// cannot be run, or does not end at the target, gives an error that wraps [ErrInvalid].
//
// Each leg costs two shortest-path searches that stop at their goal; on a path
// graph, distances take constant time.
func Replay(in *Instance, schedule Schedule, handovers Handovers) (*Itinerary, error) {
	return ReplayContext(context.Background(), in, schedule, handovers)
}

// ReplayContext is like [Replay], but gives up with the context's error when that ends.
func ReplayContext(ctx context.Context, in *Instance, schedule Schedule, handovers Handovers) (*Itinerary, error) {
	if err := cmp.Or(in.Validate(), handovers.Validate(), ctx.Err()); err != nil {
		return nil, err
	}
	terrain := in.Terrain()
	run := replayer{in: in, terrain: terrain, ruler: newRuler(ctx, in, terrain), handovers: handovers, parcel: AtNode(in.Source), lastTrip: map[int]int{}}
	run.Trips = make([]Trip, 0, len(schedule))
	for i, leg := range schedule {
		err := run.play(leg)
		if ctx.Err() != nil { // the ruler has then given up, and its distances are wrong
			return nil, ctx.Err()
		}
		if err != nil {
			return nil, fmt.Errorf("%w: leg %d: %w", ErrInvalid, i+1, err)
		}
	}
	if !run.parcel.IsNode() || run.parcel.From != in.Target {
		return nil, fmt.Errorf("%w: the package ends at %s, not at the target %q", ErrInvalid, in.describe(run.parcel), in.Nodes[in.Target].ID)
	}
	itinerary := run.Itinerary
	return &itinerary, nil
}

// Walk is the way on which an agent comes to the package: from a point, over these nodes, to its trip's From.
type Walk struct {
	From  Point
	Route []int
}

// Walks returns the walk of each trip of an itinerary that [Replay] has made for this instance.
func Walks(in *Instance, itinerary *Itinerary) []Walk {
	ruler, positions := newRuler(context.Background(), in, in.Terrain()), map[int]Point{}
	walks := make([]Walk, len(itinerary.Trips))
	for i, trip := range itinerary.Trips {
		from, hasCarried := positions[trip.Agent]
		if !hasCarried {
			from = AtNode(in.Agents[trip.Agent].Start)
		}
		walks[i].From, positions[trip.Agent] = from, trip.To
		ruler.measure(from, trip.From, &walks[i].Route)
	}
	return walks
}

// ArcLengths returns a function that gives the length of the shortest edge from one node to another, in which offsets count.
func ArcLengths(in *Instance) func(from, to int) (length rational.Rat, exists bool) {
	return newRuler(context.Background(), in, in.Terrain()).arcLength
}

type replayer struct {
	Itinerary
	in        *Instance
	terrain   Terrain
	ruler     *ruler
	handovers Handovers
	parcel    Point
	lastTrip  map[int]int // by agent
}

func (r *replayer) play(leg Leg) (err error) {
	if leg.Agent < 0 || leg.Agent >= len(r.in.Agents) {
		return fmt.Errorf("there is no agent number %d", leg.Agent)
	}
	if leg.To, err = r.settle(leg.To); err != nil {
		return err
	}
	agent := &r.in.Agents[leg.Agent]
	trip := Trip{Leg: leg, From: r.parcel}
	position := AtNode(agent.Start)
	if last, again := r.lastTrip[leg.Agent]; again {
		if agent.hasEmptyMode() {
			return fmt.Errorf("agent %q has an empty mode, and so may carry only once, but has carried in leg %d", agent.ID, last+1)
		}
		position, trip.SetOut = r.Trips[last].To, r.Trips[last].DropOff
	}
	var connected bool
	trip.Walk, connected = r.ruler.measure(position, trip.From, nil)
	if !connected {
		return fmt.Errorf("agent %q cannot reach the package at %s%s", agent.ID, r.in.describe(trip.From), r.unlessWrongWay())
	}
	trip.Carry, connected = r.ruler.measure(trip.From, leg.To, &trip.Route)
	if !connected {
		return fmt.Errorf("no route leads from %s to %s%s", r.in.describe(trip.From), r.in.describe(leg.To), r.unlessWrongWay())
	}
	emptyVelocity, emptyWeight := agent.Empty()
	trip.Arrival = trip.SetOut.Add(emptyVelocity.Pace().Mul(trip.Walk))
	trip.PickUp = rational.Max(r.Time, trip.Arrival)
	trip.DropOff = trip.PickUp.Add(agent.Velocity.Pace().Mul(trip.Carry))
	trip.Energy = emptyWeight.Mul(trip.Walk).Add(agent.Weight.Mul(trip.Carry))

	r.Time, r.Energy, r.parcel = trip.DropOff, r.Energy.Add(trip.Energy), leg.To
	r.lastTrip[leg.Agent] = len(r.Trips)
	r.Trips = append(r.Trips, trip)
	return nil
}

// settle checks that the point exists, and writes an end of an edge as its node.
func (r *replayer) settle(p Point) (Point, error) {
	if !r.in.hasNode(p.From) || !r.in.hasNode(p.To) {
		return p, errors.New("the drop-off is not in the graph")
	}
	if p.IsNode() && p.Offset.IsZero() {
		return p, nil
	}
	length, exists := r.ruler.arcLength(p.From, p.To)
	switch {
	case !exists:
		return p, r.missingArc(p)
	case p.Offset.Sign() < 0 || length.Less(p.Offset):
		return p, fmt.Errorf("%s is off the edge, whose length is %v", r.in.describe(p), length)
	case p.Offset.IsZero():
		return AtNode(p.From), nil
	case p.Offset.Equal(length):
		return AtNode(p.To), nil
	case r.handovers == AtNodes:
		return p, fmt.Errorf("%s is inside an edge, and handovers are allowed only at nodes", r.in.describe(p))
	}
	return p, nil
}

func (r *replayer) missingArc(p Point) error {
	from, to := r.in.Nodes[p.From].ID, r.in.Nodes[p.To].ID
	if _, opposite := r.ruler.arcLength(p.To, p.From); opposite {
		return fmt.Errorf("the edge from %q to %q is one-way, and an offset from %[2]q toward %[1]q goes the wrong way", to, from)
	}
	return fmt.Errorf("there is no edge between %q and %q", from, to)
}

func (r *replayer) unlessWrongWay() string {
	if r.terrain.OneWay {
		return " without going the wrong way along a one-way edge"
	}
	return ""
}

func (in *Instance) describe(p Point) string {
	if p.IsNode() {
		return fmt.Sprintf("%q", in.Nodes[p.From].ID)
	}
	return fmt.Sprintf("offset %v from %q toward %q", p.Offset, in.Nodes[p.From].ID, in.Nodes[p.To].ID)
}
