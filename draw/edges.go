package draw

import (
	"fmt"
	"slices"

	"github.com/handover/handover/internal/show"
	"github.com/handover/handover/rational"
)

// edgePath gives the line of an edge from a to b.
func (s *scene) edgePath(a, b int) []point {
	switch {
	case s.isClause[a]:
		return s.tooth(a, b)
	case s.isClause[b]:
		line := s.tooth(b, a)
		slices.Reverse(line)
		return line
	}
	return []point{s.at[a], s.at[b]}
}

// mergeEdges returns the pairs of neighbours that are in view, each in a direction that may be used.
func (s *scene) mergeEdges() (edges [][2]int) {
	s.arcLength = map[[2]int]rational.Rat{}
	offer := func(from, to int, length rational.Rat) {
		if rival, parallel := s.arcLength[[2]int{from, to}]; !parallel || length.Less(rival) {
			s.arcLength[[2]int{from, to}] = length
		}
	}
	for _, edge := range s.in.Edges {
		ends := [2]int{edge.From, edge.To}
		if !edge.OneWay {
			ends = [2]int{min(edge.From, edge.To), max(edge.From, edge.To)}
		}
		_, known := s.arcLength[ends]
		_, knownBack := s.arcLength[reversed(ends)]
		if !known && !knownBack && edge.From != edge.To && !s.hidden[edge.From] && !s.hidden[edge.To] {
			edges = append(edges, ends)
		}
		offer(edge.From, edge.To, edge.Length)
		if back, twoWay := edge.Back(); twoWay {
			offer(edge.To, edge.From, back)
		}
	}
	return edges
}

func reversed(ends [2]int) [2]int { return [2]int{ends[1], ends[0]} }

// drawEdges returns the edges that it drew.
func (s *scene) drawEdges() [][2]int {
	edges := s.mergeEdges()
	if len(edges) > separateEdges && s.made == nil {
		s.drawMesh(edges)
		if s.in.Terrain().OneWay {
			s.note("One-way edges are not marked at this size.")
		}
		return edges
	}
	edgePen := pen{colour: grey, width: 1}
	if s.made == nil && !s.hasNames() {
		edgePen.colour = streetGrey
	}
	for _, ends := range edges {
		s.line(edgePen, "edge", s.edgePath(ends[0], ends[1])...)
	}
	return edges
}

// annotateEdges marks the one-way edges, and writes lengths. It comes after the route, which would hide both.
func (s *scene) annotateEdges(edges [][2]int) {
	if len(edges) > separateEdges {
		return
	}
	hasLabels := s.made == nil && !s.hidesLengths && len(edges) <= labelledEdges && s.hasNames()
	hasArrows, hasSlopes := false, false
	for _, ends := range edges {
		from, to, text := s.at[ends[0]], s.at[ends[1]], show.Cell(s.arcLength[ends])
		back, twoWay := s.arcLength[reversed(ends)]
		if !twoWay {
			hasArrows = true
			arrow(s.canvas, from, to, map[bool]float64{true: 0.72, false: 0.5}[hasLabels])
		} else if hasLabels && !back.Equal(s.arcLength[ends]) {
			hasSlopes = true
			text = directions(from, to, text, show.Cell(back))
		}
		if hasLabels {
			middle := from.toward(to, 0.5)
			s.pinned(middle, "pin", func() { s.label(middle, text, centred+small+` fill="#595959"`) })
		}
	}
	if hasArrows {
		s.legend(key{"one-way edge", func(c *canvas, at point) {
			c.line(pen{colour: grey, width: 1}, "", at.plus(-9, 0), at.plus(9, 0))
			arrow(c, at.plus(-9, 0), at.plus(9, 0), 0.7)
		}})
	}
	if hasSlopes {
		s.note("Where an edge has two lengths, each stands by an arrow in its direction.")
	}
}

// directions writes a length for each way, with arrows along the edge's nearer axis.
func directions(from, to point, forward, back string) string {
	dx, dy := to.X-from.X, to.Y-from.Y
	arrows, along := [2]string{"→", "←"}, dx
	if dx*dx < dy*dy {
		arrows, along = [2]string{"↓", "↑"}, dy
	}
	if along < 0 {
		forward, back = back, forward
	}
	return arrows[0] + forward + " " + arrows[1] + back
}

// arrow draws an arrowhead at a share of the way.
func arrow(c *canvas, from, to point, share float64) {
	const longest = 6.0
	length := from.distance(to)
	if length == 0 {
		return
	}
	size := min(longest, length/3)
	dx, dy, tip := (to.X-from.X)/length*size, (to.Y-from.Y)/length*size, from.toward(to, share)
	c.line(pen{colour: ink, width: 1.2}, "one-way", tip.plus(-dx-dy/2, -dy+dx/2), tip, tip.plus(-dx+dy/2, -dy-dx/2))
}

// drawMesh draws each pair of pixels once, which bounds the size of the picture.
func (s *scene) drawMesh(edges [][2]int) {
	const most = 100_000
	seen := map[[4]int]bool{}
	s.body.WriteString(`<path class="edge" fill="none" stroke="` + streetGrey + `" stroke-width="0.6" d="`)
	for _, ends := range edges {
		a, b := s.at[ends[0]], s.at[ends[1]]
		if line := [4]int{int(a.X), int(a.Y), int(b.X), int(b.Y)}; !seen[line] && len(seen) < most {
			seen[line] = true
			fmt.Fprintf(&s.body, "M%s %sL%s %s\n", short(a.X), short(a.Y), short(b.X), short(b.Y))
		}
	}
	s.body.WriteString("\"/>\n")
	if len(seen) == most {
		s.note(fmt.Sprintf("Only %d of the edges are drawn.", most))
	}
}
