package solver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync/atomic"
	"time"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/timeout"
	"github.com/handover/handover/solver/internal/network"
	"github.com/handover/handover/solver/internal/search"
)

// Solve returns a best schedule for the objective.
//
// It returns an error for an invalid instance or invalid options, and for an
// algorithm that does not apply, which wraps [ErrNotApplicable]. An instance
// without a schedule is no error: its status is infeasible. Nor is the end of
// the context: the result then holds the best schedule so far and a lower bound,
// or has the status unknown. It comes within a second.
func Solve(ctx context.Context, in *delivery.Instance, options Options) (*delivery.Result, error) {
	patient, cancel := timeout.WithGrace(ctx, timeout.Grace)
	defer cancel()
	options, err := options.For(in)
	if err = cmp.Or(err, in.Validate()); err != nil {
		return nil, err
	}
	start := time.Now()
	t := newTask(in, options)
	t.patient = patient
	m, err := t.choose()
	if err == nil {
		err = t.checkCertifiable(m)
	}
	if err != nil {
		return nil, err
	}
	result := &delivery.Result{Instance: in, Objective: t.Objective, Algorithm: string(m.name), Handovers: t.Handovers}
	var found answer
	switch {
	case in.Source == in.Target:
		found = t.stayPut()
	case !t.reachable[in.Target]:
		found = t.notConnected()
	case !slices.ContainsFunc(t.agents, t.reachesSource):
		found = t.noCarrier()
	default:
		found, err = m.run(t, ctx)
	}
	if err == nil {
		err = t.evaluate(found, result)
	}
	if isStop(err) {
		err = t.evaluate(answer{status: delivery.Unknown}, result)
	}
	if err == nil {
		result.ThresholdMet = t.meetsThreshold(result)
	}
	t.reportStats(time.Since(start))
	if err == nil && t.Certificate != nil {
		start = time.Now()
		err = t.writeCertificate(ctx, result)
		if t.Stats != nil {
			t.Stats.CertificateTime = time.Since(start)
		}
	}
	if err != nil {
		return nil, err
	}
	return result, nil
}

func isStop(err error) bool {
	return errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded)
}

// task is one call of Solve.
type task struct {
	Options
	// patient outlasts the context of Solve a little, so that even a solve that is stopped at once has a schedule to show.
	patient context.Context
	in      *delivery.Instance
	terrain delivery.Terrain
	// backward is the graph with its arcs turned around.
	graph, backward *network.Graph
	// These mark the nodes that the source reaches, and those that reach it.
	reachable, toSource []bool
	agents              []int // those that can reach the target
	line                []int32
	sorted              *network.Fleet

	work       search.Stats
	replayTime atomic.Int64 // in nanoseconds
	leastTime  *rat
	// searched is kept only for a certificate.
	searched *searched
}

func newTask(in *delivery.Instance, options Options) *task {
	t := &task{Options: options, in: in, terrain: in.Terrain(), agents: make([]int, 0, len(in.Agents))}
	t.graph = network.NewGraph(in, t.terrain)
	t.backward, t.reachable = t.graph.Reversed(), t.graph.Reachable(t.graph.Source)
	toTarget := t.reachable
	t.toSource = t.reachable
	if t.terrain.OneWay {
		t.toSource, toTarget = t.backward.Reachable(t.graph.Source), t.backward.Reachable(t.graph.Target)
	}
	for i := range in.Agents {
		if toTarget[in.Agents[i].Start] {
			t.agents = append(t.agents, i)
		}
	}
	return t
}

func (t *task) reachesSource(agent int) bool { return t.toSource[t.in.Agents[agent].Start] }

// fleet returns the agents by kind and group. They are sorted only once.
func (t *task) fleet() *network.Fleet {
	if t.sorted == nil {
		t.sorted = network.NewFleet(t.in, t.agents)
	}
	return t.sorted
}

func (t *task) atNodes() bool { return t.Handovers == delivery.AtNodes }

func (t *task) pace(agent int) rat { return t.in.Agents[agent].Velocity.Pace() }

// answer is what an algorithm returns.
type answer struct {
	status   delivery.Status
	schedule delivery.Schedule
	// itinerary stands for the schedule if the evaluator has already replayed that.
	itinerary *delivery.Itinerary
	// The algorithm's own totals, where it has them. The evaluator must agree.
	time, energy, value *rat
	lowerBound          *rat
	strict              bool
	front               []delivery.Segment
	// reason and leastTime explain an infeasible instance.
	reason    string
	leastTime *rat
}

func (t *task) stayPut() answer {
	t.leastTime = &rat{}
	if t.Objective == delivery.Deadline && t.Deadline.Sign() < 0 {
		return t.tooLate(rat{})
	}
	found := answer{status: delivery.Optimal}
	if t.Objective == delivery.Front {
		found.front = []delivery.Segment{{}}
	}
	return found
}

func (t *task) replay(ctx context.Context, schedule delivery.Schedule) (*delivery.Itinerary, error) {
	defer func(start time.Time) { t.replayTime.Add(int64(time.Since(start))) }(time.Now())
	itinerary, err := delivery.ReplayContext(ctx, t.in, schedule, t.Handovers)
	if err != nil && !isStop(err) {
		return nil, fmt.Errorf("internal error: the evaluator rejects the solver's schedule: %w", err)
	}
	return itinerary, err
}

// evaluate replays the schedule and fills in the result.
func (t *task) evaluate(found answer, result *delivery.Result) (err error) {
	result.Status, result.LowerBound, result.Strict, result.Front = found.status, found.lowerBound, found.strict, found.front
	result.Reason, result.LeastTime = found.reason, found.leastTime
	if found.status == delivery.Infeasible || found.status == delivery.Unknown {
		return nil
	}
	result.Itinerary = found.itinerary
	if result.Itinerary == nil {
		if result.Itinerary, err = t.replay(t.patient, found.schedule); err != nil {
			return err
		}
	}
	cost := result.Itinerary.Cost
	if t.Objective == delivery.Combined {
		value := cost.Combined(t.Epsilon)
		result.Value = &value
	}
	differs := func(claimed, actual *rat) bool { return claimed != nil && !claimed.Equal(*actual) }
	if differs(found.time, &cost.Time) || differs(found.energy, &cost.Energy) || differs(found.value, result.Value) || t.isLate(cost) {
		return fmt.Errorf("internal error: %s expected time %v, energy %v and value %v, but its schedule has time %v and energy %v",
			result.Algorithm, found.time, found.energy, found.value, cost.Time, cost.Energy)
	}
	return nil
}

func (t *task) reportStats(total time.Duration) {
	replayTime := time.Duration(t.replayTime.Load())
	if w := t.work; t.Stats != nil {
		*t.Stats = Stats{
			Labels: w.Labels, BoundPieces: w.Pieces, Limits: w.Limits, Conflicts: w.Conflicts, LeastTime: t.leastTime,
			// The search may use several cores, and its times can then add up to more than the total.
			PolynomialTime: max(0, total-w.BoundTime-w.LabelTime-w.ConflictTime-replayTime),
			BoundTime:      w.BoundTime, LabelTime: w.LabelTime, ConflictTime: w.ConflictTime, ReplayTime: replayTime,
		}
	}
}
