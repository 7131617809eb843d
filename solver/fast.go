// FastDelivery without all-pairs distances.
//
// Idea: only the nearest agent of each velocity matters, and only where no
// faster one comes as early. One multi-source search for each velocity finds
// these. Then Dijkstra's algorithm runs on the package's arrival time. Along an
// edge, each velocity starts a ray from the near end, and another where it meets
// the slower rays head-on.
//
// Bound: O(c·m log n + c²·m) for c distinct velocities.
// Applies: the time objective, in both handover models.

package solver

import (
	"context"
	"slices"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/pqueue"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/solver/internal/network"
)

func (t *task) fast(ctx context.Context) (answer, error) {
	earliest, err := t.earliest(ctx, t.fleet())
	if err != nil {
		return answer{}, err
	}
	end := earliest[t.in.Target]
	return answer{status: delivery.Optimal, schedule: end.relay.schedule(t.in.Target), time: &end.Time}, nil
}

// comer is the first agent of a velocity to reach a node.
type comer struct {
	agent      int
	pace, time rat
}

// ray is a carry along an edge: the package is at offset x at time start + pace·x.
type ray struct {
	start, pace rat
	agent       int
	offset      rat
	giver       int // the ray that brings the package, or −1 for a pick-up at the near end
}

type racer struct {
	*task
	comers [][]comer // by node, from fast and late to slow and early
	rays   []ray
}

// earliest returns when the fleet can have the package on each node. It
// stops at the target, whose time then stands as a lower bound for the nodes left.
func (t *task) earliest(ctx context.Context, fleet *network.Fleet) ([]stage, error) {
	g, r := t.graph, racer{task: t}
	if err := r.findComers(ctx, fleet); err != nil {
		return nil, err
	}
	type entry struct {
		node int32
		time rat
	}
	stages, settled := make([]stage, g.Nodes()), make([]bool, g.Nodes())
	queue := pqueue.New(func(a, b *entry) bool { return a.time.Less(b.time) })
	for queue.Push(entry{node: g.Source}); !settled[g.Target]; {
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
			if settled[head] {
				continue
			}
			if last, time := r.race(node, arc, stages[node].Time); !stages[head].reached || time.Less(stages[head].Time) {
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

func (r *racer) findComers(ctx context.Context, fleet *network.Fleet) error {
	dijkstra := network.NewDijkstra(r.graph)
	r.comers = make([][]comer, r.graph.Nodes())
	for kinds := fleet.Kinds; len(kinds) > 0; {
		if err := ctx.Err(); err != nil {
			return err
		}
		pace := kinds[0].Pace
		var origins []network.Origin
		for ; len(kinds) > 0 && kinds[0].Pace.Equal(pace); kinds = kinds[1:] {
			origins = append(origins, kinds[0].Starts...)
		}
		dijkstra.Nearest(origins, func(node int32, near network.Near) bool {
			time, faster := pace.Mul(near.Distance), r.comers[node]
			// A faster agent that is here as early is also earlier everywhere beyond.
			if len(faster) > 0 && !time.Less(faster[len(faster)-1].time) {
				return false
			}
			r.comers[node] = append(faster, comer{fleet.Groups[near.ID].Agents[0], pace, time})
			return true
		})
	}
	return nil
}

// race crosses an arc with a package that is ready at the given time. It returns the winning ray and its arrival.
func (r *racer) race(tail, arc int32, ready rat) (winner int, arrival rat) {
	length := r.graph.Length[arc]
	r.rays = r.rays[:0]
	for _, c := range r.comers[tail] {
		r.rays = append(r.rays, ray{start: rational.Max(ready, c.time), pace: c.pace, agent: c.agent, giver: -1})
		if !ready.Less(c.time) {
			break // the rest are slower and start no sooner
		}
	}
	if !r.atNodes() {
		for _, c := range slices.Backward(r.comers[r.graph.Head[arc]]) {
			r.meet(c, length)
		}
	}
	for i, ray := range r.rays {
		if time := ray.start.Add(ray.pace.Mul(length)); i == 0 || time.Less(arrival) {
			winner, arrival = i, time
		}
	}
	return winner, arrival
}

// meet adds the ray of an agent that comes head-on, from the first point at which a slower ray reaches it.
func (r *racer) meet(c comer, length rat) {
	met := ray{pace: c.pace, agent: c.agent, giver: -1}
	var atTail rat
	for i, slower := range r.rays {
		if c.pace.Less(slower.pace) {
			atTail = c.time.Add(c.pace.Mul(length))
			if offset := atTail.Sub(slower.start).Div(slower.pace.Add(c.pace)); met.offset.Less(offset) {
				met.offset, met.giver = offset, i
			}
		}
	}
	if met.giver >= 0 && met.offset.Less(length) {
		met.start = atTail.Sub(c.pace.Mul(met.offset.Add(met.offset)))
		r.rays = append(r.rays, met)
	}
}

// extend appends the carriers of a ray. The carrier goes on in place of any
// agent that is no faster, so velocities rise and no agent serves twice.
func (r *racer) extend(before *relay, arc int32, index int) *relay {
	ray := r.rays[index]
	if ray.giver >= 0 {
		before = r.extend(before, arc, ray.giver)
	}
	if before != nil && !ray.pace.Less(r.pace(before.agent)) {
		return before
	}
	return &relay{ray.agent, r.graph.Point(arc, ray.offset), before}
}
