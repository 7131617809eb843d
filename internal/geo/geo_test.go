package geo

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestNearestAgreesWithLookingAtAll(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for _, scale := range []float64{80, 5000} {
		random := func() Point { return Point{scale * r.Float64(), scale * r.Float64()} }
		places := make([]Place, 200)
		for i := range places {
			places[i] = Place{random(), i}
		}
		index := NewIndex(slices.Clone(places))
		for range 200 {
			p := random()
			want := slices.MinFunc(places, func(a, b Place) int { return cmp.Compare(index.Distance(p, a.Point), index.Distance(p, b.Point)) })
			if got, _ := index.Nearest(p); got != want.ID || index.InDegrees != (scale < 90) {
				t.Fatalf("the nearest to %v is %d, not %d", p, want.ID, got)
			}
		}
	}
}

func TestAQuarterOfTheGlobeIsTenThousandKilometres(t *testing.T) {
	for _, far := range []Point{{0, 90}, {90, 0}, {-90, 45}} {
		if got := Metres(Point{}, far); math.Abs(got-10_007_557) > 1 {
			t.Errorf("to %v it is %v m", far, got)
		}
	}
}
