package solver

import (
	"strings"
	"testing"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/testkit"
	"github.com/handover/handover/rational"
)

func hardInstance(name string) *delivery.Instance {
	return testkit.Must(delivery.ReadInstance(name, testkit.Open(testkit.Root("fixtures", "hard", name))))
}

// The optima are those that CBC found on the weighted formulas behind the instances.
func TestUnevenWeights(t *testing.T) {
	t.Parallel()
	for _, row := range testkit.Table(testkit.Root("fixtures", "hard", "uneven.tsv")) {
		if strings.Contains(row[0], "1000") {
			continue // these are for the benchmark
		}
		in := hardInstance(row[0])
		got := mustSolve(t, in, Options{}).Itinerary
		if in.Threshold.MetBy(got.Cost) != (row[1] == "yes") || row[2] != "-" && got.Energy.String() != row[2] {
			t.Errorf("%v: got %v", row, got.Cost)
		}
	}
}

func TestRoadDeadlines(t *testing.T) {
	t.Parallel()
	for _, row := range testkit.Table(testkit.Corpus(t, "roads", "deadlines.tsv")) {
		in := roadInstance(t, row)
		for i, model := range testkit.Models() {
			options := Options{Objective: delivery.Deadline, Deadline: testkit.Must(rational.Parse(row[4])), Handovers: model}
			if got := score(mustSolve(t, in, options)); got.String() != row[5+i] {
				t.Errorf("%v, %s: got %v", row, model, got)
			}
		}
	}
}
