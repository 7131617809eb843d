package search

import (
	"math"

	"github.com/handover/handover/solver/internal/piece"
	"github.com/handover/handover/solver/internal/relax"
)

// outline is a piece in floats. Outlines only choose the labels that a piece is
// compared with exactly. To miss one would cost a label, and never an answer.
type outline struct{ cheap, late relax.Corner }

// summary is a label as the other pieces of its state see it. A state's summaries lie side by side in memory.
type summary struct {
	// outline errs in the label's favour.
	outline outline
	label   int32
	drawn   draws
	// pinned labels cover only what is parallel to them. So a refinement can never lower the cost of a route.
	pinned bool
	// carries says that the label takes the package to the head of its arc.
	carries bool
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
	if low, high := o.dominatedSpan(other); low > 0 || high < 1 {
		return -1
	}
	return min(other.cheap.Cost-o.costAt(other.cheap.Latest), other.late.Cost-o.costAt(other.late.Latest))
}

// at returns the corner at a share of the way from cheap to late.
func (o *outline) at(share float64) relax.Corner {
	between := func(first, last float64) float64 { return first + share*(last-first) }
	return relax.Corner{Drop: between(o.cheap.Drop, o.late.Drop), Latest: between(o.cheap.Latest, o.late.Latest), Cost: between(o.cheap.Cost, o.late.Cost)}
}

// dominatedSpan is [piece.Piece.DominatedBy] in floats: the shares of the other that this one matches or beats.
func (o *outline) dominatedSpan(other *outline) (low, high float64) {
	a, b, p, q := &o.cheap, &o.late, &other.cheap, &other.late
	if b.Latest < p.Latest || q.Cost < a.Cost {
		return 0, 0
	}
	low, high = 0, 1
	// require keeps the shares at which a linear function, given at the two ends, is 0 or more.
	require := func(first, last float64) {
		switch {
		case first < 0 && last < 0:
			high = 0
		case first < 0:
			low = max(low, first/(first-last))
		case last < 0:
			high = min(high, first/(first-last))
		}
	}
	farthest := max(a.Drop, b.Drop)
	require(farthest-p.Drop, farthest-q.Drop)
	require(b.Latest-p.Latest, b.Latest-q.Latest)
	require(p.Cost-a.Cost, q.Cost-a.Cost)
	drop, time, cost := b.Drop-a.Drop, b.Latest-a.Latest, b.Cost-a.Cost
	require((p.Cost-a.Cost)*time-(p.Latest-a.Latest)*cost, (q.Cost-a.Cost)*time-(q.Latest-a.Latest)*cost)
	if drop > 0 {
		require((p.Cost-a.Cost)*drop-(p.Drop-a.Drop)*cost, (q.Cost-a.Cost)*drop-(q.Drop-a.Drop)*cost)
	} else if drop < 0 {
		require((p.Latest-a.Latest)*drop-(p.Drop-a.Drop)*time, (q.Latest-a.Latest)*drop-(q.Drop-a.Drop)*time)
	}
	return low, high
}

// costAt returns the cost for a time that is not after the latest. It ignores the drop-off.
func (o *outline) costAt(time float64) float64 {
	if time <= o.cheap.Latest {
		return o.cheap.Cost
	}
	return o.cheap.Cost + (o.late.Cost-o.cheap.Cost)*(time-o.cheap.Latest)/(o.late.Latest-o.cheap.Latest)
}

// clearance is the relative lead by which floats alone prove dominance. It is far above their errors.
const clearance = 1e-9

// surelyCheaper returns by how much at least the outline's piece serves a corner more cheaply, or else a negative number.
// The piece may be known to go as far along its arc as any corner.
func (o *outline) surelyCheaper(c relax.Corner, goesAllTheWay bool) float64 {
	a, b := &o.cheap, &o.late
	margin := func(x, y, z float64) float64 { return clearance * (math.Abs(x) + math.Abs(y) + math.Abs(z)) }
	share := 0.0
	if time := c.Latest + margin(a.Latest, b.Latest, c.Latest); b.Latest < time {
		return -1
	} else if a.Latest < time {
		share = (time - a.Latest) / (b.Latest - a.Latest)
	}
	if drop := c.Drop + margin(a.Drop, b.Drop, c.Drop); !goesAllTheWay && c.Drop > 0 && o.at(share).Drop < drop {
		if b.Drop < drop {
			return -1
		}
		share = (drop - a.Drop) / (b.Drop - a.Drop)
	}
	return c.Cost - o.at(share).Cost - margin(a.Cost, b.Cost, c.Cost)
}
