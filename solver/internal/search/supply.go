package search

import (
	"context"
	"slices"

	"github.com/handover/handover/solver/internal/network"
	"github.com/handover/handover/solver/internal/relax"
)

// supply knows which groups of agents the search tells apart. That grows with each route that fails for want of agents.
type supply struct {
	fleet *network.Fleet
	// depth is, for each kind, the rank of its wildcard: the group that stands for all farther ones too.
	depth   []int
	tracker tracker
	// coversMislead says that a contest has failed, because covers hid what a route really costs.
	coversMislead bool
	// ranking belongs to the current space.
	ranking *relax.Ranking
}

// newSupply makes the nearest group the wildcard, unless it is the only one, which costs nothing to tell apart.
func newSupply(p *Problem) *supply {
	s := &supply{fleet: p.Fleet, depth: make([]int, len(p.Fleet.Kinds)), tracker: tracker{bitsOf: map[int32]draws{}}, coversMislead: !p.uses(Contests)}
	for kind := range s.depth {
		if groups := len(p.Fleet.Kinds[kind].Starts); groups == 1 || !p.uses(Wildcards) {
			s.depth[kind] = groups
		}
	}
	return s
}

// moveTo ranks the groups in a new space.
func (s *supply) moveTo(ctx context.Context, space *relax.Space) error {
	s.ranking = relax.NewRanking(space)
	for kind, depth := range s.depth {
		if depth == 0 || len(s.fleet.Kinds[kind].Starts) == 1 {
			continue
		}
		if err := s.ranking.Deepen(ctx, int32(kind), depth); err != nil {
			return err
		}
	}
	return nil
}

// deepen doubles the number of groups that are told apart for each of the kinds. It returns the depths before.
func (s *supply) deepen(ctx context.Context, kinds []int32) (before []int, err error) {
	before = slices.Clone(s.depth)
	for _, kind := range kinds {
		if s.depth[kind] > before[kind] {
			continue
		}
		s.depth[kind] = max(1, 2*s.depth[kind])
		if err := s.ranking.Deepen(ctx, kind, s.depth[kind]); err != nil {
			return nil, err
		}
	}
	return before, nil
}
