package export

import (
	"bufio"
	"fmt"
	"slices"
	"strings"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/show"
	"github.com/handover/handover/rational"
)

var dotEscapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")

// dotString joins lines into a label. Graphviz refuses very long strings, but not sums of short ones.
func dotString(lines ...string) string {
	const longest = 1000
	var parts []string
	for i, line := range lines {
		if i > 0 {
			parts = append(parts, `\n`)
		}
		for part := range slices.Chunk([]rune(show.Text(line)), longest) {
			parts = append(parts, dotEscapes.Replace(string(part)))
		}
	}
	joint := ""
	if len(strings.Join(parts, "")) > longest {
		joint = `" + "`
	}
	return `"` + strings.Join(parts, joint) + `"`
}

func writeDOT(out *bufio.Writer, in *delivery.Instance) {
	fmt.Fprintln(out, "graph handover {\n  rankdir=LR;\n  node [shape=box, style=rounded];")
	agents := agentsByNode(in)
	for i, node := range in.Nodes {
		fmt.Fprintf(out, "  n%d [label=%s", i, dotString(append([]string{node.ID}, agents[i]...)...))
		if role := roleOf(in, i); role != "" {
			fmt.Fprintf(out, ", peripheries=2, xlabel=%q", role)
		}
		if at := node.Position; at != nil {
			fmt.Fprintf(out, `, pos="%v,%v"`, at.X, at.Y)
		}
		fmt.Fprintln(out, "];")
	}
	inches := drawnLengths(in.Edges)
	for _, edge := range in.Edges {
		label, arrow := edge.Length.String(), ""
		if back := backLength(edge); edge.OneWay {
			arrow = ", dir=forward"
		} else if back != "" {
			label, arrow = label+", back "+back, ", dir=forward, arrowhead=open, style=dashed"
		}
		fmt.Fprintf(out, "  n%d -- n%d [label=%s, len=%.6g%s];\n", edge.From, edge.To, dotString(label), inches[endsOf(edge)], arrow)
	}
	fmt.Fprintln(out, "}")
}

const (
	// fewestInches is about a point. Neato refuses a length of 0.
	fewestInches = 0.01
	// mostInches keeps one outlier from overflowing Graphviz's coordinates.
	mostInches = 1000
)

// ends names an edge whichever way it is listed.
type ends struct{ low, high int }

func endsOf(edge delivery.Edge) ends { return ends{min(edge.From, edge.To), max(edge.From, edge.To)} }

// drawnLengths gives how far apart neato and fdp are to draw neighbours, in inches.
// Of parallel edges the shortest counts, as it does for the agents.
func drawnLengths(edges []delivery.Edge) map[ends]float64 {
	inch := lengthPerInch(edges)
	drawn := make(map[ends]float64, len(edges))
	for _, edge := range edges {
		inches := edge.Length.Div(inch).Float64()
		inches = min(max(inches, fewestInches), mostInches)
		if rival, parallel := drawn[endsOf(edge)]; !parallel || inches < rival {
			drawn[endsOf(edge)] = inches
		}
	}
	return drawn
}

// lengthPerInch is the power of ten that gives the median edge from 1 to 10 inches, whatever the instance's unit.
func lengthPerInch(edges []delivery.Edge) rat {
	var lengths []rat
	for _, edge := range edges {
		if edge.Length.Sign() > 0 {
			lengths = append(lengths, edge.Length)
		}
	}
	if len(lengths) == 0 {
		return one
	}
	slices.SortFunc(lengths, rat.Cmp)
	median := lengths[len(lengths)/2]
	inch, ten := one, rational.Int(10)
	for median.Less(inch) {
		inch = inch.Div(ten)
	}
	for !median.Less(inch.Mul(ten)) {
		inch = inch.Mul(ten)
	}
	return inch
}
