package delivery

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/handover/handover/rational"
)

// WriteJSON writes the instance so that [ReadInstance] reads it back, with one
// node, edge or agent on each line.
func (in *Instance) WriteJSON(w io.Writer) error {
	if err := in.Validate(); err != nil {
		return err
	}
	format, isPlain := secondFormat, in.Terrain().IsPlain()
	if isPlain {
		format = firstFormat
	}
	out := bufio.NewWriter(w)
	names := make([]string, len(in.Nodes))
	for i, node := range in.Nodes {
		names[i] = quote(node.ID)
	}
	fmt.Fprintf(out, "{\n\"format\": %q,\n\"source\": %s,\n\"target\": %s", format, names[in.Source], names[in.Target])
	if in.Threshold != nil {
		threshold, err := json.Marshal(in.Threshold)
		if err != nil {
			return err
		}
		fmt.Fprintf(out, ",\n\"threshold\": %s", threshold)
	}
	if in.needsNodeList() {
		writeList(out, "nodes", len(in.Nodes), func(i int) {
			fmt.Fprintf(out, `"id": %s`, names[i])
			if at := in.Nodes[i].Position; at != nil {
				fmt.Fprintf(out, `, "x": %v, "y": %v`, at.X, at.Y)
			}
		})
	}
	writeList(out, "edges", len(in.Edges), func(i int) {
		edge := in.Edges[i]
		fmt.Fprintf(out, `"from": %s, "to": %s, "length": %s`, names[edge.From], names[edge.To], jsonNumber(edge.Length))
		switch back, twoWay := edge.Back(); {
		case isPlain: // only a loop can have a way back of its own then, and loops are ignored
		case !twoWay:
			fmt.Fprint(out, `, "back_length": "inf"`)
		case !back.Equal(edge.Length):
			fmt.Fprintf(out, `, "back_length": %s`, jsonNumber(back))
		}
	})
	writeList(out, "agents", len(in.Agents), func(i int) {
		agent := in.Agents[i]
		fmt.Fprintf(out, `"id": %s, "start": %s, "velocity": %s, "weight": %s`, quote(agent.ID), names[agent.Start], jsonVelocity(agent.Velocity), jsonNumber(agent.Weight))
		emptyVelocity, emptyWeight := agent.Empty()
		if agent.EmptyVelocity != nil && !emptyVelocity.Pace().Equal(agent.Velocity.Pace()) {
			fmt.Fprintf(out, `, "empty_velocity": %s`, jsonVelocity(emptyVelocity))
		}
		if !emptyWeight.Equal(agent.Weight) {
			fmt.Fprintf(out, `, "empty_weight": %s`, jsonNumber(emptyWeight))
		}
	})
	if in.Reduction != nil {
		fmt.Fprintf(out, ",\n\"reduction\": %s", in.Reduction)
	}
	fmt.Fprint(out, "\n}\n")
	return out.Flush()
}

// needsNodeList reports whether the edges alone would lose a node or a position.
func (in *Instance) needsNodeList() bool {
	onEdge := make([]bool, len(in.Nodes))
	for _, edge := range in.Edges {
		onEdge[edge.From], onEdge[edge.To] = true, true
	}
	for i, node := range in.Nodes {
		if node.Position != nil || !onEdge[i] {
			return true
		}
	}
	return false
}

func writeList(out *bufio.Writer, name string, count int, writeFields func(int)) {
	fmt.Fprintf(out, ",\n%q: [", name)
	for i := range count {
		if i > 0 {
			fmt.Fprint(out, ",")
		}
		fmt.Fprint(out, "\n {")
		writeFields(i)
		fmt.Fprint(out, "}")
	}
	fmt.Fprint(out, "\n]")
}

// jsonNumber uses a string for whatever a reader that knows only doubles would round.
func jsonNumber(x rational.Rat) string {
	text := x.String()
	if len(text) > 15 || strings.Contains(text, "/") {
		return `"` + text + `"`
	}
	return text
}

func jsonVelocity(v Velocity) string {
	if v.infinite {
		return `"inf"`
	}
	return jsonNumber(v.finite)
}

func quote(text string) string {
	quoted, _ := json.Marshal(text) // a string always marshals
	return string(quoted)
}
