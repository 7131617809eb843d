package search

import (
	"math"

	"github.com/handover/handover/solver/internal/piece"
	"github.com/handover/handover/solver/internal/relax"
)

// outline is a piece in floats. Outlines only choose the labels that a piece is
// compared with exactly. To miss one would cost a label, and never an answer.
type outline struct{ cheap, late relax.Corner }

// rival is a label as the other pieces of its state see it. A state's rivals lie side by side in memory.
type rival struct {
	// outline errs in the label's favour.
	outline
	label int32
	drawn draws
	// pinned labels cover only what is parallel to them. So a refinement can never lower the cost of a route.
	pinned bool
}

// flattering returns an outline that is no worse than the piece.
func flattering(p *piece.Piece) outline { return skewed(p, relax.Upper, relax.Lower) }

// unflattering returns an outline that is no better than the piece.
func unflattering(p *piece.Piece) outline { return skewed(p, relax.Lower, relax.Upper) }

func skewed(p *piece.Piece, benefit, cost func(float64) float64) outline {
	corner := func(v *piece.Vertex) relax.Corner {
		return relax.Corner{Drop: benefit(v.Drop.Float64()), Latest: benefit(v.Latest.Float64()), Cost: cost(v.Cost.Float64())}
	}
	return outline{corner(&p.Cheap), corner(&p.Late)}
}

// mayBeParallel compares the times of a flattering outline with those of an unflattering one.
func (o *outline) mayBeParallel(other *outline) bool {
	near := func(high, low float64) bool { return low <= high && high <= low+4*relax.Margin*math.Abs(low) }
	return near(o.late.Latest, other.late.Latest) && near(o.cheap.Latest, other.cheap.Latest)
}

// gap is [piece.Piece.Gap] in floats. It is negative if the other is not dominated.
func (o *outline) gap(other *outline) float64 {
	if o.late.Latest < other.late.Latest || other.cheap.Cost < o.cheap.Cost {
		return -1
	}
	return min(other.cheap.Cost-o.costAt(other.cheap.Latest), other.late.Cost-o.costAt(other.late.Latest))
}

// mayDominatePart reports whether the other reaches the outline, or lies above it, anywhere.
func (o *outline) mayDominatePart(other *outline) bool {
	if o.late.Latest < other.cheap.Latest || other.late.Cost < o.cheap.Cost {
		return false
	}
	// The difference of the two is concave, so it is greatest at an end or at this one's bend.
	last := min(o.late.Latest, other.late.Latest)
	bend := min(max(o.cheap.Latest, other.cheap.Latest), last)
	above := func(time float64) bool { return other.costAt(time) >= o.costAt(time) }
	return above(other.cheap.Latest) || above(bend) || above(last)
}

// costAt returns the cost for a time that is not after the latest. It ignores the drop-off.
func (o *outline) costAt(time float64) float64 {
	if time <= o.cheap.Latest {
		return o.cheap.Cost
	}
	return o.cheap.Cost + (o.late.Cost-o.cheap.Cost)*(time-o.cheap.Latest)/(o.late.Latest-o.cheap.Latest)
}
