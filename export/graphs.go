package export

import (
	"bufio"
	"fmt"
	"strings"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/show"
)

// DOT and GraphML number the nodes and keep names in labels, so no name can be taken for syntax.

func agentsByNode(in *delivery.Instance) map[int][]string {
	agents := map[int][]string{}
	for _, a := range in.Agents {
		empty := ""
		if a.EmptyVelocity != nil || a.EmptyWeight != nil {
			velocity, weight := a.Empty()
			empty = fmt.Sprintf(", and empty %v and %v", velocity, weight)
		}
		agents[a.Start] = append(agents[a.Start], fmt.Sprintf("%s (velocity %v, weight %v%s)", a.ID, a.Velocity, a.Weight, empty))
	}
	return agents
}

// backLength is empty for an edge that is as long both ways.
func backLength(edge delivery.Edge) string {
	switch back, twoWay := edge.Back(); {
	case edge.From == edge.To || twoWay && back.Equal(edge.Length):
		return ""
	case twoWay:
		return back.String()
	}
	return "inf"
}

func roleOf(in *delivery.Instance, node int) string {
	var roles []string
	if node == in.Source {
		roles = append(roles, "source")
	}
	if node == in.Target {
		roles = append(roles, "target")
	}
	return strings.Join(roles, " and ")
}

const graphMLHead = `<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="label" for="node" attr.name="label" attr.type="string"/>
  <key id="role" for="node" attr.name="role" attr.type="string"/>
  <key id="agents" for="node" attr.name="agents" attr.type="string"/>
  <key id="x" for="node" attr.name="x" attr.type="double"/>
  <key id="y" for="node" attr.name="y" attr.type="double"/>
  <key id="length" for="edge" attr.name="length" attr.type="string"/>
  <key id="weight" for="edge" attr.name="weight" attr.type="double"/>
`

const graphMLBackKey = `  <key id="back_length" for="edge" attr.name="back_length" attr.type="string"/>
`

// asArcs lists each two-way edge once from each end, since a graph that mixes the two kinds opens in few tools.
func asArcs(edges []delivery.Edge) (arcs []delivery.Edge) {
	for _, edge := range edges {
		arcs = append(arcs, edge)
		if back, twoWay := edge.Back(); twoWay && edge.From != edge.To {
			arcs = append(arcs, delivery.Edge{From: edge.To, To: edge.From, Length: back, BackLength: &edge.Length})
		}
	}
	return arcs
}

func writeGraphML(out *bufio.Writer, in *delivery.Instance) (warnings []string) {
	data := func(key, value string) {
		if value != "" {
			fmt.Fprintf(out, `<data key="%s">%s</data>`, key, show.XML(value))
		}
	}
	fmt.Fprint(out, graphMLHead)
	edges, kind := in.Edges, "undirected"
	if in.Terrain().IsDirected() {
		edges, kind = asArcs(in.Edges), "directed"
		fmt.Fprint(out, graphMLBackKey)
	}
	fmt.Fprintf(out, "  <graph id=\"handover\" edgedefault=%q>\n", kind)
	agents := agentsByNode(in)
	for i, node := range in.Nodes {
		fmt.Fprintf(out, `    <node id="n%d">`, i)
		data("label", node.ID)
		data("role", roleOf(in, i))
		data("agents", strings.Join(agents[i], "; "))
		if at := node.Position; at != nil {
			data("x", fmt.Sprint(at.X))
			data("y", fmt.Sprint(at.Y))
		}
		fmt.Fprintln(out, "</node>")
	}
	rounded := 0
	for _, edge := range edges {
		if exceedsDouble(edge.Length) {
			rounded++
		}
		fmt.Fprintf(out, `    <edge source="n%d" target="n%d">`, edge.From, edge.To)
		data("length", edge.Length.String())
		data("weight", double(edge.Length))
		data("back_length", backLength(edge))
		fmt.Fprintln(out, "</edge>")
	}
	fmt.Fprintln(out, "  </graph>\n</graphml>")
	if rounded > 0 {
		warnings = append(warnings, fmt.Sprintf(
			"a double cannot hold the lengths of %d of the %d edges exactly, so their weight is rounded; their length is exact", rounded, len(edges)))
	}
	return warnings
}
