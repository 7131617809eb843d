package search

import (
	"context"
	"slices"

	"github.com/handover/handover/rational"
	"github.com/handover/handover/solver/internal/invariant"
	"github.com/handover/handover/solver/internal/piece"
)

// witness is a real position at a label. A cover whose gap is within the slack must keep its promise there.
type witness struct {
	time, offset, slack rat
	next                int32
}

func (g *graph) addWitness(id int32, w witness) {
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
func (g *graph) refuted(id int32, p *piece.Piece, gap rat) bool {
	for i := g.labels.At(id).firstWitness; i != none; i = g.witnesses.At(i).next {
		w := g.witnesses.At(i)
		if w.slack.Less(gap) {
			continue
		}
		promised, _ := g.labels.At(id).CostAt(w.time, w.offset)
		if cost, inTime := p.CostAt(w.time, w.offset); !inTime || promised.Add(gap).Less(cost) {
			return true
		}
	}
	return false
}

// learnFrom keeps the positions of a failed replay as witnesses, and pins the covers that it broke.
func (g *graph) learnFrom(route []hop, r *replayed) {
	for i, w := range r.witnesses {
		g.addWitness(route[i].label, w)
	}
	for _, index := range r.broken {
		g.pin(index)
	}
}

// pinLooseCovers is for a route that fails where no witness can show it.
func (g *graph) pinLooseCovers(route []hop) {
	pinned := 0
	for _, h := range route {
		if h.cover != none && g.covers.At(h.cover).isLoose() {
			g.pin(h.cover)
			pinned++
		}
	}
	if invariant.Checking {
		invariant.Assert(pinned > 0, "a route without loose covers keeps its promise")
	}
}

// pin makes a label of a covered piece, whatever might cover it.
func (g *graph) pin(index int32) {
	if c := g.covers.At(index); !c.withdrawn {
		g.withdraw(index)
		pinned := &candidate{move: c.move, Piece: g.pieceOf(c.move)}
		pinned.key = g.space.Bound(c.state, &pinned.Piece)
		g.countDraws(pinned)
		g.addLabel(pinned, true)
	}
}

// withdraw ends a cover, and those that cover the same piece jointly with it. They lie next to it.
func (g *graph) withdraw(index int32) {
	m := g.covers.At(index).move
	for i := index; i >= 0 && g.covers.At(i).move == m; i-- {
		g.covers.At(i).withdrawn = true
	}
	for i := index; i < g.covers.Len() && g.covers.At(i).move == m; i++ {
		g.covers.At(i).withdrawn = true
	}
}

// deepen doubles the number of groups that are told apart for each of the kinds, and queues the new moves.
func (g *graph) deepen(ctx context.Context, kinds []int32) error {
	if len(kinds) == 0 {
		return nil
	}
	oldDepth := slices.Clone(g.depth)
	for _, kind := range kinds {
		if g.depth[kind] > oldDepth[kind] {
			continue
		}
		g.depth[kind] = max(1, 2*g.depth[kind])
		if err := g.ranking.Deepen(ctx, kind, g.depth[kind]); err != nil {
			return err
		}
	}
	for id := range g.labels.Len() {
		l := g.labels.At(id)
		if kind := g.carrierKind(l.state); kind != none && g.depth[kind] > oldDepth[kind] {
			g.expandHandovers(id, oldDepth[kind])
		}
	}
	return nil
}
