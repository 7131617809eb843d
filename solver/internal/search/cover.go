package search

import (
	"math"
	"slices"

	"github.com/handover/handover/rational"
	"github.com/handover/handover/solver/internal/piece"
)

// cover is an arc from a label to the parent of a piece that the label dominates.
// The piece is not thrown away, because the label's own way may need a group that a route has used up.
type cover struct {
	move
	label, next int32
	// gap is the least amount by which the piece costs more than the label.
	gap       rat
	fit       fit
	withdrawn bool
}

// fit says where a cover's gap is the true difference. Its value is the doubt that the contest has of the cover.
type fit uint8

const (
	// everywhere is for a piece that is parallel to its label. All other covers are loose.
	everywhere fit = 0
	// atCheapEnd is where a package with time to spare finishes.
	atCheapEnd fit = 1
	somewhere  fit = 100
)

func (c *cover) isLoose() bool { return c.fit != everywhere }

// candidate is a piece on its way to become a label, or covers.
type candidate struct {
	move
	piece.Piece
	key   float64
	drawn draws
	// useful is the piece without the ends that are too dear to matter.
	useful  piece.Piece
	outline outline
}

// largestUncovered is the size up to which tests can switch loose covers off. With none at all, the graph has no end.
const largestUncovered = 1000

// settle turns a piece into covers if it can, and otherwise into a label.
func (g *graph) settle(c *candidate) {
	g.Stats.Pieces++
	if len(g.rivals[c.state]) == 0 {
		g.addLabel(c, false)
		return
	}
	if g.coverByParallel(c) {
		return
	}
	if !g.uses(Covers) && g.size() < largestUncovered {
		g.addLabel(c, false)
		return
	}
	g.trim(c)
	shares, rest := g.widestGap(c), math.Inf(1)
	if len(shares) == 0 && g.uses(JointCovers) {
		shares, rest = g.jointShares(c)
	}
	switch {
	case len(shares) == 0:
		g.addLabel(c, false)
	case slices.ContainsFunc(shares, func(s share) bool { return g.refuted(s.label, &c.Piece, s.gap) }):
		g.addLabel(c, true)
	default:
		for i := range shares {
			g.addCover(&cover{move: c.move, label: shares[i].label, gap: shares[i].gap, fit: g.fitOf(c, &shares[i])})
		}
		g.pushWithBound(c.move, &c.Piece, rest)
	}
}

func (g *graph) addCover(c *cover) {
	l := g.labels.At(c.label)
	c.next = l.firstCover
	l.firstCover = g.covers.Add(c)
}

func (g *graph) coverByParallel(c *candidate) bool {
	rivals, filter := g.rivals[c.state], g.space.Floats.Tame
	c.outline = unflattering(&c.Piece)
	for i := len(rivals) - 1; i >= 0; i-- {
		r := &rivals[i]
		if !r.drawn.within(c.drawn) || filter && !r.mayBeParallel(&c.outline) {
			continue
		}
		if l := g.labels.At(r.label); c.Parallel(&l.Piece) && !c.Cheap.Cost.Less(l.Cheap.Cost) {
			g.addCover(&cover{move: c.move, label: r.label, gap: c.Cheap.Cost.Sub(l.Cheap.Cost), fit: everywhere})
			return true
		}
	}
	return false
}

// trimmingSteps is the grid on which a piece is trimmed. A coarse one keeps the numbers short.
const trimmingSteps = 16

// trim finds the useful part of a piece. A label that misses only the rest can still cover it.
func (g *graph) trim(c *candidate) {
	c.useful = c.Piece
	if c.IsPoint() {
		return
	}
	low, high := g.space.SharesWithin(c.state, &c.Piece, g.ceiling)
	first, last := int64(math.Floor(low*trimmingSteps)), int64(math.Ceil(high*trimmingSteps))
	if first < last && last-first < trimmingSteps {
		c.useful = c.Part(piece.Span{Low: rational.New(first, trimmingSteps), High: rational.New(last, trimmingSteps)})
		c.outline = unflattering(&c.useful)
	}
}

// share is a span of a piece that a label dominates, and by how much at least.
type share struct {
	piece.Span
	label int32
	gap   rat
}

// widestGap returns the label that dominates all of the piece by the most, if
// there is one. It is the nearest to the true cost of finishing, so its gap hides the least.
func (g *graph) widestGap(c *candidate) []share {
	type hope struct {
		label int32
		gap   float64
	}
	var storage [8]hope
	hopes := storage[:0]
	for i := range g.rivals[c.state] {
		if r := &g.rivals[c.state][i]; !r.pinned && r.drawn.within(c.drawn) {
			if gap := r.gap(&c.outline); gap >= 0 || !g.space.Floats.Tame {
				hopes = append(hopes, hope{r.label, gap})
			}
		}
	}
	for len(hopes) > 0 {
		widest := 0
		for i := range hopes {
			if hopes[i].gap > hopes[widest].gap {
				widest = i
			}
		}
		label := hopes[widest].label
		if gap, dominated := c.useful.Gap(&g.labels.At(label).Piece); dominated {
			g.shares = append(g.shares[:0], share{piece.Whole, label, gap})
			return g.shares
		}
		hopes = slices.Delete(hopes, widest, widest+1)
	}
	return nil
}

func (g *graph) fitOf(c *candidate, s *share) fit {
	l := g.labels.At(s.label)
	if cost, inTime := c.CostAt(l.Cheap.Latest, rat{}); inTime && cost.Equal(l.Cheap.Cost.Add(s.gap)) {
		return atCheapEnd
	}
	return somewhere
}

// jointShares returns the spans of a piece that labels dominate, and the bound of the rest.
// It returns none unless that bound is higher than the piece's, so that the rest can wait in the queue.
func (g *graph) jointShares(c *candidate) (shares []share, rest float64) {
	if c.IsPoint() {
		return nil, 0
	}
	g.shares = g.shares[:0]
	for i := range g.rivals[c.state] {
		r := &g.rivals[c.state][i]
		if r.pinned || !r.drawn.within(c.drawn) || g.space.Floats.Tame && !r.mayDominatePart(&c.outline) {
			continue
		}
		if span, ok := c.useful.DominatedBy(&g.labels.At(r.label).Piece); ok && span.Low.Less(span.High) {
			g.shares = append(g.shares, share{Span: span, label: r.label})
		}
	}
	if len(g.shares) == 0 {
		return nil, 0
	}
	shares = fewestCovering(g.shares)
	rest = g.boundOutside(c, shares)
	if g.coarse(rest) <= c.key {
		return nil, 0
	}
	for i := range shares {
		part := c.useful.Part(shares[i].Span)
		shares[i].gap, _ = part.Gap(&g.labels.At(shares[i].label).Piece)
	}
	return shares, rest
}

// boundOutside returns the bound of the parts of a piece that are not among the sorted shares.
func (g *graph) boundOutside(c *candidate, shares []share) float64 {
	bound := math.Inf(1)
	var reached rat
	include := func(end rat) {
		if reached.Less(end) {
			part := c.useful.Part(piece.Span{Low: reached, High: end})
			bound = min(bound, g.space.Bound(c.state, &part))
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
