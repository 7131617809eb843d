package draw

import (
	"cmp"
	"fmt"
	"math"
	"slices"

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
	notes        []string
	departures   []reduction.Departure
	// arcLength has the shortest length from a node to a neighbour.
	arcLength map[[2]int]rational.Rat
	edgeKeys  []key
}

func instanceSVG(in *delivery.Instance) string {
	s := newScene(in, nil, "")
	s.annotateEdges(s.drawEdges())
	s.drawNodes()
	s.finish(nil)
	return s.svg()
}

func newScene(in *delivery.Instance, itinerary *delivery.Itinerary, headline string) *scene {
	s := &scene{in: in, kinds: classify(in), isClause: make([]bool, len(in.Nodes)), hidden: make([]bool, len(in.Nodes)), markerSize: 6}
	size := fmt.Sprintf("%s, %s, %s", plural.Count(len(in.Nodes), "node"), plural.Count(len(in.Edges), "edge"), plural.Count(len(in.Agents), "agent"))
	made, err := reduction.FromInstance(in)
	if err != nil || made.Slots > 0 && len(in.Nodes) > 6*made.Slots+4 {
		s.placeMap(cmp.Or(headline, "Delivery instance: ")+size, positions(in))
		return s
	}
	title := fmt.Sprintf("%sG(F), %s construction: %s", headline, made.Options.Construction, size)
	if made.Slots == 0 {
		s.placeLayout(title, made.Layout())
		return s
	}
	s.made = made
	if itinerary != nil {
		s.departures = made.Departures(itinerary)
	}
	s.placeGadgets(title)
	return s
}

// placeLayout is for a construction that has no slots.
func (s *scene) placeLayout(title string, layout []delivery.Position) {
	points := make([]point, len(layout))
	for node, p := range layout {
		points[node] = point{p.X, -p.Y}
	}
	s.placeMap(title, points)
	s.hidesLengths = true
	s.notes = append(s.notes, "Lengths are not to scale.")
	s.noteThreshold()
}

func (s *scene) noteThreshold() {
	if t := s.in.Threshold; t != nil {
		s.notes = append(s.notes, "Threshold: "+abridged(show.Threshold(*t), 200)+".")
	}
}

func (s *scene) placeMap(title string, points []point) {
	const padding = 56
	s.at = points
	low, high := extent(s.at)
	side := min(1100, max(520, 150*math.Sqrt(float64(len(s.at)))))
	scale := min(1.2*side/max(high.X-low.X, 1e-300), 0.85*side/max(high.Y-low.Y, 1e-300))
	s.canvas = newCanvas(title, scale*(high.X-low.X)+2*padding)
	left := (s.width - scale*(high.X-low.X)) / 2
	for i, p := range s.at {
		s.at[i] = point{left + scale*(p.X-low.X), s.height + 30 + scale*(p.Y-low.Y)}
	}
	s.height += scale*(high.Y-low.Y) + 60
	if len(s.at) > labelledNodes {
		s.markerSize = 4.5
		s.notes = append(s.notes, "Names and lengths are left out at this size.")
	}
}

func (s *scene) drawNodes() {
	const mostMarked, mostOnNode = 3000, 4
	agentsOn := map[int][]int{}
	for i, agent := range s.in.Agents {
		agentsOn[agent.Start] = append(agentsOn[agent.Start], i)
	}
	stride := 1
	if s.made == nil && len(agentsOn) > mostMarked {
		stride = len(agentsOn)/mostMarked + 1
		s.notes = append(s.notes, fmt.Sprintf("Of the nodes with agents, one in %d is marked.", stride))
	}
	for node, occupied := 0, 0; node < len(s.at); node++ {
		if s.hidden[node] {
			continue
		}
		agents := agentsOn[node]
		if len(agents) > 0 {
			occupied++
			if occupied%stride != 0 {
				agents = nil
			}
		}
		s.drawNode(node, agents[:min(len(agents), mostOnNode)], len(agents)-mostOnNode)
	}
}

// drawNode puts the agents' markers on the node, unless its name is there.
func (s *scene) drawNode(node int, agents []int, more int) {
	at, name := s.at[node], abridged(s.in.Nodes[node].ID, 18)
	row, isEnd := at, node == s.in.Source || node == s.in.Target
	switch {
	case s.made != nil:
		s.drawGadgetNode(node, len(agents), isEnd)
	case isEnd || len(s.at) <= labelledNodes:
		s.box(at, max(20, textWidth(name)+10), 18, map[bool]string{true: yellow, false: "white"}[isEnd], pen{colour: ink, width: 1})
		s.text(at, name, centred)
		row = at.plus(0, -18)
		if isEnd {
			s.label(at.plus(0, 19), map[bool]string{true: "source", false: "target"}[node == s.in.Source], centred+bold)
		}
	}
	step := 2 * s.markerSize
	for i, agent := range agents {
		s.kinds.marker(agent).draw(s.canvas, row.plus(step*(float64(i)-float64(len(agents)-1)/2), 0), s.markerSize)
	}
	if more > 0 {
		s.label(row.plus(step*float64(len(agents))/2+2, 0), fmt.Sprint("+", more), small)
	}
}

func (s *scene) finish(keys []key) {
	ends := key{"source and target", func(c *canvas, at point) { c.box(at, 16, 12, yellow, pen{colour: ink, width: 1}) }}
	if s.made != nil {
		keys = append(keys, key{"clause, with one agent fewer than literals", func(c *canvas, at point) { c.box(at, 18, 12, "white", pen{colour: ink, width: 1}) }})
	}
	s.legend(slices.Concat(s.kinds.keys, []key{ends}, s.edgeKeys, keys))
	for _, note := range s.notes {
		s.note(note)
	}
}
