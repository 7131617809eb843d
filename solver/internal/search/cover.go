package search

import (
	"slices"

	"github.com/handover/handover/solver/internal/piece"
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
func (g *graph) coverPiece(m move, p *piece.Piece) bool {
	mayBeLoose := g.uses(Covers) || g.size() > largestUncovered
	// The newest label has the most similar cost, and so makes the closest cover.
	for id := g.newest[m.state]; id != none; id = g.labels.At(id).older {
		rival := &g.labels.At(id).Piece
		gap, dominated := p.Gap(rival)
		if !dominated {
			continue
		}
		if parallel := p.Parallel(rival); parallel || mayBeLoose && !g.refuted(id, p, gap) {
			g.addCover(cover{move: m, label: id, gap: gap, parallel: parallel})
			return true
		}
	}
	return !p.IsPoint() && mayBeLoose && g.uses(JointCovers) && g.coverJointly(m, p)
}

func (g *graph) addCover(c cover) {
	l := g.labels.At(c.label)
	c.next = l.firstCover
	l.firstCover = g.covers.Add(&c)
}

func (g *graph) coverJointly(m move, p *piece.Piece) bool {
	if !g.dominatedVertex(m, &p.Late) || !g.dominatedVertex(m, &p.Cheap) {
		return false
	}
	g.shares = g.shares[:0]
	for id := g.newest[m.state]; id != none; id = g.labels.At(id).older {
		if g.witnesses[id] != nil {
			continue // a label that has failed covers only whole pieces, which can be tested
		}
		if span, ok := p.DominatedBy(&g.labels.At(id).Piece); ok && span.Low.Less(span.High) {
			g.shares = append(g.shares, share{span, id})
		}
	}
	chosen := fewestCovering(g.shares)
	for _, s := range chosen {
		part := p.Part(s.Span)
		gap, _ := part.Gap(&g.labels.At(s.label).Piece)
		g.addCover(cover{move: m, label: s.label, gap: gap})
	}
	return len(chosen) > 0
}

// dominatedVertex is a quick test that spares most pieces the search for a joint cover.
func (g *graph) dominatedVertex(m move, v *piece.Vertex) bool {
	point := piece.Point(*v)
	for id := g.newest[m.state]; id != none; id = g.labels.At(id).older {
		if _, dominated := point.Gap(&g.labels.At(id).Piece); dominated {
			return true
		}
	}
	return false
}

// fewestCovering returns shares that join up to the whole piece, or nil. It reuses the slice.
func fewestCovering(shares []share) (chosen []share) {
	slices.SortFunc(shares, func(a, b share) int { return a.Low.Cmp(b.Low) })
	chosen = shares[:0]
	for reached, next := (rat{}), 0; reached.Less(piece.Whole.High); {
		best := share{Span: piece.Span{Low: reached, High: reached}}
		for ; next < len(shares) && !reached.Less(shares[next].Low); next++ {
			if best.High.Less(shares[next].High) {
				best.High, best.label = shares[next].High, shares[next].label
			}
		}
		if best.High.Equal(reached) {
			return nil
		}
		chosen, reached = append(chosen, best), best.High
	}
	return chosen
}
