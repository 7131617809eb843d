package verify

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// inParallel starts the items in order, and starts no more once work has
// returned false. So every item before that one is done when it returns.
func inParallel(count, jobs int, work func(item int) bool) {
	if jobs <= 0 {
		jobs = runtime.GOMAXPROCS(0)
	}
	var (
		next    atomic.Int64
		stopped atomic.Bool
		workers sync.WaitGroup
	)
	for range min(jobs, count) {
		workers.Go(func() {
			for !stopped.Load() {
				item := int(next.Add(1)) - 1
				if item >= count {
					return
				}
				if !work(item) {
					stopped.Store(true)
				}
			}
		})
	}
	workers.Wait()
}
