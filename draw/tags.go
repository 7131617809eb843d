package draw

import (
	"maps"
	"math"
	"slices"

	"github.com/handover/handover/delivery"
)

// A rectangle is room on the canvas that something takes.
type rectangle struct {
	centre        point
	width, height float64
}

func (r rectangle) overlap(other rectangle) float64 {
	across := (r.width+other.width)/2 - math.Abs(r.centre.X-other.centre.X)
	down := (r.height+other.height)/2 - math.Abs(r.centre.Y-other.centre.Y)
	return max(0, across) * max(0, down)
}

// A tag names a place on a map, from beside it.
type tag struct {
	anchor     point
	text, fill string
	outline    pen
}

func (s *scene) legTags(trips []delivery.Trip, legs [][]point) (tags []tag) {
	for i, trip := range trips {
		tags = append(tags, tag{along(legs[i], 0.5), s.legName(i, trip), "white", pen{colour: s.kinds.marker(trip.Agent).colour, width: 2}})
	}
	return tags
}

func (s *scene) endTag(node int, role string) tag {
	if !s.hasNames() {
		name, _, _ := s.nameBox(node)
		role += " " + name
	}
	return tag{s.at[node], role, yellow, pen{colour: ink, width: 1}}
}

// drawTags puts each tag, and those of the source and the target, where it hides the least.
func (s *scene) drawTags(tags []tag, legs [][]point) {
	if s.made != nil {
		return
	}
	const tagHeight, clearance, samplesPerLeg = 18, 6, 24
	var taken []rectangle
	class := "tag"
	if s.hasNames() {
		class = "pin" // among names there is no room to grow
		for node, at := range s.at {
			_, width, height := s.nameBox(node)
			taken = append(taken, rectangle{at.plus(0, -height/2), width + 2*clearance, 2 * height}) // with its agents above
		}
	}
	for _, agent := range slices.Sorted(maps.Keys(s.carriers)) {
		taken = append(taken, rectangle{s.at[s.in.Agents[agent].Start], tagHeight, tagHeight})
	}
	for _, line := range legs {
		for i := range samplesPerLeg {
			taken = append(taken, rectangle{along(line, float64(i)/samplesPerLeg), 2 * clearance, 2 * clearance})
		}
	}
	for _, t := range append(tags, s.endTag(s.in.Source, "source"), s.endTag(s.in.Target, "target")) {
		room := s.findRoom(rectangle{t.anchor, textWidth(t.text) + 2*clearance, tagHeight}, taken)
		foot := t.anchor
		if t.fill == yellow && s.hasNames() { // the line stops at the node's own box
			foot = foot.toward(room.centre, tagHeight/2/max(foot.distance(room.centre), tagHeight))
		}
		s.pinned(t.anchor, class, func() {
			s.line(pen{colour: ink, width: 1}, "", foot, room.centre)
			s.box(room.centre, room.width, room.height, t.fill, t.outline)
			s.text(room.centre, t.text, centred+bold)
		})
		taken = append(taken, rectangle{room.centre, room.width + clearance, room.height + 3*clearance})
	}
}

// findRoom tries places on rings around the rectangle's own, and prefers the near ones.
func (s *scene) findRoom(r rectangle, taken []rectangle) rectangle {
	const rings, ringGap, directions, overlapPerPixel = 6, 20, 12, 2
	onLine := []float64{0.2, 0.4, 0.6} // the line to a tag should strike no name out
	if r.centre == s.at[s.in.Source] || r.centre == s.at[s.in.Target] {
		onLine = nil // it begins at its own name
	}
	best, leastCost := r, math.Inf(1)
	for ring := 1.0; ring <= rings; ring++ {
		for direction := range directions {
			sin, cos := math.Sincos(2 * math.Pi * float64(direction) / directions)
			tried := r
			tried.centre = r.centre.plus(sin*(ring*ringGap+r.width/2), -cos*(ring*ringGap+r.height/2))
			tried.centre.X = min(max(tried.centre.X, r.width/2), s.width-r.width/2)
			tried.centre.Y = min(max(tried.centre.Y, r.height/2), s.height-r.height/2)
			cost := overlapPerPixel * tried.centre.distance(r.centre)
			for _, other := range taken {
				cost += tried.overlap(other)
				for _, share := range onLine {
					cost += other.overlap(rectangle{r.centre.toward(tried.centre, share), 6, 6})
				}
			}
			if cost < leastCost {
				best, leastCost = tried, cost
			}
		}
	}
	return best
}
