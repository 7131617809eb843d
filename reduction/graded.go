package reduction

import (
	"github.com/handover/handover/delivery"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/sat"
)

// Graded gives the fast agents of slot g the weight N + g, which makes the reduction sound in both handover models.
const Graded Construction = "graded"

func init() { register(Graded, graded{slotForEachClause}) }

type graded struct{ slots slotRule }

func (graded) refuse(Options, delivery.Handovers) error { return nil }

func (m graded) build(r *Reduction, f *sat.Formula) (translator, error) {
	slots, err := r.countSlots(f, m.slots)
	if err != nil {
		return nil, err
	}
	scale := whole(1)
	if epsilon := r.Options.Epsilon; !epsilon.IsZero() {
		scale = epsilon.Div(whole(18 * r.Slots)) // so that time outweighs energy
	} else {
		r.Bounds.PerFalsified = whole(2)
	}
	return r.buildChain(f, slots, r.evenSlots(func(g int) rational.Rat { return scale.Mul(whole(r.Slots + g)) })), nil
}
