package draw

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/handover/handover/sat"
)

// A formula that is not planar is shown by its obstruction alone, laid out as K5 and K3,3 are in textbooks.
// Each path is a straight line with room for three labels. A list below the figure tells more of it.

const (
	// listedNodes is the most nodes of a path in the list, where they take one or two lines.
	listedNodes = 16
	// The heights of the boxes of nodes.
	branchHeight, innerHeight = 32.0, 18.0
)

// A figure is the layout of K5 or K3,3, with its top at 0. It fits the narrowest file.
type figure struct {
	branches []point
	height   float64
	// stops are the shares of a line's length at which its labels lie. No lines cross there.
	stops [3]float64
}

// pentagon is K5. Its diagonals cross at 0.38 and 0.62 of their length.
func pentagon() figure {
	const corners, centre, radius = 5, 360, 290
	f := figure{stops: [3]float64{0.26, 0.5, 0.74}}
	for i := range corners {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / corners)
		corner := point{centre + radius*sin, radius - radius*cos}
		f.branches = append(f.branches, corner)
		f.height = max(f.height, corner.Y)
	}
	return f
}

// twoColumns is K3,3. Its lines cross at a third, a half and two thirds of their length.
func twoColumns() figure {
	const left, right, row = 80, 640, 190
	return figure{
		branches: []point{{left, 0}, {left, row}, {left, 2 * row}, {right, 0}, {right, row}, {right, 2 * row}},
		height:   2 * row,
		stops:    [3]float64{0.2, 0.41, 0.8},
	}
}

func obstructionPicture(o *sat.Obstruction, title string) *canvas {
	layout := pentagon()
	if len(o.Branches) != len(layout.branches) {
		layout = twoColumns()
	}
	c := &canvas{title: title, width: narrowestFile}
	top := branchHeight
	place := func(branch sat.Node) point { return layout.branches[slices.Index(o.Branches, branch)].plus(0, top) }
	pathPen := pen{colour: blue, width: 2}
	for _, path := range o.Paths {
		c.line(pathPen, "edge", place(path[0]), place(path[len(path)-1]))
	}
	for _, path := range o.Paths {
		layout.labelPath(c, place(path[0]), place(path[len(path)-1]), path[1:len(path)-1])
	}
	for _, branch := range o.Branches {
		branchBox(c, place(branch), nodeName(branch))
	}
	c.height = top + layout.height + branchHeight
	c.keys = []key{
		{"branch node", func(c *canvas, at point) { c.box(at, innerHeight, innerHeight, yellow, branchOutline) }},
		lineKey("path", pathPen),
		{"variable 1", func(c *canvas, at point) { innerBox(c, at, sat.Node{Number: 1}) }},
		{"clause 1", func(c *canvas, at point) { innerBox(c, at, sat.Node{IsClause: true, Number: 1}) }},
	}
	c.note("In the graph of variables and clauses, " + o.String() + ". No drawing of that is without crossings. The rest of the formula is left out.")
	c.note("--planarize replaces the crossings, at the cost of many more variables. The paths are:")
	for _, path := range o.Paths {
		c.note(pathText(path))
	}
	return c
}

// labelPath shows the inner nodes of a path, or the first and last of them and how many lie between.
func (f figure) labelPath(c *canvas, from, to point, inner []sat.Node) {
	if len(inner) >= 2 {
		innerBox(c, from.toward(to, f.stops[0]), inner[0])
		innerBox(c, from.toward(to, f.stops[2]), inner[len(inner)-1])
		inner = inner[1 : len(inner)-1]
	}
	middle := from.toward(to, f.stops[1])
	if len(inner) == 1 {
		innerBox(c, middle, inner[0])
	} else if len(inner) > 1 {
		text := fmt.Sprint(len(inner), " more")
		c.box(middle, textWidth(text), innerHeight, "white", pen{colour: "none"})
		c.text(middle, text, centred+small)
	}
}

// pathText lists the nodes of a path, or those at both ends of a long one.
func pathText(path []sat.Node) string {
	names := make([]string, len(path))
	for i, node := range path {
		names[i] = nodeName(node)
	}
	if hidden := len(path) - listedNodes; hidden > 1 {
		names = slices.Replace(names, listedNodes/2, listedNodes/2+hidden, fmt.Sprintf("(%d more)", hidden))
	}
	return strings.Join(names, " – ")
}

func nodeName(node sat.Node) string {
	if node.IsClause {
		return fmt.Sprint("c", node.Number)
	}
	return fmt.Sprint("u", node.Number)
}

var branchOutline = pen{colour: ink, width: 2.5}

func branchBox(c *canvas, at point, name string) {
	const padding = 24
	c.box(at, textWidth(name)+padding, branchHeight, yellow, branchOutline)
	c.text(at, name, centred+bold)
}

func innerBox(c *canvas, at point, node sat.Node) {
	const padding = 6
	name, fill := nodeName(node), faint
	if node.IsClause {
		fill = "white"
	}
	c.box(at, textWidth(name)+padding, innerHeight, fill, pen{colour: ink, width: 1})
	c.text(at, name, centred+small)
}
