package search

import (
	"context"
	"time"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/solver/internal/network"
)

// Problem asks for the schedule of least cost, where the cost is the energy
// plus Price for each unit of time beyond the earliest possible delivery.
// The source and the target differ, and all agents can reach both.
type Problem struct {
	Graph   *network.Graph
	Fleet   *network.Fleet
	AtNodes bool
	// Deadline applies when Price is 0.
	Deadline, Price rat
	// Earliest and LeastEnergy bound, for each node, what it takes to bring the package there.
	Earliest, LeastEnergy []rat
	Off                   Rules
	// Stats must not be nil.
	Stats *Stats

	tolls []toll
}

// Cost returns what the problem minimises.
func (p *Problem) Cost(c delivery.Cost) rational.Rat {
	return c.Energy.Add(p.Price.Mul(c.Time.Sub(p.Earliest[p.Graph.Target])))
}

// Rules is a set of the search's shortcuts. Tests switch them off to show that the answer stays.
type Rules uint

// The rules. Each has its reason where it is applied.
const (
	BackwardBound Rules = 1 << iota
	Tolls
	TightLimits
	Dominance
	NearestFirst
	ImprovingKinds
	IdlePieces
	LazyTracking
	Covering
	RouteReduction
	WideWindows
	OrderedEngine
	ContestedEngine
)

func (p *Problem) uses(rule Rules) bool { return p.Off&rule == 0 }

// Stats counts the work done.
type Stats struct {
	Labels, BoundPieces, Limits, Conflicts int
	BoundTime, LabelTime, ConflictTime     time.Duration
}

func timed(total *time.Duration) func() {
	start := time.Now()
	return func() { *total += time.Since(start) }
}

// pulse checks a context now and then, since doing so at every step would show in the profile.
type pulse struct {
	ctx   context.Context
	beats uint
}

func (p *pulse) err() error {
	if p.beats++; p.beats%64 != 0 {
		return nil
	}
	return p.ctx.Err()
}
