package verify

import (
	"fmt"
	"time"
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
	// Kind and Detail say why the case failed, before any shrinking.
	Kind   FailureKind `json:"kind,omitempty"`
	Detail string      `json:"detail,omitempty"`
	// Gap is nil in a sweep, and for an answer that is not valid.
	Gap *Gap `json:"gap,omitempty"`
	// Time is that of the whole case, and SolverTime that of the solver in a stress test.
	Time       time.Duration `json:"-"`
	SolverTime time.Duration `json:"-"`
}

// Summary is the outcome of a campaign. Unless it keeps going, it ends at the first failure in the
// order of the cases, so it does not depend on the number of jobs. After a
// failed check the campaign goes on, because a refutation would say more.
type Summary struct {
	Planned     int      `json:"planned"`
	Checked     int      `json:"checked"`
	Passed      int      `json:"passed"`
	Failed      int      `json:"failed"`
	Undecided   int      `json:"undecided"`
	Interrupted bool     `json:"interrupted"`
	WorstGap    *Gap     `json:"worst_gap,omitempty"`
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

// add counts a case that was run.
func (s *Summary) add(c Case) {
	s.Cases = append(s.Cases, c)
	s.Checked++
	switch c.Status {
	case Passed:
		s.Passed++
	case Failed:
		s.Failed++
	case Unsettled:
		s.Undecided++
	}
	if c.Gap != nil && (s.WorstGap == nil || c.Gap.Cmp(*s.WorstGap) > 0) {
		s.WorstGap = c.Gap
	}
}
