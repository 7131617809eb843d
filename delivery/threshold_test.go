package delivery_test

import (
	"testing"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/rational"
)

func TestAThresholdIsMetAtItAndBelow(t *testing.T) {
	five := rational.Int(5)
	both := delivery.Threshold{Time: five, Energy: five}
	combined := delivery.Threshold{Epsilon: new(rational.New(1, 3)), Value: &five}
	for digits := range int64(100) {
		time, energy := digits%10, digits/10
		cost := delivery.Cost{Time: rational.Int(time), Energy: rational.Int(energy)}
		if both.MetBy(cost) != (time <= 5 && energy <= 5) || combined.MetBy(cost) != (time+2*energy <= 15) {
			t.Errorf("%v: got %v and %v", cost, both.MetBy(cost), combined.MetBy(cost))
		}
	}
}
