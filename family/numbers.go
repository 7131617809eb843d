package family

import (
	"math/rand/v2"

	"github.com/handover/handover/rational"
)

// unit is 1 in thousandths. Three decimals are what people measure, and they keep exact sums short.
const unit = 1000

func thousandths(n int) rational.Rat { return rational.New(int64(n), unit) }

// roundUp rounds to thousandths, and so never to 0.
func roundUp(x rational.Rat) rational.Rat {
	scaled := x.Mul(rational.Int(unit))
	ceiling := scaled.Neg().Floor().Neg()
	return ceiling.Div(rational.Int(unit))
}

// between includes both ends.
func between(r *rand.Rand, low, high int) int { return low + r.IntN(high-low+1) }
