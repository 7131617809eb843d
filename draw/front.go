package draw

import (
	"fmt"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/plural"
	"github.com/handover/handover/internal/show"
	"github.com/handover/handover/rational"
)

// roundAxis is linear, and has stops at round numbers that enclose the range.
func roundAxis(low, high rational.Rat, from, to float64) axis {
	if low.Equal(high) {
		low, high = low.Sub(rational.Min(low.Abs(), rational.Int(1))), high.Add(rational.Int(1))
	}
	span, step, ten := high.Sub(low), rational.Int(1), rational.Int(10)
	for step.Less(span) {
		step = step.Mul(ten)
	}
	for divisors := [3]rational.Rat{rational.Int(2), rational.New(5, 2), rational.Int(2)}; span.Less(step.Mul(rational.Int(4))); {
		step, divisors = step.Div(divisors[0]), [3]rational.Rat{divisors[1], divisors[2], divisors[0]}
	}
	stops := []rational.Rat{low.Div(step).Floor().Mul(step)}
	for stops[len(stops)-1].Less(high) {
		stops = append(stops, stops[len(stops)-1].Add(step))
	}
	return newAxis(stops, from, to)
}

func tickLabel(x rational.Rat) string { return abridged(show.Decimal(x), 16) }

// frontSVG needs a piece.
func frontSVG(front []delivery.Segment, complete bool) string {
	const left, width, height = 100.0, 580.0, 380.0
	c := newCanvas("Pareto front of time and energy: "+plural.Count(len(front), "piece"), left+width+40)
	low, high := front[0].From, front[0].From
	for _, s := range front {
		for _, p := range []delivery.Cost{s.From, s.To} {
			low = delivery.Cost{Time: rational.Min(low.Time, p.Time), Energy: rational.Min(low.Energy, p.Energy)}
			high = delivery.Cost{Time: rational.Max(high.Time, p.Time), Energy: rational.Max(high.Energy, p.Energy)}
		}
	}
	top := c.height + 16
	x, y := roundAxis(low.Time, high.Time, left, left+width), roundAxis(low.Energy, high.Energy, top+height, top)
	for i, stop := range x.stops {
		c.line(pen{colour: faint, width: 1}, "", point{x.pixels[i], top}, point{x.pixels[i], top + height})
		c.text(point{x.pixels[i], top + height + 14}, tickLabel(stop), centred+small)
	}
	for i, stop := range y.stops {
		c.line(pen{colour: faint, width: 1}, "", point{left, y.pixels[i]}, point{left + width, y.pixels[i]})
		c.text(point{left - 8, y.pixels[i]}, tickLabel(stop), atEnd+small)
	}
	c.text(point{left + width/2, top + height + 34}, "delivery time", centred)
	c.text(point{margin, top + height/2}, "energy", fmt.Sprintf(`%s transform="rotate(-90 %v %s)"`, centred, margin, short(top+height/2)))
	place := func(p delivery.Cost) point { return point{x.pixel(p.Time), y.pixel(p.Energy)} }
	piece, jump := pen{colour: blue, width: 2.5}, pen{grey, 1.2, "3 3"}
	for i, s := range front {
		if from := place(s.From); i > 0 {
			before := place(front[i-1].To)
			c.line(jump, "", before, point{from.X, before.Y}, from)
		}
		c.line(piece, "piece", place(s.From), place(s.To))
	}
	end := func(c *canvas, at point, beaten bool) {
		c.circle(at, 3.5, map[bool]string{true: "white", false: blue}[beaten], pen{colour: blue, width: 1.5})
	}
	for i, s := range front {
		end(c, place(s.From), i > 0 && beats(front[i-1].To, s.From))
		end(c, place(s.To), i+1 < len(front) && beats(front[i+1].From, s.To))
	}
	c.height = top + height + 44
	c.legend([]key{
		lineKey("trade-off by moving a handover", piece), lineKey("jump", jump),
		{"optimal end", func(c *canvas, at point) { end(c, at, false) }}, {"end that a neighbour beats", func(c *canvas, at point) { end(c, at, true) }},
	})
	last := map[bool]string{true: "Cheapest", false: "The search was stopped, so the front is drawn only as far as"}[complete]
	c.note(fmt.Sprintf("Fastest: %s. %s: %s.", show.Cost(front[0].From), last, show.Cost(front[len(front)-1].To)))
	return c.svg()
}

func beats(a, b delivery.Cost) bool {
	time, energy := a.Time.Cmp(b.Time), a.Energy.Cmp(b.Energy)
	return time <= 0 && energy <= 0 && time+energy < 0
}
