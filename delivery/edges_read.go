// What all formats of a network share: a row becomes an edge, or one or two arcs.

package delivery

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/handover/handover/internal/input"
	"github.com/handover/handover/rational"
)

// direction is what a file says of the ways in which a row can be used.
type direction int8

const (
	unstated direction = iota
	forward
	backward
	bothWays
	neitherWay
)

// directionWords are the values of a oneway or directed column. OpenStreetMap has -1 and
// reversible, osm2pgrouting 2, 3 and unknown, pgRouting FT, TF and B, and PostgreSQL t and f.
var directionWords = map[string]direction{
	"true": forward, "t": forward, "yes": forward, "y": forward, "1": forward, "1.0": forward, "ft": forward,
	"-1": backward, "-1.0": backward, "reverse": backward, "reversed": backward, "tf": backward,
	"false": bothWays, "f": bothWays, "no": bothWays, "n": bothWays, "0": bothWays, "0.0": bothWays, "b": bothWays, "both": bothWays,
	"2": bothWays, "3": bothWays, "unknown": bothWays, "reversible": bothWays, "alternating": bothWays,
	// OSMnx lists the values of the streets that it has merged into one edge.
	"[true, false]": forward, "[false, true]": forward,
}

// link is a row of a network file.
type link struct {
	from, to  string
	direction direction
	// length counts in each direction that the link has, unless there is a back length.
	length rational.Rat
	back   *rational.Rat
}

// edgeReader adds the rows of one file to a builder.
type edgeReader struct {
	*Builder
	file   string
	header *input.Header
	number func(string) (rational.Rat, error)
	// isCost says that a negative length means no arc, and hasReverse that the reverse cost is the length back.
	isCost, hasReverse bool

	firstNode, firstEdge int
	// directions has what the file says of each edge added, if that is not acted on.
	directions []direction
	// slopes counts the rows whose two lengths were made one, and silentRows those with an empty direction.
	slopes, silentRows int
}

func (b *Builder) newEdgeReader(file string) *edgeReader {
	return &edgeReader{Builder: b, file: file, number: rational.Parse, firstNode: len(b.instance.Nodes), firstEdge: len(b.instance.Edges)}
}

func (r *edgeReader) warnf(format string, args ...any) {
	r.warnings = append(r.warnings, r.file+": "+fmt.Sprintf(format, args...))
}

func (r *edgeReader) useHeader(header *input.Header) {
	r.header = header
	length := input.PlainHeading(header.Heading(lengthColumn))
	reverse := input.PlainHeading(header.Heading(reverseCostColumn))
	r.hasReverse = r.Columns["reverse_cost"] != "" || slices.Contains(reverseNames(length), reverse)
	r.isCost = r.hasReverse || strings.HasPrefix(length, "cost")
	r.noteUnit(r.file, "length", header.Unit(lengthColumn))
	if rivals := header.Rivals(lengthColumn); len(rivals) > 0 {
		r.warnf("the length is taken from %q, and not from %s; --columns length=%s chooses that one", header.Heading(lengthColumn), strings.Join(rivals, " or "), rivals[0])
	}
}

// addRow takes the cells in the order of edgeColumns. With an error it returns the column at fault.
func (r *edgeReader) addRow(cells []string, usual direction) (column int, err error) {
	l := link{from: cells[fromColumn], to: cells[toColumn], direction: usual}
	column, err = r.readDirection(&l, cells)
	if err != nil {
		return column, err
	}
	column, err = r.readLengths(&l, cells)
	if err != nil {
		return column, err
	}
	if cells[backLengthColumn] != "" {
		column, err = backLengthColumn, r.addWithBackLength(l, cells[backLengthColumn])
	} else {
		column, err = lengthColumn, r.addLink(l)
	}
	if err == nil {
		r.placeEnds(l, cells)
	}
	return column, err
}

func isNegative(cell string) bool {
	return strings.HasPrefix(cell, "-") && strings.Trim(cell, "-0.,") != ""
}

// isClosed reports whether a cost stands for no arc.
func isClosed(cost string) bool { return isNegative(cost) || isInfinity(cost) }

// hasClearSign is for a cost that is not read as a length, where a word such as NULL must not open a way.
func hasClearSign(cost string) bool {
	return isInfinity(cost) || strings.Trim(cost, "0123456789+-.,eE/' ") == "" && !strings.HasSuffix(cost, "-")
}

// prohibitiveCost is what osm2po and older pgRouting tables give the wrong way of a one-way street.
const prohibitiveCost = 1e6

func isProhibitive(cost string) bool {
	number, err := strconv.ParseFloat(cost, 64)
	return err == nil && number == prohibitiveCost
}

// costs returns the cells whose signs give the direction.
func (r *edgeReader) costs(cells []string) (cost, reverse string) {
	const closed = "-1"
	cost, reverse = cells[costColumn], cells[reverseCostColumn]
	switch {
	case r.isCost: // a prohibitive cost does its work as a length
		return cells[lengthColumn], reverse
	case reverse == "" || cost == reverse:
	case isProhibitive(cost):
		return closed, reverse
	case isProhibitive(reverse):
		return cost, closed
	}
	return cost, reverse
}

// readDirection goes by the signs of the costs, as pgRouting does, or else by a column that says it.
func (r *edgeReader) readDirection(l *link, cells []string) (column int, err error) {
	cost, reverse := r.costs(cells)
	switch word := cells[onewayColumn]; {
	case r.Directed && reverse != "" && !hasClearSign(reverse):
		return reverseCostColumn, fmt.Errorf("%.40q is not a number; write a cost, or -1 for no arc", reverse)
	case reverse != "" && !isClosed(reverse):
		l.direction = bothWays
	case reverse != "":
		l.direction = forward
	case word != "":
		said, known := directionWords[strings.ToLower(word)]
		if !known && r.Directed {
			return onewayColumn, fmt.Errorf("%.40q is no direction; write true, false, or -1 for one-way against the row", word)
		}
		l.direction = said
	case r.header.Has(onewayColumn) && cells[backLengthColumn] == "":
		r.silentRows++
	}
	switch {
	case !isClosed(cost):
	case reverse != "" && !isClosed(reverse):
		l.direction = backward
	case r.isCost || r.Directed: // otherwise a row with a length of its own is an edge, whatever else it has
		l.direction = neitherWay
	}
	return 0, nil
}

func (r *edgeReader) readLengths(l *link, cells []string) (column int, err error) {
	usesReverse := r.hasReverse && cells[reverseCostColumn] != ""
	column = lengthColumn
	if l.direction == neitherWay {
		return column, nil
	}
	if l.direction == backward && usesReverse {
		column = reverseCostColumn
	}
	l.length, err = r.number(cells[column])
	if err != nil || l.direction != bothWays || !usesReverse {
		return column, err
	}
	back, err := r.number(cells[reverseCostColumn])
	if !back.Equal(l.length) {
		l.back = &back
	}
	return reverseCostColumn, err
}

// addLink makes a two-way edge of the shorter length, unless the builder is directed.
func (r *edgeReader) addLink(l link) error {
	edge := Edge{Length: l.length}
	switch l.direction {
	case neitherWay:
		r.intern(l.from)
		r.intern(l.to)
		return r.checkSize()
	case backward:
		l.from, l.to = l.to, l.from
	default:
	}
	if r.Directed {
		edge.OneWay, edge.BackLength = l.direction != bothWays, l.back
		return r.addEdge(l.from, l.to, edge)
	}
	if l.back != nil {
		edge.Length = rational.Min(l.length, *l.back)
		r.slopes++
	}
	r.directions = append(r.directions, l.direction)
	return r.addEdge(l.from, l.to, edge)
}

// addWithBackLength is for Handover's own column, which counts whether or not the builder is directed.
func (r *edgeReader) addWithBackLength(l link, cell string) error {
	edge := Edge{Length: l.length}
	if err := edge.setBack(cell, r.number); err != nil {
		return err
	}
	contradicts := r.Directed && l.direction == forward && r.header.Has(onewayColumn) && !edge.OneWay
	if contradicts || l.direction == backward || l.direction == neitherWay || r.hasReverse {
		return errors.New("another column gives the way back too; keep one of them")
	}
	r.directions = append(r.directions, bothWays)
	return r.addEdge(l.from, l.to, edge)
}

// setBack reads a back length, which is infinite for a one-way edge.
func (e *Edge) setBack(text string, number func(string) (rational.Rat, error)) error {
	if isInfinity(text) {
		e.OneWay = true
		return nil
	}
	back, err := number(text)
	if err == nil && !back.Equal(e.Length) {
		e.BackLength = &back
	}
	return err
}

// finish does what needs the whole file.
func (r *edgeReader) finish() {
	r.indexFloatNodes(r.firstNode)
	r.warnOfMissingValues(r.file, r.firstNode)
	if !r.Directed {
		r.warnOfDirections()
		return
	}
	kept := mergeParallel(r.instance.Edges[r.firstEdge:])
	r.instance.Edges = r.instance.Edges[:r.firstEdge+len(kept)]
	if r.silentRows > 0 {
		r.warnf("the column %q is empty in %s, which count as one-way", r.header.Heading(onewayColumn), counted(r.silentRows, "row"))
	}
}
