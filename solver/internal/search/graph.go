package search

import (
	"context"

	"github.com/handover/handover/solver/internal/arena"
	"github.com/handover/handover/solver/internal/piece"
	"github.com/handover/handover/solver/internal/relax"
)

// none ends a list of covers or witnesses, and is the parent of a delivery.
const none = -1

// label is a piece of ways to finish from a state, and a node of the label graph.
// Its own move is an arc to its parent, which lies nearer to the target.
type label struct {
	piece.Piece
	move
	firstCover, firstWitness int32
	drawn                    draws
}

// graph is the label graph. Every schedule whose key is below all those in the
// queue has a route in it that costs no more, and draws on no other groups.
type graph struct {
	*field
	*Objective
	queue

	labels    arena.Arena[label]
	covers    arena.Arena[cover]
	witnesses arena.Arena[witness]
	rivals    [][]rival // by state
	pricing   pricing

	// Scratch space, to keep allocation out of the inner loop.
	candidate candidate
	chain     piece.Chain
	shares    []share
	spare     []rival
}

// newGraph queues the deliveries. Nothing beyond the limit will be asked for.
func newGraph(f *field, o *Objective, l limit) *graph {
	g := &graph{field: f, Objective: o, rivals: make([][]rival, f.space.States())}
	g.ceiling = g.space.Floats.Ceiling(l.value)
	for carrier, end := g.space.PresencesAt(g.Graph.Target); carrier < end; carrier++ {
		g.enqueue(move{step: deliver, parent: none, state: carrier})
	}
	return g
}

// size measures the work done so far.
func (g *graph) size() int { return int(g.labels.Len()) + int(g.covers.Len()) }

func (g *graph) startState() relax.State { return g.space.Hub(g.Graph.Source) }

// starts returns the labels that have the package on the source. They differ only in cost, so the last is the best.
func (g *graph) starts() []rival { return g.rivals[g.startState()] }

// cheapestStart returns the best of the starts, or none.
func (g *graph) cheapestStart() int32 {
	if starts := g.starts(); len(starts) > 0 {
		return starts[len(starts)-1].label
	}
	return none
}

// completeWithin reports whether every schedule within the limit has its route.
func (g *graph) completeWithin(l limit) bool { return g.leastKey() > g.space.Floats.Ceiling(l.value) }

// completePart returns the limit, or a tighter one within which the graph is complete.
func (g *graph) completePart(l limit) limit {
	if g.completeWithin(l) {
		return l
	}
	return tighter(l, limit{g.space.Floats.CostBelow(g.leastKey()), true})
}

// grow settles the queue's moves up to the limit. It stops early when the graph
// has reached the given size, or has a new cheapest start.
func (g *graph) grow(ctx context.Context, l limit, size int) error {
	defer timed(&g.Stats.LabelTime)()
	ceiling, start := g.space.Floats.Ceiling(l.value), g.cheapestStart()
	for g.leastKey() <= ceiling && g.size() < size && g.cheapestStart() == start {
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := g.reprice(ctx); err != nil {
			return err
		}
		g.settleNext()
	}
	return nil
}

// settleNext settles the first piece of the queue, unless that must first get a better bound.
func (g *graph) settleNext() {
	c := &g.candidate
	boundIsCurrent := g.pop(c)
	switch {
	case c.piece == allPieces:
		g.pushChain(c.move)
	case !boundIsCurrent:
		// The key may be that of the part which is still uncovered.
		g.pushWithBound(c.move, &c.Piece, max(c.key, g.space.Bound(c.state, &c.Piece)))
	default:
		g.countDraws(c)
		g.settle(c)
	}
}

func (g *graph) countDraws(c *candidate) {
	c.drawn, _ = g.drawsOf(&c.move)
	if c.state == g.startState() {
		c.drawn = 0 // no more agents are needed
	}
}

// rivalsPerBlock is how many states get room for their first label from one allocation. Most never get a second.
const rivalsPerBlock = 256

func (g *graph) addLabel(c *candidate, pinned bool) {
	g.Stats.Labels++
	id := g.labels.Add(&label{Piece: c.Piece, move: c.move, drawn: c.drawn, firstCover: none, firstWitness: none})
	if g.rivals[c.state] == nil {
		if len(g.spare) == 0 {
			g.spare = make([]rival, rivalsPerBlock)
		}
		g.rivals[c.state], g.spare = g.spare[:0:1], g.spare[1:]
	}
	g.rivals[c.state] = append(g.rivals[c.state], rival{flattering(&c.Piece), id, c.drawn, pinned})
	g.expand(id)
	g.propose(id, c.key)
}
