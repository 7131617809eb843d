// Delimited text: CSV and its kin, edge lists, and what psql prints.

package network

import (
	"cmp"
	"errors"

	"github.com/handover/handover/internal/input"
	"github.com/handover/handover/internal/limits"
)

func (r *reader) readTable(text *input.Text) error {
	table, lacksColumn := text.EdgeList(columns(r.options.Columns, true)...)
	if lacksColumn != nil {
		var err error
		if table, err = r.tableOfLines(text); table == nil {
			return cmp.Or(err, lacksColumn)
		}
	}
	r.recount = func(counting *reader) error { return counting.readRows(table, nil) } // a second table may not fit in memory
	err := r.readRows(table, lacksColumn)
	r.network.Warnings = append(r.network.Warnings, table.Warnings()...)
	if err == nil && len(r.links) == 0 {
		return lacksColumn
	}
	return err
}

// readRows returns lacksColumn if not even the first row can make up for that column.
func (r *reader) readRows(table *input.Table, lacksColumn error) error {
	r.number = table.Number
	r.useHeader(&table.Header)
	return table.Each(limits.Edges, func(record input.Row) error {
		cells := record.Cells
		cells[fromColumn], cells[toColumn] = table.ID(cells[fromColumn]), table.ID(cells[toColumn])
		column, err := r.addRow(row{cells: cells})
		switch {
		case err == nil:
			return nil
		case table.Has(column):
			return record.Errorf(column, "%w", err)
		case errors.Is(err, errNoLength) && len(r.links) == 0:
			return lacksColumn
		}
		return record.Errorf(column, "%w", r.inColumn("row", column, err))
	})
}

// tableOfLines returns one whose geometry may make up for the ends or for the length. It returns nothing if the text is no such table.
func (r *reader) tableOfLines(text *input.Text) (*input.Table, error) {
	wanted := lineColumns(r.options.Columns)
	wanted[geometryColumn].Optional = false
	if table, err := text.Table(wanted...); err == nil && !table.Has(fromColumn) {
		return table, nil
	}
	switch table, err := text.Table(columns(r.options.Columns, false)...); {
	case errors.Is(err, input.ErrAmbiguous):
		return nil, err
	case err == nil && !table.Has(lengthColumn):
		return table, nil
	}
	return nil, nil
}
