package draw

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/plural"
)

// namedLegs is the most legs for which a map shows the walks, and the carriers' names.
const namedLegs = 40

// schedulePictures has no diagram for a schedule without legs. It also returns each leg's line on the
// scene, which is empty for a leg that is not in view.
func schedulePictures(in *delivery.Instance, itinerary *delivery.Itinerary) (s *scene, diagram *canvas, legs [][]point) {
	s = newScene(in, itinerary, "Schedule on ")
	s.notes = slices.Insert(s.notes, 0, fmt.Sprintf("%s: %s.", plural.Count(len(itinerary.Trips), "leg"), briefCost(itinerary.Cost)))
	edges := s.drawEdges()
	trips := itinerary.Trips
	stops := s.placeStops(trips)
	s.legend(lineKey("carry, in its agent's colour", carryPen(grey)))
	for i, trip := range trips {
		legs = append(legs, s.path(stops[i], trip.Route, stops[i+1]))
		if len(legs[i]) > 0 {
			s.line(carryPen(s.kinds.marker(trip.Agent).colour), "leg", legs[i]...)
		}
	}
	namesLegs := s.made == nil && len(trips) <= namedLegs
	if namesLegs {
		s.drawWalks(itinerary, stops)
	}
	s.annotateEdges(edges)
	s.drawNodes()
	s.drawHandovers(trips, legs)
	var tags []tag
	if namesLegs {
		tags = s.legTags(trips, legs)
	}
	s.drawTags(tags, legs)
	s.markDepartures()
	if len(trips) > 0 {
		diagram = s.diagram(itinerary)
	}
	return s, diagram, legs
}

func carryPen(colour string) pen { return pen{colour: colour, width: 5} }

// placeStops returns where the package lies before each leg and after the last, or nil if that is on a node or out of view.
// Stops in one edge keep their order, but are moved apart, and away from its ends.
func (s *scene) placeStops(trips []delivery.Trip) []*point {
	type stop struct {
		index int
		share float64
	}
	inEdge := map[[2]int][]stop{}
	for i, trip := range trips {
		if to := trip.To; !to.IsNode() && !s.hidden[to.From] && !s.hidden[to.To] {
			ends := [2]int{to.From, to.To}
			share := ratio(to.Offset, s.arcLength[ends])
			if _, known := inEdge[reversed(ends)]; known {
				ends, share = reversed(ends), 1-share
			}
			inEdge[ends] = append(inEdge[ends], stop{i + 1, share})
		}
	}
	const wantedGap = 36 // pixels, which clear a node's name and show a colour
	places := make([]*point, len(trips)+1)
	for ends, stops := range inEdge {
		line := s.edgePath(ends[0], ends[1])
		slices.SortStableFunc(stops, func(a, b stop) int { return cmp.Compare(a.share, b.share) })
		gap := min(wantedGap/length(line), 1/float64(len(stops)+3))
		share := 0.0
		for i, at := range stops {
			roomForTheRest := gap * float64(len(stops)-i)
			share = min(max(at.share, share+gap), 1-roomForTheRest)
			places[at.index] = new(along(line, share))
		}
	}
	return places
}

// path is the line over the nodes of a route, from a stop and to one where there are such.
func (s *scene) path(from *point, route []int, to *point) (line []point) {
	if from != nil {
		line = append(line, *from)
	}
	for i, node := range route {
		switch {
		case s.hidden[node]:
		case i > 0 && !s.hidden[route[i-1]]:
			line = append(line, s.edgePath(route[i-1], node)[1:]...)
		default:
			line = append(line, s.at[node])
		}
	}
	if to != nil {
		line = append(line, *to)
	}
	return line
}

// drawWalks sets each walk on white, since agents often walk along the route toward the package.
func (s *scene) drawWalks(itinerary *delivery.Itinerary, stops []*point) {
	s.carriers = map[int]bool{}
	droppedAt := map[int]*point{}
	for i, walk := range delivery.Walks(s.in, itinerary) {
		agent := itinerary.Trips[i].Agent
		if line := s.path(droppedAt[agent], walk.Route, stops[i]); length(line) > 0 {
			s.line(pen{colour: "white", width: 1.6}, "walk", line...)
			s.line(walkPen(s.kinds.marker(agent).colour), "walk", line...)
		}
		s.carriers[agent], droppedAt[agent] = true, stops[i+1]
	}
	s.legend(lineKey("walk to the package", walkPen(grey)))
	if len(s.carriers) < len(s.in.Agents) {
		s.note("Agents who carry nothing are pale.")
	}
}

// drawHandovers marks those that no node's own mark shows.
func (s *scene) drawHandovers(trips []delivery.Trip, legs [][]point) {
	dot := func(c *canvas, at point) { c.circle(at, 3.5, ink, pen{colour: "white", width: 1}) }
	isMarked := false
	for i, trip := range trips {
		if line := legs[i]; len(line) > 0 && (!trip.To.IsNode() || s.made == nil && !s.hasNames() && !s.isEnd(trip.To.From)) {
			at := line[len(line)-1]
			s.pinned(at, "pin", func() { dot(s.canvas, at) })
			isMarked = true
		}
	}
	if isMarked {
		s.legend(key{"handover (not to scale within its edge)", dot})
	}
}

func length(line []point) (total float64) {
	for i := 1; i < len(line); i++ {
		total += line[i-1].distance(line[i])
	}
	return total
}

// along is the point at a share of a line's length.
func along(line []point, share float64) point {
	left := share * length(line)
	for i := 1; i < len(line); i++ {
		step := line[i-1].distance(line[i])
		if left < step {
			return line[i-1].toward(line[i], left/step)
		}
		left -= step
	}
	return line[len(line)-1]
}
