package draw

import (
	"fmt"
	"math"
	"slices"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/rational"
)

// shownLegs is the most legs in a time-distance diagram.
const shownLegs = 16

// axis maps numbers to pixels. It is linear between its stops, and gives a short stretch more room than is its due.
type axis struct {
	stops   []rational.Rat
	pixels  []float64
	distort bool
}

func newAxis(stops []rational.Rat, from, to float64) axis {
	slices.SortFunc(stops, rational.Rat.Cmp)
	a := axis{stops: slices.CompactFunc(stops, rational.Rat.Equal), pixels: []float64{0}}
	shares, whole := []float64{}, a.stops[len(a.stops)-1].Sub(a.stops[0])
	for i := 1; i < len(a.stops); i++ {
		shares = append(shares, ratio(a.stops[i].Sub(a.stops[i-1]), whole))
	}
	a.distort = len(shares) > 0 && slices.Min(shares) < 0.02
	for i, share := range shares {
		if a.distort {
			share = math.Pow(share, 0.25) + 0.05
		}
		a.pixels = append(a.pixels, a.pixels[i]+share)
	}
	total := max(a.pixels[len(a.pixels)-1], 1e-9)
	for i := range a.pixels {
		a.pixels[i] = from + (to-from)*a.pixels[i]/total
	}
	return a
}

// pixel puts what lies beyond the axis on its end.
func (a axis) pixel(x rational.Rat) float64 {
	i, onStop := slices.BinarySearchFunc(a.stops, x, rational.Rat.Cmp)
	if onStop || i == 0 || i == len(a.stops) {
		return a.pixels[min(i, len(a.stops)-1)]
	}
	return a.pixels[i-1] + (a.pixels[i]-a.pixels[i-1])*ratio(x.Sub(a.stops[i-1]), a.stops[i].Sub(a.stops[i-1]))
}

// ticks visits the stops, and says which have room for their label.
func (a axis) ticks(room func(label string) float64, visit func(pixel float64, label string)) {
	last, lastRoom := math.Inf(-1), 0.0
	for i, stop := range a.stops {
		label := brief(stop)
		if math.Abs(a.pixels[i]-last) < (lastRoom+room(label))/2 {
			label = ""
		} else {
			last, lastRoom = a.pixels[i], room(label)
		}
		visit(a.pixels[i], label)
	}
}

// legWindow chooses the legs to show, around the first that leaves a timetable.
func (s *scene) legWindow(count int) (first, end int) {
	if len(s.departures) > 0 {
		first = s.departures[0].Leg - 3
	}
	first = max(0, min(first, count-shownLegs))
	return first, min(count, first+shownLegs)
}

func (s *scene) drawDiagram(itinerary *delivery.Itinerary) {
	const left, plotHeight, laneHeight = 170.0, 240.0, 20.0
	first, end := s.legWindow(len(itinerary.Trips))
	var since, covered rational.Rat
	for _, trip := range itinerary.Trips[:first] {
		since, covered = trip.DropOff, covered.Add(trip.Carry)
	}
	trips, times, distances := itinerary.Trips[first:end], []rational.Rat{since}, []rational.Rat{covered}
	for i, trip := range trips {
		times, distances = append(times, trip.PickUp, trip.DropOff), append(distances, distances[i].Add(trip.Carry))
	}
	s.text(point{margin, s.height + 22}, "Time and distance", `font-size="14"`+bold)
	top, right := s.height+46, margin+s.readingWidth()-20
	lanes := top + plotHeight + 22
	bottom := lanes + laneHeight*float64(len(trips))
	x, y := newAxis(times, left, right), newAxis(slices.Clone(distances), top+plotHeight, top)
	x.ticks(func(label string) float64 { return textWidth(label) + 4 }, func(pixel float64, label string) {
		s.line(pen{colour: faint, width: 1}, "", point{pixel, top}, point{pixel, bottom})
		s.text(point{pixel, bottom + 10}, label, centred+small)
	})
	y.ticks(func(string) float64 { return 12 }, func(pixel float64, label string) {
		s.line(pen{colour: faint, width: 1}, "", point{left, pixel}, point{right, pixel})
		s.text(point{left - 6, pixel}, label, atEnd+small)
	})
	s.text(point{(left + right) / 2, bottom + 28}, "time", centred)
	s.text(point{margin + 20, top + plotHeight/2}, "distance along the route", fmt.Sprintf(`%s transform="rotate(-90 %s %s)"`, centred, short(margin+20), short(top+plotHeight/2)))
	for i, trip := range trips {
		m, lane := s.kinds.marker(trip.Agent), lanes+laneHeight*(float64(i)+0.5)
		pickUp := point{x.pixel(trip.PickUp), y.pixel(distances[i])}
		s.line(waitPen(ink), "", point{x.pixel(since), pickUp.Y}, pickUp)
		s.line(pen{colour: m.colour, width: 3}, "", pickUp, point{x.pixel(trip.DropOff), y.pixel(distances[i+1])})
		m.draw(s.canvas, pickUp, 5)
		s.text(point{left - 20, lane}, fmt.Sprintf("%d  %s", first+i+1, abridged(s.in.Agents[trip.Agent].ID, 20)), atEnd+small)
		m.draw(s.canvas, point{left - 11, lane}, 4.5)
		moments := []rational.Rat{trip.SetOut, trip.Arrival, trip.PickUp, trip.DropOff}
		for j, p := range []pen{walkPen(m.colour), waitPen(grey), carryPen(m.colour)} {
			s.line(p, "", point{x.pixel(moments[j]), lane}, point{x.pixel(moments[j+1]), lane})
		}
		since = trip.DropOff
	}
	s.height = bottom + 36
	s.legend([]key{lineKey("walks to the package", walkPen(ink)), lineKey("waits", waitPen(grey)), lineKey("carries", carryPen(ink))})
	if x.distort || y.distort {
		s.note("The axes are not to scale: short legs are stretched so that each can be seen.")
	}
	if len(trips) < len(itinerary.Trips) {
		s.note(fmt.Sprintf("Only legs %d to %d of %d are in the diagram.", first+1, end, len(itinerary.Trips)))
	}
}

func walkPen(colour string) pen { return pen{colour, 2, "7 3"} }

func waitPen(colour string) pen { return pen{colour, 2, "1.5 3"} }

func carryPen(colour string) pen { return pen{colour: colour, width: 10} }
