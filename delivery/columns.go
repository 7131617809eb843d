// The columns of the tables of edges and agents, with the names that other programs give them.

package delivery

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/handover/handover/internal/input"
)

// The places in edgeColumns.
const (
	fromColumn = iota
	toColumn
	lengthColumn
	backLengthColumn
	onewayColumn
	costColumn
	reverseCostColumn
	x1Column
	y1Column
	x2Column
	y2Column
	geometryColumn
	dirFlagColumn
)

// The keys of Builder.Columns, in the order of the first columns of each table.
var (
	edgeChoices  = []string{"from", "to", "length", "back_length", "oneway", "cost", "reverse_cost"}
	agentChoices = []string{"id", "start", "velocity", "weight", "empty_velocity", "empty_weight"}
)

func optional(names ...string) input.Column { return input.Column{Names: names, Optional: true} }

func optionalNumber(names ...string) input.Column {
	return input.Column{Names: names, Optional: true, Numeric: true}
}

// withUnits lists each name with each unit behind it.
func withUnits(names []string, units ...string) (all []string) {
	for _, name := range names {
		for _, unit := range units {
			all = append(all, name+unit)
		}
	}
	return all
}

// reverseNames are the headings of a cost's opposite.
func reverseNames(cost string) []string { return []string{"reverse" + cost, "rev" + cost, "r" + cost} }

// The parts of headings such as x1, from_lon and lat_end.
var (
	xNames, yNames     = []string{"x", "lon", "lng", "longitude"}, []string{"y", "lat", "latitude"}
	fromNames, toNames = []string{"1", "from", "source", "start", "u"}, []string{"2", "to", "target", "end", "v"}
)

func coordinate(axes, ends []string) input.Column {
	return optional(slices.Concat(withUnits(axes, ends...), withUnits(ends, axes...))...)
}

func (b *Builder) edgeColumns() []input.Column {
	lengths := withUnits([]string{"length", "distance", "dist", "len", ""}, "", "m", "meters", "metres", "km", "ft", "feet", "mi", "mile", "miles")
	lengths = slices.DeleteFunc(lengths, func(name string) bool { return len(name) < 2 }) // a bare m may be anything
	reverse := optional("reverse_cost")
	reverse.Names = append(reverse.Names, reverseNames("cost")...)
	if given := b.Columns["length"]; given != "" {
		reverse.Fallbacks = reverse.Names
		reverse.Names = reverseNames(given) // cost_s goes with reverse_cost_s
	}
	columns := []input.Column{
		fromColumn: {
			Names: []string{"from", "source", "fromnode", "initnode", "tail", "u"}, ID: true,
			Fallbacks: []string{"fromnodeid", "fromid", "sourceid", "src", "startnode", "start", "origin", "node1", "anode"},
		},
		toColumn: {
			Names: []string{"to", "target", "tonode", "termnode", "head", "v"}, ID: true,
			Fallbacks: []string{"tonodeid", "toid", "targetid", "dst", "endnode", "end", "destination", "dest", "node2", "bnode"},
		},
		lengthColumn:     {Names: []string{"length", "distance"}, Numeric: true, Fallbacks: append(lengths, "shapelength", "shapeleng", "cost", "weight")},
		backLengthColumn: optionalNumber("back_length"),
		onewayColumn:     optional("oneway", "directed"),
		costColumn:       optional("cost"), reverseCostColumn: reverse,
		x1Column: coordinate(xNames, fromNames), y1Column: coordinate(yNames, fromNames),
		x2Column: coordinate(xNames, toNames), y2Column: coordinate(yNames, toNames),
		geometryColumn: optional("geometry", "wkt", "geom", "the_geom", "st_astext"), dirFlagColumn: optional("dir_flag"),
	}
	return b.withChoices(columns, edgeChoices)
}

// The places in agentColumns.
const (
	idColumn = iota
	startColumn
	velocityColumn
	weightColumn
	emptyVelocityColumn
	emptyWeightColumn
)

func (b *Builder) agentColumns() []input.Column {
	speeds := withUnits([]string{"velocity", "speed"}, "kmh", "kph", "mph", "ms", "mps")
	columns := []input.Column{
		idColumn:            {Names: []string{"id", "agent", "agentid", "name"}},
		startColumn:         {Names: []string{"start", "startnode", "node"}, Fallbacks: []string{"nodeid", "startnodeid"}},
		velocityColumn:      {Names: []string{"velocity", "speed"}, Numeric: true, Fallbacks: speeds},
		weightColumn:        {Names: []string{"weight"}, Numeric: true},
		emptyVelocityColumn: optionalNumber("empty_velocity", "empty_speed"),
		emptyWeightColumn:   optionalNumber("empty_weight"),
	}
	return b.withChoices(columns, agentChoices)
}

// withChoices gives the first columns the headings that the user has chosen under these keys.
func (b *Builder) withChoices(columns []input.Column, keys []string) []input.Column {
	for i, key := range keys {
		columns[i].Given = strings.TrimSpace(b.Columns[key])
	}
	return columns
}

func (b *Builder) checkChoices() error {
	known := slices.Concat(edgeChoices, agentChoices)
	for _, key := range slices.Sorted(maps.Keys(b.Columns)) {
		if !slices.Contains(known, key) {
			return fmt.Errorf("there is no column %.40q to choose; choose among %s", key, strings.Join(known, ", "))
		}
	}
	return nil
}
