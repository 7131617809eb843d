package search

import (
	"math"
	"slices"

	"github.com/handover/handover/rational"
	"github.com/handover/handover/solver/internal/piece"
	"github.com/handover/handover/solver/internal/relax"
)

// largestUncovered is the size up to which tests can switch covers off. With none at all, the graph has no end.
const largestUncovered = 1000

// share is a span of a piece that a label dominates.
type share struct {
	piece.Span
	label int32
}

// coverPiece reports whether labels of the same state dominate all of the piece.
// The piece is then not lost: each of them gets an arc to the piece's parent,
// because the label's own way may need a group that a route has already used up.
func (g *graph) coverPiece(m move, p *piece.Piece, key float64) bool {
	for id := g.newest[m.state]; id != none; id = g.labels.At(id).older {
		if rival := &g.labels.At(id).Piece; p.Parallel(rival) && !p.Cheap.Cost.Less(rival.Cheap.Cost) {
			g.addCover(cover{move: m, label: id, gap: p.Cheap.Cost.Sub(rival.Cheap.Cost), parallel: true})
			return true
		}
	}
	if !g.uses(Covers) && g.size() < largestUncovered {
		return false
	}
	whole := p
	p = g.usefulPart(m.state, p)
	// The label with the widest gap has the least time to spare, and so promises the least that is false.
	best := cover{move: m, label: none}
	for id := g.newest[m.state]; id != none; id = g.labels.At(id).older {
		if g.labels.At(id).pinned {
			continue
		}
		gap, dominated := p.Gap(&g.labels.At(id).Piece)
		if dominated && (best.label == none || !gap.Less(best.gap)) {
			best.label, best.gap = id, gap
		}
	}
	if best.label != none {
		if g.refuted(best.label, p, best.gap) {
			g.addLabel(m, whole, key, true)
			return true
		}
		rival := g.labels.At(best.label)
		cost, _ := p.CostAt(rival.Cheap.Latest, rat{})
		best.cheapEnd = cost.Equal(rival.Cheap.Cost.Add(best.gap))
		g.addCover(best)
		return true
	}
	return !p.IsPoint() && g.uses(JointCovers) && g.coverJointly(m, p, key)
}

// trimmingSteps is the grid on which a piece is trimmed. A coarse one keeps the numbers short.
const trimmingSteps = 16

// usefulPart trims off ends of the piece that are too dear to matter.
func (g *graph) usefulPart(state relax.State, p *piece.Piece) *piece.Piece {
	if p.IsPoint() {
		return p
	}
	low, high := g.space.SharesWithin(state, p, g.ceiling)
	first, last := int64(math.Floor(low*trimmingSteps)), int64(math.Ceil(high*trimmingSteps))
	if first >= last || first == 0 && last == trimmingSteps {
		return p
	}
	g.part = p.Part(piece.Span{Low: rational.New(first, trimmingSteps), High: rational.New(last, trimmingSteps)})
	return &g.part
}

func (g *graph) addCover(c cover) {
	l := g.labels.At(c.label)
	c.next = l.firstCover
	l.firstCover = g.covers.Add(&c)
}

// coverJointly covers the spans of a piece that labels dominate. What is left
// may have a higher bound than the piece, and then waits in the queue for its turn.
func (g *graph) coverJointly(m move, p *piece.Piece, key float64) bool {
	g.shares = g.shares[:0]
	for id := g.newest[m.state]; id != none; id = g.labels.At(id).older {
		if span, ok := p.DominatedBy(&g.labels.At(id).Piece); ok && span.Low.Less(span.High) && !g.labels.At(id).pinned {
			s := share{Span: span, label: id}
			if g.labels.At(id).firstWitness == none || !g.refuted(id, p, g.gapOn(p, &s)) {
				g.shares = append(g.shares, s)
			}
		}
	}
	if len(g.shares) == 0 {
		return false
	}
	chosen := fewestCovering(g.shares)
	rest := g.boundOutside(m, p, chosen)
	if g.coarse(rest) <= key {
		return false
	}
	for i := range chosen {
		g.addCover(cover{move: m, label: chosen[i].label, gap: g.gapOn(p, &chosen[i])})
	}
	m.prices = uint8(g.space.Prices())
	g.push(m, rest, g.space.LatestAtDrop(m.state, &p.Late), p.Late.Cost.Float64())
	return true
}

func (g *graph) gapOn(p *piece.Piece, s *share) rat {
	part := p.Part(s.Span)
	gap, _ := part.Gap(&g.labels.At(s.label).Piece)
	return gap
}

// boundOutside returns the bound of the parts of a piece that are not among the sorted shares.
func (g *graph) boundOutside(m move, p *piece.Piece, shares []share) float64 {
	bound := math.Inf(1)
	var reached rat
	include := func(end rat) {
		if reached.Less(end) {
			part := p.Part(piece.Span{Low: reached, High: end})
			bound = min(bound, g.space.Bound(m.state, &part))
		}
	}
	for _, s := range shares {
		include(s.Low)
		reached = s.High
	}
	include(piece.Whole.High)
	return bound
}

// fewestCovering returns few shares, sorted and without overlap, that have the same union. It reuses the slice.
func fewestCovering(shares []share) (chosen []share) {
	slices.SortStableFunc(shares, func(a, b share) int { return a.Low.Cmp(b.Low) })
	chosen = shares[:0]
	var reached rat
	for next := 0; next < len(shares); {
		reached = rational.Max(reached, shares[next].Low)
		best := share{Span: piece.Span{Low: reached, High: reached}}
		for ; next < len(shares) && !reached.Less(shares[next].Low); next++ {
			if best.High.Less(shares[next].High) {
				best.High, best.label = shares[next].High, shares[next].label
			}
		}
		if reached.Less(best.High) {
			chosen, reached = append(chosen, best), best.High
		}
	}
	return chosen
}
