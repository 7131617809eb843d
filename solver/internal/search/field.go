package search

import (
	"context"

	"github.com/handover/handover/solver/internal/relax"
)

// field is a space together with what is known about its groups. Several searches may use it in turn.
type field struct {
	*Problem
	*scarcity
	space   *relax.Space
	ranking *relax.Ranking
}

// scarcity is what failed routes have shown about the groups. It outlasts a space.
type scarcity struct {
	// depth is, for each kind, the rank of its wildcard: the group that stands for all farther ones too.
	depth   []int
	tracker *tracker
}

// newScarcity makes the nearest group the wildcard, unless it is the only one, which costs nothing to tell apart.
func (p *Problem) newScarcity() *scarcity {
	s := &scarcity{make([]int, len(p.Fleet.Kinds)), &tracker{wanted: !p.uses(Contests), bitsOf: map[int32]draws{}}}
	for kind := range s.depth {
		if groups := len(p.Fleet.Kinds[kind].Starts); groups == 1 || !p.uses(Wildcards) {
			s.depth[kind] = groups
		}
	}
	return s
}

func newField(ctx context.Context, p *Problem, builder *relax.Builder, known *scarcity, budget, upper rat) (*field, error) {
	defer timed(&p.Stats.BoundTime)()
	space, err := builder.Build(ctx, budget, upper)
	if err != nil {
		return nil, err
	}
	f := &field{p, known, space, relax.NewRanking(space)}
	for kind, depth := range f.depth {
		if depth == 0 || len(p.Fleet.Kinds[kind].Starts) == 1 {
			continue
		}
		if err := f.ranking.Deepen(ctx, int32(kind), depth); err != nil {
			return nil, err
		}
	}
	return f, nil
}

// search prepares a search for an objective whose deadline is not beyond that of the space.
func (f *field) search(o *Objective, r *record) *search {
	return &search{graph: newGraph(f, o, r.widestBelow(f.space.Horizon)), record: r}
}
