// Coordinates serve only the pictures, so one that cannot be read is left out, and is no error.

package delivery

import (
	"math"
	"strconv"
	"strings"
)

// farthest leaves room to compute with a coordinate.
const farthest = 1e300

func parsePosition(x, y string) *Position {
	east, errX := strconv.ParseFloat(strings.TrimSpace(x), 64)
	north, errY := strconv.ParseFloat(strings.TrimSpace(y), 64)
	if errX == nil && errY == nil && math.Abs(east) <= farthest && math.Abs(north) <= farthest {
		return &Position{east, north}
	}
	return nil
}

// placeEnds takes pgRouting's x1, y1, x2 and y2, or the ends of a line in well-known text.
func (r *edgeReader) placeEnds(l link, cells []string) {
	var from, to *Position
	switch {
	case cells[x1Column] != "":
		from, to = parsePosition(cells[x1Column], cells[y1Column]), parsePosition(cells[x2Column], cells[y2Column])
	case cells[geometryColumn] == "":
		return
	case cells[dirFlagColumn] == "-1": // how GMNS marks a line that runs against its link
		to, from = lineEnds(cells[geometryColumn])
	default:
		from, to = lineEnds(cells[geometryColumn])
	}
	r.placeIfNew(l.from, from)
	r.placeIfNew(l.to, to)
}

func (r *edgeReader) placeIfNew(id string, at *Position) {
	if node := &r.instance.Nodes[r.nodes[id]]; node.Position == nil {
		node.Position = at
	}
}

// lineEnds reads text such as "LINESTRING (0 1, 2 3)".
func lineEnds(text string) (first, last *Position) {
	kind, points, _ := strings.Cut(text, "(")
	if !strings.Contains(strings.ToUpper(kind), "LINESTRING") {
		return nil, nil
	}
	parse := func(point string) *Position {
		coordinates := strings.Fields(strings.Trim(point, "() "))
		if len(coordinates) < 2 {
			return nil
		}
		return parsePosition(coordinates[0], coordinates[1])
	}
	head, _, _ := strings.Cut(points, ",")
	return parse(head), parse(points[strings.LastIndexByte(points, ',')+1:])
}
