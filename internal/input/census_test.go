package input

import (
	"strconv"
	"testing"

	"github.com/handover/handover/internal/limits"
)

func TestACensusCountsEachNameOnce(t *testing.T) {
	c := NewCensus()
	for i := range limits.Nodes.Max + 1000 {
		if c.Add(strconv.Itoa(i%limits.Nodes.Max)) != nil {
			t.Fatalf("name %d is refused", i)
		}
	}
	// A hash may collide, in about one census of a thousand.
	if c.Add("one more") == nil && c.Add("two more") == nil && c.Add("three more") == nil {
		t.Error("names past the limit are accepted")
	}
}
