package verify

import (
	"runtime"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// inParallel starts the items in order, and starts no more once work has
// returned false. So every item before that one is done when it returns.
func inParallel(count, jobs int, work func(item int) bool) {
	if jobs <= 0 {
		jobs = runtime.GOMAXPROCS(0)
	}
	var workers errgroup.Group
	workers.SetLimit(jobs)
	// A failure must not keep an earlier item from its turn, whose goroutine may be slow to start.
	var end atomic.Int64
	end.Store(int64(count))
	for item := int64(0); item < end.Load(); item++ {
		workers.Go(func() error {
			if item < end.Load() && !work(int(item)) {
				end.Store(item)
			}
			return nil
		})
	}
	_ = workers.Wait() // the work keeps its own errors
}
