package delivery

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"iter"

	"github.com/handover/handover/internal/input"
	"github.com/handover/handover/internal/limits"
	"github.com/handover/handover/rational"
)

// ErrUnknownName marks a schedule that names a node or an agent that the instance lacks.
var ErrUnknownName = errors.New("not in the instance")

// Claim is a schedule as someone submits it, with whatever they say of it.
type Claim struct {
	Schedule Schedule
	// Status and Objective are empty, and the totals nil, where the file is silent.
	Status              Status
	Objective           Objective
	Time, Energy, Value *rational.Rat
}

// CheckTotals returns an error that wraps [ErrInvalid] if a claimed time or energy is not the true one.
func (c *Claim) CheckTotals(actual Cost) error {
	if c.Time != nil && !c.Time.Equal(actual.Time) {
		return fmt.Errorf("%w: the claimed time is %v, but the schedule takes %v", ErrInvalid, c.Time, actual.Time)
	}
	if c.Energy != nil && !c.Energy.Equal(actual.Energy) {
		return fmt.Errorf("%w: the claimed energy is %v, but the schedule needs %v", ErrInvalid, c.Energy, actual.Energy)
	}
	return nil
}

// ReadClaim reads a schedule for the instance: a JSON object with "legs", such
// as a result, or the bare list, or the report of "handover verify".
// Errors begin with name, line and column.
func ReadClaim(name string, r io.Reader, in *Instance) (*Claim, error) {
	root, err := readJSON(name, r)
	if err != nil {
		return nil, err
	}
	if report, err := root.Fields("the report", 1, "delivery"); err == nil {
		root = report[0]
	}
	fields := []input.Value{root, {}, {}, {}, {}, {}}
	if root.IsObject() {
		if fields, err = root.Fields("the schedule", 0, "legs", "status", "objective", "time", "energy", "value"); err != nil {
			return nil, err
		}
	}
	var claim Claim
	var status, objective string
	if fields[1].Present() {
		status, _ = fields[1].Scalar("the status")
	}
	if fields[2].Present() {
		objective, _ = fields[2].Scalar("the objective")
	}
	claim.Status, claim.Objective = Status(status), Objective(objective)
	var errs [3]error
	claim.Time, errs[0] = fields[3].OptionalNumber("the time")
	claim.Energy, errs[1] = fields[4].OptionalNumber("the energy")
	claim.Value, errs[2] = fields[5].OptionalNumber("the value")
	if err := cmp.Or(errs[:]...); err != nil {
		return nil, err
	}
	if !fields[0].Present() {
		if claim.Status == Infeasible {
			return &claim, nil
		}
		return nil, root.Errorf(`the schedule lacks the field "legs"`)
	}
	nodes, agents := newDirectory("node", in.nodeIDs()), newDirectory("agent", in.agentIDs())
	err = fields[0].Each("legs", limits.Agents, func(value input.Value) error {
		leg, err := readLeg(value, nodes, agents)
		claim.Schedule = append(claim.Schedule, leg)
		return err
	})
	if err != nil {
		return nil, err
	}
	return &claim, nil
}

func readLeg(value input.Value, nodes, agents directory) (leg Leg, err error) {
	fields, err := value.Fields("the leg", 2, "agent", "to")
	if err != nil {
		return leg, err
	}
	if leg.Agent, err = agents.find(fields[0]); err != nil {
		return leg, err
	}
	leg.To, err = readPoint(fields[1], nodes)
	return leg, err
}

func readPoint(value input.Value, nodes directory) (Point, error) {
	fields, err := value.Fields("the point", 0, "node", "edge", "offset")
	if err != nil {
		return Point{}, err
	}
	node, edge, offset := fields[0], fields[1], fields[2]
	if node.Present() == edge.Present() || edge.Present() != offset.Present() {
		return Point{}, value.Errorf(`a point has either "node", or "edge" and "offset"`)
	}
	if node.Present() {
		index, err := nodes.find(node)
		return AtNode(index), err
	}
	var ends []int
	err = edge.Each("the edge", limits.Nodes, func(end input.Value) error {
		index, err := nodes.find(end)
		ends = append(ends, index)
		return err
	})
	if err != nil {
		return Point{}, err
	}
	if len(ends) != 2 {
		return Point{}, edge.Errorf("an edge is a list of two nodes")
	}
	distance, err := offset.Number("the offset")
	return Point{ends[0], ends[1], distance}, err
}

// directory finds nodes or agents by name.
type directory struct {
	what    string
	names   iter.Seq[string]
	indices map[string]int
}

func newDirectory(what string, names iter.Seq[string]) directory {
	d, index := directory{what, names, map[string]int{}}, 0
	for name := range names {
		d.indices[name] = index
		index++
	}
	return d
}

func (d directory) find(value input.Value) (int, error) {
	name, err := value.ID("the " + d.what)
	if err != nil {
		return 0, err
	}
	index, known := d.indices[name]
	if !known {
		return 0, value.Errorf("%w: %w", ErrUnknownName, unknownName(d.what, name, d.names))
	}
	return index, nil
}
