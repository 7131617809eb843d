// Package relax lays out the relaxation in which agents may be cloned: which
// kinds can be where (reach.go), the states of a package (space.go), and lower
// bounds on what it costs to get into them (potentials.go, bound.go).
//
// Floats appear only in bounds that are loosened by more than their error, so
// they may keep what is useless, but never drop what is needed.
package relax

import (
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/handover/handover/rational"
	"github.com/handover/handover/solver/internal/network"
)

type rat = rational.Rat

// Problem describes the schedules that matter. The source and the target differ,
// and all agents can reach the target.
type Problem struct {
	Graph   *network.Graph
	Fleet   *network.Fleet
	AtNodes bool
	// Earliest bounds, for each node, the time at which the package can be there.
	Earliest []rat
	Deadline rat
	// Price is what the objective charges for a unit of time.
	Price rat
	// NoFloats and NoPotentials weaken the bounds, for tests.
	NoFloats, NoPotentials bool
}

// parallelWork is the number of nodes visited from which a second core repays its start.
const parallelWork = 5000

// inParallel does the jobs 0 to count−1. Each goroutine calls newWorker once.
func inParallel(count, work int, newWorker func() func(job int)) {
	var next atomic.Int64
	run := func() {
		worker := newWorker()
		for job := int(next.Add(1)) - 1; job < count; job = int(next.Add(1)) - 1 {
			worker(job)
		}
	}
	var others sync.WaitGroup
	if work >= parallelWork {
		for range min(count, runtime.GOMAXPROCS(0)) - 1 {
			others.Go(run)
		}
	}
	run()
	others.Wait()
}
