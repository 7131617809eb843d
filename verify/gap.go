package verify

import (
	"github.com/handover/handover/internal/show"
	"github.com/handover/handover/rational"
)

// Gap is a schedule's score divided by the optimum, less 1. The score is the objective's first quantity
// that is not optimal. The zero value is the gap of an optimal schedule.
type Gap struct {
	Value rational.Rat
	// Infinite is for an optimum of 0 that is missed, and for no schedule where there is one.
	Infinite bool
}

func gapOf(score, optimum rational.Rat) Gap {
	if optimum.IsZero() {
		return Gap{Infinite: !score.IsZero()}
	}
	return Gap{Value: score.Sub(optimum).Div(optimum)}
}

// IsZero reports whether the gap is that of an optimal schedule.
func (g Gap) IsZero() bool { return !g.Infinite && g.Value.IsZero() }

// Cmp returns −1, 0 or +1 as the gap is less than, equal to or greater than the other.
func (g Gap) Cmp(other Gap) int {
	if g.Infinite != other.Infinite {
		return either(g.Infinite, 1, -1)
	}
	return g.Value.Cmp(other.Value)
}

// String returns the exact number, or "inf".
func (g Gap) String() string { return either(g.Infinite, "inf", g.Value.String()) }

// Percent gives the gap for people.
func (g Gap) Percent() string { return either(g.Infinite, "infinite", show.Percent(g.Value)) }

// MarshalText writes what String returns.
func (g Gap) MarshalText() ([]byte, error) { return []byte(g.String()), nil }

// UnmarshalText reads what String returns.
func (g *Gap) UnmarshalText(text []byte) (err error) {
	*g = Gap{Infinite: string(text) == "inf"}
	if !g.Infinite {
		g.Value, err = rational.Parse(string(text))
	}
	return err
}
