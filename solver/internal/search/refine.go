// Abstraction refinement: a route that fails changes the graph, so that it cannot fail in the same way again.

package search

import (
	"context"

	"github.com/handover/handover/rational"
	"github.com/handover/handover/solver/internal/invariant"
	"github.com/handover/handover/solver/internal/piece"
)

// witness is a real position at a label. A cover whose gap is within the slack must keep its promise there.
type witness struct {
	time, offset, slack rat
	next                int32
}

func (g *labelGraph) addWitness(id int32, w witness) {
	l := g.labels.At(id)
	for i := l.firstWitness; i != none; i = g.witnesses.At(i).next {
		if known := g.witnesses.At(i); known.time.Equal(w.time) && known.offset.Equal(w.offset) {
			known.slack = rational.Max(known.slack, w.slack)
			return
		}
	}
	w.next = l.firstWitness
	l.firstWitness = g.witnesses.Add(&w)
}

// refuted reports whether the piece costs more than the label and the gap at one of the label's witnesses.
func (g *labelGraph) refuted(id int32, p *piece.Piece, gap rat) bool {
	for i := g.labels.At(id).firstWitness; i != none; i = g.witnesses.At(i).next {
		w := g.witnesses.At(i)
		if w.slack.Less(gap) {
			continue
		}
		promised, _ := g.labels.At(id).piece.CostAt(w.time, w.offset)
		if cost, inTime := p.CostAt(w.time, w.offset); !inTime || promised.Add(gap).Less(cost) {
			return true
		}
	}
	return false
}

// learnFrom keeps the positions of a failed replay as witnesses, and pins the covers that it broke.
func (l *labeling) learnFrom(route []hop, r *replayed) {
	for i, w := range r.witnesses {
		l.graph.addWitness(route[i].label, w)
	}
	for _, index := range r.broken {
		l.pin(index)
	}
}

// pinLooseCovers is for a route that fails where no witness can show it.
func (l *labeling) pinLooseCovers(route []hop) {
	pinned := 0
	for _, h := range route {
		if h.cover != none && l.graph.covers.At(h.cover).isLoose() {
			l.pin(h.cover)
			pinned++
		}
	}
	if invariant.Checking {
		invariant.Assert(pinned > 0, "a route without loose covers keeps its promise")
	}
}

// pin makes labels of what a cover stands for, whatever might cover them.
func (l *labeling) pin(index int32) {
	c := l.graph.covers.At(index)
	if c.withdrawn {
		return
	}
	l.graph.withdraw(index)
	var pinned []candidate
	l.mover.eachPiece(c.move, func(m move, p piece.Piece) {
		pinned = append(pinned, candidate{move: m, piece: p, key: l.space.Bound(m.state, &p)})
	})
	for i := range pinned {
		l.countDraws(&pinned[i])
		l.addLabel(&pinned[i], true)
	}
}

// deepen tells more groups of the kinds apart, and queues the new moves.
func (l *labeling) deepen(ctx context.Context, kinds []int32) error {
	if len(kinds) == 0 {
		return nil
	}
	supply := l.mover.supply
	before, err := supply.deepen(ctx, kinds)
	if err != nil {
		return err
	}
	for id := range l.graph.labels.Len() {
		kind := l.expander.carrierKind(l.graph.labels.At(id).move.state)
		if kind != none && supply.depth[kind] > before[kind] {
			l.expander.expandHandovers(id, before[kind])
		}
	}
	return nil
}
