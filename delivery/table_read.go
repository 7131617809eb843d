package delivery

import (
	"cmp"
	"io"

	"github.com/handover/handover/internal/input"
	"github.com/handover/handover/internal/limits"
	"github.com/handover/handover/rational"
)

// ReadEdges adds the edges of a table with the columns from, to and length or their usual
// other names, of an edge list, or of a file in TNTP, GraphML or the DIMACS shortest-path
// format (.gr). It tells them apart by their content, and heeds Directed and Columns.
// Errors begin with name and place. See also [Builder.Warnings].
func (b *Builder) ReadEdges(name string, r io.Reader) error { return b.read(name, r, b.readEdges) }

// ReadAgents adds the agents of a CSV file with the columns id, start, velocity and weight,
// and perhaps empty_velocity and empty_weight.
// Errors begin with name and place. See also [Builder.Warnings].
func (b *Builder) ReadAgents(name string, r io.Reader) error { return b.read(name, r, b.readAgents) }

// read keeps the error for [Builder.Instance], which would otherwise return a part of the file as the whole.
func (b *Builder) read(name string, r io.Reader, parse func(*input.Text) error) error {
	if err := b.checkChoices(); err != nil {
		return b.note(err)
	}
	earlier := b.err
	text, err := input.Read(name, r)
	if err == nil {
		err = parse(text)
	}
	b.err = earlier // an error that parsing has noted lacks its place
	return b.note(err)
}

func (b *Builder) readEdges(text *input.Text) error {
	r := b.newEdgeReader(text.Name)
	read := r.readTable
	switch {
	case isDIMACSGraph(text):
		read = r.readDIMACSGraph
	case isTNTP(text):
		read = r.readTNTP
	case isXML(text):
		read = r.readGraphML
	}
	if err := read(text); err != nil {
		return err
	}
	r.finish()
	return nil
}

func (r *edgeReader) readTable(text *input.Text) error {
	table, err := text.EdgeList(r.edgeColumns()...)
	if err != nil {
		return err
	}
	r.number = table.Number
	r.useHeader(&table.Header)
	err = table.Each(limits.Edges, func(row input.Row) error {
		row.Cells[fromColumn], row.Cells[toColumn] = table.ID(row.Cells[fromColumn]), table.ID(row.Cells[toColumn])
		if column, err := r.addRow(row.Cells, unstated); err != nil {
			return row.Errorf(column, "%w", err)
		}
		return nil
	})
	r.warnings = append(r.warnings, table.Warnings()...)
	return err
}

func (b *Builder) readAgents(text *input.Text) error {
	table, err := text.Table(b.agentColumns()...)
	if err != nil {
		return err
	}
	b.noteUnit(text.Name, "velocity", table.Unit(velocityColumn))
	b.noteUnit(text.Name, "weight", table.Unit(weightColumn))
	b.noteUnit(text.Name, "empty velocity", table.Unit(emptyVelocityColumn))
	b.noteUnit(text.Name, "empty weight", table.Unit(emptyWeightColumn))
	err = table.Each(limits.Agents, func(row input.Row) error {
		if column, err := b.addAgentRow(row.Cells, table.Number); err != nil {
			return row.Errorf(column, "%w", err)
		}
		return nil
	})
	b.warnings = append(b.warnings, table.Warnings()...)
	return err
}

// addAgentRow takes the cells in the order of agentColumns. With an error it returns the column at fault.
func (b *Builder) addAgentRow(cells []string, number func(string) (rational.Rat, error)) (column int, err error) {
	if _, err := b.find(cells[startColumn]); err != nil {
		return startColumn, err
	}
	agent := Agent{ID: cells[idColumn]}
	if agent.Velocity, err = parseVelocity(cells[velocityColumn], number); err != nil {
		return velocityColumn, err
	}
	agent.Weight, err = number(cells[weightColumn])
	if err := cmp.Or(err, agent.check()); err != nil {
		return weightColumn, err
	}
	if cell := cells[emptyVelocityColumn]; cell != "" {
		velocity, err := parseVelocity(cell, number)
		agent.EmptyVelocity = &velocity
		if err != nil {
			return emptyVelocityColumn, err
		}
		if err := agent.check(); err != nil {
			return emptyVelocityColumn, err
		}
	}
	if cell := cells[emptyWeightColumn]; cell != "" {
		weight, err := number(cell)
		agent.EmptyWeight = &weight
		if err := cmp.Or(err, agent.check()); err != nil {
			return emptyWeightColumn, err
		}
	}
	return idColumn, b.addAgent(cells[startColumn], agent)
}
