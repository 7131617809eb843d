// GraphML, as OSMnx and NetworkX write it. The attributes of the edges count as the columns of a table.

package delivery

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/handover/handover/internal/input"
	"github.com/handover/handover/internal/limits"
)

var xmlStart = regexp.MustCompile(`(?i)^\s*<(\?xml|!--|!DOCTYPE|(\w+:)?graphml)`)

func isXML(text *input.Text) bool {
	return xmlStart.Match(text.Data[:min(len(text.Data), sniffed)]) || strings.HasSuffix(strings.ToLower(text.Name), ".graphml")
}

// attributes are the declared keys of nodes or of edges.
type attributes struct {
	names, defaults []string
	places          map[string]int // by the id of the key
}

func (a *attributes) declare(id, name string) {
	if a.places == nil {
		a.places = map[string]int{}
	}
	// NetworkX declares a name once for each type that its values have.
	place := slices.Index(a.names, name)
	if place < 0 {
		place = len(a.names)
		a.names, a.defaults = append(a.names, name), append(a.defaults, "")
	}
	a.places[id] = place
}

func (a *attributes) setDefault(id, value string) {
	if place, declared := a.places[id]; declared {
		a.defaults[place] = value
	}
}

// value is that of the first of the names that is declared.
func (a *attributes) value(values []string, names ...string) string {
	for _, name := range names {
		if place := slices.IndexFunc(a.names, func(n string) bool { return strings.EqualFold(n, name) }); place >= 0 && place < len(values) {
			return values[place]
		}
	}
	return ""
}

// element is one that is open.
type element struct {
	name   string
	offset int
	// id is that of a node or a key, or the key of a datum.
	id string
	// values are the data of a node or an edge.
	values []string
	// direction is that of an edge, or the default of a graph. Others inherit it.
	direction direction
}

type graphMLReader struct {
	*edgeReader
	ofNodes, ofEdges attributes
	open             []element
	text             []byte
	cells            []string
	graphs           int
	// isExport marks Handover's own GraphML, which numbers its nodes. Their names are in labels.
	isExport bool
	labels   map[string]string
}

// The ends of an edge are its first two values, under names that no attribute has.
const sourceHeading, targetHeading = "<source>", "<target>"

func (r *edgeReader) readGraphML(text *input.Text) error {
	// Counting is far quicker than parsing.
	count := func(name string) int { return bytes.Count(text.Data, []byte("<"+name+" ")) }
	if err := cmp.Or(limits.Nodes.Check(count("node")), limits.Edges.Check(count("edge")), limits.Columns.Check(count("key"))); err != nil {
		return text.Errorf(0, "%w", err)
	}
	g := graphMLReader{edgeReader: r, labels: map[string]string{}}
	g.ofEdges.names, g.ofEdges.defaults = []string{sourceHeading, targetHeading}, make([]string, 2)
	decoder := xml.NewDecoder(bytes.NewReader(text.Data))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	for {
		offset := int(decoder.InputOffset())
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		}
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			err = fmt.Errorf("broken XML, which may be cut off: %s", syntax.Msg)
		}
		switch token := token.(type) {
		case xml.StartElement:
			err = g.start(token, offset)
		case xml.CharData:
			g.text = append(g.text, token...)
		case xml.EndElement:
			offset = g.open[len(g.open)-1].offset
			err = g.end()
		}
		if err != nil {
			return text.Errorf(offset, "%w", err)
		}
	}
	if g.graphs == 0 {
		return text.Errorf(0, "the file has no <graph>")
	}
	return nil
}

func attributeOf(tag xml.StartElement, name string) string {
	for _, attribute := range tag.Attr {
		if strings.EqualFold(attribute.Name.Local, name) {
			return norm.NFC.String(strings.TrimSpace(attribute.Value))
		}
	}
	return ""
}

func (g *graphMLReader) start(tag xml.StartElement, offset int) (err error) {
	e := element{name: strings.ToLower(tag.Name.Local), offset: offset, id: attributeOf(tag, "id")}
	var parent element
	if len(g.open) > 0 {
		parent = g.open[len(g.open)-1]
	} else if e.name != "graphml" {
		return fmt.Errorf("this is XML, but no GraphML: it begins with <%.40s>", tag.Name.Local)
	}
	e.direction = parent.direction
	if parent.name == "data" || parent.name == "" && len(g.open) > 0 {
		e.name = "" // what an editor keeps inside a datum is no part of the graph
	}
	switch e.name {
	case "key":
		err = g.declare(tag, e.id)
	case "graph":
		err = g.startGraph(tag, &e, parent)
	case "node":
		e.values = slices.Clone(g.ofNodes.defaults)
	case "edge":
		err = g.startEdge(tag, &e)
	case "data":
		e.id = attributeOf(tag, "key")
	case "hyperedge", "locator":
		err = fmt.Errorf("a <%s> cannot be read as nodes and edges", e.name)
	}
	g.open, g.text = append(g.open, e), g.text[:0]
	return cmp.Or(err, limits.Nesting.Check(len(g.open)))
}

func (g *graphMLReader) declare(tag xml.StartElement, id string) error {
	if g.graphs > 0 {
		return errors.New("a <key> must come before the <graph>")
	}
	name := cmp.Or(attributeOf(tag, "attr.name"), id)
	owner := strings.ToLower(cmp.Or(attributeOf(tag, "for"), "all"))
	if owner == "node" || owner == "all" {
		g.ofNodes.declare(id, name)
	}
	if owner == "edge" || owner == "all" {
		g.ofEdges.declare(id, name)
	}
	return limits.Columns.Check(len(g.ofNodes.places) + len(g.ofEdges.places))
}

func (g *graphMLReader) startGraph(tag xml.StartElement, e *element, parent element) error {
	e.direction = forward
	if strings.EqualFold(attributeOf(tag, "edgedefault"), "undirected") {
		e.direction = bothWays
	}
	g.isExport = g.isExport || e.id == "handover"
	g.graphs++
	if g.graphs > 1 && parent.name == "graphml" {
		return errors.New("the file has a second graph; keep one")
	}
	return nil
}

func (g *graphMLReader) startEdge(tag xml.StartElement, e *element) error {
	e.values = slices.Clone(g.ofEdges.defaults)
	e.values[0], e.values[1] = attributeOf(tag, "source"), attributeOf(tag, "target")
	if said, known := directionWords[strings.ToLower(attributeOf(tag, "directed"))]; known {
		e.direction = said
	}
	if g.header != nil {
		return nil
	}
	columns := g.edgeColumns()
	columns[fromColumn].Given, columns[toColumn].Given = sourceHeading, targetHeading
	if g.isExport { // its weight is only the length, rounded
		columns[lengthColumn].Given = cmp.Or(columns[lengthColumn].Given, "length")
	}
	header, err := input.NewHeader(g.ofEdges.names, columns)
	if err != nil {
		return fmt.Errorf("among the keys of the edges, %w", err)
	}
	g.useHeader(header)
	g.cells = make([]string, len(columns))
	return nil
}

func (g *graphMLReader) end() error {
	e := g.open[len(g.open)-1]
	g.open = g.open[:len(g.open)-1]
	if len(g.open) == 0 {
		return nil
	}
	parent := g.open[len(g.open)-1]
	switch {
	case e.name == "default" && parent.name == "key":
		g.ofNodes.setDefault(parent.id, string(g.text))
		g.ofEdges.setDefault(parent.id, string(g.text))
	case e.name == "data" && parent.name == "node":
		if place, declared := g.ofNodes.places[e.id]; declared && place < len(parent.values) {
			parent.values[place] = string(g.text)
		}
	case e.name == "data" && parent.name == "edge":
		place, declared := g.ofEdges.places[e.id]
		if !declared || place >= len(parent.values) {
			return fmt.Errorf("the key %.40q is not declared for edges", e.id)
		}
		parent.values[place] = string(g.text)
	case e.name == "node":
		return g.endNode(e)
	case e.name == "edge":
		return g.endEdge(e)
	}
	return nil
}

func (g *graphMLReader) endNode(e element) error {
	if e.id == "" {
		return errors.New("the node has no id")
	}
	name := e.id
	if g.isExport {
		name = cmp.Or(g.ofNodes.value(e.values, "label"), e.id)
		if node, taken := g.nodes[name]; taken && node >= g.firstNode {
			return fmt.Errorf("the label %.40q is repeated", name)
		}
		g.labels[e.id] = name
	}
	return g.AddNode(name, parsePosition(g.ofNodes.value(e.values, xNames...), g.ofNodes.value(e.values, yNames...)))
}

func (g *graphMLReader) endEdge(e element) error {
	if empty := g.header.Pick(e.values, g.cells); empty >= 0 {
		return fmt.Errorf("the edge has no %s", strings.Trim(g.header.Heading(empty), "<>"))
	}
	for _, end := range []int{fromColumn, toColumn} {
		g.cells[end] = cmp.Or(g.labels[g.cells[end]], g.cells[end])
	}
	if column, err := g.addRow(g.cells, e.direction); err != nil {
		return fmt.Errorf("the edge's %s: %w", g.header.Heading(column), err)
	}
	return nil
}
