package draw

import (
	"fmt"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/plural"
	"github.com/handover/handover/rational"
)

// frontPicture needs a result with a piece.
func frontPicture(result *delivery.Result) *canvas {
	const width, left, right, top, bottom = 640.0, 110.0, 600.0, 14.0, 354.0
	front := result.Front
	c := &canvas{title: "Pareto front of time and energy: " + plural.Count(len(front), "piece"), width: width}
	low, high := front[0].From, front[0].From
	for _, s := range front {
		for _, p := range []delivery.Cost{s.From, s.To} {
			low = delivery.Cost{Time: rational.Min(low.Time, p.Time), Energy: rational.Min(low.Energy, p.Energy)}
			high = delivery.Cost{Time: rational.Max(high.Time, p.Time), Energy: rational.Max(high.Energy, p.Energy)}
		}
	}
	grid := plot{roundAxis(low.Time, high.Time), roundAxis(low.Energy, high.Energy), "delivery time", "energy"}
	grid.draw(c, point{left, top}, point{right, bottom}, bottom)
	place := func(p delivery.Cost) point { return point{grid.x.pixel(p.Time), grid.y.pixel(p.Energy)} }
	piece, jump := pen{colour: blue, width: 2.5}, pen{grey, 1.2, "3 3"}
	for i, s := range front {
		if from := place(s.From); i > 0 {
			before := place(front[i-1].To)
			c.line(jump, "", before, point{from.X, before.Y}, from)
		}
		c.line(piece, "piece", place(s.From), place(s.To))
	}
	end := func(c *canvas, at point, beaten bool) {
		fill := map[bool]string{true: "white", false: blue}[beaten]
		c.pinned(at, "pin", func() { c.circle(at, 3.5, fill, pen{colour: blue, width: 1.5}) })
	}
	for i, s := range front {
		end(c, place(s.From), i > 0 && beats(front[i-1].To, s.From))
		end(c, place(s.To), i+1 < len(front) && beats(front[i+1].From, s.To))
	}
	c.keys = []key{
		lineKey("trade-off by moving a handover", piece), lineKey("jump", jump),
		{"optimal end", func(c *canvas, at point) { end(c, at, false) }}, {"end that a neighbour beats", func(c *canvas, at point) { end(c, at, true) }},
	}
	last := map[bool]string{true: "Cheapest", false: "The search was stopped, so the front is drawn only as far as"}[result.Status == delivery.Optimal]
	c.note(fmt.Sprintf("Fastest: %s. %s: %s.", briefCost(front[0].From), last, briefCost(front[len(front)-1].To)))
	return c
}

func beats(a, b delivery.Cost) bool {
	time, energy := a.Time.Cmp(b.Time), a.Energy.Cmp(b.Energy)
	return time <= 0 && energy <= 0 && time+energy < 0
}
