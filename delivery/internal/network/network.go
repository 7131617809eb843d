// Package network reads the files in which people have their roads.
//
// A format only decodes rows: table.go, tntp.go, gr.go, graphml.go and geojson.go. columns.go chooses
// the columns, rows.go turns a row into a link, and directions.go decides which ways each link can be used.
package network

import (
	"cmp"
	"fmt"

	"github.com/handover/handover/internal/geo"
	"github.com/handover/handover/internal/input"
	"github.com/handover/handover/rational"
)

// Options says how to read.
type Options struct {
	// Directed keeps to the directions. Otherwise every edge is two-way, unless it has a back length.
	Directed bool
	// Columns has the user's choices, by the names in [Choices].
	Columns map[string]string
}

// Nodes is where the nodes are kept, which several files may share.
type Nodes interface {
	// Number returns that of a name, which it adds if it is new.
	Number(name string) (int, error)
	// Position returns nil for a node that has none.
	Position(node int) *geo.Point
	Place(node int, at geo.Point)
}

// Edge is like that of package delivery.
type Edge struct {
	From, To int
	Length   rational.Rat
	// BackLength is nil if it is the same, or if the edge is one-way.
	BackLength *rational.Rat
	OneWay     bool
}

func (e *Edge) back() (length rational.Rat, allowed bool) {
	return *cmp.Or(e.BackLength, &e.Length), !e.OneWay
}

// Naming is a node attribute that may be what the user calls the nodes.
type Naming struct {
	Attribute string
	Names     map[int]string
}

// Network is what a file holds, and how it was read.
type Network struct {
	Edges   []Edge
	Namings []Naming
	// Unit is that of the lengths, as the file writes it, or empty.
	Unit string
	// Reading names the format, the columns and the source of the directions.
	Reading string
	// Each warning begins with the file's name.
	Warnings []string
}

// formats is in the order in which they are tried.
var formats = []struct {
	name    string
	matches func(*input.Text) bool
	decode  func(*reader, *input.Text) error
}{
	{"DIMACS", isDIMACSGraph, (*reader).readDIMACSGraph},
	{"TNTP", isTNTP, (*reader).readTNTP},
	{"GraphML", isXML, (*reader).readGraphML},
	{"GeoJSON", isGeoJSON, (*reader).readGeoJSON},
	{"a table", func(*input.Text) bool { return true }, (*reader).readTable},
}

// reader collects the rows of one file.
type reader struct {
	options Options
	nodes   Nodes
	file    string
	network Network
	// recount decodes the file again, with a reader that only counts. It is nil once that is done.
	recount    func(*reader) error
	onlyCounts bool
	// pastLimit is the error of the count, which has the place of the first node too many.
	pastLimit error

	header *input.Header
	number func(string) (rational.Rat, error)
	// isCost says that a negative length means no arc, and hasReverse that the reverse cost is the length back.
	isCost, hasReverse bool
	// hasOddFlag says that a dir_flag is not 1. In GMNS that is about the geometry, but some tools mean the traffic.
	hasOddFlag bool
	// roundabouts counts those that have no word in oneway.
	roundabouts int
	// guesses pairs the nodes that one line has placed, which may have run against its row.
	guesses map[int32]int32

	links  []link
	marks  [markCount]markSurvey
	survey lengthSurvey
}

// Read tells the format by the content. Its errors begin with the file's name and the place.
func Read(text *input.Text, options Options, nodes Nodes) (*Network, error) {
	r := &reader{options: options, nodes: nodes, file: text.Name, number: rational.Parse, guesses: map[int32]int32{}}
	format := formats[0]
	for _, format = range formats {
		if format.matches(text) {
			break
		}
	}
	r.recount = func(counting *reader) error { return format.decode(counting, text) }
	if err := format.decode(r, text); err != nil {
		return nil, cmp.Or(r.pastLimit, err)
	}
	lengths, err := r.checkLengths()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", text.Name, err)
	}
	directions := r.makeEdges()
	r.network.Reading = fmt.Sprintf("as %s, with %sthe length %s, and %s", format.name, r.ends(), lengths, directions)
	return &r.network, nil
}

// ends names the columns of the ends, if the format leaves a choice.
func (r *reader) ends() string {
	switch {
	case r.header == nil || r.header.Heading(fromColumn) == sourceHeading:
		return ""
	case !r.header.Has(fromColumn):
		return "the ends of the lines as nodes, "
	}
	return fmt.Sprintf("the ends in %s and %s, ", r.header.Name(fromColumn), r.header.Name(toColumn))
}

func (r *reader) warnf(format string, args ...any) {
	r.network.Warnings = append(r.network.Warnings, r.file+": "+fmt.Sprintf(format, args...))
}
