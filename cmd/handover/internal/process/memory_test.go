package process

import (
	"runtime/debug"
	"testing"
)

func TestTheCollectorKeepsALowerLimit(t *testing.T) {
	const lower = 1 << 30
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(lower))
	limitCollector(4 * lower)
	if got := collectorLimit(); got != lower {
		t.Errorf("the limit became %d", got)
	}
}
