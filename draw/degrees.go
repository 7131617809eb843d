package draw

import (
	"math"
	"slices"
)

// Files seldom say that they count in degrees, so it is told from the numbers.
const (
	// widestRegion, in degrees, takes in a large country. What spans more is taken for a drawing.
	widestRegion = 30
	// Nearer to the equator than this, a map is stretched by under 2%, and small drawings stay as they are.
	lowestLatitude = 10
	// highestLatitude is where roads end.
	highestLatitude  = 85
	highestLongitude = 180
)

// unstretch shrinks longitudes by the cosine of the middle latitude, so that both axes have one scale.
func unstretch(at []point) {
	low, high := extent(at)
	isGrid := !slices.ContainsFunc(at, func(p point) bool { return p.X != math.Trunc(p.X) || p.Y != math.Trunc(p.Y) })
	latitude := math.Abs(low.Y+high.Y) / 2
	isRegion := max(high.X-low.X, high.Y-low.Y) <= widestRegion && max(high.X, -low.X) <= highestLongitude
	if isGrid || !isRegion || latitude < lowestLatitude || latitude > highestLatitude {
		return
	}
	scale := math.Cos(latitude * math.Pi / 180)
	for i := range at {
		at[i].X *= scale
	}
}
