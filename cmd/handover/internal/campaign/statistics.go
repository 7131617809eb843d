package campaign

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"sort"
	"strings"
	"time"

	"github.com/handover/handover/internal/show"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/verify"
)

// statistics sums up all cases for people, as rows of a name and a text.
func statistics(s *verify.Summary) (rows [][]string) {
	if s.Failed > 0 {
		rows = append(rows, []string{"failures", failuresByKind(s.Cases)})
	}
	if s.WorstGap != nil {
		rows = append(rows, gapRows(s)...)
	}
	if len(s.Cases) > 0 {
		took := func(c verify.Case) time.Duration { return cmp.Or(c.SolverTime, c.Time) }
		slowest := slices.MaxFunc(s.Cases, func(a, b verify.Case) int { return cmp.Compare(took(a), took(b)) })
		rows = append(rows, []string{"slowest", fmt.Sprintf("%v, on %s", took(slowest).Round(time.Millisecond), slowest.Name)})
	}
	return rows
}

func failuresByKind(cases []verify.Case) string {
	counts := map[verify.FailureKind]int{}
	for _, c := range cases {
		if c.Status == verify.Failed {
			counts[c.Kind]++
		}
	}
	var parts []string
	for _, kind := range slices.Sorted(maps.Keys(counts)) {
		parts = append(parts, fmt.Sprint(counts[kind], " ", kind))
	}
	return strings.Join(parts, ", ")
}

// gapRows takes the share of optimal answers of all settled cases, and the gaps of those with a valid answer.
func gapRows(s *verify.Summary) [][]string {
	byGap := func(a, b verify.Case) int { return a.Gap.Cmp(*b.Gap) }
	valid := slices.DeleteFunc(slices.Clone(s.Cases), func(c verify.Case) bool { return c.Gap == nil })
	worst := slices.MaxFunc(valid, byGap)
	slices.SortFunc(valid, byGap)
	optimal := sort.Search(len(valid), func(i int) bool { return !valid[i].Gap.IsZero() })
	lower, upper := *valid[(len(valid)-1)/2].Gap, *valid[len(valid)/2].Gap
	median := verify.Gap{Value: lower.Value.Add(upper.Value).Div(rational.Int(2)), Infinite: upper.Infinite}
	settled := s.Checked - s.Undecided
	rows := [][]string{{"optimal", fmt.Sprintf("%d of %d (%s)", optimal, settled, show.Percent(rational.New(int64(optimal), int64(settled))))}}
	if worst.Gap.IsZero() {
		return rows
	}
	return append(rows, []string{"median gap", median.Percent()}, []string{"worst gap", worst.Gap.Percent() + ", on " + worst.Name})
}
