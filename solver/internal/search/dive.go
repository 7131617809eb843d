package search

import (
	"context"
	"math"
	"slices"
	"time"
)

const (
	// diveTime is a part of the second by which a solve may overrun its time-out.
	diveTime = 300 * time.Millisecond
	// firstBeam is narrow enough to cross a large road network in a few milliseconds.
	firstBeam = 64
)

// dive looks for a good schedule when the search is stopped before it has reached the source. It proves nothing.
func (s *search) dive(stopped context.Context) {
	if s.curves != nil || s.cheapestStart() != none || s.size() < smallGraph {
		return // a front has no use for it, or the search has got as far, or has hardly begun
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(stopped), diveTime)
	defer cancel()
	for width := firstBeam; ctx.Err() == nil; width *= 2 {
		s.graph = newGraph(s.field, s.Objective, s.widest())
		s.tryBeam(ctx, width)
	}
}

// tryBeam uses up a new graph.
func (s *search) tryBeam(ctx context.Context, width int) {
	if start := s.beam(ctx, width); start != none {
		s.try(s.treeRoute(start), s.labels.At(start).Cheap.Cost, s.widest())
	}
}

// beam is beam search, and returns a start or none. After each round of this many
// moves, it gives up on all that are later than the round's median, and so nearer to the target.
func (g *graph) beam(ctx context.Context, width int) (start int32) {
	cutoff := math.Inf(1)
	times := make([]float64, 0, width)
	for g.moves.Len() > 0 && g.cheapestStart() == none && ctx.Err() == nil {
		latest := g.nextLatest()
		if latest > cutoff {
			g.pop(&g.candidate)
			continue
		}
		g.settleNext()
		times = append(times, latest)
		if len(times) == width {
			slices.Sort(times)
			cutoff, times = times[width/2], times[:0]
		}
	}
	return g.cheapestStart()
}
