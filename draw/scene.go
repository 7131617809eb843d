package draw

import (
	"cmp"
	"fmt"
	"math"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/plural"
	"github.com/handover/handover/internal/show"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/reduction"
)

// Graphs up to these sizes get a label on every node and edge, and one element for each edge.
const (
	labelledNodes = 60
	labelledEdges = 80
	separateEdges = 3000
)

// scene is an instance placed on a canvas.
type scene struct {
	*canvas
	in    *delivery.Instance
	kinds kinds
	at    []point
	// made and the rest are for G(F).
	made         *reduction.Reduction
	isClause     []bool
	hidden       []bool
	hidesLengths bool
	markerSize   float64
	// unit is the width of a column of G(F).
	unit       float64
	departures []reduction.Departure
	// onAxis has the ends and the junctions that are in view.
	onAxis []point
	// arcLength has the shortest length from a node to a neighbour.
	arcLength map[[2]int]rational.Rat
	// carriers is nil in a picture without a schedule.
	carriers map[int]bool
}

func instancePicture(in *delivery.Instance) *canvas {
	s := newScene(in, nil, "")
	s.annotateEdges(s.drawEdges())
	s.drawNodes()
	s.drawTags(nil, nil)
	return s.canvas
}

func newScene(in *delivery.Instance, itinerary *delivery.Itinerary, headline string) *scene {
	s := &scene{canvas: &canvas{}, in: in, kinds: classify(in), isClause: make([]bool, len(in.Nodes)), hidden: make([]bool, len(in.Nodes)), markerSize: 6}
	s.legend(s.kinds.keys...)
	s.legend(key{"source and target", func(c *canvas, at point) { c.box(at, 16, 12, yellow, pen{colour: ink, width: 1}) }})
	made, err := reduction.FromInstance(in)
	if err != nil || made.Slots > 0 && len(in.Nodes) > 6*made.Slots+4 {
		s.title = cmp.Or(headline, "Delivery instance: ") + size(in)
		s.placeMap(positions(in))
		if !hasCoordinates(in) {
			s.note("There are no coordinates, so the nodes are placed by their distances.")
		}
		return s
	}
	s.title = fmt.Sprintf("%sG(F), %s construction: %s", headline, made.Options.Construction, size(in))
	if made.Slots == 0 {
		s.placeLayout(made.Layout())
		return s
	}
	s.made = made
	if itinerary != nil {
		s.departures = made.Departures(itinerary)
	}
	s.placeGadgets()
	return s
}

func size(in *delivery.Instance) string {
	return fmt.Sprintf("%s, %s, %s", plural.Count(len(in.Nodes), "node"), plural.Count(len(in.Edges), "edge"), plural.Count(len(in.Agents), "agent"))
}

// placeLayout is for a construction that has no slots.
func (s *scene) placeLayout(layout []delivery.Position) {
	points := make([]point, len(layout))
	for node, p := range layout {
		points[node] = point{p.X, -p.Y}
	}
	s.placeMap(points)
	s.hidesLengths = true
	s.note("Lengths are not to scale.")
	s.noteThreshold()
}

func (s *scene) noteThreshold() {
	switch t := s.in.Threshold; {
	case t == nil:
	case t.Value != nil:
		s.note(fmt.Sprintf("Threshold: value %s at ε = %s.", show.Cell(*t.Value), show.Cell(*t.Epsilon)))
	default:
		s.note("Threshold: " + briefCost(delivery.Cost{Time: t.Time, Energy: t.Energy}) + ".")
	}
}

func (s *scene) placeMap(points []point) {
	const padding = 64
	s.at = points
	low, high := extent(s.at)
	// Names need room in proportion to their number. A map without them fits a screen.
	side := min(1100, max(520, 150*math.Sqrt(float64(len(s.at)))))
	width, height := 1.2*side, 0.85*side
	if !s.hasNames() {
		width, height = 1000, 560
	}
	scale := min(width/max(high.X-low.X, 1e-300), height/max(high.Y-low.Y, 1e-300))
	s.width, s.height = scale*(high.X-low.X)+2*padding, scale*(high.Y-low.Y)+1.5*padding
	for i, p := range s.at {
		s.at[i] = point{padding + scale*(p.X-low.X), 0.75*padding + scale*(p.Y-low.Y)}
	}
	if !s.hasNames() {
		s.markerSize = 4.5
		s.note("Names and lengths are left out at this size.")
	}
}
