package relax

import (
	"context"
	"slices"

	"github.com/handover/handover/internal/pqueue"
	"github.com/handover/handover/solver/internal/network"
)

// Ranking lists, for each presence, the groups of its kind by distance. It goes
// only as deep as it is asked to, so there is never a table of all agents by all nodes.
type Ranking struct {
	space *Space
	// farther has, for each presence, the groups after the nearest.
	farther [][]network.Near
	// reached has, for each node, the groups that the current walk has settled there.
	reached [][]int32
}

// NewRanking returns a ranking that knows only the nearest groups.
func NewRanking(s *Space) *Ranking { return &Ranking{space: s} }

// Group returns the group of this rank, counted from 0, or nil if no more are of use.
func (r *Ranking) Group(presence State, rank int) *network.Near {
	switch {
	case rank == 0:
		return &r.space.presences[presence].nearest
	case r.farther == nil || rank > len(r.farther[presence]):
		return nil
	}
	return &r.farther[presence][rank-1]
}

// Deepen makes the groups of a kind known up to this rank. Those already known keep their ranks.
func (r *Ranking) Deepen(ctx context.Context, kind int32, rank int) error {
	s, g := r.space, r.space.Graph
	if r.farther == nil {
		r.farther, r.reached = make([][]network.Near, len(s.presences)), make([][]int32, g.Nodes())
	}
	wanted := func(node, group int32) bool {
		return len(r.reached[node]) <= rank && !slices.Contains(r.reached[node], group)
	}
	queue := pqueue.New(func(a, b *visit) bool { return nearer(&a.Near, &b.Near) })
	for _, start := range s.Fleet.Kinds[kind].Starts {
		queue.Push(visit{node: start.Node, Near: network.Near{ID: start.ID}})
	}
	var touched []int32
	for queue.Len() > 0 && ctx.Err() == nil {
		at := queue.Pop()
		if !wanted(at.node, at.ID) || !r.useful(kind, &at) {
			continue
		}
		r.reached[at.node] = append(r.reached[at.node], at.ID)
		touched = append(touched, at.node)
		r.note(kind, &at, rank)
		for arc := g.First[at.node]; arc < g.First[at.node+1]; arc++ {
			if head := g.Head[arc]; g.Allows(arc) && wanted(head, at.ID) {
				queue.Push(visit{node: head, Near: network.Near{ID: at.ID, Distance: at.Distance.Add(g.Length[arc])}})
			}
		}
	}
	for _, node := range touched {
		r.reached[node] = r.reached[node][:0]
	}
	return ctx.Err()
}

func (r *Ranking) useful(kind int32, at *visit) bool {
	s := r.space
	affordable := s.Horizon == nil || s.Fleet.Kinds[kind].EmptyWeight.Mul(at.Distance).Less(*s.Horizon)
	return affordable && s.corridor.inTime(kind, at.node, at.Distance)
}

func (r *Ranking) note(kind int32, at *visit, mostRank int) {
	first, end := r.space.PresencesAt(at.node)
	presence := r.space.seek(first, end, kind)
	if presence == end || r.space.presences[presence].Kind != kind {
		return // the node is outside the corridor
	}
	if rank := len(r.reached[at.node]) - 1; rank > len(r.farther[presence]) {
		r.farther[presence] = append(slices.Grow(r.farther[presence], mostRank-rank+1), at.Near)
	}
}
