package delivery

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"math"

	"github.com/handover/handover/internal/geo"
	"github.com/handover/handover/internal/input"
	"github.com/handover/handover/internal/limits"
	"github.com/handover/handover/rational"
)

// The second format adds back lengths, zero lengths and empty modes.
const (
	firstFormat  = "handover-instance/1"
	secondFormat = "handover-instance/2"
)

// ReadInstance reads an instance in JSON, which may be packed with gzip, bzip2, xz or zstd.
// Errors begin with name, line and column. [Builder.ReadInstance] also gives warnings.
func ReadInstance(name string, r io.Reader) (*Instance, error) {
	return new(Builder).ReadInstance(name, r)
}

// instanceReader reads the lists of an instance into a builder.
type instanceReader struct {
	*Builder
	// isFirstFormat says that the fields of the second do not count.
	isFirstFormat bool
}

// ReadInstance is like the function of that name, on a new builder, and leaves its [Builder.Warnings].
func (b *Builder) ReadInstance(name string, r io.Reader) (*Instance, error) {
	root, err := readJSON(name, r)
	if err != nil {
		return nil, err
	}
	fields, err := root.Fields("the instance", 4, "source", "target", "edges", "agents", "format", "nodes", "threshold", "reduction")
	if err != nil {
		return nil, err
	}
	edges, agents, format, nodes, threshold, reduction := fields[2], fields[3], fields[4], fields[5], fields[6], fields[7]
	lists := instanceReader{Builder: b}
	if format.Present() {
		text, _ := format.Scalar("the format")
		if text != firstFormat && text != secondFormat {
			return nil, format.Errorf("unknown format %.40q; this release reads %q and %q", text, firstFormat, secondFormat)
		}
		lists.isFirstFormat = text == firstFormat
	}
	if lists.isFirstFormat {
		b.warnOfIgnoredFields(name, edges, "back_length")
		b.warnOfIgnoredFields(name, agents, "empty_velocity", "empty_weight")
	}
	b.reserve(edges.EstimateObjects(limits.Edges), agents.EstimateObjects(limits.Agents))
	if err := countNodes(nodes, edges); err != nil {
		return nil, err
	}
	if nodes.Present() {
		if err := nodes.Each("nodes", limits.Nodes, b.readNode); err != nil {
			return nil, err
		}
	}
	if err := edges.Each("edges", limits.Edges, lists.readEdge); err != nil {
		return nil, err
	}
	ends, err := b.readEnds(fields[0], fields[1])
	if err != nil {
		return nil, err
	}
	if err := agents.Each("agents", limits.Agents, lists.readAgent); err != nil {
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

// countNodes refuses lists that name too many nodes, before those take any memory. Other faults are reported in their turn.
func countNodes(nodes, edges input.Value) error {
	mostNamed := 0
	if nodes.Present() {
		mostNamed = bytes.Count(nodes.Raw(), []byte(",")) + 1
	}
	if mostNamed+2*bytes.Count(edges.Raw(), []byte("{")) <= limits.Nodes.Max {
		return nil
	}
	census := input.NewCensus()
	add := func(value input.Value) error {
		if !value.Present() {
			return nil
		}
		id, _ := value.ID("")
		return census.Add(id)
	}
	if nodes.Present() {
		_ = nodes.Each("nodes", limits.Nodes, func(node input.Value) error { return add(cmp.Or(node.Member("id"), node)) })
	}
	_ = edges.Each("edges", limits.Edges, func(edge input.Value) error { return cmp.Or(add(edge.Member("from")), add(edge.Member("to"))) })
	if err := census.Err(); err != nil {
		return edges.Errorf("%w", err)
	}
	return nil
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
		if max(math.Abs(position.X), math.Abs(position.Y)) > geo.Farthest {
			return node.Errorf("node %q lies too far out to be drawn", id)
		}
	}
	return b.AddNode(id, position)
}

func (b *Builder) warnOfIgnoredFields(file string, list input.Value, names ...string) {
	for _, name := range names {
		if bytes.Contains(list.Raw(), []byte(`"`+name+`"`)) {
			b.warnings = append(b.warnings, fmt.Sprintf("%s: %s is ignored, because the file says %s; write %s to make it count", file, name, firstFormat, secondFormat))
		}
	}
}

// fields leaves the last few names, which the second format has added, absent in the first.
func (r instanceReader) fields(object input.Value, what string, added int, names ...string) ([]input.Value, error) {
	required := len(names) - added
	if r.isFirstFormat {
		names = names[:required]
	}
	return object.Fields(what, required, names...)
}

// optionalScalar returns nothing for a field that is absent, or beyond the list.
func optionalScalar(fields []input.Value, index int, what string) (text string, present bool, err error) {
	if index >= len(fields) || !fields[index].Present() {
		return "", false, nil
	}
	text, err = fields[index].Scalar(what)
	return text, true, err
}

func (r instanceReader) readEdge(value input.Value) error {
	fields, err := r.fields(value, "the edge", 1, "from", "to", "length", "back_length")
	if err != nil {
		return err
	}
	from, errFrom := fields[0].ID(`the edge's "from"`)
	to, errTo := fields[1].ID(`the edge's "to"`)
	length, errLength := fields[2].Number("the edge's length")
	back, hasBack, errBack := optionalScalar(fields, 3, "the edge's back length")
	if err := cmp.Or(errFrom, errTo, errLength, errBack); err != nil {
		return err
	}
	edge, index, place := Edge{Length: length}, len(r.instance.Edges), fields[2]
	if r.isFirstFormat && length.IsZero() && from != to {
		err = fmt.Errorf("the length must be positive in %s; %s allows 0", firstFormat, secondFormat)
	}
	if hasBack && length.Sign() >= 0 {
		place, err = fields[3], edge.setBack(back, rational.Parse)
	}
	if err == nil {
		err = r.addEdge(from, to, edge)
	}
	if err != nil {
		return place.Errorf("edges[%d], from %q to %q: %w", index, from, to, err)
	}
	return nil
}

func (r instanceReader) readAgent(value input.Value) error {
	fields, err := r.fields(value, "the agent", 2, "id", "start", "velocity", "weight", "empty_velocity", "empty_weight")
	if err != nil {
		return err
	}
	id, errID := fields[0].ID("the agent's id")
	start, errStart := fields[1].ID("the agent's start")
	speed, errSpeed := fields[2].Scalar("the agent's velocity")
	weight, errWeight := fields[3].Number("the agent's weight")
	emptySpeed, hasEmptySpeed, errEmpty := optionalScalar(fields, 4, "the agent's empty velocity")
	if err := cmp.Or(errID, errStart, errSpeed, errWeight, errEmpty); err != nil {
		return err
	}
	agent, index := Agent{ID: id, Weight: weight}, len(r.instance.Agents)
	if agent.Velocity, err = parseVelocity(speed, rational.Parse); err != nil {
		return fields[2].Errorf("agents[%d].velocity, of %q: %w", index, id, err)
	}
	if hasEmptySpeed {
		agent.EmptyVelocity = new(Velocity)
		if *agent.EmptyVelocity, err = parseVelocity(emptySpeed, rational.Parse); err != nil {
			return fields[4].Errorf("agents[%d].empty_velocity, of %q: %w", index, id, err)
		}
	}
	if !r.isFirstFormat {
		if agent.EmptyWeight, err = fields[5].OptionalNumber("the agent's empty weight"); err != nil {
			return err
		}
	}
	agent.Start, err = r.find(start)
	if err := cmp.Or(err, r.addAgent(start, agent)); err != nil {
		return value.Errorf("agents[%d], %q: %w", index, id, err)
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

// setBack reads a back length, which is infinite for a one-way edge.
func (e *Edge) setBack(text string, number func(string) (rational.Rat, error)) error {
	if input.IsInfinity(text) {
		e.OneWay = true
		return nil
	}
	back, err := number(text)
	if err == nil && !back.Equal(e.Length) {
		e.BackLength = &back
	}
	return err
}
