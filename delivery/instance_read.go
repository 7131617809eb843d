package delivery

import (
	"bytes"
	"cmp"
	"encoding/json"
	"io"
	"math"

	"github.com/handover/handover/internal/input"
	"github.com/handover/handover/internal/limits"
	"github.com/handover/handover/rational"
)

const instanceFormat = "handover-instance/1"

// ReadInstance reads an instance in JSON, which may be packed with gzip, bzip2, xz or zstd.
// Errors begin with name, line and column.
func ReadInstance(name string, r io.Reader) (*Instance, error) {
	root, err := readJSON(name, r)
	if err != nil {
		return nil, err
	}
	fields, err := root.Fields("the instance", 4, "source", "target", "edges", "agents", "format", "nodes", "threshold", "reduction")
	if err != nil {
		return nil, err
	}
	edges, agents, format, nodes, threshold, reduction := fields[2], fields[3], fields[4], fields[5], fields[6], fields[7]
	if format.Present() {
		if text, _ := format.Scalar("the format"); text != instanceFormat {
			return nil, format.Errorf("unknown format %.40q; this release reads %q", text, instanceFormat)
		}
	}
	var b Builder
	if nodes.Present() {
		if err := nodes.Each("nodes", limits.Nodes, b.readNode); err != nil {
			return nil, err
		}
	}
	if err := edges.Each("edges", limits.Edges, b.readEdge); err != nil {
		return nil, err
	}
	ends, err := b.readEnds(fields[0], fields[1])
	if err != nil {
		return nil, err
	}
	if err := agents.Each("agents", limits.Agents, b.readAgent); err != nil {
		return nil, err
	}
	if threshold.Present() {
		if b.instance.Threshold, err = readThreshold(threshold); err != nil {
			return nil, err
		}
	}
	if reduction.Present() {
		// It is written out again as it stands, so it must be strict JSON.
		if !json.Valid(reduction.Raw()) {
			return nil, reduction.Errorf("the reduction must not hold Infinity or NaN")
		}
		b.instance.Reduction = bytes.Clone(reduction.Raw())
	}
	return b.Instance(ends[0], ends[1])
}

func readJSON(name string, r io.Reader) (input.Value, error) {
	text, err := input.Read(name, r)
	if err != nil {
		return input.Value{}, err
	}
	return text.JSON()
}

func (b *Builder) readEnds(source, target input.Value) (ends [2]string, err error) {
	values, names := [2]input.Value{source, target}, [2]string{"source", "target"}
	for i, value := range values {
		if ends[i], err = value.ID("the " + names[i]); err != nil {
			return ends, err
		}
	}
	if ends[0] == ends[1] && len(b.nodes) == 0 {
		b.intern(ends[0]) // a graph of one node has no edge to introduce it
	}
	for i, value := range values {
		if _, err := b.find(ends[i]); err != nil {
			return ends, value.Errorf("%s: %w", names[i], err)
		}
	}
	return ends, nil
}

func (b *Builder) readNode(node input.Value) error {
	fields := []input.Value{node, {}, {}}
	if node.IsObject() {
		var err error
		if fields, err = node.Fields("the node", 1, "id", "x", "y"); err != nil {
			return err
		}
	}
	id, errID := fields[0].ID("the node's id")
	x, errX := fields[1].OptionalNumber("x")
	y, errY := fields[2].OptionalNumber("y")
	if err := cmp.Or(errID, errX, errY); err != nil {
		return err
	}
	if _, repeated := b.nodes[id]; repeated {
		return node.Errorf("the node id %q is repeated", id)
	}
	if (x == nil) != (y == nil) {
		return node.Errorf("node %q needs both x and y, or neither", id)
	}
	var position *Position
	if x != nil {
		position = &Position{x.Float64(), y.Float64()}
		if max(math.Abs(position.X), math.Abs(position.Y)) > 1e300 {
			return node.Errorf("node %q lies too far out to be drawn", id)
		}
	}
	return b.AddNode(id, position)
}

func (b *Builder) readEdge(edge input.Value) error {
	fields, err := edge.Fields("the edge", 3, "from", "to", "length")
	if err != nil {
		return err
	}
	from, errFrom := fields[0].ID(`the edge's "from"`)
	to, errTo := fields[1].ID(`the edge's "to"`)
	length, errLength := fields[2].Number("the edge's length")
	if err := cmp.Or(errFrom, errTo, errLength); err != nil {
		return err
	}
	if err := b.AddEdge(from, to, length); err != nil {
		return fields[2].Errorf("edges[%d], from %q to %q: %w", len(b.instance.Edges)-1, from, to, err)
	}
	return nil
}

func (b *Builder) readAgent(agent input.Value) error {
	fields, err := agent.Fields("the agent", 4, "id", "start", "velocity", "weight")
	if err != nil {
		return err
	}
	id, errID := fields[0].ID("the agent's id")
	start, errStart := fields[1].ID("the agent's start")
	speed, errSpeed := fields[2].Scalar("the agent's velocity")
	weight, errWeight := fields[3].Number("the agent's weight")
	if err := cmp.Or(errID, errStart, errSpeed, errWeight); err != nil {
		return err
	}
	index := len(b.instance.Agents)
	velocity, err := parseVelocity(speed, rational.Parse)
	if err != nil {
		return fields[2].Errorf("agents[%d].velocity, of %q: %w", index, id, err)
	}
	if err := b.AddAgent(id, start, velocity, weight); err != nil {
		return agent.Errorf("agents[%d], %q: %w", index, id, err)
	}
	return nil
}

func readThreshold(value input.Value) (*Threshold, error) {
	names := []string{"time", "energy", "epsilon", "value"}
	fields, err := value.Fields("the threshold", 0, names...)
	if err != nil {
		return nil, err
	}
	numbers := make([]*rational.Rat, len(names))
	for i, field := range fields {
		if numbers[i], err = field.OptionalNumber("the threshold's " + names[i]); err != nil {
			return nil, err
		}
	}
	t := &Threshold{Epsilon: numbers[2], Value: numbers[3]}
	switch {
	case (t.Value == nil) != (t.Epsilon == nil):
		return nil, value.Errorf(`the threshold needs both "epsilon" and "value", or neither`)
	case t.Value == nil && (numbers[0] == nil || numbers[1] == nil):
		return nil, value.Errorf(`the threshold needs both "time" and "energy"`)
	case t.Value != nil:
		if err := CheckEpsilon(*t.Epsilon); err != nil {
			return nil, fields[2].Errorf("%w", err)
		}
	}
	t.Time, t.Energy = *cmp.Or(numbers[0], new(rational.Rat)), *cmp.Or(numbers[1], new(rational.Rat))
	return t, nil
}
