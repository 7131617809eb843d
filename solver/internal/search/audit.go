package search

import (
	"context"

	"github.com/handover/handover/internal/pqueue"
)

// positionsPerLabel keeps an audit linear in the size of the graph. It takes the cheapest positions.
var positionsPerLabel = uint8(envInt("PPL", 4))

// audit replays all routes within the limit at once, and revokes the covers that fail.
// A fault that one route has shown tends to recur in every similar part of the graph.
func (g *graph) audit(ctx context.Context, l limit, matters []bool) error {
	type entry struct {
		label int32
		position
		promised rat
	}
	queue := pqueue.New(func(a, b *entry) bool { return a.promised.Less(b.promised) })
	for id := g.cheapestStart(); id != none; id = g.labels.At(id).older {
		queue.Push(entry{label: id, promised: g.labels.At(id).Cheap.Cost})
	}
	g.audits++
	visits := make([]uint8, g.labels.Len())
	var broken []int32
	for queue.Len() > 0 && ctx.Err() == nil {
		// A label's own move is free, so it is followed at once.
		for at := queue.Pop(); at.label != none && visits[at.label] < positionsPerLabel && l.admits(at.promised); {
			if !g.addWitness(at.label, witness{time: at.time, offset: at.offset, slack: l.value.Sub(at.promised)}) {
				break
			}
			visits[at.label]++
			for index, c := range g.coversOf(at.label) {
				promised := at.promised.Add(c.gap)
				if !matters[index] || !l.admits(promised) {
					continue
				}
				next := at.position
				cost, inTime := g.advance(&next, &c.move)
				if !inTime || promised.Less(cost) {
					broken = append(broken, index)
					g.logBroken(c, at.position, promised, cost, inTime)
				}
				if inTime && l.admits(cost) {
					queue.Push(entry{c.parent, next, cost})
				}
			}
			own := &g.labels.At(at.label).move
			at.promised, _ = g.advance(&at.position, own)
			at.label = own.parent
		}
	}
	logf("  audit broken %d", len(broken))
	for _, index := range broken {
		g.revoke(index)
	}
	return ctx.Err()
}
