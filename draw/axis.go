package draw

import (
	"math"
	"slices"

	"github.com/handover/handover/internal/show"
	"github.com/handover/handover/rational"
)

// axis maps numbers to pixels. It is linear between its stops, which rise.
type axis struct {
	stops  []rational.Rat
	pixels []float64
}

// extend adds a stop at some distance from the last, unless it is no greater.
func (a *axis) extend(stop rational.Rat, room float64) {
	if len(a.stops) == 0 {
		a.stops, a.pixels = []rational.Rat{stop}, []float64{0}
	} else if last := len(a.stops) - 1; a.stops[last].Less(stop) {
		a.stops, a.pixels = append(a.stops, stop), append(a.pixels, a.pixels[last]+room)
	}
}

// fit scales the axis to run between two pixels.
func (a *axis) fit(from, to float64) {
	total := max(a.pixels[len(a.pixels)-1], 1e-9)
	for i := range a.pixels {
		a.pixels[i] = from + (to-from)*a.pixels[i]/total
	}
}

// roundAxis is linear, and has stops at round numbers that enclose the range.
func roundAxis(low, high rational.Rat) (a axis) {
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
	for stop := low.Div(step).Floor().Mul(step); stop.Less(high.Add(step)); stop = stop.Add(step) {
		a.extend(stop, 1)
	}
	return a
}

// pixel puts what lies beyond the axis on its end.
func (a *axis) pixel(x rational.Rat) float64 {
	i, onStop := slices.BinarySearchFunc(a.stops, x, rational.Rat.Cmp)
	if onStop || i == 0 || i == len(a.stops) {
		return a.pixels[min(i, len(a.stops)-1)]
	}
	return a.pixels[i-1] + (a.pixels[i]-a.pixels[i-1])*ratio(x.Sub(a.stops[i-1]), a.stops[i].Sub(a.stops[i-1]))
}

// ticks visits the stops. One that has no room for its label gets an empty one.
func (a *axis) ticks(room func(label string) float64, visit func(pixel float64, label string)) {
	last, lastRoom := math.Inf(-1), 0.0
	for i, stop := range a.stops {
		label := show.Decimal(stop)
		if math.Abs(a.pixels[i]-last) < (lastRoom+room(label))/2 {
			label = ""
		} else {
			last, lastRoom = a.pixels[i], room(label)
		}
		visit(a.pixels[i], label)
	}
}

// A plot is a grid with two named axes.
type plot struct {
	x, y         axis
	xName, yName string
}

// draw fits the axes between two corners. The lines of the x axis go on down to its labels, at the foot.
func (p *plot) draw(c *canvas, topLeft, bottomRight point, foot float64) {
	p.x.fit(topLeft.X, bottomRight.X)
	p.y.fit(bottomRight.Y, topLeft.Y)
	grid := pen{colour: faint, width: 1}
	p.x.ticks(func(label string) float64 { return textWidth(label) + 6 }, func(pixel float64, label string) {
		c.line(grid, "", point{pixel, topLeft.Y}, point{pixel, foot})
		c.text(point{pixel, foot + 12}, label, centred)
	})
	p.y.ticks(func(string) float64 { return fontSize + 2 }, func(pixel float64, label string) {
		c.line(grid, "", point{topLeft.X, pixel}, point{bottomRight.X, pixel})
		c.text(point{topLeft.X - 8, pixel}, label, atEnd)
	})
	middle := topLeft.toward(bottomRight, 0.5)
	c.text(point{middle.X, foot + 32}, p.xName, centred+bold)
	c.text(point{margin, middle.Y}, p.yName, centred+bold+` transform="rotate(-90 `+short(margin)+" "+short(middle.Y)+`)"`)
	c.height = foot + 46
}
