// The paper's algorithm for equal velocities.
//
// Idea: the nearest agent fixes the time, so the package takes a shortest path
// and never waits. An agent picks up at a node that it reaches in time, or inside
// an edge where it meets the package head-on. These points are the nodes of the
// paper's acyclic graph H, in which a shortest path is the answer. H is not
// stored: only the shortest source-target paths are visited, in order, and only
// the nearest agent of each weight. Weights fall strictly, so no agent serves twice.
//
// Theorem (the paper's): with equal velocities, a shortest path in H is a fastest schedule of least energy.
// Bound: O(c·m log n + c²·m) for c distinct weights, within the paper's O(k²n⁴).
// Applies: the time-energy objective with equal velocities, in both handover models.

package solver

import (
	"context"
	"fmt"
	"slices"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/solver/internal/network"
)

func (t *task) uniformObstacle() error {
	if err := t.terrainObstacle(); err != nil {
		return err
	}
	for _, agent := range t.agents {
		if a, b := t.in.Agents[t.agents[0]], t.in.Agents[agent]; !a.Velocity.Pace().Equal(b.Velocity.Pace()) {
			return fmt.Errorf("it needs equal velocities, but agent %q has velocity %v and agent %q has %v", a.ID, a.Velocity, b.ID, b.Velocity)
		}
	}
	return nil
}

// routeNode is a node on a shortest source-target path.
type routeNode struct {
	// due is how far each agent can have walked when the package comes.
	due rat
	// candidates is by falling weight, and carriers by the index of their kind.
	candidates []candidate
	carriers   map[int]carrier
}

// candidate is the nearest agent of a kind.
type candidate struct {
	kind, agent int
	distance    rat
}

// carrier has its energy carried back to the start of the arc, and holds the package from an offset on.
type carrier struct {
	kind           int
	energy, offset rat
	relay          *relay
}

// uniformSearch visits the nodes of the shortest routes in order of their distance from the source.
type uniformSearch struct {
	*task
	kinds      []network.Kind // from light to heavy
	routeNodes map[int32]*routeNode
	order      []int32
}

func (t *task) uniform(ctx context.Context) (answer, error) {
	pace := t.pace(t.agents[0])
	if pace.IsZero() {
		return t.frugal(ctx) // every schedule takes no time
	}
	u := uniformSearch{task: t, routeNodes: map[int32]*routeNode{}}
	if err := u.findRouteNodes(ctx); err != nil {
		return answer{}, err
	}
	g, end := t.graph, u.routeNodes[t.graph.Target]
	for _, node := range u.order[:len(u.order)-1] {
		if err := ctx.Err(); err != nil {
			return answer{}, err
		}
		here := u.routeNodes[node]
		u.pickUpAt(node)
		for arc := g.First[node]; arc < g.First[node+1]; arc++ {
			if next := u.routeNodes[g.Head[arc]]; next != nil && next.due.Equal(here.due.Add(g.Length[arc])) {
				u.cross(arc, here, next)
			}
		}
	}
	best, time := u.cheapestAt(end.sortedCarriers(), rat{}), pace.Mul(end.due)
	return answer{status: delivery.Optimal, schedule: best.relay.schedule(t.in.Target), time: &time, energy: &best.energy}, nil
}

// findRouteNodes also finds, for each of them, the agents that can be there before the package is past.
func (u *uniformSearch) findRouteNodes(ctx context.Context) error {
	g, fleet, dijkstra := u.graph, u.fleet(), network.NewDijkstra(u.graph)
	fromSource, err := dijkstra.From(ctx, g.Source)
	if err != nil {
		return err
	}
	toTarget, err := dijkstra.From(ctx, g.Target)
	if err != nil {
		return err
	}
	headStart := fromSource[u.in.Agents[u.agents[0]].Start]
	for _, agent := range u.agents {
		headStart = rational.Min(headStart, fromSource[u.in.Agents[agent].Start])
	}
	for node := range int32(g.Nodes()) {
		if u.reachable[node] && fromSource[node].Add(toTarget[node]).Equal(fromSource[g.Target]) {
			u.order = append(u.order, node)
			u.routeNodes[node] = &routeNode{due: headStart.Add(fromSource[node]), carriers: map[int]carrier{}}
		}
	}
	slices.SortStableFunc(u.order, func(a, b int32) int { return fromSource[a].Cmp(fromSource[b]) })
	u.kinds = fleet.Kinds
	lastDue := u.routeNodes[g.Target].due
	for k, kind := range slices.Backward(u.kinds) {
		err := dijkstra.Nearest(ctx, kind.Starts, func(node int32, near network.Near) bool {
			// From here the agent would be late at the target, and so at every node of the route.
			if lastDue.Less(near.Distance.Add(toTarget[node])) {
				return false
			}
			if s := u.routeNodes[node]; s != nil {
				s.candidates = append(s.candidates, candidate{k, fleet.Groups[near.ID].Agents[0], near.Distance})
			}
			return true
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// sortedCarriers fixes the order, so that ties always fall the same way.
func (s *routeNode) sortedCarriers() []carrier {
	carriers := make([]carrier, 0, len(s.carriers))
	for _, c := range s.carriers {
		carriers = append(carriers, c)
	}
	slices.SortFunc(carriers, func(a, b carrier) int { return a.kind - b.kind })
	return carriers
}

// receive keeps the cheapest carrier of each kind.
func (s *routeNode) receive(c carrier) {
	if rival, present := s.carriers[c.kind]; !present || c.energy.Less(rival.energy) {
		s.carriers[c.kind] = c
	}
}

// cheapestAt returns the carrier that brings the package to an offset cheapest, with its energy there.
// If there is none yet, it returns one heavier than all kinds.
func (u *uniformSearch) cheapestAt(carriers []carrier, offset rat) carrier {
	best := carrier{kind: len(u.kinds)}
	for _, rival := range carriers {
		energy := rival.energy.Add(u.kinds[rival.kind].Weight.Mul(offset))
		if !offset.Less(rival.offset) && (best.relay == nil || energy.Less(best.energy)) {
			best = carrier{kind: rival.kind, energy: energy, relay: rival.relay}
		}
	}
	return best
}

// pickUpAt lets each lighter agent take over from the cheapest carrier.
func (u *uniformSearch) pickUpAt(node int32) {
	here := u.routeNodes[node]
	giver := u.cheapestAt(here.sortedCarriers(), rat{})
	for _, h := range here.candidates {
		if h.kind < giver.kind {
			energy := giver.energy.Add(u.kinds[h.kind].Weight.Mul(h.distance))
			here.receive(carrier{kind: h.kind, energy: energy, relay: &relay{h.agent, delivery.AtNode(int(node)), giver.relay}})
		}
	}
}

// cross moves the carriers over an arc. Agents that come head-on may take over on the way.
func (u *uniformSearch) cross(arc int32, here, next *routeNode) {
	length, carriers := u.graph.Length[arc], here.sortedCarriers()
	for _, h := range next.candidates {
		offset := h.distance.Add(length).Sub(here.due).Div(rational.Int(2))
		if u.atNodes() || offset.Sign() <= 0 || !offset.Less(length) {
			continue
		}
		if giver := u.cheapestAt(carriers, offset); h.kind < giver.kind {
			// The walk is due + offset, and carrying back to the start takes the offset off again.
			energy := giver.energy.Add(u.kinds[h.kind].Weight.Mul(here.due))
			carriers = append(carriers, carrier{h.kind, energy, offset, &relay{h.agent, u.graph.Point(arc, offset), giver.relay}})
		}
	}
	for _, from := range carriers {
		next.receive(carrier{kind: from.kind, energy: from.energy.Add(u.kinds[from.kind].Weight.Mul(length)), relay: from.relay})
	}
}
