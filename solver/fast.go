// FastDelivery without all-pairs distances.
//
// Idea: only the nearest agent of each velocity matters, and only where no
// faster one comes as early. One multi-source search for each velocity finds
// these. Then Dijkstra's algorithm runs on the package's arrival time. Along an
// edge, each velocity starts a ray from the near end, and others where it meets
// the slower rays head-on or, if it is faster when empty, catches up with them.
//
// Theorem: velocities rise along some fastest schedule, since a carrier can go on in place of any that is no faster.
// Bound: O(c·m log n + c²·m) for c distinct velocities.
// Applies: the time objective, on every instance and in both handover models.

package solver

import (
	"cmp"
	"context"
	"slices"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/pqueue"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/solver/internal/network"
	"github.com/handover/handover/solver/internal/piece"
)

func (t *task) fast(ctx context.Context) (answer, error) {
	earliest, err := t.earliest(ctx, t.fleet())
	if err != nil {
		return answer{}, err
	}
	end := earliest[t.in.Target]
	return answer{status: delivery.Optimal, schedule: end.relay.schedule(t.in.Target), time: &end.Time}, nil
}

// arrival is the first agent of a velocity to reach a node.
type arrival struct {
	agent                 int
	pace, emptyPace, time rat
}

// ray is a carry along an edge: the package is at offset x at time start + pace·x.
type ray struct {
	start, pace rat
	agent       int
	offset      rat
	giver       int // the ray that brings the package, or −1 for a pick-up at the near end
}

// rayCaster finds the fastest way across one arc at a time.
type rayCaster struct {
	*task
	arrivals [][]arrival // by node, from fast to slow
	rays     []ray
}

// earliest returns when the fleet can have the package on each node. It
// stops at the target, whose time then stands as a lower bound for the nodes left.
func (t *task) earliest(ctx context.Context, fleet *network.Fleet) ([]stage, error) {
	r := rayCaster{task: t}
	if err := r.findArrivals(ctx, fleet); err != nil {
		return nil, err
	}
	return r.earliest(ctx)
}

func (r *rayCaster) earliest(ctx context.Context) ([]stage, error) {
	g := r.graph
	type entry struct {
		node int32
		time rat
	}
	stages, settled := make([]stage, g.Nodes()), make([]bool, g.Nodes())
	queue := pqueue.New(func(a, b *entry) bool { return a.time.Less(b.time) })
	queue.Push(entry{node: g.Source})
	for !settled[g.Target] {
		node := queue.Pop().node
		if settled[node] {
			continue
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		settled[node] = true
		for arc := g.First[node]; arc < g.First[node+1]; arc++ {
			head := g.Head[arc]
			if settled[head] || !g.Allows(arc) {
				continue
			}
			if last, time := r.cross(node, arc, stages[node].Time); !stages[head].reached || time.Less(stages[head].Time) {
				stages[head] = stage{delivery.Cost{Time: time}, r.extend(stages[node].relay, arc, last), true}
				queue.Push(entry{head, time})
			}
		}
	}
	for node := range stages {
		if !settled[node] {
			stages[node] = stage{Cost: stages[g.Target].Cost}
		}
	}
	return stages, nil
}

func (r *rayCaster) findArrivals(ctx context.Context, fleet *network.Fleet) error {
	dijkstra := network.NewDijkstra(r.graph)
	r.arrivals = make([][]arrival, r.graph.Nodes())
	byPaces := func(a, b network.Kind) int { return cmp.Or(a.Pace.Cmp(b.Pace), a.EmptyPace.Cmp(b.EmptyPace)) }
	kinds := slices.Clone(fleet.Kinds)
	slices.SortStableFunc(kinds, byPaces)
	for len(kinds) > 0 {
		class := kinds[0]
		var origins []network.Origin
		for ; len(kinds) > 0 && byPaces(kinds[0], class) == 0; kinds = kinds[1:] {
			origins = append(origins, kinds[0].Starts...)
		}
		err := dijkstra.Nearest(ctx, origins, func(node int32, near network.Near) bool {
			a := arrival{fleet.Groups[near.ID].Agents[0], class.Pace, class.EmptyPace, class.EmptyPace.Mul(near.Distance)}
			if isBeaten(&a, r.arrivals[node]) {
				return false
			}
			r.arrivals[node] = append(r.arrivals[node], a)
			return true
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// isBeaten reports whether a faster agent is here as early. That one is then also earlier everywhere beyond.
func isBeaten(a *arrival, faster []arrival) bool {
	for i := len(faster) - 1; i >= 0; i-- {
		if !a.time.Less(faster[i].time) && !a.emptyPace.Less(faster[i].emptyPace) {
			return true
		}
	}
	return false
}

// cross takes a package that is ready at the given time across an arc. It returns the winning ray and its time at the head.
func (r *rayCaster) cross(tail, arc int32, ready rat) (winner int, atHead rat) {
	r.rays = r.rays[:0]
	for _, a := range r.arrivals[tail] {
		r.rays = append(r.rays, ray{start: rational.Max(ready, a.time), pace: a.pace, agent: a.agent, giver: -1})
		if !ready.Less(a.time) {
			break // the rest are slower and start no sooner
		}
	}
	length := r.graph.Length[arc]
	if !r.atNodes() && !length.IsZero() {
		r.meetAll(tail, arc)
	}
	for i, ray := range r.rays {
		if time := ray.start.Add(ray.pace.Mul(length)); i == 0 || time.Less(atHead) {
			winner, atHead = i, time
		}
	}
	return winner, atHead
}

// raysOn returns the rays across an arc. Unlike cross, it may be called concurrently.
func (r *rayCaster) raysOn(arc int32, ready rat) []piece.Linear {
	own := rayCaster{task: r.task, arrivals: r.arrivals}
	own.cross(r.graph.Tail(arc), arc, ready)
	lines := make([]piece.Linear, len(own.rays))
	for i, ray := range own.rays {
		lines[i] = piece.Linear{AtTail: ray.start, Slope: ray.pace}
	}
	return lines
}

// meetAll lets the agents from both ends into the arc, from slow to fast.
func (r *rayCaster) meetAll(tail, arc int32) {
	g := r.graph
	var behind, ahead []arrival
	if r.terrain.EmptyModes {
		behind = r.arrivals[tail]
	}
	if g.Allows(g.Twin[arc]) {
		ahead = r.arrivals[g.Head[arc]]
	}
	for len(behind)+len(ahead) > 0 {
		if len(behind) == 0 || len(ahead) > 0 && behind[len(behind)-1].pace.Less(ahead[len(ahead)-1].pace) {
			r.meet(&ahead[len(ahead)-1], arc, true)
			ahead = ahead[:len(ahead)-1]
		} else {
			r.meet(&behind[len(behind)-1], arc, false)
			behind = behind[:len(behind)-1]
		}
	}
}

// meet adds an agent's ray from the point at which it first meets a slower one. It is at offset x at time atTail + slope·x.
func (r *rayCaster) meet(a *arrival, arc int32, headOn bool) {
	if !slices.ContainsFunc(r.rays, func(slower ray) bool { return a.pace.Less(slower.pace) }) {
		return
	}
	g := r.graph
	atTail, slope := a.time, a.emptyPace
	if headOn {
		atTail, slope = atTail.Add(a.emptyPace.Mul(g.Length[g.Twin[arc]])), slope.Mul(g.BackRate(arc)).Neg()
	}
	met := ray{pace: a.pace, agent: a.agent, giver: -1}
	for i, slower := range r.rays {
		if !a.pace.Less(slower.pace) {
			continue
		}
		if offset := atTail.Sub(slower.start).Div(slower.pace.Sub(slope)); met.offset.Less(offset) {
			met.offset, met.giver = offset, i
		}
	}
	if met.giver >= 0 && met.offset.Less(g.Length[arc]) {
		met.start = atTail.Add(slope.Sub(a.pace).Mul(met.offset))
		r.rays = append(r.rays, met)
	}
}

// extend appends the carriers of a ray. The carrier goes on in place of any
// agent that is no faster, so velocities rise and no agent serves twice.
func (r *rayCaster) extend(before *relay, arc int32, index int) *relay {
	ray := r.rays[index]
	if ray.giver >= 0 {
		before = r.extend(before, arc, ray.giver)
	}
	if before != nil && !ray.pace.Less(r.pace(before.agent)) {
		return before
	}
	return &relay{ray.agent, r.graph.Point(arc, ray.offset), before}
}
