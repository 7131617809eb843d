// What all formats share: a row of cells becomes a link.

package network

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/handover/handover/internal/geo"
	"github.com/handover/handover/internal/input"
	"github.com/handover/handover/internal/limits"
	"github.com/handover/handover/rational"
)

// link is a row, with all that it says of its directions.
type link struct {
	from, to int32
	// length counts in each direction that the link has, unless there is a back length.
	length rational.Rat
	back   *rational.Rat

	// byBackLength and byCosts are what those columns say, and marks what the others do.
	byBackLength, byCosts direction
	marks                 [markCount]direction
	frame                 frame
}

// frame is what the format itself says of a row.
type frame struct {
	direction direction
	// outright says that no column can add a way back.
	outright bool
	// unoriented says that the order of the ends means nothing, so that no mark can point along it.
	unoriented bool
}

var anArc = frame{direction: forward, outright: true}

// row has its cells in the order of the columns. Its line is nil unless the format has that apart from the cells.
type row struct {
	cells []string
	frame frame
	line  shape
}

// addRow returns, with an error, the column at fault.
func (r *reader) addRow(row row) (column int, err error) {
	if r.header.Has(fromColumn) {
		return r.addNamedRow(row)
	}
	line := lineOf(row)
	switch {
	case line == nil:
		return fromColumn, errors.New("there is neither a line nor a column for the ends")
	case input.IsEmpty(row.cells[lengthColumn]):
		// Each part is a road of its own, since others may join it at its ends.
		for _, part := range line {
			if column, err = r.addLine(shape{part}, row.cells); err != nil {
				break
			}
		}
		return column, err
	case !line.isJoined():
		return fromColumn, errors.New("there is one length for parts that do not join up; split them into single lines")
	}
	return r.addLine(line, row.cells)
}

// addLine names the ends by their coordinates.
func (r *reader) addLine(line shape, cells []string) (column int, err error) {
	first, last := line.ends()
	cells[fromColumn], cells[toColumn] = nameOf(first), nameOf(last)
	return r.addNamedRow(row{cells: cells, line: line})
}

func nameOf(at geo.Point) string {
	// Adding 0 turns -0 into 0, which is the same place.
	return strconv.FormatFloat(at.X+0, 'f', -1, 64) + "," + strconv.FormatFloat(at.Y+0, 'f', -1, 64)
}

func (r *reader) addNamedRow(row row) (column int, err error) {
	l, err := r.newLink(row.cells[fromColumn], row.cells[toColumn], row.frame)
	if err != nil || r.onlyCounts {
		return fromColumn, err
	}
	r.placeEnds(&l, row)
	if flag := row.cells[dirFlagColumn]; flag != "" && flag != "1" {
		r.hasOddFlag = true
	}
	if column, err = r.readMarks(&l, row.cells); err != nil {
		return column, err
	}
	if err := r.readCosts(&l, row.cells); err != nil {
		return reverseCostColumn, err
	}
	if column, err = r.readLengths(&l, row); err != nil {
		return column, err
	}
	if err := r.readBackLength(&l, row.cells[backLengthColumn]); err != nil {
		return backLengthColumn, err
	}
	return fromColumn, r.addLink(l)
}

// inColumn words the error of addRow for a format that has no rows to point to.
func (r *reader) inColumn(row string, column int, err error) error {
	switch {
	case errors.Is(err, errNoLength):
		return fmt.Errorf("the %s has no %s, and no geometry to measure", row, cmp.Or(r.header.Heading(lengthColumn), "length"))
	case err != nil && column > toColumn && r.header.Has(column):
		return fmt.Errorf("the %s's %s: %w", row, r.header.Heading(column), err)
	}
	return err
}

func (r *reader) newLink(from, to string, f frame) (link, error) {
	tail, tailErr := r.node(from)
	head, headErr := r.node(to)
	return link{from: int32(tail), to: int32(head), frame: f}, cmp.Or(tailErr, headErr)
}

func (r *reader) addLink(l link) error {
	r.links = append(r.links, l)
	return limits.Edges.Check(len(r.links))
}

func isNegative(cell string) bool {
	return strings.HasPrefix(cell, "-") && strings.Trim(cell, "-0.,") != ""
}

// isClosed reports whether a cost stands for no arc.
func isClosed(cost string) bool { return isNegative(cost) || input.IsInfinity(cost) }

// hasClearSign is for a cost that is not read as a length, where a word such as NULL must not open a way.
func hasClearSign(cost string) bool {
	return input.IsInfinity(cost) || strings.Trim(cost, "0123456789+-.,eE/' ") == "" && !strings.HasSuffix(cost, "-")
}

// prohibitiveCost is what osm2po and older pgRouting tables give the wrong way of a one-way street.
const prohibitiveCost = 1e6

func isProhibitive(cost string) bool {
	number, err := strconv.ParseFloat(cost, 64)
	return err == nil && number == prohibitiveCost
}

// costs returns the cells whose signs give the direction.
func (r *reader) costs(cells []string) (cost, reverse string) {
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

// readCosts goes by the signs of the costs, as pgRouting does.
func (r *reader) readCosts(l *link, cells []string) error {
	cost, reverse := r.costs(cells)
	if l.frame.outright {
		reverse = ""
	}
	if r.options.Directed && reverse != "" && !hasClearSign(reverse) {
		return fmt.Errorf("%.40q is not a number; write a cost, or -1 for no arc", reverse)
	}
	goesBack := reverse != "" && !isClosed(reverse)
	switch {
	case isClosed(cost) && goesBack:
		l.byCosts = backward
	case isClosed(cost) && (r.isCost || r.options.Directed): // otherwise a row with a length of its own is an edge, whatever else it has
		l.byCosts = neitherWay
	case goesBack:
		l.byCosts = bothWays
	case reverse != "":
		l.byCosts = forward
	}
	return nil
}

func (r *reader) readLengths(l *link, row row) (column int, err error) {
	usesReverse := r.hasReverse && row.cells[reverseCostColumn] != ""
	column = lengthColumn
	if l.byCosts == backward && usesReverse {
		column = reverseCostColumn
	}
	switch {
	case l.byCosts == neitherWay:
		return column, nil
	case row.cells[column] == "", input.IsEmpty(row.cells[column]) && r.lineBetween(l, row) != nil:
		l.length, err = r.measure(l, row)
	default:
		l.length, err = r.readLength(row.cells[column], "length")
		r.compareWithLine(l, row)
	}
	if err != nil || l.byCosts != bothWays || !usesReverse {
		return column, err
	}
	return reverseCostColumn, r.setBack(l, row.cells[reverseCostColumn])
}

func (r *reader) readLength(cell, name string) (rational.Rat, error) {
	length, err := r.number(cell)
	if err == nil && length.Sign() < 0 {
		err = fmt.Errorf("the %s must not be negative, and is %v", name, length)
	}
	return length, err
}

func (r *reader) setBack(l *link, cell string) error {
	back, err := r.readLength(cell, "back length")
	if !back.Equal(l.length) {
		l.back = &back
	}
	return err
}

// readBackLength is for Handover's own column, which is infinite for a one-way edge.
func (r *reader) readBackLength(l *link, cell string) error {
	if cell == "" {
		return nil
	}
	l.byBackLength = bothWays
	if input.IsInfinity(cell) {
		l.byBackLength = forward
	} else if err := r.setBack(l, cell); err != nil {
		return err
	}
	said := cmp.Or(l.marks[onewayMark], l.marks[directedMark])
	contradicts := said == backward || r.options.Directed && said == forward && l.byBackLength == bothWays
	if contradicts || l.byCosts == backward || l.byCosts == neitherWay || r.hasReverse {
		return errors.New("another column gives the way back too; keep one of them")
	}
	return nil
}
