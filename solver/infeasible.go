package solver

import (
	"fmt"

	"github.com/handover/handover/delivery"
)

// An instance has no schedule for one of three reasons. Each points to a
// different mistake in a user's files, so the result names it.

func (t *task) notConnected() answer {
	source, target := t.in.Nodes[t.in.Source].ID, t.in.Nodes[t.in.Target].ID
	reason := fmt.Sprintf("the source %q and the target %q are not connected", source, target)
	if t.terrain.OneWay {
		reason += " by any route that keeps to the one-way edges"
	}
	return answer{status: delivery.Infeasible, reason: reason}
}

func (t *task) noCarrier() answer {
	reason := fmt.Sprintf("no agent can reach the source %q", t.in.Nodes[t.in.Source].ID)
	if len(t.in.Agents) == 0 {
		reason += ": the instance has no agents"
	}
	return answer{status: delivery.Infeasible, reason: reason}
}

func (t *task) tooLate(leastTime rat) answer {
	reason := fmt.Sprintf("the deadline %v is below the least time, %v", t.Deadline, leastTime)
	return answer{status: delivery.Infeasible, reason: reason, leastTime: &leastTime}
}
