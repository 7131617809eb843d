package delivery

import (
	"fmt"
	"io"

	"github.com/handover/handover/internal/input"
	"github.com/handover/handover/internal/limits"
)

// ReadEdges adds the edges of a CSV file with the columns from, to and length,
// or of a DIMACS shortest-path file (.gr). CSV may be as spreadsheets save it.
// Errors begin with name and place. See also [Builder.Warnings].
func (b *Builder) ReadEdges(name string, r io.Reader) error { return b.read(name, r, b.readEdges) }

// ReadAgents adds the agents of a CSV file with the columns id, start, velocity and weight.
// Errors begin with name and place. See also [Builder.Warnings].
func (b *Builder) ReadAgents(name string, r io.Reader) error { return b.read(name, r, b.readAgents) }

// read keeps the error for [Builder.Instance], which would otherwise return a part of the file as the whole.
func (b *Builder) read(name string, r io.Reader, parse func(*input.Text) error) error {
	earlier := b.err
	text, err := input.Read(name, r)
	if err == nil {
		err = parse(text)
	}
	b.err = earlier // an error that parsing has noted lacks its place
	return b.note(err)
}

func (b *Builder) readEdges(text *input.Text) error {
	if isDIMACSGraph(text) {
		return b.readDIMACSGraph(text)
	}
	table, err := text.Table(
		input.Column{Names: []string{"from", "source", "fromnode", "initnode", "tail", "u"}, ID: true},
		input.Column{Names: []string{"to", "target", "tonode", "termnode", "head", "v"}, ID: true},
		input.Column{Names: []string{"length", "distance"}, Numeric: true},
	)
	if err != nil {
		return err
	}
	b.noteUnit(text.Name, "length", table.Unit(2))
	firstNew := len(b.instance.Nodes)
	err = table.Each(limits.Edges, func(row input.Row) error {
		length, err := table.Number(row.Cells[2])
		if err == nil {
			err = b.AddEdge(table.ID(row.Cells[0]), table.ID(row.Cells[1]), length)
		}
		if err != nil {
			return row.Errorf(2, "%w", err)
		}
		return nil
	})
	b.warnings = append(b.warnings, table.Warnings()...)
	b.indexFloatNodes(firstNew)
	b.warnOfMissingValues(text.Name, firstNew)
	return err
}

// severalNodes stands for the digits that more than one node has, such as 1.0 and 1.00.
const severalNodes = -1

// indexFloatNodes lets the nodes that have kept a name like 2.0 be found as 2.
func (b *Builder) indexFloatNodes(firstNew int) {
	if b.floatNodes == nil {
		b.floatNodes = map[string]int{}
	}
	for node := firstNew; node < len(b.instance.Nodes); node++ {
		id := b.instance.Nodes[node].ID
		digits, isFloat := input.WholeID(id)
		if !isFloat {
			continue
		}
		if _, ambiguous := input.ThousandsID(id); ambiguous {
			continue
		}
		if _, taken := b.floatNodes[digits]; taken {
			b.floatNodes[digits] = severalNodes
		} else {
			b.floatNodes[digits] = node
		}
	}
}

// missingValues are what R, pandas, databases and spreadsheets write for an empty cell or a failed formula.
var missingValues = []string{
	"NA", "<NA>", "N/A", "n/a", "NaN", "nan", "inf", "Inf", "None", "NULL", "null", `\N`,
	"#N/A", "#REF!", "#VALUE!", "#NAME?", "#NUM!", "#NULL!", "#DIV/0!",
}

// warnOfMissingValues catches such a word as a node, where it would join edges that have nothing to do with each other.
func (b *Builder) warnOfMissingValues(file string, firstNew int) {
	for _, word := range missingValues {
		if node, exists := b.nodes[word]; exists && node >= firstNew {
			b.warnings = append(b.warnings, fmt.Sprintf("%s: %q looks like a missing value, but counts as a node", file, word))
		}
	}
}

func (b *Builder) readAgents(text *input.Text) error {
	table, err := text.Table(
		input.Column{Names: []string{"id", "agent", "agentid", "name"}},
		input.Column{Names: []string{"start", "startnode", "node"}},
		input.Column{Names: []string{"velocity", "speed"}, Numeric: true},
		input.Column{Names: []string{"weight"}, Numeric: true},
	)
	if err != nil {
		return err
	}
	b.noteUnit(text.Name, "velocity", table.Unit(2))
	b.noteUnit(text.Name, "weight", table.Unit(3))
	b.warnings = append(b.warnings, table.Warnings()...)
	return table.Each(limits.Agents, func(row input.Row) error {
		if _, err := b.find(row.Cells[1]); err != nil {
			return row.Errorf(1, "%w", err)
		}
		velocity, err := parseVelocity(row.Cells[2], table.Number)
		if err != nil {
			return row.Errorf(2, "%w", err)
		}
		weight, err := table.Number(row.Cells[3])
		if err == nil {
			err = checkWeight(weight)
		}
		if err != nil {
			return row.Errorf(3, "%w", err)
		}
		if err := b.AddAgent(row.Cells[0], row.Cells[1], velocity, weight); err != nil {
			return row.Errorf(0, "%w", err)
		}
		return nil
	})
}
