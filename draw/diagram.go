package draw

import (
	"fmt"
	"math"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/show"
	"github.com/handover/handover/rational"
)

// shownLegs is the most legs in a time-distance diagram.
const shownLegs = 16

// A moment is a time, with how far the package has come by then.
type moment struct{ time, distance rational.Rat }

// legWindow chooses the legs to show, around the first that leaves a timetable.
func (s *scene) legWindow(count int) (first, end int) {
	if len(s.departures) > 0 {
		first = s.departures[0].Leg - 3
	}
	first = max(0, min(first, count-shownLegs))
	return first, min(count, first+shownLegs)
}

// diagram has the package's way over time, and below it a lane for each leg.
func (s *scene) diagram(itinerary *delivery.Itinerary) *canvas {
	const width, left, right, top, plotHeight, laneHeight = 640.0, 170.0, 600.0, 14.0, 220.0, 20.0
	// The moments are the start, and then each leg's pick-up and drop-off.
	moments := []moment{{}}
	for _, trip := range itinerary.Trips {
		covered := moments[len(moments)-1].distance
		moments = append(moments, moment{trip.PickUp, covered}, moment{trip.DropOff, covered.Add(trip.Carry)})
	}
	first, end := s.legWindow(len(itinerary.Trips))
	trips := itinerary.Trips[first:end]
	moments = moments[2*first : 2*end+1]

	c := &canvas{title: "Time and distance", width: width}
	start, finish := moments[0], moments[len(moments)-1]
	p := plot{roundAxis(start.time, finish.time), roundAxis(start.distance, finish.distance), "time", "distance along the route"}
	c.note("The steeper a leg, the faster its agent.")
	// In a reduction the legs that matter are millions of times shorter than the rest.
	if s.in.Reduction != nil {
		p.x, p.y = magnifiedAxes(moments)
		c.note("Short legs are magnified, alike in time and in distance, so the slopes are true but the axes are not even.")
	}
	lanes := top + plotHeight + 14
	p.draw(c, point{left, top}, point{right, top + plotHeight}, lanes+laneHeight*float64(len(trips)))
	place := func(m moment) point { return point{p.x.pixel(m.time), p.y.pixel(m.distance)} }
	for i, trip := range trips {
		m, lane := s.kinds.marker(trip.Agent), lanes+laneHeight*(float64(i)+0.5)
		ready, pickUp, dropOff := place(moments[2*i]), place(moments[2*i+1]), place(moments[2*i+2])
		c.line(waitPen, "", ready, pickUp)
		c.line(pen{colour: m.colour, width: 3}, "leg", pickUp, dropOff)
		c.pinned(pickUp, "pin", func() { m.draw(c, pickUp, 5) })

		c.text(point{left - 20, lane}, s.legName(first+i, trip), atEnd)
		m.draw(c, point{left - 11, lane}, 4.5)
		at := func(time rational.Rat) point { return point{p.x.pixel(time), lane} }
		c.line(walkPen(m.colour), "", at(trip.SetOut), at(trip.Arrival))
		c.line(waitPen, "", at(trip.Arrival), at(trip.PickUp))
		c.line(barPen(m.colour), "", at(trip.PickUp), point{max(dropOff.X, pickUp.X+1), lane}) // a pixel at least
	}
	c.legend(lineKey("walks to the package", walkPen(ink)), lineKey("waits", waitPen), lineKey("carries", barPen(ink)))
	if len(trips) < len(itinerary.Trips) {
		c.note(fmt.Sprintf("Only legs %d to %d of %d are in the diagram.", first+1, end, len(itinerary.Trips)))
	}
	return c
}

func (s *scene) legName(index int, trip delivery.Trip) string {
	const longest = 18
	return fmt.Sprintf("%d: %s", index+1, abridged(show.Text(s.in.Agents[trip.Agent].ID), longest))
}

// magnifiedAxes gives a short stretch more room than is its due, by the same factor on both axes.
func magnifiedAxes(moments []moment) (x, y axis) {
	start, finish := moments[0], moments[len(moments)-1]
	before := start
	for _, m := range moments {
		across := ratio(m.time.Sub(before.time), finish.time.Sub(start.time))
		up := ratio(m.distance.Sub(before.distance), finish.distance.Sub(start.distance))
		size := max(math.Hypot(across, up), math.SmallestNonzeroFloat64)
		// The fourth root keeps longer stretches longer, and the constant keeps the shortest in sight.
		room := math.Pow(size, 0.25) + 0.15
		x.extend(m.time, across/size*room)
		y.extend(m.distance, up/size*room)
		before = m
	}
	return x, y
}

var waitPen = pen{grey, 2, "1.5 3"}

func walkPen(colour string) pen { return pen{colour, 2, "7 3"} }

func barPen(colour string) pen { return pen{colour: colour, width: 10} }
