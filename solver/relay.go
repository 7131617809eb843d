package solver

import (
	"slices"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/solver/internal/network"
)

// relay is a partial schedule: who carries now, from where, and what came
// before. Partial schedules share their beginnings. Nil is the package on the source.
type relay struct {
	agent  int
	pickUp delivery.Point
	before *relay
}

// schedule ends the relay at the target, and leaves out agents that carry nothing.
func (r *relay) schedule(target int) delivery.Schedule {
	var schedule delivery.Schedule
	for to := delivery.AtNode(target); r != nil; to, r = r.pickUp, r.before {
		if !network.SamePoint(r.pickUp, to) {
			schedule = append(schedule, delivery.Leg{Agent: r.agent, To: to})
		}
	}
	slices.Reverse(schedule)
	return schedule
}

// stage is a way to have the package somewhere.
type stage struct {
	delivery.Cost
	relay   *relay
	reached bool
}
