// FastDelivery by the paper's dynamic program, as published. It is the reference for fast.go.
//
// Idea: admit the agents from slow to fast, and keep the earliest time at which
// those so far can have the package on each node. A new agent first meets the
// package inside edges, and then carries it from each node to each other.
//
// Theorem (the paper's): some fastest schedule uses each agent at most once, in order of rising velocity.
// Bound: O(k²m + kn² + APSP).
// Applies: the time objective. With handovers at nodes the in-edge step is left out.

package solver

import (
	"cmp"
	"context"
	"slices"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/limits"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/solver/internal/network"
)

func (t *task) fastDPObstacle() error {
	return cmp.Or(t.terrainObstacle(), limits.TableNodes.Check(t.graph.Nodes()))
}

type speedTable struct {
	*task
	order    []int // the agents from slow to fast
	rank     map[int]int
	nodes    []int32
	distance [][]rat
	// row is the paper's T[i, ·]; the relay's agent is its A[i, ·].
	row []stage
	// pickUps holds the paper's p[j, (u,v)] for each arc.
	pickUps [][]inEdgePickUp
}

// inEdgePickUp has the time carried back to the start of the arc.
type inEdgePickUp struct {
	start, offset rat
	relay         *relay
}

func (t *task) fastDP(ctx context.Context) (answer, error) {
	n := t.graph.Nodes()
	s := speedTable{task: t, distance: make([][]rat, n), row: make([]stage, n), pickUps: make([][]inEdgePickUp, len(t.graph.Head))}
	dijkstra := network.NewDijkstra(t.graph)
	for node := range int32(n) {
		if !t.reachable[node] {
			continue
		}
		distances, err := dijkstra.From(ctx, node)
		if err != nil {
			return answer{}, err
		}
		s.nodes, s.distance[node] = append(s.nodes, node), distances
	}
	s.orderAgents()
	s.row[t.in.Source].reached = true
	for i, agent := range s.order {
		if !t.atNodes() {
			s.meetInEdges(ctx, i)
		}
		if err := s.carryEverywhere(ctx, agent); err != nil {
			return answer{}, err
		}
	}
	end := s.row[t.in.Target]
	return answer{status: delivery.Optimal, schedule: end.relay.schedule(t.in.Target), time: &end.Time}, nil
}

// orderAgents keeps the fastest agent of each node.
func (s *speedTable) orderAgents() {
	start := func(agent int) int { return s.in.Agents[agent].Start }
	s.order = slices.Clone(s.agents)
	slices.SortStableFunc(s.order, func(a, b int) int { return cmp.Or(start(a)-start(b), s.pace(a).Cmp(s.pace(b))) })
	s.order = slices.CompactFunc(s.order, func(a, b int) bool { return start(a) == start(b) })
	slices.SortStableFunc(s.order, func(a, b int) int { return s.pace(b).Cmp(s.pace(a)) })
	s.rank = map[int]int{}
	for i, agent := range s.order {
		s.rank[agent] = i
	}
}

func (s *speedTable) arrival(agent int, node int32) rat {
	return s.pace(agent).Mul(s.distance[s.in.Agents[agent].Start][node])
}

// takeAt lets the agent take the package of a stage on its node, unless it holds it already.
func (s *speedTable) takeAt(from stage, agent int, node int32) (rat, *relay) {
	if from.relay != nil && from.relay.agent == agent {
		return from.Time, from.relay
	}
	return rational.Max(from.Time, s.arrival(agent, node)), &relay{agent, delivery.AtNode(int(node)), from.relay}
}

// meetInEdges leaves it to the next step to report the end of the context.
func (s *speedTable) meetInEdges(ctx context.Context, i int) {
	g, agent, before := s.graph, s.order[i], slices.Clone(s.row)
	pace := s.pace(agent)
	for arc := range int32(len(g.Head)) {
		if ctx.Err() != nil {
			return
		}
		u, v, length := g.Tail(arc), g.Head[arc], g.Length[arc]
		if !before[u].reached || !before[v].reached || !s.arrival(agent, v).Less(before[v].Time) || !before[u].Time.Less(s.arrival(agent, u)) {
			continue
		}
		candidates, first := slices.Clone(s.pickUps[arc]), 0
		if before[u].relay != nil {
			first = s.rank[before[u].relay.agent]
		}
		for _, j := range s.order[first:i] {
			start, carrier := s.takeAt(before[u], j, u)
			candidates = append(candidates, inEdgePickUp{start: start, relay: carrier})
		}
		atTail := s.arrival(agent, v).Add(pace.Mul(length))
		var offset rat
		var giver *relay
		for _, c := range candidates {
			if x := atTail.Sub(c.start).Div(pace.Add(s.pace(c.relay.agent))); offset.Less(x) && c.offset.Less(x) && x.Less(length) {
				offset, giver = x, c.relay
			}
		}
		if giver == nil {
			continue
		}
		met := inEdgePickUp{atTail.Sub(pace.Mul(offset.Add(offset))), offset, &relay{agent, g.Point(arc, offset), giver}}
		s.pickUps[arc] = append(s.pickUps[arc], met)
		s.improve(v, met.start.Add(pace.Mul(length)), met.relay)
	}
}

func (s *speedTable) carryEverywhere(ctx context.Context, agent int) error {
	pace := s.pace(agent)
	for _, v := range s.nodes {
		if err := ctx.Err(); err != nil {
			return err
		}
		if !s.row[v].reached {
			continue
		}
		start, carrier := s.takeAt(s.row[v], agent, v)
		for _, u := range s.nodes {
			if !s.row[u].reached || start.Less(s.row[u].Time) {
				s.improve(u, start.Add(pace.Mul(s.distance[v][u])), carrier)
			}
		}
	}
	return nil
}

func (s *speedTable) improve(node int32, time rat, r *relay) {
	if !s.row[node].reached || time.Less(s.row[node].Time) {
		s.row[node] = stage{delivery.Cost{Time: time}, r, true}
	}
}
