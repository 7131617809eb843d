package search

import (
	"context"
	"math"
	"slices"

	"github.com/handover/handover/internal/arena"
	"github.com/handover/handover/internal/pqueue"
	"github.com/handover/handover/solver/internal/piece"
)

// none ends a list of labels or covers, and is the parent of a delivery.
const none = -1

// leastKey is not above any other.
const leastKey = -math.MaxFloat32

// label is a piece of ways to finish from a state, and a node of the label graph.
// Its own move is an arc to its parent, which lies nearer to the target.
type label struct {
	piece.Piece
	move
	// older is the previous label of the same state.
	older      int32
	firstCover, firstWitness int32
	pinned bool
}

// cover is an arc from a label to the parent of a piece that the label dominates.
type cover struct {
	move
	label, next int32
	// gap is the least amount by which the piece costs more than the label.
	gap rat
	// parallel says that the piece serves all that the label does, at just that extra cost.
	parallel bool
	// cheapEnd says that the gap is right at the label's cheap end, where a package with time to spare finishes.
	cheapEnd bool
	revoked  bool
}

// graph is the label graph. Every schedule whose key is below all those in the
// queue has a route in it that costs no more, and draws on no other groups.
type graph struct {
	*field
	*Objective

	labels arena.Arena[label]
	covers arena.Arena[cover]
	newest []int32 // by state
	queue  pqueue.Keyed[move]
	// ceiling is a key above those of all schedules that are still of interest.
	ceiling float64
	witnesses arena.Arena[witness]

	pricing pricing

	// Scratch space, to keep allocation out of the inner loop.
	chain  piece.Chain
	part piece.Piece
	shares []share
}

func newGraph(f *field, o *Objective) *graph {
	return &graph{field: f, Objective: o, newest: slices.Repeat([]int32{none}, f.space.States())}
}

// begin queues the deliveries. Nothing beyond the limit will be asked for.
func (g *graph) begin(l limit) {
	g.ceiling = g.space.Floats.Ceiling(l.value)
	for carrier, end := g.space.PresencesAt(g.Graph.Target); carrier < end; carrier++ {
		g.enqueue(move{step: deliver, parent: none, state: carrier}, leastKey)
	}
}

// size measures the work done so far.
func (g *graph) size() int { return int(g.labels.Len()) + int(g.covers.Len()) }

// cheapestStart returns the best label that has the package on the source, or none.
// Those labels differ only in cost, so the newest is the best.
func (g *graph) cheapestStart() int32 { return g.newest[g.space.Hub(g.Graph.Source)] }

// completeWithin reports whether every schedule within the limit has its route.
func (g *graph) completeWithin(l limit) bool {
	return g.queue.Len() == 0 || g.queue.LeastKey() > g.space.Floats.Ceiling(l.value)
}

// completePart returns the limit, or a tighter one within which the graph is complete.
func (g *graph) completePart(l limit) limit {
	if g.completeWithin(l) {
		return l
	}
	return tighter(l, limit{g.space.Floats.CostBelow(g.queue.LeastKey()), true})
}

// grow settles the queue's moves up to the limit. It stops early when the graph
// has reached the given size, or has a new cheapest start.
func (g *graph) grow(ctx context.Context, l limit, size int) error {
	defer timed(&g.Stats.LabelTime)()
	ceiling, start := g.space.Floats.Ceiling(l.value), g.cheapestStart()
	for g.queue.Len() > 0 && g.queue.LeastKey() <= ceiling && g.size() < size && g.cheapestStart() == start {
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := g.reprice(ctx); err != nil {
			return err
		}
		next := g.queue.Pop()
		g.settleMove(next.Item, next.Key[0])
	}
	return nil
}

// settleMove settles a piece, unless it must first wait for a better bound.
func (g *graph) settleMove(m move, key float64) {
	if m.piece == allPieces {
		g.pushChain(m, key)
		return
	}
	p := g.pieceOf(m)
	if int(m.prices) != g.space.Prices() {
		g.pushPiece(m, &p, key)
		return
	}
	m.prices = 0
	g.settle(m, &p, key)
}

func (g *graph) pushChain(m move, floor float64) {
	g.chainOf(&m, &g.chain)
	for i := range g.chain.Len() {
		m.piece = int8(i)
		if p, inTime := g.place(&m, &g.chain); inTime {
			g.pushPiece(m, &p, floor)
		}
	}
}

// settle turns a piece into covers if it can, and otherwise into a label.
func (g *graph) settle(m move, p *piece.Piece, key float64) {
	g.Stats.Pieces++
	if !g.coverPiece(m, p, key) {
		g.addLabel(m, p, key, false)
	}
}

func (g *graph) addLabel(m move, p *piece.Piece, key float64, pinned bool) {
	g.Stats.Labels++
	id := g.labels.Add(&label{Piece: *p, move: m, pinned: pinned, older: g.newest[m.state], firstCover: none, firstWitness: none})
	g.newest[m.state] = id
	g.expand(id, key)
	g.propose(id, p, key)
}

// pushPiece queues a move with the bound of its piece, but no lower than the floor.
func (g *graph) pushPiece(m move, p *piece.Piece, floor float64) {
	m.prices = uint8(g.space.Prices())
	g.push(m, max(floor, g.space.Bound(m.state, p)), g.space.LatestAtDrop(m.state, &p.Late), p.Late.Cost.Float64())
}

// The queue sees fewer bits than the floats have, so that rounding errors do not break ties.
var keyBits, timeBits = envInt("KB", 20), 44

func truncate(x float64, bits int) float64 {
	const mantissaBits = 52
	return math.Float64frombits(math.Float64bits(x) >> (mantissaBits - bits) << (mantissaBits - bits))
}

func (g *graph) coarse(key float64) float64 {
	if key > 0 && g.space.Floats.Tame {
		return truncate(key, keyBits)
	}
	return key
}

// push queues a move. Among equal keys the later and then the cheaper piece comes first, as it may cover the others.
func (g *graph) push(m move, key, latest, cost float64) {
	if key <= g.ceiling {
		g.queue.Push(pqueue.Key{g.coarse(key), -truncate(latest, timeBits), cost}, m)
	}
}
