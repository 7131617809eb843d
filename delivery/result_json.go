package delivery

import (
	"encoding/json"
	"errors"
	"fmt"

	"github.com/handover/handover/rational"
)

type resultJSON struct {
	Status    Status        `json:"status"`
	Objective Objective     `json:"objective"`
	Algorithm string        `json:"algorithm"`
	Handovers Handovers     `json:"handovers"`
	Reason    string        `json:"reason,omitempty"`
	LeastTime *rational.Rat `json:"least_time,omitempty"`
	*Cost
	Value        *rational.Rat `json:"value,omitempty"`
	LowerBound   *rational.Rat `json:"lower_bound,omitempty"`
	Strict       bool          `json:"lower_bound_strict,omitempty"`
	ThresholdMet *bool         `json:"threshold_met,omitempty"`
	Front        []Segment     `json:"front,omitempty"`
	Legs         []legJSON     `json:"legs"`
}

type legJSON struct {
	Agent   string       `json:"agent"`
	From    pointJSON    `json:"from"`
	To      pointJSON    `json:"to"`
	Route   []string     `json:"route"`
	Walk    rational.Rat `json:"walk"`
	Carry   rational.Rat `json:"carry"`
	Arrival rational.Rat `json:"arrival_time"`
	PickUp  rational.Rat `json:"pickup_time"`
	DropOff rational.Rat `json:"dropoff_time"`
	Energy  rational.Rat `json:"energy"`
}

type pointJSON struct {
	Node   *string       `json:"node,omitempty"`
	Edge   []string      `json:"edge,omitempty"`
	Offset *rational.Rat `json:"offset,omitempty"`
}

// MarshalJSON writes nodes and agents by their names.
func (r Result) MarshalJSON() ([]byte, error) {
	out := resultJSON{
		Status: r.Status, Objective: r.Objective, Algorithm: r.Algorithm, Handovers: r.Handovers,
		Reason: r.Reason, LeastTime: r.LeastTime, ThresholdMet: r.ThresholdMet,
		Value: r.Value, LowerBound: r.LowerBound, Strict: r.Strict, Front: r.Front, Legs: []legJSON{},
	}
	if r.Itinerary != nil && len(r.Itinerary.Trips) > 0 && r.Instance == nil {
		return nil, errors.New("a result needs its instance, for the names in its legs")
	}
	if r.Itinerary != nil {
		out.Cost = &r.Itinerary.Cost
		for _, trip := range r.Itinerary.Trips {
			out.Legs = append(out.Legs, r.Instance.legJSON(trip))
		}
	}
	return json.Marshal(out)
}

func (in *Instance) legJSON(trip Trip) legJSON {
	route := make([]string, len(trip.Route))
	for i, node := range trip.Route {
		route[i] = in.Nodes[node].ID
	}
	return legJSON{
		in.Agents[trip.Agent].ID, in.pointJSON(trip.From), in.pointJSON(trip.To), route,
		trip.Walk, trip.Carry, trip.Arrival, trip.PickUp, trip.DropOff, trip.Energy,
	}
}

func (in *Instance) pointJSON(p Point) pointJSON {
	if p.IsNode() {
		return pointJSON{Node: &in.Nodes[p.From].ID}
	}
	return pointJSON{Edge: []string{in.Nodes[p.From].ID, in.Nodes[p.To].ID}, Offset: &p.Offset}
}

// UnmarshalJSON reads what MarshalJSON writes, and takes its numbers on trust: to check
// a schedule, use [ReadClaim] and [Replay]. Legs name their nodes and agents, so set
// r.Instance first. If it is nil, r gets an instance that has nothing but those names.
func (r *Result) UnmarshalJSON(data []byte) error {
	if isNull(data) {
		return nil
	}
	var in resultJSON
	if err := json.Unmarshal(data, &in); err != nil {
		return err
	}
	names := newNameIndex(r.Instance)
	read := Result{
		Instance: names.in, Status: in.Status, Objective: in.Objective, Algorithm: in.Algorithm, Handovers: in.Handovers,
		Reason: in.Reason, LeastTime: in.LeastTime, ThresholdMet: in.ThresholdMet,
		Value: in.Value, LowerBound: in.LowerBound, Strict: in.Strict, Front: in.Front,
	}
	if in.Cost == nil && len(in.Legs) > 0 {
		return errors.New("the result has legs, but no time and energy")
	}
	if in.Cost != nil {
		read.Itinerary = &Itinerary{Cost: *in.Cost, Trips: names.trips(in.Legs)}
	}
	if names.err != nil {
		return names.err
	}
	*r = read
	return nil
}

// nameIndex turns names back into indices, and keeps the first error.
type nameIndex struct {
	in            *Instance
	nodes, agents directory
	// open says that the instance grows by each new name.
	open bool
	err  error
}

func newNameIndex(in *Instance) *nameIndex {
	open := in == nil
	if open {
		in = &Instance{}
	}
	return &nameIndex{in: in, nodes: newDirectory("node", in.nodeIDs()), agents: newDirectory("agent", in.agentIDs()), open: open}
}

func (n *nameIndex) fail(err error) {
	if n.err == nil {
		n.err = err
	}
}

// find calls add for a name that an open instance lacks.
func (n *nameIndex) find(d directory, name string, add func()) int {
	index, known := d.indices[name]
	switch {
	case known:
	case n.open:
		index = len(d.indices)
		d.indices[name] = index
		add()
	default:
		n.fail(fmt.Errorf("%w: the %s %q", ErrUnknownName, d.what, name))
	}
	return index
}

func (n *nameIndex) node(name string) int {
	return n.find(n.nodes, name, func() { n.in.Nodes = append(n.in.Nodes, Node{ID: name}) })
}

func (n *nameIndex) agent(name string) int {
	return n.find(n.agents, name, func() { n.in.Agents = append(n.in.Agents, Agent{ID: name}) })
}

func (n *nameIndex) point(p pointJSON) Point {
	switch {
	case p.Node != nil:
		return AtNode(n.node(*p.Node))
	case len(p.Edge) == 2 && p.Offset != nil:
		return Point{From: n.node(p.Edge[0]), To: n.node(p.Edge[1]), Offset: *p.Offset}
	}
	n.fail(errors.New(`a point has either "node", or "edge" and "offset"`))
	return Point{}
}

func (n *nameIndex) trips(legs []legJSON) (trips []Trip) {
	freeAt := map[int]rational.Rat{} // an agent sets out when it has dropped the package, or at time 0
	for _, leg := range legs {
		trip := Trip{
			From: n.point(leg.From), Leg: Leg{Agent: n.agent(leg.Agent), To: n.point(leg.To)},
			Walk: leg.Walk, Carry: leg.Carry, Arrival: leg.Arrival, PickUp: leg.PickUp, DropOff: leg.DropOff, Energy: leg.Energy,
		}
		for _, name := range leg.Route {
			trip.Route = append(trip.Route, n.node(name))
		}
		trip.SetOut = freeAt[trip.Agent]
		freeAt[trip.Agent] = trip.DropOff
		trips = append(trips, trip)
	}
	if n.open && len(trips) > 0 {
		n.in.Source, n.in.Target = trips[0].From.From, trips[len(trips)-1].To.From
	}
	return trips
}
