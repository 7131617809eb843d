// The one place that decides in which ways a link can be used. The table in docs/formats.md reads the same.

package network

import (
	"slices"
	"strings"

	"github.com/handover/handover/internal/plural"
)

// direction is what a file says of the ways in which a row can be used.
type direction int8

const (
	unstated direction = iota
	forward
	backward
	bothWays
	neitherWay
	// The letters F and T wait for the rest of their column.
	letterF
	letterT
	// asWritten marks an edge with a back length, which counts whether or not the user asks for directions.
	asWritten
)

// byFormat stands for a column in the rules below.
const byFormat = -1

// rule is one source of directions.
type rule struct {
	column int
	says   func(*reader, *link) direction
}

func mark(i int) rule {
	return rule{markColumns[i].column, func(_ *reader, l *link) direction {
		if l.frame.unoriented {
			return unstated
		}
		return l.marks[i]
	}}
}

// rules is in order of rank: the first that says anything decides. A row of which none does is one arc.
// The rows of a format that lists arcs outright have neither marks nor reverse costs.
var rules = []rule{
	{backLengthColumn, func(_ *reader, l *link) direction { return l.byBackLength }},
	{reverseCostColumn, func(_ *reader, l *link) direction { return l.byCosts }},
	mark(onewayMark),
	mark(directedMark),
	mark(directionMark),
	mark(typeMark),
	{byFormat, func(_ *reader, l *link) direction { return l.frame.direction }},
	// An empty oneway is two-way, as in OpenStreetMap.
	{onewayColumn, func(r *reader, _ *link) direction {
		if r.header.Has(onewayColumn) {
			return bothWays
		}
		return unstated
	}},
}

// rivalRules are those of other tools' columns, which may disagree.
var rivalRules = rules[1 : 2+markCount]

// decide returns the direction of a link, and the column that says it.
func (r *reader) decide(l *link) (way direction, column int) {
	for _, rule := range rules {
		if way := rule.says(r, l); way != unstated {
			return way, rule.column
		}
	}
	return unstated, byFormat
}

// arc is a pair of nodes in one number.
func arc(from, to int32) int64 { return int64(from)<<32 | int64(to) }

// listedArcs returns the directions that have a row of their own, sorted.
func (r *reader) listedArcs() (arcs []int64) {
	for i := range r.links {
		switch l := &r.links[i]; {
		case l.byCosts == neitherWay:
		case l.byCosts == backward || l.marks[onewayMark] == backward:
			arcs = append(arcs, arc(l.to, l.from))
		default:
			arcs = append(arcs, arc(l.from, l.to))
		}
	}
	slices.Sort(arcs)
	return arcs
}

// makeEdges turns the links into edges, and says where their directions came from.
func (r *reader) makeEdges() (source string) {
	r.settleMarks()
	var listed []int64
	if r.header != nil && r.header.Has(onewayColumn) {
		listed = r.listedArcs()
	}
	var sources []int
	edges, ways := make([]Edge, 0, len(r.links)), make([]direction, 0, len(r.links))
	silent, unoriented, unorientedCosts := 0, 0, 0
	for i := range r.links {
		l := &r.links[i]
		way, column := r.decide(l)
		if way == neitherWay {
			continue
		}
		// That a street is not one-way says nothing of its length back. A direction with a row of its own keeps that row's.
		if _, hasOwnRow := slices.BinarySearch(listed, arc(l.to, l.from)); hasOwnRow && column == onewayColumn && way == bothWays && l.frame.direction != bothWays {
			way = forward
		}
		if way == unstated {
			silent++
		} else if !slices.Contains(sources, column) {
			sources = append(sources, column)
		}
		if l.frame.unoriented && (slices.Contains(l.marks[:], forward) || slices.Contains(l.marks[:], backward)) {
			unoriented++
		}
		if l.frame.unoriented && column == reverseCostColumn && (way != bothWays || l.back != nil) {
			unorientedCosts++
		}
		edges = append(edges, l.edge(way))
		if column == backLengthColumn {
			way = asWritten
		}
		ways = append(ways, way)
	}
	if unoriented > 0 {
		r.warnf("the graph is undirected, and no attributes from and to say which way %s marked as one-way should point, so they count as two-way", plural.Count(unoriented, "edge"))
	}
	if r.hasOddFlag && len(sources) == 0 {
		r.warnf("the column %s is taken to say how the geometry runs; if it holds directions, add --columns direction=dir_flag", r.header.Name(dirFlagColumn))
	}
	if !r.options.Directed {
		r.network.Edges = r.makeTwoWay(edges, ways)
		if slices.Contains(sources, backLengthColumn) {
			return "directions from " + r.header.Name(backLengthColumn)
		}
		return "all edges two-way"
	}
	r.network.Edges = mergeParallel(edges)
	r.warnOfDisputes()
	if unorientedCosts > 0 {
		r.warnf("the graph is undirected, so its writer may have swapped the ends of an edge, and with them the meaning of %s; save it as a directed graph", r.header.Name(reverseCostColumn))
	}
	for _, column := range []int{directedColumn, directionColumn, typeColumn} {
		if silent > 0 && r.header.Has(column) && (column == directedColumn || slices.Contains(sources, column)) {
			r.warnf("the column %s is empty in %s, which count as one-way", r.header.Name(column), plural.Count(silent, "row"))
		}
	}
	if r.roundabouts > 0 && r.header.Has(onewayColumn) {
		r.warnf("the column %s has a roundabout in %s where %s is empty, which is two-way; write yes there", r.header.Name(junctionColumn), plural.Count(r.roundabouts, "row"), r.header.Name(onewayColumn))
	}
	return r.describe(sources)
}

func (l *link) edge(way direction) Edge {
	if way == backward {
		return Edge{From: int(l.to), To: int(l.from), Length: l.length, OneWay: true}
	}
	return Edge{From: int(l.from), To: int(l.to), Length: l.length, BackLength: l.back, OneWay: way != bothWays}
}

func (r *reader) describe(sources []int) string {
	var names []string
	for _, column := range sources {
		if column == byFormat {
			names = append(names, "the format")
		} else {
			names = append(names, r.header.Name(column))
		}
	}
	if len(names) == 0 {
		return "each row as one arc"
	}
	return "directions from " + strings.Join(names, " and ")
}
