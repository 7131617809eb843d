package search

import (
	"time"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/solver/internal/network"
	"github.com/handover/handover/solver/internal/piece"
	"github.com/handover/handover/solver/internal/relax"
)

type rat = rational.Rat

// Problem is an instance as the search sees it. The source and the target
// differ, and all agents can reach the target.
type Problem struct {
	Graph   *network.Graph
	Fleet   *network.Fleet
	AtNodes bool
	// Earliest bounds, for each node, the time at which the package can be there.
	Earliest []rat
	// Rays returns straight lines whose minimum is the earliest time at each offset of an arc. It may be called concurrently.
	// It is nil for a fleet with so few velocities that the search has no use for it.
	Rays func(arc int32) []piece.Linear
	Off  Rules
	// Stats must not be nil.
	Stats *Stats
}

// Objective is the energy, plus Price for each unit of time after From, of a delivery by the Deadline.
type Objective struct {
	From, Deadline, Price rat
	// open rules out a delivery at the deadline itself. The least cost is then an infimum.
	open bool
	// rebate is what labels, but not schedules, earn for each unit of time before the deadline. It is for an objective without a price.
	rebate rat
}

// Cost returns the value of the objective.
func (o *Objective) Cost(c delivery.Cost) rational.Rat {
	late := rational.Max(c.Time, o.From).Sub(o.From)
	return c.Energy.Add(o.Price.Mul(late))
}

// Rules is a set of the search's shortcuts. Tests switch them off to show that the answer stays.
type Rules uint

// The rules. Each has its reason where it is applied.
const (
	// Floats is every use of floats to prune.
	Floats Rules = 1 << iota
	Potentials
	// Units rescales the numbers.
	Units
	// Budgets keeps agents near their starts at first.
	Budgets
	// Screening drops the lanes that Lagrange's bound, forward and backward, shows to be too dear.
	Screening
	// Envelopes drops a carrier that could not have had the package any sooner than it hands it over.
	Envelopes
	// Beams looks for good schedules while the exact search runs.
	Beams
	// Rebates bounds a long search by one in which an early delivery earns a price back.
	Rebates
	// SureCovers lets floats alone cover a meeting.
	SureCovers
	// Rationing keeps Screening, Envelopes, Beams, Rebates and SureCovers for instances that repay them. Without it, they apply to all.
	Rationing
	// Detours skips a meeting whose taker would do better from the other end of the edge.
	Detours
	// Covers lets a piece be covered by a label that is not parallel to it.
	Covers
	// JointCovers lets several labels cover a piece together.
	JointCovers
	// Wildcards lets the nearest group stand for all farther ones until it is overdrawn.
	Wildcards
	// Tracking lets labels count a few scarce groups. Without it, those are left to the contest.
	Tracking
	// Contests leaves groups to the contest at first. Without it, they are tracked while there is room.
	Contests
	// TreeRoutes tries the cheapest route with clones first. Without it, the contest is forced.
	TreeRoutes
	TightLimits
	MeshReduction
	// Chunks splits the front into stretches of time.
	Chunks
)

func (p *Problem) uses(rule Rules) bool { return p.Off&rule == 0 }

func (p *Problem) relaxed(o *Objective) *relax.Problem {
	return &relax.Problem{
		Graph: p.Graph, Fleet: p.Fleet, AtNodes: p.AtNodes, Earliest: p.Earliest,
		From: o.From, Deadline: o.Deadline, Price: o.Price,
		NoFloats: !p.uses(Floats), NoPotentials: !p.uses(Potentials), NoBudgets: !p.uses(Budgets),
		NoScreening: !p.uses(Screening), NoRationing: !p.uses(Rationing),
	}
}

// Stats counts the work done.
type Stats struct {
	Labels, Pieces, Limits, Conflicts  int
	BoundTime, LabelTime, ConflictTime time.Duration
}

func (s *Stats) add(more *Stats) {
	s.Labels += more.Labels
	s.Pieces += more.Pieces
	s.Limits += more.Limits
	s.Conflicts += more.Conflicts
	s.BoundTime += more.BoundTime
	s.LabelTime += more.LabelTime
	s.ConflictTime += more.ConflictTime
}

func timed(total *time.Duration) func() {
	start := time.Now()
	return func() { *total += time.Since(start) }
}
