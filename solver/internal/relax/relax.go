// Package relax lays out the relaxation in which agents may be cloned: which
// kinds can be where (reach.go), which of those are worth their cost (table.go, screen.go),
// the states of a package (space.go), and Lagrangian bounds on what it costs to get into
// them (potentials.go, bound.go). builder.go makes ever wider spaces from these.
//
// Floats appear only in bounds that are loosened by more than their error, so
// they may keep what is useless, but never drop what is needed.
package relax

import (
	"github.com/handover/handover/rational"
	"github.com/handover/handover/solver/internal/network"
)

type rat = rational.Rat

// Problem describes the schedules that matter. The source and the target differ,
// and all agents can reach the target.
type Problem struct {
	Graph   *network.Graph
	Fleet   *network.Fleet
	AtNodes bool
	// Earliest bounds, for each node, the time at which the package can be there.
	Earliest []rat
	// The objective charges Price for each unit of time after From, up to the Deadline.
	From, Deadline, Price rat
	// These switch rules off, for tests.
	NoFloats, NoPotentials, NoBudgets, NoScreening, NoRationing bool
}
