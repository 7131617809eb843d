package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/handover/handover/rational"
	"github.com/handover/handover/solver/internal/piece"
	"github.com/handover/handover/solver/internal/relax"
)

// candidate is a piece on its way to become a label, or covers.
type candidate struct {
	move  move
	piece piece.Piece
	key   float64
	drawn draws
	// useful is the piece without the ends that are too dear to matter.
	useful  piece.Piece
	outline outline
}

// dominance finds the labels that cover a candidate.
type dominance struct {
	problem *Problem
	space   *relax.Space
	graph   *labelGraph
	// These are scratch space.
	shares  []share
	guesses []guess
}

// largestUncovered is the size up to which tests can switch loose covers off. With none at all, the graph has no end.
const largestUncovered = 1000

// find returns the covers of a candidate, or none. It also returns the bound of the part that they leave, which is
// infinite if they leave nothing below the ceiling. The result is valid until the next call.
func (d *dominance) find(c *candidate, ceiling float64) (shares []share, rest float64) {
	rest = math.Inf(1)
	if len(d.graph.inState[c.move.state]) == 0 {
		return nil, rest
	}
	if shares = d.parallel(c); shares != nil || !d.problem.uses(Covers) && d.graph.size() < largestUncovered {
		return shares, rest
	}
	d.trim(c, ceiling)
	shares = d.widestGap(c)
	if shares == nil && d.problem.uses(JointCovers) {
		shares, rest = d.jointShares(c)
	}
	for i := range shares {
		shares[i].fit = d.fitOf(c, &shares[i])
	}
	return shares, rest
}

// parallel returns a label that differs from the piece only by a constant cost.
func (d *dominance) parallel(c *candidate) []share {
	labels, filter := d.graph.inState[c.move.state], d.space.Floats.Tame
	c.outline = unflattering(&c.piece)
	for i := len(labels) - 1; i >= 0; i-- {
		r := &labels[i]
		if !r.drawn.within(c.drawn) || filter && !r.outline.mayBeParallel(&c.outline) {
			continue
		}
		if l := d.graph.labels.At(r.label); c.piece.Parallel(&l.piece) && !c.piece.Cheap.Cost.Less(l.piece.Cheap.Cost) {
			d.shares = append(d.shares[:0], share{label: r.label, gap: c.piece.Cheap.Cost.Sub(l.piece.Cheap.Cost), fit: everywhere})
			return d.shares
		}
	}
	return nil
}

// trimmingSteps is the grid on which a piece is trimmed. A coarse one keeps the numbers short.
const trimmingSteps = 16

// trim finds the useful part of a piece. A label that misses only the rest can still cover it.
func (d *dominance) trim(c *candidate, ceiling float64) {
	c.useful = c.piece
	if c.piece.IsPoint() {
		return
	}
	low, high := d.space.SharesWithin(c.move.state, &c.piece, ceiling)
	first, last := int64(math.Floor(low*trimmingSteps)), int64(math.Ceil(high*trimmingSteps))
	if first < last && last-first < trimmingSteps {
		c.useful = c.piece.Part(piece.Span{Low: rational.New(first, trimmingSteps), High: rational.New(last, trimmingSteps)})
		c.outline = unflattering(&c.useful)
	}
}

// share is a span of a piece that a label dominates, and by how much at least.
type share struct {
	piece.Span
	label int32
	gap   rat
	fit   fit
}

// widestGap returns the label that dominates all of the piece by the most, if
// there is one. It is the nearest to the true cost of finishing, so its gap hides the least.
func (d *dominance) widestGap(c *candidate) []share {
	type hope struct {
		label int32
		gap   float64
	}
	var storage [8]hope
	hopes := storage[:0]
	for i := range d.graph.inState[c.move.state] {
		if r := &d.graph.inState[c.move.state][i]; !r.pinned && r.drawn.within(c.drawn) {
			if gap := r.outline.gap(&c.outline); gap >= 0 || !d.space.Floats.Tame {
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
		if gap, dominated := c.useful.Gap(&d.graph.labels.At(label).piece); dominated {
			d.shares = append(d.shares[:0], share{Span: piece.Whole, label: label, gap: gap})
			return d.shares
		}
		hopes = slices.Delete(hopes, widest, widest+1)
	}
	return nil
}

// sureCover returns a label that, by floats alone, dominates all that lies between the corners of a lane.
// With many velocities the exact numbers are long, and most meetings end here without them.
func (d *dominance) sureCover(state relax.State, corners []relax.Corner) (found share, ok bool) {
	widest := 0.0
	for i := range d.graph.inState[state] {
		r := &d.graph.inState[state][i]
		if r.pinned || r.drawn != 0 {
			continue
		}
		gap := math.Inf(1)
		for j := 0; j < len(corners) && gap > widest; j++ {
			gap = min(gap, r.outline.surelyCheaper(corners[j], r.carries))
		}
		if gap > widest && d.graph.labels.At(r.label).firstWitness == none {
			found.label, widest = r.label, gap
		}
	}
	// A whole number is short, and the units are small.
	found.gap = rational.Int(int64(min(widest, 1<<mostWholeBits)))
	return found, widest > 0
}

func (d *dominance) fitOf(c *candidate, s *share) fit {
	l := d.graph.labels.At(s.label)
	if cost, inTime := c.piece.CostAt(l.piece.Cheap.Latest, rat{}); inTime && cost.Equal(l.piece.Cheap.Cost.Add(s.gap)) {
		return atCheapEnd
	}
	return somewhere
}

// jointShares returns the spans of a piece that labels dominate, and the bound of the rest.
// It returns none unless that bound is higher than the piece's, so that the rest can wait in the queue.
func (d *dominance) jointShares(c *candidate) (shares []share, rest float64) {
	if c.piece.IsPoint() {
		return nil, 0
	}
	d.shares = d.shares[:0]
	for _, label := range d.jointCandidates(c) {
		if span, ok := c.useful.DominatedBy(&d.graph.labels.At(label).piece); ok && span.Low.Less(span.High) {
			d.shares = append(d.shares, share{Span: span, label: label})
		}
	}
	if len(d.shares) == 0 {
		return nil, 0
	}
	shares = fewestCovering(d.shares)
	rest = d.boundOutside(c, shares)
	if coarse(rest, d.space.Floats) <= c.key {
		return nil, 0
	}
	for i := range shares {
		part := c.useful.Part(shares[i].Span)
		shares[i].gap, _ = part.Gap(&d.graph.labels.At(shares[i].label).piece)
	}
	return shares, rest
}

// jointCandidates lets floats choose the labels that are worth an exact look. It returns none if the
// part of the piece that has its key is left uncovered.
func (d *dominance) jointCandidates(c *candidate) (labels []int32) {
	d.guesses = d.guesses[:0]
	for i := range d.graph.inState[c.move.state] {
		r := &d.graph.inState[c.move.state][i]
		if r.pinned || !r.drawn.within(c.drawn) {
			continue
		}
		if !d.space.Floats.Tame {
			labels = append(labels, r.label)
		} else if low, high := r.outline.dominatedSpan(&c.outline); low < high {
			d.guesses = append(d.guesses, guess{low, high, r.label})
		}
	}
	if len(d.guesses) == 0 {
		return labels
	}
	slices.SortFunc(d.guesses, func(a, b guess) int { return cmp.Compare(a.low, b.low) })
	rest, reached := math.Inf(1), 0.0
	leave := func(end float64) {
		if reached < end {
			rest = min(rest, d.space.BoundBetween(c.move.state, c.outline.at(reached), c.outline.at(end)))
		}
	}
	for next := 0; next < len(d.guesses) && reached < 1; {
		leave(d.guesses[next].low)
		reached = max(reached, d.guesses[next].low)
		best := d.guesses[next]
		for ; next < len(d.guesses) && d.guesses[next].low <= reached; next++ {
			if d.guesses[next].high > best.high {
				best = d.guesses[next]
			}
		}
		if best.high > reached {
			labels, reached = append(labels, best.label), best.high
		}
	}
	leave(1)
	if coarse(rest, d.space.Floats) <= c.key {
		return nil
	}
	return labels
}

// guess is a share in floats.
type guess struct {
	low, high float64
	label     int32
}

// boundOutside returns the bound of the parts of a piece that are not among the sorted shares.
func (d *dominance) boundOutside(c *candidate, shares []share) float64 {
	bound := math.Inf(1)
	var reached rat
	include := func(end rat) {
		if reached.Less(end) {
			part := c.useful.Part(piece.Span{Low: reached, High: end})
			bound = min(bound, d.space.Bound(c.move.state, &part))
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
