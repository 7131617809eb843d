// Coordinates place the nodes, and give a length where the file has none. One that cannot be read is left out, and is no error.

package network

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/handover/handover/internal/geo"
	"github.com/handover/handover/internal/plural"
	"github.com/handover/handover/rational"
)

// shape has the parts of a line, each with two points or more. It is nil for a row that has no line.
type shape [][]geo.Point

// newShape leaves out the parts that are too short to be lines.
func newShape(parts [][]geo.Point) shape {
	parts = slices.DeleteFunc(parts, func(part []geo.Point) bool { return len(part) < 2 })
	if len(parts) == 0 {
		return nil
	}
	return parts
}

func (s shape) ends() (first, last geo.Point) {
	lastPart := s[len(s)-1]
	return s[0][0], lastPart[len(lastPart)-1]
}

// isJoined reports whether each part begins where the one before has ended.
func (s shape) isJoined() bool {
	for i := 1; i < len(s); i++ {
		if _, last := s[:i].ends(); last != s[i][0] {
			return false
		}
	}
	return true
}

// lineOf returns a row's line, or nil: well-known text, or pgRouting's x1, y1, x2 and y2.
func lineOf(row row) shape {
	if row.line != nil {
		return row.line
	}
	line := parseLine(row.cells[geometryColumn])
	if line != nil || row.cells[x1Column] == "" {
		return line
	}
	from, to := geo.Parse(row.cells[x1Column], row.cells[y1Column]), geo.Parse(row.cells[x2Column], row.cells[y2Column])
	if from == nil || to == nil {
		return nil
	}
	return shape{{*from, *to}}
}

// parseLine reads text such as "LINESTRING (0 1, 2 3)".
func parseLine(text string) shape {
	kind, points, _ := strings.Cut(text, "(")
	if !strings.Contains(strings.ToUpper(kind), "LINESTRING") {
		return nil
	}
	var parts [][]geo.Point
	var part []geo.Point
	for point := range strings.SplitSeq(points, ",") {
		if strings.Contains(point, "(") {
			parts = append(parts, part)
			part = nil
		}
		coordinates := append(strings.Fields(strings.Trim(point, "() ")), "", "")
		at := geo.Parse(coordinates[0], coordinates[1])
		if at == nil {
			return nil
		}
		part = append(part, *at)
	}
	return newShape(append(parts, part))
}

func (r *reader) placeEnds(l *link, row row) {
	if r.isSettled(l.from) && r.isSettled(l.to) {
		return
	}
	line := lineOf(row)
	if line == nil {
		return
	}
	first, last := line.ends()
	r.settle(l.from, first, last)
	r.settle(l.to, first, last)
	from, to := r.nodes.Position(int(l.from)), r.nodes.Position(int(l.to))
	if from == nil && to == nil && row.cells[x1Column] == "" {
		r.guesses[l.from], r.guesses[l.to] = l.to, l.from
	}
	// A line may run against its row. A node that has its place shows that, and so does GMNS's flag.
	isAt := func(node *geo.Point, at geo.Point) bool { return node != nil && *node == at }
	runsAlong := isAt(from, first) || isAt(to, last)
	runsAgainst := isAt(from, last) || isAt(to, first) || row.cells[dirFlagColumn] == "-1"
	if runsAgainst && !runsAlong {
		first, last = last, first
	}
	// The columns x1 to y2 are sure to run along the row.
	r.nodes.Place(int(l.from), *cmp.Or(from, geo.Parse(row.cells[x1Column], row.cells[y1Column]), &first))
	r.nodes.Place(int(l.to), *cmp.Or(to, geo.Parse(row.cells[x2Column], row.cells[y2Column]), &last))
}

func (r *reader) isSettled(node int32) bool {
	_, isGuess := r.guesses[node]
	return !isGuess && r.nodes.Position(int(node)) != nil
}

// settle checks a guess against the ends of another line at that node, and turns the pair round if that fits instead.
func (r *reader) settle(node int32, ends ...geo.Point) {
	partner, isGuess := r.guesses[node]
	if !isGuess {
		return
	}
	here, there := *r.nodes.Position(int(node)), *r.nodes.Position(int(partner))
	fits, fitsTurned := slices.Contains(ends, here), slices.Contains(ends, there)
	if fits == fitsTurned {
		return
	}
	if fitsTurned {
		r.nodes.Place(int(node), there)
		r.nodes.Place(int(partner), here)
	}
	delete(r.guesses, node)
	delete(r.guesses, partner)
}

// lengthSurvey tells whether lengths that are measured on the globe can be trusted.
type lengthSurvey struct {
	points geo.Survey
	// promised says that the format has degrees.
	promised bool
	measured int
	// These are sums over the first rows that have both a length and a line.
	compared            int
	given, metres, flat float64
}

// lineBetween returns a row's line, or else the straight one between its ends, or nil.
func (r *reader) lineBetween(l *link, row row) shape {
	line := lineOf(row)
	if from, to := r.nodes.Position(int(l.from)), r.nodes.Position(int(l.to)); line == nil && from != nil && to != nil {
		return shape{{*from, *to}}
	}
	return line
}

// lengthsOf measures a line on the globe, and as if its coordinates were those of a flat map.
func (r *reader) lengthsOf(line shape) (metres, flat float64) {
	for _, part := range line {
		for i, point := range part {
			r.survey.points.Add(point)
			before := part[max(i-1, 0)]
			metres += geo.Metres(before, point)
			flat += math.Hypot(point.X-before.X, point.Y-before.Y)
		}
	}
	return metres, flat
}

var errNoLength = errors.New("the cell is empty, and there is no geometry to measure")

// measure rounds to a millimetre, which keeps the numbers short.
func (r *reader) measure(l *link, row row) (rational.Rat, error) {
	const millimetres = 1000
	line := r.lineBetween(l, row)
	metres, _ := r.lengthsOf(line)
	switch {
	case line == nil:
		return rational.Rat{}, errNoLength
	case !r.survey.points.OnGlobe():
		return rational.Rat{}, errors.New("the length is missing, and the geometry is not in degrees, so its unit is not known")
	}
	r.survey.measured++
	return rational.New(int64(math.Round(metres*millimetres)), millimetres), nil
}

// mostCompared is enough rows to tell metres from any other unit.
const mostCompared = 100

func (r *reader) compareWithLine(l *link, row row) {
	if r.survey.compared == mostCompared {
		return
	}
	if line := r.lineBetween(l, row); line != nil {
		metres, flat := r.lengthsOf(line)
		r.survey.flat += flat
		r.survey.compared++
		r.survey.given += l.length.Float64()
		r.survey.metres += metres
	}
}

// otherUnits are those that a heading may name, and that are not metres.
var otherUnits = []string{"km", "ft", "feet", "mi", "mile", "miles"}

// checkLengths says where the lengths came from.
func (r *reader) checkLengths() (source string, err error) {
	// Roads bend, so lengths in metres may be well above a straight line. Feet and kilometres are farther off.
	const leastRatio, mostRatio = 0.7, 2
	s := &r.survey
	mixesUnits := s.measured < len(r.links) && slices.Contains(otherUnits, strings.ToLower(r.network.Unit))
	switch {
	case r.header == nil:
		return "of each arc", nil
	case s.measured == 0 && r.header.Has(lengthColumn):
		if s.points.InDegrees() && math.Abs(s.given-s.flat) < s.flat/100 {
			r.warnf("the lengths in %s are in the unit of the coordinates; if that is degrees, choose another column, or remove it to have them measured in metres", r.header.Name(lengthColumn))
		}
		return "in " + r.header.Name(lengthColumn), nil
	case s.measured > 0 && !s.promised && !s.points.InDegrees():
		return "", fmt.Errorf("the length of %s is missing, and the geometry does not look like degrees, so its unit is not known", plural.Count(s.measured, "row"))
	case mixesUnits || s.given < leastRatio*s.metres || s.given > mostRatio*s.metres:
		return "", fmt.Errorf("the length of %s is missing, and cannot be measured in metres, since the others are in another unit", plural.Count(s.measured, "row"))
	}
	r.network.Unit = "m"
	r.warnf("the length of %s is missing, and is measured on the geometry, in metres", plural.Count(s.measured, "row"))
	if s.measured < len(r.links) && r.header.Has(lengthColumn) {
		return "in " + r.header.Name(lengthColumn) + " or measured in metres", nil
	}
	return "measured in metres", nil
}
