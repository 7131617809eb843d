// Beam search finds good schedules long before A* reaches the source. It proves nothing.

package search

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"github.com/handover/handover/solver/internal/relax"
)

const (
	// firstWidth is narrow enough to cross a large road network in a few milliseconds.
	firstWidth = 32
	// labelingPerBeam is how many times the work of a beam the exact search gets before the next.
	labelingPerBeam = 4
	// diveTime is a part of the second by which a solve may overrun its time-out.
	diveTime = 300 * time.Millisecond
)

// beams is the timetable of beam searches in one space.
type beams struct {
	width int
	// nextAt is the size of the label graph at which the next is due.
	nextAt int
}

// widen doubles the width, unless the last beam did too little work to fill a round.
// It then gave up on nothing, and a wider one would only do the same.
func (b *beams) widen(work int) bool {
	if work < b.width {
		return false
	}
	b.width *= 2
	return true
}

func (s *search) newBeams() beams {
	switch {
	case !s.problem.uses(Beams):
		return beams{firstWidth, math.MaxInt}
	case !s.problem.uses(Rationing):
		return beams{2, 0}
	}
	return beams{firstWidth, smallGraph / 4}
}

// beam runs the next beam search, and plans a wider one.
func (s *search) beam(ctx context.Context) error {
	before := s.bounds.upper
	work, err := s.tryBeam(ctx, s.labeling.space, s.beams.width)
	wait := labelingPerBeam * work
	if gained := before.Sub(s.bounds.upper).Float64(); gained <= usefulGain*before.Sub(s.bounds.lower).Float64() {
		wait *= labelingPerBeam // it is the lower bound that needs the time
	}
	s.beams.nextAt = s.labeling.graph.size() + wait + 1
	if !s.beams.widen(work) {
		s.beams.nextAt = math.MaxInt
	}
	s.raiseLowerBound()
	return err
}

// dive spends a little more time on beams when the search is stopped before it has reached the source.
func (s *search) dive(stopped context.Context) {
	l := s.labeling
	if l == nil || l.graph.cheapestStart() != none || l.graph.size() < smallGraph {
		return // the search has got as far, or has hardly begun
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(stopped), diveTime)
	defer cancel()
	for {
		work, err := s.tryBeam(ctx, l.space, s.beams.width)
		if err != nil || !s.beams.widen(work) {
			return // the only error is the end of the time
		}
	}
}

// tryBeam uses up a labeling of its own, and returns the size of that.
func (s *search) tryBeam(ctx context.Context, space *relax.Space, width int) (work int, err error) {
	defer timed(&s.problem.Stats.LabelTime)()
	widest := s.bounds.widestBelow(nil)
	l := newLabeling(s.problem, s.objective, space.After(s.rebates.beginning), s.supply, widest)
	if start := l.beam(ctx, width); start != none {
		_, err = s.try(ctx, l.mover, l.graph.treeRoute(start), l.graph.costOf(start), widest)
	}
	return l.graph.size(), cmp.Or(err, ctx.Err())
}

// beam returns a start or none. After each round of this many moves, it gives up on all that are
// farther from the source than the round's median, as measured by the earliest time of their nodes.
func (l *labeling) beam(ctx context.Context, width int) (start int32) {
	cutoff := math.Inf(1)
	round := make([]float64, 0, width)
	for l.queue.moves.Len() > 0 && l.graph.cheapestStart() == none && ctx.Err() == nil {
		distance := l.space.Floats.Earliest[l.space.NodeOf(l.queue.moves.Least().move.state)]
		if distance > cutoff {
			l.queue.pop(&l.candidate)
			continue
		}
		settled := l.graph.size()
		l.settleNext()
		if l.graph.size() > settled {
			round = append(round, distance)
		}
		if len(round) == width {
			slices.Sort(round)
			cutoff, round = round[width/2], round[:0]
		}
	}
	return l.graph.cheapestStart()
}
