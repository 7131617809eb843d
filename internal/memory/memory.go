// Package memory tells how much memory the process uses.
package memory

import "runtime/metrics"

// Use is in bytes.
type Use struct {
	// Held is what the process has from the system, and Live what the last collection found in use.
	Held, Live uint64
}

// Read is cheap enough to call many times a second.
func Read() Use {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}, {Name: "/gc/heap/live:bytes"}}
	metrics.Read(samples)
	return Use{samples[0].Value.Uint64() - samples[1].Value.Uint64(), samples[2].Value.Uint64()}
}
