// Delimited text: CSV and its kin, edge lists, and what psql prints.

package network

import (
	"errors"

	"github.com/handover/handover/internal/input"
	"github.com/handover/handover/internal/limits"
)

func (r *reader) readTable(text *input.Text) error {
	table, lacksLength := text.EdgeList(columns(r.options.Columns, true)...)
	if lacksLength != nil {
		var err error
		if table, err = text.Table(columns(r.options.Columns, false)...); err != nil || table.Has(lengthColumn) {
			return lacksLength
		}
	}
	r.number = table.Number
	r.useHeader(&table.Header)
	err := table.Each(limits.Edges, func(record input.Row) error {
		cells := record.Cells
		cells[fromColumn], cells[toColumn] = table.ID(cells[fromColumn]), table.ID(cells[toColumn])
		column, err := r.addRow(row{cells: cells})
		switch {
		case err == nil:
			return nil
		case table.Has(column):
			return record.Errorf(column, "%w", err)
		case errors.Is(err, errNoLength) && len(r.links) == 0:
			return lacksLength
		}
		return record.Errorf(fromColumn, "%w", err)
	})
	r.network.Warnings = append(r.network.Warnings, table.Warnings()...)
	if err == nil && len(r.links) == 0 {
		return lacksLength
	}
	return err
}
