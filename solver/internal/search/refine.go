package search

import (
	"context"
	"slices"

	"github.com/handover/handover/internal/invariant"
	"github.com/handover/handover/solver/internal/piece"
)

// witness is a real position at a label. A cover whose gap is within the slack must keep its promise there.
type witness struct{ time, offset, slack rat }

// refuted reports whether the piece costs more than the label and the gap at one of the label's witnesses.
func (g *graph) refuted(id int32, p *piece.Piece, gap rat) bool {
	for _, w := range g.witnesses[id] {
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

// learnFrom keeps the positions of a failed replay as witnesses, and revokes every cover that they refute.
func (g *graph) learnFrom(route []hop, r *replayed) {
	for i, w := range r.witnesses {
		id := route[i].label
		g.witnesses[id] = append(g.witnesses[id], w)
		for index, c := range g.coversOf(id) {
			if c.parallel || w.slack.Less(c.gap) {
				continue
			}
			g.piecesOf(c.move, &g.chain)
			if p := g.chain.Piece(int(c.piece)); g.refuted(id, &p, c.gap) {
				g.revoke(index)
			}
		}
	}
	for _, index := range r.broken {
		g.pin(index)
	}
}

// pinLooseCovers is for a route that fails where no witness can show it.
func (g *graph) pinLooseCovers(route []hop) {
	pinned := 0
	for _, h := range route {
		if h.cover != none && !g.covers.At(h.cover).parallel {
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
	if c := g.covers.At(index); !c.revoked {
		g.withdraw(index)
		g.piecesOf(c.move, &g.chain)
		p := g.chain.Piece(int(c.piece))
		g.addLabel(c.move, &p, g.space.Bound(c.state, &p))
	}
}

// revoke returns a covered piece to the front of the queue.
func (g *graph) revoke(index int32) {
	g.withdraw(index)
	g.push(g.covers.At(index).move, leastKey, 0)
}

// withdraw ends a cover, and those that cover the same piece jointly with it. They lie next to it.
func (g *graph) withdraw(index int32) {
	m := g.covers.At(index).move
	for i := index; i >= 0 && g.covers.At(i).move == m; i-- {
		g.covers.At(i).revoked = true
	}
	for i := index; i < g.covers.Len() && g.covers.At(i).move == m; i++ {
		g.covers.At(i).revoked = true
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
			g.expandHandovers(id, oldDepth[kind]+1, g.space.Bound(l.state, &l.Piece))
		}
	}
	return nil
}
