package search

import "testing"

// A wildcard of the old one may by now be a tracked group, which runs out. Its bound would then be too high.
func TestALabelingWithARebateStartsAnewWhenTheSearchDoes(t *testing.T) {
	s := searchOfQuickBeams(t)
	old := s.newRebatedLabeling()
	s.rebates.labeling = old
	s.startLabeling(old.space)
	if err := s.growRebated(t.Context()); err != nil || old.graph.size() > 0 {
		t.Errorf("the old labeling has grown to %d, and the error is %v", old.graph.size(), err)
	}
}
