package verify

import (
	"context"
	"time"
)

// signalLag is how much later than the program we may get a signal that is meant for both.
// A scheduler signals a job's processes one by one. Only a failure that does not repeat waits this long.
const signalLag = 2 * time.Second

// interruption notes when a campaign's context ends.
type interruption struct {
	at       time.Time
	happened chan struct{}
	stop     func() bool
}

func watchInterruption(ctx context.Context) *interruption {
	i := &interruption{happened: make(chan struct{})}
	i.stop = context.AfterFunc(ctx, func() {
		i.at = time.Now()
		close(i.happened)
	})
	return i
}

// follows reports whether the interruption comes within signalLag of the time, and waits until that is known.
func (i *interruption) follows(ended time.Time) bool {
	select {
	case <-i.happened:
	case <-time.After(time.Until(ended.Add(signalLag))):
	}
	select {
	case <-i.happened:
		return i.at.Sub(ended) < signalLag
	default:
		return false
	}
}

// withoutSignalledFailures drops the outcomes from a failure on, if the signal that ends the campaign may have caused it.
//
// A program that gets the signal first may die, exit with any code, or write half an answer.
// So a failure stands only if it has repeated, or if the campaign is not interrupted within signalLag of it.
func (i *interruption) withoutSignalledFailures(outcomes []*outcome) []*outcome {
	for index, o := range outcomes {
		if o.failure == nil {
			continue
		}
		stoppedByUs := o.failure.Kind == TimeOut || o.failure.Kind == Flood
		if !o.confirmed && !stoppedByUs && i.follows(o.ended) {
			return outcomes[:index]
		}
	}
	return outcomes
}
