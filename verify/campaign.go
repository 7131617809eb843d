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

// CaseStatus is how a case ended.
type CaseStatus string

// The endings of a case.
const (
	Passed    CaseStatus = "passed"
	Failed    CaseStatus = "failed"
	Unsettled CaseStatus = "undecided" // our own solver ran out of time
)

// Case is one formula or instance that was run.
type Case struct {
	Name   string     `json:"name"`
	Status CaseStatus `json:"status"`
	// Detail says why the case failed, before any shrinking.
	Detail string        `json:"detail,omitempty"`
	Time   time.Duration `json:"-"`
}

// Summary is the outcome of a campaign. It ends at the first failure in the
// order of the cases, so it does not depend on the number of jobs. After a
// failed check the campaign goes on, because a refutation would say more.
type Summary struct {
	Planned     int      `json:"planned"`
	Checked     int      `json:"checked"`
	Passed      int      `json:"passed"`
	Undecided   int      `json:"undecided"`
	Interrupted bool     `json:"interrupted"`
	Failure     *Failure `json:"failure"`
	Cases       []Case   `json:"cases"`
}

// String sums up the campaign in a line.
func (s Summary) String() string {
	counts := fmt.Sprintf("%d of %d cases checked, %d passed, %d undecided", s.Checked, s.Planned, s.Passed, s.Undecided)
	if f := s.Failure; f != nil {
		once := either(f.Repeats, "", ", which does not repeat")
		return fmt.Sprintf("%s; %s on %s%s: %s", counts, f.Kind, f.Case, once, f.Detail)
	}
	return counts
}

// ErrUndecided says that Handover's own solver or the SAT solver did not finish in time.
var ErrUndecided = errors.New("undecided")

// subject is what a campaign tests, on inputs of type T.
type subject[T any] struct {
	input func(index int) (name string, input *T)
	// trial returns nil and no error for a pass.
	trial func(context.Context, *T) (*Failure, error)
	// edits is nil if the inputs cannot be shrunk.
	edits func(*T) []shrink.Edit[T]
}

// slowSteps bounds the shrinking of failures that take long to show each time.
const slowSteps = 6

// shrunk returns the same kind of failure on the smallest input that it can find before the context ends.
func (s subject[T]) shrunk(ctx context.Context, input *T, failure *Failure) *Failure {
	slow := failure.Kind == TimeOut || failure.Kind == Flood || failure.Kind == LeftChildren
	shrink.Minimize(ctx, input, s.edits, either(slow, slowSteps, math.MaxInt), func(simpler *T) bool {
		again, _ := s.trial(ctx, simpler) // an error repeats no failure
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
	first, stride := max(c.Shard, 1)-1, max(c.Shards, 1)
	summary := &Summary{Cases: []Case{}}
	if first < c.Count {
		summary.Planned = (c.Count-first-1)/stride + 1
	}
	outcomes, done := make([]*outcome, summary.Planned), 0
	interruption := watchInterruption(ctx)
	defer interruption.stop()
	var reporting sync.Mutex
	inParallel(summary.Planned, c.Jobs, func(i int) bool {
		start := time.Now()
		name, input := s.input(first + i*stride)
		failure, err := s.trial(ctx, input)
		if ctx.Err() != nil {
			return false
		}
		outcomes[i] = &outcome{Case: Case{Name: name, Status: Passed, Time: time.Since(start)}, failure: failure, err: err, ended: time.Now()}
		if c.Progress != nil {
			reporting.Lock()
			defer reporting.Unlock()
			done++
			c.Progress(done, summary.Planned)
		}
		return !failure.final() && (err == nil || errors.Is(err, ErrUndecided))
	})
	failed := toReport(outcomes)
	repeats := true
	if failed >= 0 {
		_, input := s.input(first + failed*stride)
		again, err := s.trial(ctx, input)
		repeats = again != nil || err != nil
		outcomes[failed].confirmed = again.sameAs(outcomes[failed].failure)
	}
	if len(c.Command) > 0 {
		outcomes = interruption.withoutSignalledFailures(outcomes)
	}
	if err := summary.tally(outcomes); err != nil {
		return nil, err
	}
	if failed >= 0 && failed < len(outcomes) {
		name, input := s.input(first + failed*stride)
		summary.Failure = outcomes[failed].failure
		if repeats && s.edits != nil {
			summary.Failure = s.shrunk(ctx, input, summary.Failure)
		}
		summary.Failure.Case, summary.Failure.Repeats = name, repeats
	}
	summary.Interrupted = ctx.Err() != nil
	return summary, nil
}

type outcome struct {
	Case
	failure *Failure
	err     error
	ended   time.Time
	// confirmed says that the case has failed again in the same way.
	confirmed bool
}

// toReport returns the index of the first failure that ends a campaign, or else of the first failed check, or −1.
func toReport(outcomes []*outcome) int {
	if final := slices.IndexFunc(outcomes, func(o *outcome) bool { return o != nil && o.failure.final() }); final >= 0 {
		return final
	}
	return slices.IndexFunc(outcomes, func(o *outcome) bool { return o != nil && o.failure != nil })
}

// tally counts the cases that were run.
func (s *Summary) tally(outcomes []*outcome) error {
	for _, o := range outcomes {
		switch {
		case o == nil:
			continue
		case errors.Is(o.err, ErrUndecided):
			o.Status = Unsettled
			s.Undecided++
		case o.err != nil:
			return fmt.Errorf("%s: %w", o.Name, o.err)
		case o.failure != nil:
			o.Status, o.Detail = Failed, string(o.failure.Kind)+": "+o.failure.Detail
		default:
			s.Passed++
		}
		s.Cases, s.Checked = append(s.Cases, o.Case), s.Checked+1
		if o.failure.final() {
			break
		}
	}
	return nil
}
