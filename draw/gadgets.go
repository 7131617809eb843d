package draw

import (
	"fmt"
	"math"
	"strings"
)

// shownSlots is the most slots in a picture of G(F).
const shownSlots = 400

func (s *scene) placeGadgets(title string) {
	layout, slots := s.made.Layout(), s.made.Slots
	left, right := -3.0, float64(3*slots+4)
	if slots > shownSlots {
		// Show the part where something happens, if there is one.
		if len(s.departures) > 0 && len(s.departures[0].Docks) > 0 {
			left = max(left, layout[s.departures[0].Docks[0]].X-30)
		}
		left = min(left, right-3*shownSlots)
		right = left + 3*shownSlots
		s.notes = append(s.notes, fmt.Sprintf("Only slots %d to %d of %d are drawn, with the clauses that lie among them.", int(max(left, 0))/3+1, min(int(right)/3, slots), slots))
	}
	top, bottom := 2.0, -2.0
	for node, p := range layout {
		s.isClause[node], s.hidden[node] = math.Abs(p.Y) >= 3, p.X < left || p.X > right
		if !s.hidden[node] {
			top, bottom = max(top, p.Y), min(bottom, p.Y)
		}
	}
	unit, row := min(40, max(6, 1000/(right-left))), 30.0
	if unit < 12 {
		s.markerSize, row = 4.5, 20
	}
	const padding = 44
	s.canvas = newCanvas(title, unit*(right-left)+2*padding)
	for _, p := range layout {
		s.at = append(s.at, point{(s.width-unit*(right-left))/2 + unit*(p.X-left), s.height + 24 + row*(top-p.Y)})
	}
	s.height += row*(top-bottom) + 44
	s.notes = append(s.notes, fmt.Sprintf("Each variable is a true path (T) and a false path (F) of slots: a short edge from a fast agent to a dock, and a long edge. "+
		"Every route crosses N = %d slots. Lengths are not to scale.", slots))
	s.noteThreshold()
	if s.made.Witness != nil {
		s.notes = append(s.notes, "The formula is not in the paper's form, so edges may cross.")
	}
}

func (s *scene) drawGadgetNode(node, agents int, isEnd bool) {
	at, name, size := s.at[node], s.in.Nodes[node].ID, s.markerSize
	variable, rest, inPath := strings.Cut(name, ".")
	switch {
	case s.isClause[node]:
		width := 2*size*float64(max(agents, 1)) + 4
		s.box(at, width, 2*size+2, "white", pen{colour: ink, width: 1})
		if size > 5 {
			s.label(at.plus(width/2+2, -9), name, small)
		}
	case isEnd:
		s.box(at, 16, 16, yellow, pen{colour: ink, width: 1})
		s.label(at.plus(0, 18), name, centred+bold)
	case !inPath:
		s.circle(at, 2, ink, pen{colour: "none"})
		s.label(at.plus(-size-3, -9), variable, atEnd+small+bold)
	case agents == 0:
		s.circle(at, size/2.5, "white", pen{colour: ink, width: 1})
		if side, first := strings.CutSuffix(rest, ".dock1"); first {
			s.label(at.plus(-2*size, 1.5*size*s.outward(node)), side, centred+small)
		}
	}
}

// outward is −1 above the chain of variables and +1 below it.
func (s *scene) outward(node int) float64 { return math.Copysign(1, s.at[node].Y-s.at[s.in.Source].Y) }

// markDepartures rings each dock whose own slow agent the schedule does without.
func (s *scene) markDepartures() (keys []key) {
	ring := func(c *canvas, at point, radius float64) { c.circle(at, radius, "none", pen{colour: ink, width: 2.2}) }
	const mostNoted = 3
	for i, d := range s.departures {
		for _, dock := range d.Docks {
			if !s.hidden[dock] {
				ring(s.canvas, s.at[dock], 1.6*s.markerSize)
				keys = []key{{"dock passed without its own slow agent", func(c *canvas, at point) { ring(c, at, 7) }}}
			}
		}
		if i < mostNoted {
			s.notes = append(s.notes, fmt.Sprintf("Leg %d: %s.", d.Leg+1, d.Text))
		}
	}
	for _, d := range s.departures {
		if d.Covers >= 0 && !s.hidden[d.Covers] {
			s.callOut(d.Covers, "the slow agent covers for the missing one")
			break
		}
	}
	return keys
}

// callOut writes under the picture and points at a node.
func (s *scene) callOut(node int, text string) {
	at, half := s.at[node], textWidth(text)/2+8
	spot := point{min(max(at.X+40, margin+half), s.width-margin-half), s.height + 4}
	s.line(pen{colour: ink, width: 1.5, dashes: "4 2"}, "", at.toward(spot, 1.6*s.markerSize/at.distance(spot)), spot)
	s.box(spot, 2*half, 20, yellow, pen{colour: ink, width: 1})
	s.text(spot, text, centred+bold+` class="call-out"`)
	s.height += 22
}
