package search

import (
	"math"

	"github.com/handover/handover/internal/pqueue"
	"github.com/handover/handover/solver/internal/arena"
	"github.com/handover/handover/solver/internal/invariant"
	"github.com/handover/handover/solver/internal/piece"
)

// queue holds the moves that are still to be settled, by a lower bound on the cost of a whole schedule.
type queue struct {
	moves pqueue.Keyed[waiting]
	// ceiling is a key above those of all schedules that are still of interest.
	ceiling float64
	// pieces keeps those of meetings, which are dear to work out again. The vacant places are used first.
	pieces arena.Arena[piece.Piece]
	vacant []int32
}

// waiting is a move in the queue.
type waiting struct {
	move
	// stored is the place of its piece, or none.
	stored int32
}

func (q *queue) leastKey() float64 {
	if q.moves.Len() == 0 {
		return math.Inf(1)
	}
	return q.moves.LeastKey()[0]
}

// nextLatest returns about the latest time of the first move.
func (q *queue) nextLatest() float64 { return -q.moves.LeastKey()[1] }

// enqueue queues a move that has at most one piece.
func (g *graph) enqueue(m move) {
	if p, ok := g.onlyPieceOf(&m); ok {
		g.pushPiece(m, &p)
	}
}

// pushChain queues the pieces of a meeting one by one.
func (g *graph) pushChain(m move) {
	g.chainOf(&m, &g.chain)
	for i := range g.chain.Len() {
		m.piece = int8(i)
		if p, inTime := g.place(&m, &g.chain); inTime {
			g.pushPiece(m, &p)
		}
	}
}

// pushPiece queues a move with the bound of its piece.
func (g *graph) pushPiece(m move, p *piece.Piece) {
	if invariant.Checking {
		invariant.Assert(p.WellFormed(), "a piece is a point, or rises")
	}
	g.pushWithBound(m, p, g.space.Bound(m.state, p))
}

func (g *graph) pushWithBound(m move, p *piece.Piece, bound float64) {
	if bound > g.ceiling {
		return
	}
	m.prices = uint8(g.space.Prices())
	w := waiting{m, none}
	if m.meets() {
		w.stored = g.store(p)
	}
	g.push(w, bound, g.space.LatestAtDrop(m.state, &p.Late), p.Late.Cost.Float64())
}

func (q *queue) store(p *piece.Piece) (place int32) {
	last := len(q.vacant) - 1
	if last < 0 {
		return q.pieces.Add(p)
	}
	place, q.vacant = q.vacant[last], q.vacant[:last]
	*q.pieces.At(place) = *p
	return place
}

// push queues a move. Among equal keys the later and then the cheaper piece comes first, as it may cover the others.
func (g *graph) push(w waiting, key, latest, cost float64) {
	if key <= g.ceiling {
		g.moves.Push(pqueue.Key{g.coarse(key), -truncate(latest, timeBits), cost}, w)
	}
}

// pop takes the first move, and its piece if it has one. It reports whether the key was found with all known prices.
func (g *graph) pop(c *candidate) (boundIsCurrent bool) {
	next := g.moves.Pop()
	c.move, c.key = next.Item.move, next.Key[0]
	boundIsCurrent, c.prices = int(c.prices) == g.space.Prices(), 0
	if stored := next.Item.stored; stored != none {
		c.Piece, g.vacant = *g.pieces.At(stored), append(g.vacant, stored)
	} else if c.piece != allPieces {
		c.Piece, _ = g.onlyPieceOf(&c.move)
	}
	return boundIsCurrent
}

// The queue sees fewer bits than the floats have, so that rounding errors do not break ties.
// Keys are coarser than times, since they are differences of large numbers.
const keyBits, timeBits = 20, 44

func (g *graph) coarse(key float64) float64 {
	if key > 0 && g.space.Floats.Tame {
		return truncate(key, keyBits)
	}
	return key
}

func truncate(x float64, bits int) float64 {
	const mantissaBits = 52
	return math.Float64frombits(math.Float64bits(x) >> (mantissaBits - bits) << (mantissaBits - bits))
}
