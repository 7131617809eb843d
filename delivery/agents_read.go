// The table of agents.

package delivery

import (
	"cmp"
	"fmt"

	"github.com/handover/handover/delivery/internal/network"
	"github.com/handover/handover/internal/input"
	"github.com/handover/handover/internal/limits"
	"github.com/handover/handover/rational"
)

// The places in agentColumns.
const (
	idColumn = iota
	startColumn
	velocityColumn
	weightColumn
	emptyVelocityColumn
	emptyWeightColumn
	xColumn
	yColumn
)

// agentChoices are the keys of Builder.Columns for those, in their order.
var agentChoices = []string{"id", "start", "velocity", "weight", "empty_velocity", "empty_weight", "x", "y"}

// agentColumns asks either for a start or for coordinates. A table may have both, and then each row needs one.
func (b *Builder) agentColumns(byCoordinates bool) []input.Column {
	speeds := network.WithUnits([]string{"velocity", "speed"}, "kmh", "kph", "mph", "ms", "mps")
	columns := []input.Column{
		idColumn: {Names: []string{"id", "agent", "agentid", "name"}},
		startColumn: {
			Names: []string{"start", "startnode", "node"}, Fallbacks: []string{"nodeid", "startnodeid"}, MayBeEmpty: true, Optional: byCoordinates,
			Advice: "--columns can name another, and lon and lat will do in its place",
		},
		velocityColumn:      {Names: []string{"velocity", "speed"}, Numeric: true, Fallbacks: speeds},
		weightColumn:        {Names: []string{"weight"}, Numeric: true},
		emptyVelocityColumn: {Names: []string{"empty_velocity", "empty_speed"}, Numeric: true, Optional: true},
		emptyWeightColumn:   {Names: []string{"empty_weight"}, Numeric: true, Optional: true},
		xColumn:             network.Coordinate(network.XNames),
		yColumn:             network.Coordinate(network.YNames),
	}
	columns[xColumn].Optional, columns[yColumn].Optional = !byCoordinates, !byCoordinates
	return network.Choose(columns, agentChoices, b.Columns)
}

func (b *Builder) readAgents(text *input.Text) error {
	table, err := text.Table(b.agentColumns(false)...)
	if err != nil {
		var placedErr error
		if table, placedErr = text.Table(b.agentColumns(true)...); placedErr != nil {
			return err
		}
	}
	b.noteUnit(text.Name, "velocity", table.Unit(velocityColumn))
	b.noteUnit(text.Name, "weight", table.Unit(weightColumn))
	b.noteUnit(text.Name, "empty velocity", table.Unit(emptyVelocityColumn))
	b.noteUnit(text.Name, "empty weight", table.Unit(emptyWeightColumn))
	err = table.Each(limits.Agents, func(row input.Row) error {
		start, column := row.Cells[startColumn], startColumn
		if start == "" && row.Cells[xColumn]+row.Cells[yColumn] != "" {
			at, err := network.PlaceIn(row, xColumn, yColumn)
			if err != nil {
				return err
			}
			start, column = fmt.Sprintf("@%v,%v", at.X, at.Y), xColumn
		}
		if start == "" {
			return row.Errorf(column, "the cell is empty, and the agent has no coordinates")
		}
		node, err := b.locate(start, fmt.Sprintf("%s: the agent %.40q", text.Name, row.Cells[idColumn]))
		if err != nil {
			return row.Errorf(column, "%w", err)
		}
		if column, err := b.addAgentRow(node, start, row.Cells, table.Number); err != nil {
			return row.Errorf(column, "%w", err)
		}
		return nil
	})
	b.warnings = append(b.warnings, table.Warnings()...)
	return err
}

// addAgentRow takes the cells in the order of agentColumns. With an error it returns the column at fault.
func (b *Builder) addAgentRow(node int, start string, cells []string, number func(string) (rational.Rat, error)) (column int, err error) {
	agent := Agent{ID: cells[idColumn], Start: node}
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
	return idColumn, b.addAgent(start, agent)
}
