package search

import (
	"context"
	"math"

	"github.com/handover/handover/internal/pqueue"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/solver/internal/network"
)

// toll bounds energy + price·time for bringing the package to each node.
//
// The earliest time and the least energy bound the way from the source only
// one at a time, and no schedule has both. Under a loose deadline the backward pass
// would then flood the graph. A few tolls say how much energy an early arrival must take.
type toll struct {
	price rat
	at    []rat
}

// mostTolls bounds the work for a fleet of many kinds.
const mostTolls = 8

// tollWork is the most kinds times nodes for which tolls are worked out.
const tollWork = 4_000_000

// tollPrices returns prices of time at which the best kind of carrier changes, and the problem's own.
func (p *Problem) tollPrices() (prices []rat) {
	if !p.uses(Tolls) || len(p.Fleet.Kinds)*p.Graph.Nodes() > tollWork {
		return nil
	}
	var kinds []vertex // the lower left chain in (pace, weight); the fleet is sorted that way
	for _, kind := range p.Fleet.Kinds {
		next := vertex{t: kind.Pace, e: kind.Weight}
		if len(kinds) > 0 && !next.e.Less(kinds[len(kinds)-1].e) {
			continue
		}
		for len(kinds) > 1 && !bendsUp(&kinds[len(kinds)-2], &kinds[len(kinds)-1], &next) {
			kinds = kinds[:len(kinds)-1]
		}
		kinds = append(kinds, next)
	}
	for step, i := (len(kinds)+mostTolls-1)/mostTolls, 1; i < len(kinds); i += step {
		prices = append(prices, kinds[i-1].e.Sub(kinds[i].e).Div(kinds[i].t.Sub(kinds[i-1].t)))
	}
	if len(prices) > 0 && !p.Price.IsZero() {
		prices = append(prices, p.Price)
	}
	return prices
}

// findTolls works out the tolls, and returns the lower bound on the cost that they give.
func (p *Problem) findTolls(ctx context.Context, dijkstra *network.Dijkstra) (lower rat, err error) {
	walks := make([][]rat, len(p.Fleet.Kinds))
	for k, kind := range p.Fleet.Kinds {
		if err := ctx.Err(); err != nil {
			return lower, err
		}
		walks[k] = make([]rat, p.Graph.Nodes())
		dijkstra.Nearest(kind.Starts, func(node int32, near network.Near) bool {
			walks[k][node] = near.Distance
			return true
		})
	}
	for _, price := range p.tollPrices() {
		t, err := p.newToll(ctx, price, walks)
		if err != nil {
			return lower, err
		}
		p.tolls = append(p.tolls, t)
		if total := t.at[p.Graph.Target]; p.Price.IsZero() {
			lower = rational.Max(lower, total.Sub(price.Mul(p.Deadline)))
		} else if price.Equal(p.Price) {
			lower = total.Sub(price.Mul(p.Earliest[p.Graph.Target]))
		}
	}
	return lower, nil
}

// newToll runs Dijkstra's algorithm on pairs of node and kind. It ignores waiting,
// except that no carrier brings the package to a node before it could be there
// itself. Without waiting, costs are linear along an edge, so handovers at nodes stand for all.
func (p *Problem) newToll(ctx context.Context, price rat, walks [][]rat) (toll, error) {
	type entry struct {
		node, kind int32
		cost       rat
	}
	g, kinds := p.Graph, p.Fleet.Kinds
	t, reached, settled := toll{price, make([]rat, g.Nodes())}, make([]bool, g.Nodes()), make([]bool, len(kinds)*g.Nodes())
	queue := pqueue.New(func(a, b *entry) bool { return a.cost.Less(b.cost) })
	carry := func(from, kind int32, cost rat) {
		k := &kinds[kind]
		rate := k.Weight.Add(price.Mul(k.Pace))
		for arc := g.First[from]; arc < g.First[from+1]; arc++ {
			head, walk := g.Head[arc], walks[kind][g.Head[arc]]
			if settled[int(head)*len(kinds)+int(kind)] {
				continue
			}
			time, energy := p.soonest(head, k, walk)
			next := rational.Max(energy.Add(price.Mul(time)), cost.Add(rate.Mul(g.Length[arc])))
			// A fresh pick-up at the head may be as good.
			if !reached[head] || next.Less(t.at[head].Add(k.Weight.Mul(walk))) {
				queue.Push(entry{head, kind, next})
			}
		}
	}
	beat := pulse{ctx: ctx}
	for queue.Push(entry{node: g.Source}); queue.Len() > 0; {
		if err := beat.err(); err != nil {
			return t, err
		}
		e := queue.Pop()
		if !reached[e.node] {
			reached[e.node], t.at[e.node] = true, e.cost
			for k := range kinds {
				carry(e.node, int32(k), e.cost.Add(kinds[k].Weight.Mul(walks[k][e.node])))
			}
		}
		if done := &settled[int(e.node)*len(kinds)+int(e.kind)]; !*done && e.node != g.Source {
			*done = true
			carry(e.node, e.kind, e.cost)
		}
	}
	return t, nil
}

// overBudget reports whether a toll shows that no part of a backward segment at a node can be used.
// It does not cut, because that would lengthen the numbers.
func (b *bound) overBudget(node int32, s *segment) bool {
	for _, toll := range b.tolls {
		room := b.budget.Sub(toll.at[node])
		if room.Less(s[0].e.Add(toll.price.Mul(s[0].t))) && room.Less(s[1].e.Add(toll.price.Mul(s[1].t))) {
			return true
		}
	}
	return false
}

// laneOverBudget asks the same inside an arc, where the carrier could go on to the head.
func (b *bound) laneOverBudget(arc, kind int32, s *segment) bool {
	if len(b.tolls) == 0 {
		return false
	}
	k, back := &b.Fleet.Kinds[kind], b.Graph.Length[arc].Neg()
	atHead := s.shifted(rat{}, k.Pace.Mul(back), k.Weight.Mul(back))
	return b.overBudget(b.Graph.Head[arc], &atHead)
}

// piecesBeforeTolls is how large a backward pass may grow before tolls are worth their price.
func (p *Problem) piecesBeforeTolls() int {
	if p.tolls != nil || p.tollPrices() == nil {
		return math.MaxInt
	}
	return p.Graph.Nodes()
}
