package search

import (
	"math"

	"github.com/handover/handover/internal/pqueue"
	"github.com/handover/handover/solver/internal/arena"
	"github.com/handover/handover/solver/internal/invariant"
	"github.com/handover/handover/solver/internal/piece"
	"github.com/handover/handover/solver/internal/relax"
)

// queue holds the moves that are still to be settled, by a lower bound on the cost of a whole schedule.
type queue struct {
	space *relax.Space
	mover *mover
	// envelopes is nil if the rule is not used.
	envelopes *envelopes
	moves     pqueue.Keyed[waiting]
	// ceiling is a key above those of all schedules that are still of interest.
	ceiling float64
	// pieces keeps those of meetings, which are dear to work out again. The vacant places are used first.
	pieces arena.Arena[piece.Piece]
	vacant []int32
}

// waiting is a move in the queue.
type waiting struct {
	move move
	// stored is the place of its piece, or none.
	stored int32
}

func (q *queue) leastKey() float64 {
	if q.moves.Len() == 0 {
		return math.Inf(1)
	}
	return q.moves.LeastKey()[0]
}

// enqueue works out the pieces of a move, and queues them one by one.
func (q *queue) enqueue(m move) { q.mover.eachPiece(m, q.pushPiece) }

// pushMeeting queues all pieces of a meeting as one, with a key from its sketch.
func (q *queue) pushMeeting(m move, s *sketch) {
	if key, latest, ok := s.estimate(m.lane); ok {
		m.state, m.prices = m.lane, uint8(q.space.Prices())
		q.push(waiting{m, none}, key, latest, 0)
	}
}

// pushPiece queues a move with the bound of its piece.
func (q *queue) pushPiece(m move, p piece.Piece) {
	if invariant.Checking {
		invariant.Assert(p.WellFormed(), "a piece is a point, or rises")
	}
	if bound := q.space.Bound(m.state, &p); bound <= q.ceiling && !q.envelopes.isIdle(m.state, &p) {
		q.pushWithBound(m, &p, bound)
	}
}

func (q *queue) pushWithBound(m move, p *piece.Piece, bound float64) {
	if bound > q.ceiling {
		return
	}
	m.prices = uint8(q.space.Prices())
	w := waiting{m, none}
	if m.meets() {
		w.stored = q.store(p)
	}
	q.push(w, bound, q.space.LatestAtDrop(m.state, &p.Late), p.Late.Cost.Float64())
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
func (q *queue) push(w waiting, key, latest, cost float64) {
	if key <= q.ceiling {
		q.moves.Push(pqueue.Key{coarse(key, q.space.Floats), -truncate(latest, timeBits), cost}, w)
	}
}

// pop takes the first move, and its piece if it has one. It reports whether the key was found with all known prices.
func (q *queue) pop(c *candidate) (boundIsCurrent bool) {
	next := q.moves.Pop()
	c.move, c.key = next.Item.move, next.Key[0]
	boundIsCurrent, c.move.prices = int(c.move.prices) == q.space.Prices(), 0
	if stored := next.Item.stored; stored != none {
		c.piece, q.vacant = *q.pieces.At(stored), append(q.vacant, stored)
	} else if c.move.index != allPieces {
		c.piece, _ = q.mover.onlyPieceOf(&c.move)
	}
	return boundIsCurrent
}

// The queue sees fewer bits than the floats have, so that rounding errors do not break ties.
// Keys are coarser than times, since they are differences of large numbers.
const keyBits, timeBits = 20, 44

func coarse(key float64, floats *relax.Floats) float64 {
	if key > 0 && floats.Tame {
		return truncate(key, keyBits)
	}
	return key
}

func truncate(x float64, bits int) float64 {
	const mantissaBits = 52
	return math.Float64frombits(math.Float64bits(x) >> (mantissaBits - bits) << (mantissaBits - bits))
}
