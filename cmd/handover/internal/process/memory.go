package process

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"strings"

	"github.com/handover/handover/cmd/handover/internal/flags"
	"github.com/handover/handover/rational"
)

const (
	// leastCollectorLimit is what the runtime needs for itself. Below it the collector would never rest.
	leastCollectorLimit = 32 << 20
	// leastDefaultMemory lets small searches run under any GOMEMLIMIT, which is only a soft limit.
	leastDefaultMemory = 2 * leastCollectorLimit
	// noMemoryLimit is more than any machine has, and fits an int64.
	noMemoryLimit = 1 << 62
	// ballastSize lets hundreds of tiny solves pass between two collections.
	ballastSize = 64 << 20
	// leastLimitForBallast keeps the ballast, which counts toward every limit, a small part of it.
	leastLimitForBallast = 16 * ballastSize
)

// ErrMemory is why a search is stopped at the memory limit.
var ErrMemory = errors.New("the search was stopped at the memory limit; raise --max-memory to go on")

// MemoryLimit returns the size at which searches are stopped.
func MemoryLimit(r *flags.Reader) uint64 {
	size, err := parseSize(r.String("max-memory"))
	if err != nil {
		r.Fail("max-memory", err)
	}
	if r.IsSet("max-memory") {
		return size
	}
	// GOMEMLIMIT often tells what a container allows. A search that went past it would be killed, with no result.
	allowed := max(collectorLimit(), leastDefaultMemory)
	return min(size, uint64(allowed))
}

func parseSize(given string) (uint64, error) {
	text := strings.ToLower(strings.TrimSpace(given))
	number := strings.TrimRight(text, "kmgtib")
	units := map[string]float64{
		"": 1, "b": 1, "kb": 1e3, "mb": 1e6, "gb": 1e9, "tb": 1e12,
		"k": 1 << 10, "m": 1 << 20, "g": 1 << 30, "t": 1 << 40, "kib": 1 << 10, "mib": 1 << 20, "gib": 1 << 30, "tib": 1 << 40,
	}
	amount, err := rational.Parse(number)
	size := amount.Float64() * units[text[len(number):]]
	if err != nil || size < 1 {
		return 0, fmt.Errorf("%q is not a size such as 500MB or 8GiB", given)
	}
	return uint64(min(size, noMemoryLimit)), nil
}

// collectorLimit starts as GOMEMLIMIT.
func collectorLimit() int64 { return debug.SetMemoryLimit(-1) }

// limitCollector makes the collector work harder near the limit, so that garbage alone does not reach it.
func limitCollector(limit uint64) {
	wanted := int64(max(limit/8*7, leastCollectorLimit))
	debug.SetMemoryLimit(min(wanted, collectorLimit()))
}

// AddBallast makes the heap look larger until the context ends. With thousands of tiny solves the
// collector would otherwise run all the time. The ballast is never touched, so it takes no memory.
func AddBallast(ctx context.Context) {
	if collectorLimit() < leastLimitForBallast {
		return
	}
	ballast := make([]byte, ballastSize)
	context.AfterFunc(ctx, func() { runtime.KeepAlive(ballast) })
}

// memoryInUse returns the bytes that the process has from the system, and those that the last
// collection found in use. It is cheap enough to call many times a second.
func memoryInUse() (held, live uint64) {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}, {Name: "/gc/heap/live:bytes"}}
	metrics.Read(samples)
	return samples[0].Value.Uint64() - samples[1].Value.Uint64(), samples[2].Value.Uint64()
}
