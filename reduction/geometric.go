package reduction

import (
	"errors"
	"fmt"
	"math"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/limits"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/sat"
)

// Geometric has the graph of [Compact], with each slot 2CN times shorter than the
// last, and its fast agents as many times heavier. Lost time is then so dear to win
// back that an unsatisfiable formula needs almost 2C times the threshold's energy.
const Geometric Construction = "geometric"

func init() { register(Geometric, geometric{}) }

type geometric struct{}

func (geometric) refuse(o Options, _ delivery.Handovers) error {
	if !o.Epsilon.IsZero() {
		return errors.New("the geometric construction takes no epsilon: its gap is one in energy, which the combined objective would hide behind the time")
	}
	return nil
}

func (geometric) build(r *Reduction, f *sat.Formula) (translator, error) {
	slots, err := r.countSlots(f, slotForEachUse)
	if err != nil {
		return nil, err
	}
	period := r.period()
	ratio := period.Div(whole(2))
	// The longest length is 32R, which is below 200·(2CN)^N.
	if err := checkDigits(math.Log10(200) + float64(r.Slots)*math.Log10(ratio.Float64())); err != nil {
		return nil, err
	}
	sigma := make([]rational.Rat, r.Slots+1)
	sigma[r.Slots] = whole(1)
	for g := r.Slots - 1; g > 0; g-- {
		sigma[g] = sigma[g+1].Mul(ratio)
	}
	r.Bounds = Bounds{Unsatisfiable: period.Sub(rational.New(1, 2)), Term: "4CN − 1/2"}
	return r.buildChain(f, slots, func(g int) slotSize {
		return slotSize{short: sigma[g].Add(sigma[g]), long: period.Mul(sigma[g]), weight: sigma[g].Inv()}
	}), nil
}

// checkDigits takes the decimal logarithm of the largest number that a construction would need.
func checkDigits(logarithm float64) error {
	digits := int(logarithm) + 1
	if err := limits.GrowingDigits.Check(digits); err != nil {
		return fmt.Errorf("G(F) would have numbers of about %d digits: %w", digits, err)
	}
	return nil
}
