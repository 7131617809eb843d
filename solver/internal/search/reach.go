package search

import (
	"context"
	"slices"

	"github.com/handover/handover/solver/internal/network"
)

// reach knows which kinds can get to each node within the deadline and the
// budget. It keeps only the nearest group of a kind until a farther one is
// asked for, so there is never a table of all agents by all nodes.
type reach struct {
	fleet    *network.Fleet
	dijkstra *network.Dijkstra
	at       [][]presence // by node, in the order of the kinds
	depth    []int        // by kind: how many groups its ranked lists go to
	nodes    [][]int32    // by kind: where it is present
}

// presence is a kind at a node.
type presence struct {
	kind    int32
	nearest network.Near
	ranked  []network.Near
	// toFinish bounds the cost to finish for a carrier of this kind here.
	toFinish []segment
}

func newReach(ctx context.Context, p *Problem, dijkstra *network.Dijkstra, deadline, budget rat) (*reach, error) {
	kinds := p.Fleet.Kinds
	r := &reach{p.Fleet, dijkstra, make([][]presence, p.Graph.Nodes()), make([]int, len(kinds)), make([][]int32, len(kinds))}
	for k := range kinds {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		radius := radiusOf(&kinds[k], deadline, budget)
		dijkstra.Nearest(kinds[k].Starts, func(node int32, near network.Near) bool {
			if radius != nil && radius.Less(near.Distance) {
				return false
			}
			r.at[node] = append(r.at[node], presence{kind: int32(k), nearest: near})
			r.nodes[k] = append(r.nodes[k], node)
			return true
		})
	}
	return r, nil
}

// radiusOf returns how far an agent can go, or nil if that costs it neither time nor energy.
func radiusOf(kind *network.Kind, deadline, budget rat) (radius *rat) {
	for _, limit := range [][2]rat{{deadline, kind.Pace}, {budget, kind.Weight}} {
		if !limit[1].IsZero() {
			if far := limit[0].Div(limit[1]); radius == nil || far.Less(*radius) {
				radius = &far
			}
		}
	}
	return radius
}

func (r *reach) find(node, kind int32) *presence {
	here := r.at[node]
	low, high := 0, len(here)
	for low < high {
		if middle := (low + high) / 2; here[middle].kind < kind {
			low = middle + 1
		} else {
			high = middle
		}
	}
	if low == len(here) || here[low].kind != kind {
		return nil
	}
	return &here[low]
}

// nth returns the group of this rank by distance, counted from 0.
func (r *reach) nth(p *presence, rank int) (network.Near, bool) {
	starts := r.fleet.Kinds[p.kind].Starts
	if rank == 0 || rank >= len(starts) {
		return p.nearest, rank == 0
	}
	if rank >= r.depth[p.kind] {
		r.deepen(p.kind, max(4, 2*rank))
	}
	if rank >= len(p.ranked) {
		return network.Near{}, false
	}
	return p.ranked[rank], true
}

// deepen extends the ranked lists of a kind. Ties may come out in another order
// than before, so the known entries keep their places: a caller may be halfway down a list.
func (r *reach) deepen(kind int32, depth int) {
	nodes := r.nodes[kind]
	known := make([][]network.Near, len(nodes))
	storage := make([]network.Near, len(nodes)*depth)
	for i, node := range nodes {
		p := r.find(node, kind)
		known[i], p.ranked = p.ranked, storage[i*depth:i*depth:(i+1)*depth]
	}
	r.dijkstra.Rank(r.fleet.Kinds[kind].Starts, depth, func(node int32) *[]network.Near {
		if p := r.find(node, kind); p != nil {
			return &p.ranked
		}
		return nil
	})
	for i, node := range nodes {
		p := r.find(node, kind)
		if known[i] == nil {
			known[i] = []network.Near{p.nearest}
		}
		for rank, near := range known[i] {
			at := slices.IndexFunc(p.ranked, func(n network.Near) bool { return n.ID == near.ID })
			if at < 0 {
				at = len(p.ranked) - 1 // it lost a tie for the last place
			}
			copy(p.ranked[rank+1:at+1], p.ranked[rank:at])
			p.ranked[rank] = near
		}
	}
	r.depth[kind] = depth
}
