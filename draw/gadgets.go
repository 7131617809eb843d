package draw

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/plural"
)

// shownSlots is the most slots in a picture of G(F), which then has about 1.5 MB.
const shownSlots = 800

// clauseRow is the first row of the layout that has clauses. The paths and the spare agents lie nearer to the axis.
const clauseRow = 3

// narrowColumn is the width in pixels below which marks are small, and clauses have no names.
const narrowColumn = 12

func (s *scene) placeGadgets() {
	layout := s.made.Layout()
	for node, p := range layout {
		s.isClause[node] = math.Abs(p.Y) >= clauseRow
	}
	left, right := s.chooseColumns(layout)
	// Rows without a node in view are closed up.
	rows := []float64{-2, -1, 0, 1, 2}
	for node, p := range layout {
		if !s.hidden[node] {
			rows = append(rows, p.Y)
		}
	}
	slices.Sort(rows)
	rows = slices.Compact(rows)

	s.unit = min(40, max(6, 1000/(right-left)))
	rowHeight := 30.0
	if s.unit < narrowColumn {
		s.markerSize, rowHeight = 4.5, 16
	}
	const padding = 30
	s.width, s.height = s.unit*(right-left)+2*padding, rowHeight*float64(len(rows)-1)+2*padding
	for node, p := range layout {
		row, _ := slices.BinarySearch(rows, p.Y)
		s.at = append(s.at, point{padding + s.unit*(p.X-left), s.height - padding - rowHeight*float64(row)})
		if p.Y == 0 && !s.hidden[node] {
			s.onAxis = append(s.onAxis, s.at[node])
		}
	}
	s.legend(key{"clause, with one agent fewer than literals", func(c *canvas, at point) { c.box(at, 18, 12, "white", pen{colour: ink, width: 1}) }})
	s.note(fmt.Sprintf("Each variable is a true path (T) and a false path (F) of slots: a short edge from a fast agent to a dock, and a long edge. "+
		"Every route crosses N = %s. Lengths are not to scale.", plural.Count(s.made.Slots, "slot")))
	s.noteThreshold()
	if s.made.Planarized != nil {
		s.note("The variables and clauses are those of the planarized formula.")
	}
	if s.made.Witness != nil {
		s.note("The formula is not in the paper's form, so edges may cross.")
	}
}

// chooseColumns hides what lies outside them, and each clause that reaches there.
func (s *scene) chooseColumns(layout []delivery.Position) (left, right float64) {
	slots := s.made.Slots
	left, right = -3, float64(3*slots+4)
	if slots <= shownSlots {
		return left, right
	}
	// Show the part where something happens, if there is one.
	if len(s.departures) > 0 && len(s.departures[0].Docks) > 0 {
		left = max(left, layout[s.departures[0].Docks[0]].X-30)
	}
	left = min(left, right-3*shownSlots)
	right = left + 3*shownSlots
	for node, p := range layout {
		s.hidden[node] = p.X < left || p.X > right
	}
	for _, edge := range s.in.Edges {
		for _, end := range []int{edge.From, edge.To} {
			if s.isClause[end] && (s.hidden[edge.From] || s.hidden[edge.To]) {
				s.hidden[end] = true
			}
		}
	}
	s.note(fmt.Sprintf("Only slots %d to %d of %d are drawn, with the clauses that lie wholly among them.", int(max(left, 0))/3+1, min(int(right)/3, slots), slots))
	return left, right
}

// tooth is the line from a clause to a dock. One to the far path crosses the near one half a column beside the docks.
func (s *scene) tooth(clause, dock int) []point {
	from, to := s.at[clause], s.at[dock]
	if s.outward(clause) == s.outward(dock) {
		return slices.Compact([]point{from, {to.X, from.Y}, to})
	}
	beside := to.X + s.unit/2
	return slices.Compact([]point{from, {beside, from.Y}, {beside, s.at[s.in.Source].Y}, to})
}

func (s *scene) drawGadgetNode(node, agents int) {
	at, name, size := s.at[node], s.in.Nodes[node].ID, s.markerSize
	variable, rest, inPath := strings.Cut(name, ".")
	switch {
	case s.isClause[node]:
		width := 2*size*float64(min(max(agents, 1), mostOnNode)) + 4
		s.box(at, width, 2*size+2, "white", pen{colour: ink, width: 1})
		if size > 5 {
			s.label(at.plus(width/2+2, -9), name, small)
		}
	case s.isEnd(node):
		s.box(at, 16, 16, yellow, pen{colour: ink, width: 1})
		s.label(at.plus(0, 18), name, centred+bold)
	case !inPath:
		s.circle(at, 2, ink, pen{colour: "none"})
		if s.unit >= narrowColumn {
			s.label(at.plus(-size-3, -9), variable, atEnd+small+bold)
		} else if s.isAxisClear(at, size+textWidth(variable)) { // there is room only between the two paths
			s.label(at.plus(size+2, 0), variable, small+bold)
		}
	case agents == 0:
		s.circle(at, size/2.5, "white", pen{colour: ink, width: 1})
		if side, first := strings.CutSuffix(rest, ".dock1"); first {
			s.label(at.plus(-2*size, 1.5*size*s.outward(node)), side, centred+small)
		}
	}
}

// isAxisClear reports whether no junction or target lies so far to the right of a junction. A name that one cuts off would read as another.
func (s *scene) isAxisClear(from point, width float64) bool {
	return !slices.ContainsFunc(s.onAxis, func(p point) bool { return p.Y == from.Y && p.X > from.X && p.X-s.markerSize < from.X+width })
}

// outward is −1 above the chain of variables and +1 below it.
func (s *scene) outward(node int) float64 { return math.Copysign(1, s.at[node].Y-s.at[s.in.Source].Y) }

// markDepartures rings each dock whose own slow agent the schedule does without.
func (s *scene) markDepartures() {
	ring := func(c *canvas, at point, radius float64) { c.circle(at, radius, "none", pen{colour: ink, width: 2.2}) }
	const mostNoted = 3
	isRinged := false
	for i, d := range s.departures {
		for _, dock := range d.Docks {
			if !s.hidden[dock] {
				ring(s.canvas, s.at[dock], 1.6*s.markerSize)
				isRinged = true
			}
		}
		if i < mostNoted {
			s.note(fmt.Sprintf("Leg %d: %s.", d.Leg+1, d.Text))
		}
	}
	if isRinged {
		s.legend(key{"dock passed without its own slow agent", func(c *canvas, at point) { ring(c, at, 7) }})
	}
	for _, d := range s.departures {
		if d.Covers >= 0 && !s.hidden[d.Covers] {
			s.callOut(d.Covers, "the slow agent covers for the missing one")
			break
		}
	}
}

// callOut writes below a node and points at it.
func (s *scene) callOut(node int, text string) {
	at, half := s.at[node], textWidth(text)/2+8
	spot := point{at.X + 110, s.height} // aside, so that the line passes a clause below the node, and its name
	if s.unit < narrowColumn {
		spot = point{at.X + 20, min(spot.Y, at.Y+110)} // near, since only a part of a large picture is in view
	}
	spot.X = min(max(spot.X, margin+half), s.width-margin-half)
	s.line(pen{colour: ink, width: 1.5, dashes: "4 2"}, "", at.toward(spot, 1.6*s.markerSize/at.distance(spot)), spot)
	s.box(spot, 2*half, 20, yellow, pen{colour: ink, width: 1})
	s.text(spot, text, centred+bold+` class="call-out"`)
	s.height += margin
}
