package reduction

import (
	"github.com/handover/handover/delivery"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/sat"
)

// Paper is the published construction, which is sound for handovers at nodes.
const Paper Construction = "paper"

func init() { register(Paper, paper{}) }

type paper struct{}

func (paper) refuse(Options, delivery.Handovers) error { return nil }

func (paper) build(r *Reduction, f *sat.Formula) (translator, error) {
	slots, err := r.countSlots(f, slotForEachClause)
	if err != nil {
		return nil, err
	}
	scale := whole(1)
	if epsilon := r.Options.Epsilon; !epsilon.IsZero() {
		scale = epsilon.Div(whole(8)) // as published; too large for ε ≤ 1/9
	} else if r.Options.Gap > 0 {
		r.Bounds = Bounds{Unsatisfiable: r.period().Sub(whole(1)), Term: "4CN − 1"}
	}
	return r.buildChain(f, slots, r.evenSlots(func(int) rational.Rat { return scale })), nil
}

// period is 4CN.
func (r *Reduction) period() rational.Rat {
	return whole(4 * r.Slots).Mul(whole(max(r.Options.Gap, 1)))
}

// evenSlots has the paper's lengths, with which every slot takes the time 4CN.
func (r *Reduction) evenSlots(weight func(g int) rational.Rat) dimensions {
	long := r.period().Sub(whole(1))
	return func(g int) slotSize { return slotSize{short: whole(2), long: long, weight: weight(g)} }
}
