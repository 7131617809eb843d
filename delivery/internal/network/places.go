// Tables of coordinates, as GMNS's node.csv and TNTP's _node.tntp.

package network

import (
	"regexp"
	"slices"

	"github.com/handover/handover/internal/geo"
	"github.com/handover/handover/internal/input"
	"github.com/handover/handover/internal/limits"
)

// Coordinate returns a column for one of [XNames] or [YNames].
func Coordinate(names []string) input.Column {
	// Of a table that has both, the degrees count, since they are what a map needs.
	return input.Column{Names: names[1:2], Fallbacks: slices.Concat(names[2:], WithUnits(names[:1], "", "coord", "coordinate"), WithUnits([]string{"start"}, names...))}
}

// PlaceIn reads the coordinates in two columns of a row.
func PlaceIn(row input.Row, xColumn, yColumn int) (*geo.Point, error) {
	x, y := row.Cells[xColumn], row.Cells[yColumn]
	if at := geo.Parse(x, y); at != nil {
		return at, nil
	}
	return nil, row.Errorf(xColumn, "%.40q and %.40q are not coordinates", x, y)
}

// tntpMarks are the semicolon that ends each line of TNTP, and the tilde before its headings.
var tntpMarks = regexp.MustCompile(`(?m)[ \t]*;[ \t]*(\r?)$|^~[ \t]*`)

// ReadPlaces returns the coordinates by name, and what was doubtful.
func ReadPlaces(text *input.Text) (places map[string]geo.Point, warnings []string, err error) {
	const idColumn, xColumn, yColumn = 0, 1, 2
	id := input.Column{Names: []string{"node_id"}, Fallbacks: []string{"node", "id", "osmid", "name", "label"}, ID: true}
	columns := []input.Column{id, Coordinate(XNames), Coordinate(YNames)}
	for i := range columns {
		columns[i].MayBeEmpty, columns[i].Advice = i != idColumn, "id, x and y will do too"
	}
	text = &input.Text{Name: text.Name, Data: tntpMarks.ReplaceAll(text.Data, []byte("$1"))}
	table, err := text.Table(columns...)
	if err != nil {
		return nil, nil, err
	}
	places = map[string]geo.Point{}
	err = table.Each(limits.Nodes, func(row input.Row) error {
		if input.IsEmpty(row.Cells[xColumn]) && input.IsEmpty(row.Cells[yColumn]) {
			return nil // as if the node were not listed
		}
		name := table.ID(row.Cells[idColumn])
		at, err := PlaceIn(row, xColumn, yColumn)
		if err != nil {
			return err
		}
		if earlier, repeated := places[name]; repeated && earlier != *at {
			return row.Errorf(idColumn, "the node %.40q has other coordinates further up", name)
		}
		places[name] = *at
		return nil
	})
	return places, table.Warnings(), err
}
