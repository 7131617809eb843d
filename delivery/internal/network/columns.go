// The columns of a network, with the names that other programs give them.

package network

import (
	"regexp"
	"slices"
	"strings"

	"github.com/handover/handover/internal/input"
)

// The places in a row's cells.
const (
	fromColumn = iota
	toColumn
	lengthColumn
	backLengthColumn
	onewayColumn
	costColumn
	reverseCostColumn
	directedColumn
	directionColumn
	typeColumn
	x1Column
	y1Column
	x2Column
	y2Column
	geometryColumn
	dirFlagColumn
	junctionColumn
	columnCount
)

// Choices are the columns that a user can choose, in their order.
var Choices = []string{"from", "to", "length", "back_length", "oneway", "cost", "reverse_cost", "directed", "direction"}

func optional(names ...string) input.Column { return input.Column{Names: names, Optional: true} }

// WithUnits lists each name with each unit behind it.
func WithUnits(names []string, units ...string) (all []string) {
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
	XNames    = []string{"x", "lon", "lng", "longitude", "long"}
	YNames    = []string{"y", "lat", "latitude"}
	fromNames = []string{"1", "from", "source", "start", "u"}
	toNames   = []string{"2", "to", "target", "end", "v"}
)

func coordinate(axes, ends []string) input.Column {
	return optional(slices.Concat(WithUnits(axes, ends...), WithUnits(ends, axes...))...)
}

// columns has the user's choices. A length may be missing, if it can be measured.
func columns(choices map[string]string, needsLength bool) []input.Column {
	lengths := WithUnits([]string{"length", "distance", "dist", "len", ""}, "", "m", "meters", "metres", "km", "ft", "feet", "mi", "mile", "miles")
	lengths = slices.DeleteFunc(lengths, func(name string) bool { return len(name) < 2 }) // a bare m may be anything
	reverse := optional("reverse_cost")
	reverse.Names = append(reverse.Names, reverseNames("cost")...)
	if given := choices["length"]; given != "" {
		reverse.Fallbacks = reverse.Names
		reverse.Names = reverseNames(given) // cost_s goes with reverse_cost_s
	}
	columns := []input.Column{
		fromColumn: {
			Names: []string{"from", "source", "fromnode", "initnode", "tail", "u"}, ID: true, PairsWithNext: true,
			Fallbacks: []string{"fromnodeid", "fromid", "sourceid", "src", "startnode", "start", "origin", "origin", "node1", "anode"},
		},
		toColumn: {
			Names: []string{"to", "target", "tonode", "termnode", "head", "v"}, ID: true,
			Fallbacks: []string{"tonodeid", "toid", "targetid", "dst", "endnode", "end", "destination", "dest", "node2", "bnode"},
		},
		lengthColumn: {
			Names: []string{"length", "distance"}, Numeric: true, MayBeEmpty: true, Optional: !needsLength,
			Fallbacks: append(lengths, "shapelength", "shapeleng", "cost", "weight"),
			Advice:    "--columns can name another, or it can be measured with --nodes, if that has both ends, or on a geometry in well-known text",
		},
		backLengthColumn: {Names: []string{"back_length"}, Optional: true, Numeric: true},
		onewayColumn:     optional("oneway"), directedColumn: optional("directed"),
		directionColumn: optional("direction", "dir"), typeColumn: optional("type"),
		costColumn: optional("cost"), reverseCostColumn: reverse,
		x1Column: coordinate(XNames, fromNames), y1Column: coordinate(YNames, fromNames),
		x2Column: coordinate(XNames, toNames), y2Column: coordinate(YNames, toNames),
		geometryColumn: optional("geometry", "wkt", "geom", "the_geom", "st_astext", "st_asewkt", "wkt_geom", "geom_wkt", "geometry_wkt"),
		dirFlagColumn:  optional("dir_flag"), junctionColumn: optional("junction"),
	}
	if input.PlainHeading(choices["direction"]) == "dirflag" { // then it says nothing of the geometry
		columns[dirFlagColumn] = optional()
	}
	return Choose(columns, Choices, choices)
}

// lineColumns is for rows that have lines, whose ends may stand in for named ones.
func lineColumns(choices map[string]string) []input.Column {
	columns := columns(choices, false)
	if columns[fromColumn].Given == "" && columns[toColumn].Given == "" {
		columns[fromColumn].Optional, columns[toColumn].Optional = true, true
	}
	return columns
}

// Choose gives the first columns the headings that the user has chosen under these keys.
func Choose(columns []input.Column, keys []string, choices map[string]string) []input.Column {
	for i, key := range keys {
		columns[i].Given = strings.TrimSpace(choices[key])
	}
	return columns
}

// Headings that Handover does not act on, though they may change which ways are open.
var (
	closingHeadings = regexp.MustCompile(`^(alloweduses?|(allowed)?modes|access|(car|bike|foot|access)backward|(is)?(closed|open|active|enabled|blocked)|closure)$`)
	oneWayHeadings  = regexp.MustCompile(`^(oneway.+|.+oneway|isdirected|(travel|traf|traffic|flow)dir(ection)?|dir(ection)?(of)?(travel|traffic))$`)
	// These would turn the answer round if they were chosen as oneway.
	twoWayHeadings  = regexp.MustCompile(`^(is)?(twoway|bothways|bidir(ectional|ected)?|undirected)$`)
	wayBackHeadings = regexp.MustCompile(`^((reverse|rev|backward|tf)(length|distance|cost|minutes|time)|backcost|(length|distance|cost)(reverse|rev|back|backward))$`)
)

// opposites are the words before or after the headings of a pair such as time_ab and time_ba.
var opposites = [][2]string{{"ab", "ba"}, {"ft", "tf"}, {"forward", "backward"}, {"fwd", "bwd"}, {"", "reverse"}, {"", "rev"}, {"", "back"}}

// isWayBack reports whether a plain heading looks like the length in the other direction.
func isWayBack(heading, length string) bool {
	return wayBackHeadings.MatchString(heading) || slices.ContainsFunc(opposites, func(words [2]string) bool {
		head, hasHead := strings.CutSuffix(length, words[0])
		tail, hasTail := strings.CutPrefix(length, words[0])
		return hasHead && heading == head+words[1] || hasTail && heading == words[1]+tail
	})
}

func (r *reader) useHeader(header *input.Header) {
	r.header = header
	if !header.Has(fromColumn) {
		r.warnf("no columns name the ends, so lines join only where their ends have the same coordinates; give places as @X,Y")
	}
	length := input.PlainHeading(header.Heading(lengthColumn))
	reverse := input.PlainHeading(header.Heading(reverseCostColumn))
	r.hasReverse = r.options.Columns["reverse_cost"] != "" || slices.Contains(reverseNames(length), reverse)
	r.isCost = r.hasReverse || strings.HasPrefix(length, "cost")
	r.network.Unit = header.Unit(lengthColumn)
	if rivals := header.Rivals(lengthColumn); len(rivals) > 0 {
		r.warnf("the length is taken from %q, and not from %s; --columns length=%s chooses that one", header.Heading(lengthColumn), strings.Join(rivals, " or "), rivals[0])
	}
	for _, heading := range header.Unused() {
		switch plain := input.PlainHeading(heading); {
		case closingHeadings.MatchString(plain):
			r.warnf("the column %q may close some links, but all count as open; remove the rows that your agents cannot use", heading)
		case isWayBack(plain, length) && !header.Has(reverseCostColumn) && !header.Has(backLengthColumn):
			r.warnf("the column %q may hold directions, and is not understood; if it is the length back, add --columns reverse_cost=%s", heading, heading)
		case twoWayHeadings.MatchString(plain) && !header.Has(onewayColumn):
			r.warnf("the column %q may hold directions, and is not understood; add a column oneway that says the opposite", heading)
		case (plain == "tags" || plain == "othertags") && !header.Has(onewayColumn):
			r.warnf("the column %q may hold directions, and is not understood; give the tag oneway a column of its own", heading)
		case oneWayHeadings.MatchString(plain) && !header.Has(onewayColumn), plain == "oneway" && strings.EqualFold(heading, header.Heading(onewayColumn)):
			r.warnf("the column %q may hold directions, and is not understood; if it says which rows are one-way, add --columns oneway=%s", heading, heading)
		}
	}
}
