package solver

import (
	"strings"
	"testing"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/testkit"
	"github.com/handover/handover/rational"
)

func TestInfeasibleSaysWhy(t *testing.T) {
	const edges = `"edges":[{"from":1,"to":2,"length":3},{"from":3,"to":4,"length":1}]`
	for _, c := range []struct{ target, start, reason, leastTime string }{
		{"3", "1", `the source "1" and the target "3" are not connected`, ""},
		{"2", "3", `no agent can reach the source "1"`, ""},
		{"2", "2", "the deadline 1 is below the least time, 3", "3"},
	} {
		text := `{"source":1,"target":` + c.target + `,` + edges + `,"agents":[{"id":1,"start":` + c.start + `,"velocity":2,"weight":1}]}`
		in := testkit.Must(delivery.ReadInstance("g", strings.NewReader(text)))
		got := mustSolve(t, in, Options{Objective: delivery.Deadline, Deadline: rational.Int(1), Handovers: delivery.AtNodes})
		leastTime := ""
		if got.LeastTime != nil {
			leastTime = got.LeastTime.String()
		}
		if got.Status != delivery.Infeasible || got.Reason != c.reason || leastTime != c.leastTime {
			t.Errorf("got %s, %q, %q; want %+v", got.Status, got.Reason, leastTime, c)
		}
	}
}
