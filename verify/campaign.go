package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"
	"time"

	"github.com/handover/handover/internal/limits"
	"github.com/handover/handover/verify/internal/shrink"
)

// Campaign is what [Sweep] and [Stress] have in common: which cases to run, and how.
type Campaign struct {
	// Count is the number of cases in all shards together. With 0, all that are listed
	// are run, or else [DefaultSweepCount] or [DefaultStressCount] seeded ones.
	Count int
	Seed  uint64
	// Jobs is how many cases run at a time; 0 means one for each core.
	Jobs int
	// This run takes every Shards-th case, starting with number Shard, counted from 1. Zeros mean all cases.
	Shard, Shards int
	// Timeout, if not 0, is the time for one run of the program, and again for one exact solve.
	Timeout time.Duration
	// KeepGoing runs every case, whatever fails. Only the first failure is shrunk.
	KeepGoing bool
	// Command is the program under test and its arguments. It is started without a shell.
	Command []string
	// Progress, if not nil, is told after each case.
	Progress func(done, total int)
}

// The number of seeded cases in a campaign that has no Count.
const (
	DefaultSweepCount  = 1000
	DefaultStressCount = 400
)

// ErrUndecided says that Handover's own solver or the SAT solver did not finish in time.
var ErrUndecided = errors.New("undecided")

// subject is what a campaign tests, on inputs of type T.
type subject[T any] struct {
	input func(index int) (name string, input *T)
	// trial returns nil and no error for a pass. It notes its measurements in the case.
	trial func(context.Context, *T, *Case) (*Failure, error)
	// edits is nil if the inputs cannot be shrunk.
	edits func(*T) []shrink.Edit[T]
}

// slowSteps bounds the shrinking of failures that take long to show each time.
const slowSteps = 6

// shrunk returns the same kind of failure on the smallest input that it can find before the context ends.
func (s subject[T]) shrunk(ctx context.Context, input *T, failure *Failure) *Failure {
	slow := failure.Kind == TimeOut || failure.Kind == Flood || failure.Kind == LeftChildren
	shrink.Minimize(ctx, input, s.edits, either(slow, slowSteps, math.MaxInt), func(simpler *T) bool {
		again, _ := s.trial(ctx, simpler, &Case{}) // an error repeats no failure
		if !again.sameAs(failure) || ctx.Err() != nil {
			return false
		}
		failure = again
		return true
	})
	return failure
}

// cases is the count, of which 0 means all that are listed, or else the usual number.
func (c Campaign) cases(listed, usual int) int {
	if listed == 0 {
		return cmp.Or(c.Count, usual)
	}
	return min(cmp.Or(c.Count, listed), listed)
}

func (c Campaign) validate() error {
	if c.Count < 0 {
		return fmt.Errorf("the count must not be negative, and is %d", c.Count)
	}
	if (c.Shard != 0 || c.Shards != 0) && (c.Shard < 1 || c.Shard > c.Shards) {
		return fmt.Errorf("there is no shard %d/%d; shards are numbered from 1 to their count", c.Shard, c.Shards)
	}
	return limits.Cases.Check(c.Count)
}

func runCampaign[T any](ctx context.Context, c Campaign, s subject[T]) (*Summary, error) {
	if err := c.validate(); err != nil {
		return nil, err
	}
	interruption := watchInterruption(ctx)
	defer interruption.stop()
	planned := c.planned()
	outcomes := s.runCases(ctx, c, planned)
	reported := toReport(outcomes)
	if reported != nil {
		_, input := s.input(reported.index)
		again, err := s.trial(ctx, input, &Case{})
		reported.failure.Repeats = again != nil || err != nil
		reported.confirmed = again.sameAs(reported.failure)
	}
	if len(c.Command) > 0 {
		outcomes = interruption.withoutSignalledFailures(outcomes)
		reported = toReport(outcomes)
	}
	summary := &Summary{Planned: planned, Cases: []Case{}}
	for _, o := range outcomes {
		if o.err != nil {
			return nil, fmt.Errorf("%s: %w", o.Name, o.err)
		}
		summary.add(o.Case)
	}
	if reported != nil {
		failure := reported.failure
		if failure.Repeats && s.edits != nil {
			_, input := s.input(reported.index)
			failure = s.shrunk(ctx, input, failure)
		}
		failure.Case, failure.Repeats = reported.Name, reported.failure.Repeats
		summary.Failure = failure
	}
	summary.Interrupted = ctx.Err() != nil
	return summary, nil
}

// index returns the number among all cases of this shard's i-th.
func (c Campaign) index(i int) int { return max(c.Shard, 1) - 1 + i*max(c.Shards, 1) }

func (c Campaign) planned() int {
	if c.Count <= c.index(0) {
		return 0
	}
	return (c.Count-c.index(0)-1)/max(c.Shards, 1) + 1
}

type outcome struct {
	Case
	index   int
	failure *Failure
	err     error
	ended   time.Time
	// confirmed says that the case has failed again in the same way.
	confirmed bool
}

// runCases returns the cases that were finished, in order, up to the first that ends the campaign.
func (s subject[T]) runCases(ctx context.Context, c Campaign, planned int) []*outcome {
	isLast := func(o *outcome) bool { return o.err != nil || o.failure.final() && !c.KeepGoing }
	outcomes, done := make([]*outcome, planned), 0
	firstFinal := planned
	var reporting sync.Mutex
	inParallel(planned, c.Jobs, func(i int) bool {
		o := s.runCase(ctx, c.index(i))
		if ctx.Err() != nil {
			return false
		}
		reporting.Lock()
		defer reporting.Unlock()
		outcomes[i] = o
		if o.failure != nil && i > firstFinal {
			// It will not be shown, and the proofs of a million failures would fill the memory.
			o.failure = &Failure{Kind: o.failure.Kind, Detail: o.failure.Detail}
		} else if o.failure.final() {
			firstFinal = i
		}
		if done++; c.Progress != nil {
			c.Progress(done, planned)
		}
		return !isLast(o)
	})
	outcomes = slices.DeleteFunc(outcomes, func(o *outcome) bool { return o == nil })
	if last := slices.IndexFunc(outcomes, isLast); last >= 0 {
		return outcomes[:last+1]
	}
	return outcomes
}

func (s subject[T]) runCase(ctx context.Context, index int) *outcome {
	start := time.Now()
	name, input := s.input(index)
	o := &outcome{Case: Case{Name: name, Status: Passed}, index: index}
	o.failure, o.err = s.trial(ctx, input, &o.Case)
	o.ended, o.Time = time.Now(), time.Since(start)
	if errors.Is(o.err, ErrUndecided) {
		o.Status, o.err = Unsettled, nil
	}
	if f := o.failure; f != nil {
		o.Status, o.Kind, o.Detail = Failed, f.Kind, string(f.Kind)+": "+f.Detail
		f.Repeats = true // until it is seen not to
	}
	return o
}

// toReport returns the first failure that ends a campaign, or else the first failed check, or nil.
func toReport(outcomes []*outcome) (first *outcome) {
	for _, o := range outcomes {
		if o.failure.final() {
			return o
		}
		if first == nil && o.failure != nil {
			first = o
		}
	}
	return first
}
