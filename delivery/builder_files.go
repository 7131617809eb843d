// Files that a builder takes in. Package internal/network knows their formats.

package delivery

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/handover/handover/delivery/internal/network"
	"github.com/handover/handover/internal/geo"
	"github.com/handover/handover/internal/input"
	"github.com/handover/handover/internal/limits"
	"github.com/handover/handover/internal/plural"
)

// ReadEdges adds the edges of a table with the columns from, to and length or their usual other
// names, of an edge list, or of a file in TNTP, GraphML, GeoJSON or the DIMACS shortest-path
// format (.gr). It tells them apart by their content, and heeds Directed and Columns.
// Errors begin with name and place. See also [Builder.Readings] and [Builder.Warnings].
func (b *Builder) ReadEdges(name string, r io.Reader) error { return b.read(name, r, b.readEdges) }

// ReadAgents adds the agents of a CSV file with the columns id, start, velocity and weight, and perhaps
// empty_velocity and empty_weight. In place of start, lon and lat or x and y choose the nearest node.
// Errors begin with name and place. See also [Builder.Warnings].
func (b *Builder) ReadAgents(name string, r io.Reader) error { return b.read(name, r, b.readAgents) }

// ReadNodes takes coordinates from a table with an id and x, y or lon, lat. It adds no node. Call it
// before ReadInstance, or before ReadEdges, so that an edge with neither a length nor a geometry can be measured.
func (b *Builder) ReadNodes(name string, r io.Reader) error { return b.read(name, r, b.readPlaces) }

// Readings says, in a line for each file of edges, which columns were taken and what came of them.
func (b *Builder) Readings() []string { return b.readings }

// read keeps the error for [Builder.Instance], which would otherwise return a part of the file as the whole.
func (b *Builder) read(name string, r io.Reader, parse func(*input.Text) error) error {
	if err := b.checkChoices(); err != nil {
		return b.note(err)
	}
	earlier := b.err
	text, err := input.Read(name, r)
	if err == nil {
		err = parse(text)
	}
	b.err = earlier // an error that parsing has noted lacks its place
	return b.note(err)
}

func (b *Builder) checkChoices() error {
	known := slices.Concat(network.Choices, agentChoices)
	for _, key := range slices.Sorted(maps.Keys(b.Columns)) {
		if !slices.Contains(known, key) {
			return fmt.Errorf("there is no column %.40q to choose; choose among %s", key, strings.Join(known, ", "))
		}
	}
	return nil
}

func (b *Builder) warnf(format string, args ...any) {
	b.warnings = append(b.warnings, fmt.Sprintf(format, args...))
}

func (b *Builder) readEdges(text *input.Text) error {
	firstNode := len(b.instance.Nodes)
	read, err := network.Read(text, network.Options{Directed: b.Directed, Columns: b.Columns}, nodeStore{b})
	if err != nil {
		return err
	}
	b.instance.Edges = slices.Grow(b.instance.Edges, len(read.Edges))
	oneWay := 0
	for _, edge := range read.Edges {
		b.instance.Edges = append(b.instance.Edges, Edge(edge))
		if edge.OneWay {
			oneWay++
		}
	}
	if err := b.checkSize(); err != nil {
		return fmt.Errorf("%s: %w", text.Name, err)
	}
	b.indexFloatNodes(firstNode)
	b.warnings = append(b.warnings, read.Warnings...)
	b.warnOfMissingValues(text.Name, firstNode)
	b.noteUnit(text.Name, "length", read.Unit)
	b.addNamings(text.Name, read.Namings)
	b.readings = append(b.readings, fmt.Sprintf("%s: read %s: %s, %s, %d one-way",
		text.Name, read.Reading, plural.Count(len(b.instance.Nodes)-firstNode, "node"), plural.Count(len(read.Edges), "edge"), oneWay))
	return nil
}

// nodeStore lends a builder's nodes to a reader.
type nodeStore struct{ builder *Builder }

func (s nodeStore) Number(name string) (int, error) {
	node := s.builder.intern(name)
	return node, limits.Nodes.Check(len(s.builder.nodes))
}

func (s nodeStore) Position(node int) *geo.Point {
	return (*geo.Point)(s.builder.instance.Nodes[node].Position)
}

func (s nodeStore) Place(node int, at geo.Point) { s.builder.place(node, (*Position)(&at)) }
