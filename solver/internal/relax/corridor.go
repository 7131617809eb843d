package relax

import (
	"math"
	"slices"

	"github.com/handover/handover/internal/pqueue"
)

// corridor knows from where the target can be reached in time, at the best pace of the fleet.
type corridor struct {
	*Problem
	floats *Floats
	// lastTime bounds, for each node, when an agent may be there and still be of use.
	lastTime []float64
}

func newCorridor(p *Problem, floats *Floats) *corridor {
	c := &corridor{Problem: p, floats: floats}
	if !floats.Tame {
		return c
	}
	g, fastest := p.Graph, floats.Fastest
	remaining := slices.Repeat([]sum{{high: math.Inf(1)}}, g.Nodes())
	remaining[g.Target] = sum{}
	var queue pqueue.Keyed[int32]
	queue.Push(pqueue.Key{}, g.Target)
	for queue.Len() > 0 {
		at := queue.Pop()
		if remaining[at.Item] != (sum{at.Key[0], at.Key[1]}) {
			continue
		}
		for arc := g.First[at.Item]; arc < g.First[at.Item+1]; arc++ {
			tail, into := g.Head[arc], g.Twin[arc]
			if time := remaining[at.Item].plus(fastest * floats.Length[into]); g.Allows(into) && time.less(remaining[tail]) {
				remaining[tail] = time
				queue.Push(time.key(), tail)
			}
		}
	}
	c.lastTime = make([]float64, g.Nodes())
	deadline := Upper(p.Deadline.Float64())
	for node, time := range remaining {
		c.lastTime[node] = deadline - time.high*(1-Margin)
	}
	return c
}

// inTime reports whether an agent of the kind may be of use after such a walk to the node.
func (c *corridor) inTime(kind, node int32, walk rat) bool {
	if c.floats.Tame {
		return c.floats.EmptyPace[kind]*walk.Float64() <= c.lastTime[node]
	}
	return !c.Deadline.Less(c.Fleet.Kinds[kind].EmptyPace.Mul(walk))
}

// hasNode reports whether the package may pass the node.
func (c *corridor) hasNode(node int32) bool {
	return !c.floats.Tame || c.floats.Earliest[node] <= c.lastTime[node]
}

// hasArc reports whether the package may pass the arc. It gains nothing by a return to the source, or by leaving the target.
func (c *corridor) hasArc(tail, arc int32) bool {
	head := c.Graph.Head[arc]
	if head == c.Graph.Source || tail == c.Graph.Target || !c.Graph.Allows(arc) {
		return false
	}
	return !c.floats.Tame || c.floats.Earliest[tail]+c.floats.Fastest*c.floats.Length[arc] <= c.lastTime[head]
}
