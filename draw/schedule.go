package draw

import (
	"fmt"
	"slices"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/plural"
	"github.com/handover/handover/internal/show"
)

// scheduleSVG also returns each leg's line in the picture, which is empty for a leg that is not in view.
func scheduleSVG(in *delivery.Instance, itinerary *delivery.Itinerary) (svg string, legs [][]point) {
	s := newScene(in, itinerary, "Schedule on ")
	edges := s.drawEdges()
	for _, trip := range itinerary.Trips {
		line := s.tripPath(trip)
		legs = append(legs, line)
		if len(line) > 0 {
			s.line(pen{colour: s.kinds.marker(trip.Agent).colour, width: 4}, "leg", line...)
		}
	}
	s.annotateEdges(edges)
	handover := func(c *canvas, at point) { c.circle(at, 3.5, ink, pen{colour: "white", width: 1}) }
	keys := []key{lineKey("route, in its carrier's colour", pen{colour: grey, width: 4})}
	for i, trip := range itinerary.Trips {
		if line := legs[i]; len(line) > 0 && (!trip.To.IsNode() || s.made == nil && len(s.at) > labelledNodes && trip.To.From != in.Target) {
			handover(s.canvas, line[len(line)-1])
			keys = append(keys[:1], key{"handover (not to scale near a node)", handover})
		}
	}
	s.drawNodes()
	s.notes = slices.Insert(s.notes, 0, fmt.Sprintf("%s: %s.", plural.Count(len(itinerary.Trips), "leg"), show.Cost(itinerary.Cost)))
	s.finish(append(keys, s.markDepartures()...))
	if len(itinerary.Trips) > 0 {
		s.drawDiagram(itinerary)
	}
	return s.svg(), legs
}

func (s *scene) tripPath(trip delivery.Trip) (line []point) {
	add := func(p delivery.Point) {
		if !p.IsNode() && !s.hidden[p.From] && !s.hidden[p.To] {
			share := ratio(p.Offset, s.arcLength[[2]int{p.From, p.To}])
			share = min(max(share, 0.2), 0.8) // any closer, and the node would hide it
			line = append(line, along(s.edgePath(p.From, p.To), share))
		}
	}
	add(trip.From)
	for i, node := range trip.Route {
		if s.hidden[node] {
			continue
		}
		if i > 0 && !s.hidden[trip.Route[i-1]] {
			line = append(line, s.edgePath(trip.Route[i-1], node)[1:]...)
		} else {
			line = append(line, s.at[node])
		}
	}
	add(trip.To)
	return line
}

func along(line []point, share float64) point {
	first, total := line[0].distance(line[1]), 0.0
	for i := 1; i < len(line); i++ {
		total += line[i-1].distance(line[i])
	}
	switch {
	case total == 0:
		return line[0]
	case len(line) == 2 || share*total <= first:
		return line[0].toward(line[1], share*total/first)
	}
	return along(line[1:], (share*total-first)/(total-first))
}
