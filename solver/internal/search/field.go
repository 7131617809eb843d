package search

import (
	"context"

	"github.com/handover/handover/solver/internal/relax"
)

// field is a space together with what is known about its groups. Several searches may use it in turn.
type field struct {
	*Problem
	space   *relax.Space
	ranking *relax.Ranking
	// depth is, for each kind, the rank of its wildcard: the group that stands for all farther ones too.
	depth []int
}

// firstDepths makes the nearest group the wildcard, unless it is the only one, which costs nothing to track.
func (p *Problem) firstDepths() []int {
	depth := make([]int, len(p.Fleet.Kinds))
	for kind := range depth {
		if groups := len(p.Fleet.Kinds[kind].Starts); groups == 1 || !p.uses(Wildcards) {
			depth[kind] = groups
		}
	}
	return depth
}

func newField(ctx context.Context, p *Problem, builder *relax.Builder, depth []int, budget, upper rat) (*field, error) {
	defer timed(&p.Stats.BoundTime)()
	space, err := builder.Build(ctx, budget, upper)
	if err != nil {
		return nil, err
	}
	f := &field{p, space, relax.NewRanking(space), depth}
	for kind := range depth {
		if depth[kind] == 0 || len(p.Fleet.Kinds[kind].Starts) == 1 {
			continue
		}
		if err := f.ranking.Deepen(ctx, int32(kind), depth[kind]); err != nil {
			return nil, err
		}
	}
	return f, nil
}

// search prepares a search for an objective whose deadline is not beyond that of the space.
func (f *field) search(o *Objective, r *record) *search {
	s := &search{graph: newGraph(f, o), record: r}
	s.begin(s.widest())
	return s
}
