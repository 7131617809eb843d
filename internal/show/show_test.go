package show

import (
	"testing"

	"github.com/handover/handover/rational"
)

func TestCellShowsADecimalForAWideFraction(t *testing.T) {
	for want, x := range map[string]rational.Rat{
		"84/5":        rational.New(84, 5),
		"12345678901": rational.Int(12345678901),
		"≈1e+20":      rational.Int(1e18).Mul(rational.Int(100)).Add(rational.Int(1)),
		"1745.158":    rational.New(872579, 500),
		"≈446.318":    rational.New(290106797, 650000),
	} {
		if got := Cell(x); got != want {
			t.Errorf("%v is shown as %s, want %s", x, got, want)
		}
	}
}
