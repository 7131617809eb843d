// GraphML, as OSMnx and NetworkX write it. The attributes of the edges count as the columns of a table.

package network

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

	"github.com/handover/handover/internal/geo"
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
	// frame is that of an edge, or the default of a graph. Others inherit it.
	frame frame
}

type graphMLReader struct {
	reader           *reader
	ofNodes, ofEdges attributes
	open             []element
	text             []byte
	cells            []string
	graphs           int
	// isExport marks Handover's own GraphML, which numbers its nodes. Their names are in labels.
	isExport bool
	labels   map[string]string
	taken    map[string]bool
}

var undirected = frame{direction: bothWays, unoriented: true}

// namingAttributes may hold what the user calls the nodes, as igraph's name does.
var namingAttributes = []string{"name", "label", "id", "osmid", "node_id", "code", "ref"}

// The ends of an edge are its first two values, under names that no attribute has.
const sourceHeading, targetHeading = "<source>", "<target>"

func (r *reader) readGraphML(text *input.Text) error {
	// Counting is far quicker than parsing.
	count := func(name string) int { return bytes.Count(text.Data, []byte("<"+name+" ")) }
	if err := cmp.Or(limits.Nodes.Check(count("node")), limits.Edges.Check(count("edge")), limits.Columns.Check(count("key"))); err != nil {
		return text.Errorf(0, "%w", err)
	}
	g := graphMLReader{reader: r, labels: map[string]string{}, taken: map[string]bool{}}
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
	e.frame = parent.frame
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
	switch strings.ToLower(attributeOf(tag, "edgedefault")) {
	case "directed":
		e.frame = anArc
	case "undirected":
		e.frame = undirected
	}
	if e.id == "handover" {
		g.isExport = true
		g.reader.options.Directed = g.reader.options.Directed || e.frame == anArc
	}
	g.graphs++
	if g.graphs > 1 && parent.name == "graphml" {
		return errors.New("the file has a second graph; keep one")
	}
	return nil
}

func (g *graphMLReader) startEdge(tag xml.StartElement, e *element) error {
	e.values = slices.Clone(g.ofEdges.defaults)
	e.values[0], e.values[1] = attributeOf(tag, "source"), attributeOf(tag, "target")
	switch oneWayWords[strings.ToLower(attributeOf(tag, "directed"))] {
	case forward:
		e.frame = anArc
	case bothWays:
		e.frame = undirected
	default:
	}
	if g.reader.header != nil {
		return nil
	}
	columns := columns(g.reader.options.Columns, false)
	columns[fromColumn].Given, columns[toColumn].Given = sourceHeading, targetHeading
	if g.isExport { // its weight is only the length, rounded
		columns[lengthColumn].Given = cmp.Or(columns[lengthColumn].Given, "length")
	}
	header, err := input.NewHeader(g.ofEdges.names, columns)
	if err != nil {
		return fmt.Errorf("among the keys of the edges, %w", err)
	}
	g.reader.useHeader(header)
	g.cells = make([]string, columnCount)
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
		if g.taken[name] {
			return fmt.Errorf("the label %.40q is repeated", name)
		}
		g.labels[e.id], g.taken[name] = name, true
	}
	node, err := g.reader.node(name)
	if err != nil {
		return err
	}
	if at := geo.Parse(g.ofNodes.value(e.values, XNames...), g.ofNodes.value(e.values, YNames...)); at != nil {
		g.reader.nodes.Place(node, *at)
	}
	for _, attribute := range namingAttributes {
		if other := norm.NFC.String(strings.TrimSpace(g.ofNodes.value(e.values, attribute))); other != "" && other != name {
			g.naming(attribute)[node] = other
		}
	}
	return nil
}

func (g *graphMLReader) naming(attribute string) map[int]string {
	namings := &g.reader.network.Namings
	i := slices.IndexFunc(*namings, func(n Naming) bool { return n.Attribute == attribute })
	if i < 0 {
		i, *namings = len(*namings), append(*namings, Naming{attribute, map[int]string{}})
	}
	return (*namings)[i].Names
}

func (g *graphMLReader) endEdge(e element) error {
	header := g.reader.header
	if empty := header.Pick(e.values, g.cells); empty >= 0 {
		return fmt.Errorf("the edge has no %s", strings.Trim(header.Heading(empty), "<>"))
	}
	if e.frame == undirected {
		// OSMnx notes the ends in their order before it forgets the direction.
		from, to := strings.TrimSpace(g.ofEdges.value(e.values, "from")), strings.TrimSpace(g.ofEdges.value(e.values, "to"))
		if source, target := g.cells[fromColumn], g.cells[toColumn]; from == source && to == target || from == target && to == source {
			g.cells[fromColumn], g.cells[toColumn], e.frame.unoriented = from, to, false
		}
	}
	for _, end := range []int{fromColumn, toColumn} {
		g.cells[end] = cmp.Or(g.labels[g.cells[end]], g.cells[end])
	}
	column, err := g.reader.addRow(row{cells: g.cells, frame: e.frame})
	return g.reader.inColumn("edge", column, err)
}
