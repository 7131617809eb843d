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
	if c.Add("one more") == nil {
		t.Error("a name past the limit is accepted")
	}
}
