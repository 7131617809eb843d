package search

import (
	"cmp"
	"context"
	"slices"

	"github.com/handover/handover/solver/internal/relax"
)

// labeling is A* on labels, backward from the target. Its invariant: every schedule whose key is
// below all those in the queue has a route in the graph that costs no more, and draws on no other groups.
type labeling struct {
	space     *relax.Space
	graph     *labelGraph
	mover     *mover
	queue     *queue
	expander  *expander
	dominance *dominance
	pricer    *pricer
	stats     *Stats
	// candidate is scratch space, to keep allocation out of the inner loop.
	candidate candidate
}

// newLabeling queues the deliveries. Nothing beyond the limit will be asked for.
func newLabeling(p *Problem, o *Objective, space *relax.Space, supply *supply, widest limit) *labeling {
	graph := newLabelGraph(space)
	mover := &mover{problem: p, objective: o, space: space, supply: supply, graph: graph}
	queue := &queue{space: space, mover: mover, envelopes: newEnvelopes(mover), ceiling: space.Floats.Ceiling(widest.value)}
	for carrier, end := space.PresencesAt(p.Graph.Target); carrier < end; carrier++ {
		queue.enqueue(move{step: deliver, parent: none, state: carrier})
	}
	return &labeling{
		space: space, graph: graph, mover: mover, queue: queue, stats: p.Stats,
		expander:  &expander{problem: p, space: space, supply: supply, graph: graph, mover: mover, queue: queue},
		dominance: &dominance{problem: p, space: space, graph: graph},
		pricer:    &pricer{space: space},
	}
}

// estimatesPerPiece is how many meetings get a key in the time that one piece takes.
const estimatesPerPiece = 16

// work measures the time spent, in pieces.
func (l *labeling) work() int { return l.graph.size() + l.expander.estimates/estimatesPerPiece }

// belowStarts tightens a limit to the costs that no route has, even with clones.
func (l *labeling) belowStarts(wanted limit) limit {
	if start := l.graph.cheapestStart(); start != none {
		return tighter(wanted, limit{l.graph.costOf(start), true})
	}
	return wanted
}

// completeWithin reports whether every schedule within the limit has its route.
func (l *labeling) completeWithin(wanted limit) bool {
	return l.queue.leastKey() > l.space.Floats.Ceiling(wanted.value)
}

// completePart returns the limit, or a tighter one within which the graph is complete.
func (l *labeling) completePart(wanted limit) limit {
	if l.completeWithin(wanted) {
		return wanted
	}
	return tighter(wanted, limit{l.space.Floats.CostBelow(l.queue.leastKey()), true})
}

// grow settles the queue's moves up to the limit. It stops early when the graph
// has reached the given size, or has a new cheapest start.
func (l *labeling) grow(ctx context.Context, wanted limit, size int) error {
	defer timed(&l.stats.LabelTime)()
	ceiling, start := l.space.Floats.Ceiling(wanted.value), l.graph.cheapestStart()
	var err error
	for err == nil && l.queue.leastKey() <= ceiling && l.graph.size() < size && l.graph.cheapestStart() == start {
		l.settleNext()
		err = cmp.Or(ctx.Err(), l.pricer.tick(ctx, l.work()))
	}
	return cmp.Or(l.pricer.finish(l.work()), err)
}

// settleNext settles the first piece of the queue, unless that must first get a better bound.
func (l *labeling) settleNext() {
	c := &l.candidate
	boundIsCurrent := l.queue.pop(c)
	switch {
	case c.move.index == allPieces:
		l.settleMeeting(c.move, boundIsCurrent)
	case !boundIsCurrent:
		// The key may be that of the part which is still uncovered.
		l.queue.pushWithBound(c.move, &c.piece, max(c.key, l.space.Bound(c.move.state, &c.piece)))
	default:
		l.countDraws(c)
		l.settle(c)
	}
}

// settleMeeting works out the exact pieces of a meeting, unless floats show that this can wait, or is needless.
func (l *labeling) settleMeeting(m move, boundIsCurrent bool) {
	if l.mover.problem.Rays == nil || !l.space.Floats.Tame || !l.mover.problem.uses(SureCovers) {
		l.queue.enqueue(m)
		return
	}
	_, group := l.mover.taker(&m)
	sketch := newSketch(l.space, l.graph.labels.At(m.parent), group.Distance, m.step == meetHeadOn)
	if !boundIsCurrent {
		l.queue.pushMeeting(m, &sketch)
		return
	}
	corners := sketch.carriedBack(l.space.Lane(m.lane).Kind)
	if s, covered := l.dominance.sureCover(m.lane, corners[:sketch.count]); covered {
		l.graph.addCover(&cover{move: m, label: s.label, gap: s.gap, fit: somewhere})
	} else {
		l.queue.enqueue(m)
	}
}

func (l *labeling) countDraws(c *candidate) {
	c.drawn, _ = l.mover.drawsOf(&c.move)
	if c.move.state == l.graph.start {
		c.drawn = 0 // no more agents are needed
	}
}

// settle turns a piece into covers if it can, and otherwise into a label.
func (l *labeling) settle(c *candidate) {
	l.stats.Pieces++
	shares, rest := l.dominance.find(c, l.queue.ceiling)
	isRefuted := func(s share) bool { return s.fit != everywhere && l.graph.refuted(s.label, &c.piece, s.gap) }
	if len(shares) == 0 || slices.ContainsFunc(shares, isRefuted) {
		l.addLabel(c, len(shares) > 0)
		return
	}
	for i := range shares {
		l.graph.addCover(&cover{move: c.move, label: shares[i].label, gap: shares[i].gap, fit: shares[i].fit})
	}
	l.queue.pushWithBound(c.move, &c.piece, rest)
}

func (l *labeling) addLabel(c *candidate, pinned bool) {
	l.stats.Labels++
	id := l.graph.addLabel(c, pinned)
	l.expander.expand(id)
	l.pricer.consider(l.graph.labels.At(id), min(l.queue.ceiling-c.key, c.key/3))
}
