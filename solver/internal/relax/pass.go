// Shortest paths for one Lagrange multiplier, among all kinds at once.
//
// Idea: with hundreds of kinds, a heap of all pairs of a node and a kind would be slow. So this is label correcting
// on nodes: a scan passes the values of all kinds over an arc in one tight loop. The package mostly
// moves the same way for all kinds, so a few rounds in the order of the nodes' best values are enough.

package relax

import (
	"context"
	"math"
	"slices"

	"github.com/handover/handover/internal/pqueue"
)

// pass is one run of label correcting. Forward, the value of an entry is the least energy + price·time that brings the
// package into that kind's hands on that node. Backward, it is the least that takes it from there to the target.
// Agents are cloned, and the package waits only for its first carrier.
type pass struct {
	table    *table
	backward bool
	// only, if not nil, has the nodes to which the pass keeps. They include the source and the target.
	only   []bool
	values []float64
	// from has, for a forward pass, the arc over which an entry got its value, or one of the constants below.
	from []int32
	// rate is by kind, and so is carried, which has the values of the node that is being scanned.
	rate, carried []float64
	// best has each node's least value so far, and stale says that it is to be scanned.
	best  []float64
	stale []bool
	// round is in order of the best values. A node that is behind the scan waits for the next one.
	round pqueue.Keyed[int32]
	later []int32
}

const pickedUp, firstCarrier = -1, -2

func (t *table) newPass() *pass {
	nodes, kinds := t.corridor.Graph.Nodes(), len(t.reaches)
	return &pass{
		table: t, values: make([]float64, len(t.kind)), from: make([]int32, len(t.kind)),
		rate: make([]float64, kinds), carried: slices.Repeat([]float64{math.Inf(1)}, kinds),
		best: make([]float64, nodes), stale: make([]bool, nodes),
	}
}

func (p *pass) run(ctx context.Context, price float64, backward bool) error {
	t, f := p.table, p.table.corridor.floats
	p.backward = backward
	for kind := range p.rate {
		p.rate[kind] = f.Weight[kind] + price*f.Pace[kind]
	}
	for node := range p.best {
		if p.only == nil || p.only[node] {
			fill(p.values[t.first[node]:t.first[node+1]], math.Inf(1))
			p.best[node] = math.Inf(1)
		}
	}
	start := t.corridor.Graph.Source
	if backward {
		start = t.corridor.Graph.Target
	}
	for i := range t.first[start+1] - t.first[start] {
		entry := t.first[start] + i
		p.values[entry], p.from[entry] = 0, firstCarrier
		if !backward {
			p.values[entry] = t.walk[entry] + price*t.arrival[i]
		}
		p.best[start] = min(p.best[start], p.values[entry])
	}
	p.stale[start], p.later = true, append(p.later, start)
	for len(p.later) > 0 {
		for _, node := range p.later {
			p.round.Push(pqueue.Key{p.best[node]}, node)
		}
		p.later = p.later[:0]
		for p.round.Len() > 0 {
			if err := ctx.Err(); err != nil {
				return err
			}
			if at := p.round.Pop(); p.stale[at.Item] && at.Key[0] == p.best[at.Item] {
				p.scan(at.Item)
			}
		}
	}
	return nil
}

func fill(values []float64, value float64) {
	for i := range values {
		values[i] = value
	}
}

// scan lets the kinds on a node hand over to each other, and then carry along each arc.
func (p *pass) scan(node int32) {
	t, g := p.table, p.table.corridor.Graph
	p.stale[node] = false
	p.handOver(node)
	first, end := t.first[node], t.first[node+1]
	for entry := first; entry < end; entry++ {
		p.carried[t.kind[entry]] = p.values[entry]
	}
	for arc := g.First[node]; arc < g.First[node+1]; arc++ {
		next, tail, travelled := g.Head[arc], node, arc
		if p.backward {
			tail, travelled = next, g.Twin[arc]
		}
		if (p.only == nil || p.only[next]) && t.corridor.hasArc(tail, travelled) {
			p.reschedule(next, p.carry(travelled, next), p.best[node])
		}
	}
	for _, kind := range t.kind[first:end] {
		p.carried[kind] = math.Inf(1)
	}
}

func (p *pass) handOver(node int32) {
	first, end := p.table.first[node], p.table.first[node+1]
	values, walk := p.values[first:end], p.table.walk[first:end]
	hub := math.Inf(1)
	if p.backward {
		for i, value := range values {
			if value+walk[i] < hub {
				hub = value + walk[i]
			}
		}
		for i, value := range values {
			if hub < value {
				values[i] = hub
			}
		}
		return
	}
	for i, value := range values {
		if taken := p.best[node] + walk[i]; taken < value {
			values[i], p.from[int(first)+i] = taken, pickedUp
		}
	}
}

// carry returns the least of the values that it has lowered on the next node.
func (p *pass) carry(arc, next int32) (least float64) {
	first, end := p.table.first[next], p.table.first[next+1]
	values, from := p.values[first:end], p.from[first:end]
	length, carried, rate := p.table.corridor.floats.Length[arc], p.carried, p.rate
	least = math.Inf(1)
	for i, kind := range p.table.kind[first:end] {
		if value := carried[kind] + rate[kind]*length; value < values[i] {
			values[i], from[i] = value, arc
			if value < least {
				least = value
			}
		}
	}
	return least
}

func (p *pass) reschedule(node int32, lowered, scanAt float64) {
	if lowered == math.Inf(1) || p.stale[node] && lowered >= p.best[node] {
		return
	}
	p.stale[node], p.best[node] = true, min(p.best[node], lowered)
	if p.best[node] >= scanAt {
		p.round.Push(pqueue.Key{p.best[node]}, node)
	} else {
		p.later = append(p.later, node)
	}
}

// stretch is one arc of a relaxed schedule, with its carrier.
type stretch struct{ arc, kind int32 }

// cheapestOn returns the entry that brings the package to a node most cheaply, after a forward pass.
func (p *pass) cheapestOn(node int32) (entry int32) {
	entry = p.table.first[node]
	for p.values[entry] != p.best[node] || p.from[entry] == pickedUp {
		entry++
	}
	return entry
}

// path returns the best way to the target that a forward pass has found, or nil, and the time that the pass counts for it.
func (p *pass) path() (stretches []stretch, time float64) {
	t, g, f := p.table, p.table.corridor.Graph, p.table.corridor.floats
	if p.best[g.Target] == math.Inf(1) {
		return nil, 0
	}
	for node, entry := g.Target, p.cheapestOn(g.Target); len(stretches) <= len(t.kind); {
		if p.from[entry] == pickedUp {
			entry = p.cheapestOn(node)
		}
		arc, kind := p.from[entry], t.kind[entry]
		if arc == firstCarrier {
			slices.Reverse(stretches)
			return stretches, time + t.arrival[entry-t.first[node]]
		}
		node = g.Tail(arc)
		entry, _ = t.find(node, kind)
		stretches, time = append(stretches, stretch{arc, kind}), time+f.Pace[kind]*f.Length[arc]
	}
	return nil, 0 // ties of length 0 have closed a cycle
}
