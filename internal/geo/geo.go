// Package geo has the little that Handover needs to know of maps.
package geo

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Point has a longitude and a latitude, or the coordinates of a flat map.
type Point struct{ X, Y float64 }

// Farthest is the largest coordinate. It leaves room to compute.
const Farthest = 1e300

// Parse reads two coordinates, each with a decimal point or comma. It returns nil if either is no number.
func Parse(x, y string) *Point {
	number := func(text string) (float64, bool) {
		value, err := strconv.ParseFloat(strings.Replace(strings.TrimSpace(text), ",", ".", 1), 64)
		return value, err == nil && math.Abs(value) <= Farthest
	}
	east, hasEast := number(x)
	north, hasNorth := number(y)
	if !hasEast || !hasNorth {
		return nil
	}
	return &Point{east, north}
}

// Survey tells from the numbers whether points are in degrees, since files seldom say so. The zero value has seen none.
type Survey struct{ offGlobe, fractional bool }

// Add looks at a point.
func (s *Survey) Add(p Point) {
	s.offGlobe = s.offGlobe || math.Abs(p.X) > 180 || math.Abs(p.Y) > 90
	s.fractional = s.fractional || p.X != math.Trunc(p.X) || p.Y != math.Trunc(p.Y)
}

// OnGlobe reports whether all points can be degrees.
func (s *Survey) OnGlobe() bool { return !s.offGlobe }

// InDegrees also asks that they are not all whole, as those of a drawing on squared paper are.
func (s *Survey) InDegrees() bool { return s.OnGlobe() && s.fractional }

const (
	// earthRadius is the mean one, in metres.
	earthRadius     = 6_371_009
	radiansInDegree = math.Pi / 180
)

// Metres is the great-circle distance between two points in degrees, by the haversine formula.
func Metres(a, b Point) float64 {
	north, east := math.Sin((b.Y-a.Y)*radiansInDegree/2), math.Sin((b.X-a.X)*radiansInDegree/2)
	haversine := north*north + math.Cos(a.Y*radiansInDegree)*math.Cos(b.Y*radiansInDegree)*east*east
	return 2 * earthRadius * math.Asin(math.Sqrt(min(haversine, 1)))
}

// Place is a point with a number of the caller's choice.
type Place struct {
	Point
	ID int
}

// Index finds the nearest of many places.
type Index struct {
	// InDegrees says that distances are in metres on the globe.
	InDegrees bool
	places    []Place // from south to north
}

// NewIndex takes over the places, of which there must be some.
func NewIndex(places []Place) *Index {
	var survey Survey
	for _, p := range places {
		survey.Add(p.Point)
	}
	slices.SortStableFunc(places, func(a, b Place) int { return cmp.Compare(a.Y, b.Y) })
	return &Index{InDegrees: survey.InDegrees(), places: places}
}

// Distance is in metres, or in the units of a flat map.
func (x *Index) Distance(a, b Point) float64 {
	if x.InDegrees {
		return Metres(a, b)
	}
	return math.Hypot(a.X-b.X, a.Y-b.Y)
}

// Nearest looks north and south in turn, until the difference in latitude alone is too much.
func (x *Index) Nearest(p Point) (id int, distance float64) {
	middle, _ := slices.BinarySearchFunc(x.places, p.Y, func(place Place, y float64) int { return cmp.Compare(place.Y, y) })
	distance = math.Inf(1)
	for step, open := 0, true; open; step++ {
		open = false
		for _, i := range []int{middle + step, middle - 1 - step} {
			if i < 0 || i >= len(x.places) || x.Distance(p, Point{p.X, x.places[i].Y}) > distance {
				continue
			}
			open = true
			if d := x.Distance(p, x.places[i].Point); d < distance || d == distance && x.places[i].ID < id {
				id, distance = x.places[i].ID, d
			}
		}
	}
	return id, distance
}
