package search

import (
	"context"
	"math"
	"testing"

	"github.com/handover/handover/family"
	"github.com/handover/handover/internal/testkit"
	"github.com/handover/handover/solver/internal/network"
)

// searchOfQuickBeams looks as if it had long been at work, and yet each of its beams ends at once.
func searchOfQuickBeams(t *testing.T) *search {
	in := testkit.Must(family.Generate(family.Options{Family: family.Names()[0], Size: 5, Agents: 2, Seed: 1}))
	p := &Problem{Graph: network.NewGraph(in, in.Terrain()), Fleet: network.NewFleet(in, []int{0, 1}), Earliest: make([]rat, len(in.Nodes)), Stats: &Stats{}}
	s := newSearch(p, Objective{Deadline: in.Threshold.Time}, Goal{Upper: in.Threshold.Energy})
	if err := s.widenSpace(t.Context()); err != nil {
		t.Fatal(err)
	}
	for range smallGraph {
		s.labeling.graph.covers.Add(&cover{})
	}
	return s
}

func TestADiveEndsOnceItsBeamGivesUpOnNothing(t *testing.T) {
	s := searchOfQuickBeams(t)
	stopped, cancel := context.WithCancel(t.Context())
	cancel()
	s.dive(stopped)
	if labels := s.problem.Stats.Labels; labels == 0 || labels > smallGraph {
		t.Errorf("the dive made %d labels", labels)
	}
}

func TestNoBeamFollowsOneThatGaveUpOnNothing(t *testing.T) {
	s := searchOfQuickBeams(t)
	s.beams.width = smallGraph
	if err := s.beam(t.Context()); err != nil || s.beams.nextAt != math.MaxInt {
		t.Errorf("the next beam is %+v, and the error %v", s.beams, err)
	}
}
