package delivery

import (
	"io"

	"github.com/handover/handover/internal/input"
	"github.com/handover/handover/internal/limits"
)

// ReadEdges adds the edges of a CSV file with the columns from, to and length,
// or of a DIMACS shortest-path file (.gr). CSV may be as spreadsheets save it.
// Errors begin with name and place.
func (b *Builder) ReadEdges(name string, r io.Reader) error {
	text, err := input.Read(name, r)
	if err != nil {
		return err
	}
	if isDIMACSGraph(text) {
		return b.readDIMACSGraph(text)
	}
	table, err := text.Table(
		input.Column{Names: []string{"from", "source", "fromnode", "initnode", "tail", "u"}},
		input.Column{Names: []string{"to", "target", "tonode", "termnode", "head", "v"}},
		input.Column{Names: []string{"length", "distance"}, Numeric: true},
	)
	if err != nil {
		return err
	}
	return table.Each(limits.Edges, func(row input.Row) error {
		length, err := table.Number(row.Cells[2])
		if err == nil {
			err = b.AddEdge(row.Cells[0], row.Cells[1], length)
		}
		if err != nil {
			return row.Errorf(2, "%w", err)
		}
		return nil
	})
}

// ReadAgents adds the agents of a CSV file with the columns id, start, velocity and weight.
// Errors begin with name and place.
func (b *Builder) ReadAgents(name string, r io.Reader) error {
	text, err := input.Read(name, r)
	if err != nil {
		return err
	}
	table, err := text.Table(
		input.Column{Names: []string{"id", "agent", "agentid", "name"}},
		input.Column{Names: []string{"start", "startnode", "node"}},
		input.Column{Names: []string{"velocity", "speed"}, Numeric: true},
		input.Column{Names: []string{"weight"}, Numeric: true},
	)
	if err != nil {
		return err
	}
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
