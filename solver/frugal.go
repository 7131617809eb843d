// Least energy, and then least time, after Bärtschi and Tschager (FCT 2017).
//
// Idea: admit the kinds of agent from heavy to light, each with one shortest-path search on (energy, time).
// Three ties in energy can buy time. An agent of equal weight takes over where
// it stands, so equal weights go from slow to fast. One of exactly half the
// carrier's weight can meet it inside an edge at no extra cost. And weightless
// agents are free, so if there are any, the answer is FastDelivery among them.
//
// Theorem: weights never rise along some cheapest schedule, since a carrier can go on in place of any heavier one.
// Bound: O(c·m log n) for c kinds, plus O(m) for each pair of kinds whose weights are as 2 to 1.
// Applies: the energy and energy-time objectives, in both handover models. Beyond the paper's
// model there are more ties inside edges, so with handovers anywhere only the energy is found.

package solver

import (
	"cmp"
	"context"
	"slices"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/pqueue"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/solver/internal/network"
)

func (t *task) frugalObstacle() error {
	if t.Objective == delivery.Energy || t.atNodes() {
		return nil
	}
	return t.terrainObstacle()
}

func (t *task) frugal(ctx context.Context) (answer, error) {
	end, err := t.cheapest(ctx)
	if err != nil {
		return answer{}, err
	}
	return answer{status: delivery.Optimal, schedule: end.relay.schedule(t.in.Target), time: &end.Time, energy: &end.Energy}, nil
}

func (t *task) cheapestItinerary(ctx context.Context) (*delivery.Itinerary, error) {
	end, err := t.cheapest(ctx)
	if err != nil {
		return nil, err
	}
	return t.replay(ctx, end.relay.schedule(t.in.Target))
}

// weightless returns the agents that make the delivery free. Beyond the paper's model, others may have to help.
func (t *task) weightless() []int {
	if !t.terrain.IsPlain() {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(t.agents), func(agent int) bool { return !t.in.Agents[agent].Weight.IsZero() })
}

// cheapest returns the best stage for the target.
func (t *task) cheapest(ctx context.Context) (stage, error) {
	if free := t.weightless(); len(free) > 0 {
		stages, err := t.earliest(ctx, network.NewFleet(t.in, free))
		if err != nil {
			return stage{}, err
		}
		return stages[t.in.Target], nil
	}
	s := energySearch{
		task: t, fleet: t.fleet(), dijkstra: network.NewDijkstra(t.graph),
		best: make([]stage, t.graph.Nodes()), held: make([]stage, t.graph.Nodes()),
		queue: pqueue.New(func(a, b *holding) bool { return cheaper(a.Cost, b.Cost) }),
	}
	alone, err := t.bestAlone(ctx, cheaper)
	if err != nil {
		return stage{}, err
	}
	s.ceiling = alone.Energy
	s.best[t.in.Source].reached = true
	kinds := slices.Clone(s.fleet.Kinds)
	slices.SortFunc(kinds, func(a, b network.Kind) int { return cmp.Or(b.Weight.Cmp(a.Weight), b.Pace.Cmp(a.Pace)) })
	for i := range kinds {
		_, halved := slices.BinarySearchFunc(kinds, kinds[i].Weight, func(k network.Kind, weight rat) int { return weight.Cmp(k.Weight.Add(k.Weight)) })
		if err := s.admit(ctx, &kinds[i], halved && !t.atNodes() && t.terrain.IsPlain()); err != nil {
			return stage{}, err
		}
	}
	return s.best[t.in.Target], nil
}

func cheaper(a, b delivery.Cost) bool {
	if order := a.Energy.Cmp(b.Energy); order != 0 {
		return order < 0
	}
	return a.Time.Less(b.Time)
}

// energySearch holds the cheapest ways to each node, by the kinds admitted so far.
type energySearch struct {
	*task
	fleet    *network.Fleet
	dijkstra *network.Dijkstra
	queue    *pqueue.Queue[holding]
	// best is by any carrier so far, and held by the current kind.
	best, held []stage
	// ceiling is the energy of the best delivery known. Nothing dearer is followed up.
	ceiling rat
	// twiceAsHeavy are the kinds for which one of half the weight is still to come, heaviest first.
	twiceAsHeavy []carrierKind
}

// holding is a carrier with the package on a node.
type holding struct {
	node int32
	stage
}

type carrierKind struct {
	kind     *network.Kind
	holdings []holding
}

// admit lets a kind take over wherever that pays. halved says that a kind of half its weight is still to come.
func (s *energySearch) admit(ctx context.Context, kind *network.Kind, halved bool) error {
	clear(s.held)
	nearest := map[int32]network.Near{}
	double := kind.Weight.Add(kind.Weight)
	s.twiceAsHeavy = slices.DeleteFunc(s.twiceAsHeavy, func(c carrierKind) bool { return double.Less(c.kind.Weight) })
	meets := len(s.twiceAsHeavy) > 0 && s.twiceAsHeavy[0].kind.Weight.Equal(double)
	err := s.dijkstra.Nearest(ctx, kind.Starts, func(node int32, near network.Near) bool {
		walk := kind.EmptyWeight.Mul(near.Distance)
		if s.ceiling.Less(walk) {
			return false
		}
		if meets {
			nearest[node] = near
		}
		if from := s.best[node]; from.reached {
			cost := delivery.Cost{Time: rational.Max(from.Time, kind.EmptyPace.Mul(near.Distance)), Energy: from.Energy.Add(walk)}
			if s.improves(node, cost) {
				s.hold(node, cost, &relay{s.fleet.Groups[near.ID].Agents[0], delivery.AtNode(int(node)), from.relay})
			}
		}
		return true
	})
	if err != nil {
		return err
	}
	for _, giver := range s.twiceAsHeavy {
		if giver.kind.Weight.Equal(double) && kind.Pace.Less(giver.kind.Pace) {
			s.meetHalfway(giver, kind, nearest)
		}
	}
	holdings, err := s.carry(ctx, kind, halved)
	if halved {
		s.twiceAsHeavy = append(s.twiceAsHeavy, carrierKind{kind, holdings})
	}
	return err
}

func (s *energySearch) improves(node int32, cost delivery.Cost) bool {
	return !s.ceiling.Less(cost.Energy) && (!s.held[node].reached || cheaper(cost, s.held[node].Cost))
}

func (s *energySearch) hold(node int32, cost delivery.Cost, r *relay) {
	s.held[node] = stage{cost, r, true}
	s.queue.Push(holding{node, s.held[node]})
}

// meetHalfway lets a faster agent of half the weight walk toward the carrier.
// It goes there and back, which costs just what the carrier saves.
func (s *energySearch) meetHalfway(giver carrierKind, kind *network.Kind, nearest map[int32]network.Near) {
	g := s.graph
	for _, h := range giver.holdings {
		for arc := g.First[h.node]; arc < g.First[h.node+1]; arc++ {
			near, comes := nearest[g.Head[arc]]
			if !comes {
				continue
			}
			length := g.Length[arc]
			offset := kind.Pace.Mul(near.Distance.Add(length)).Sub(h.Time).Div(kind.Pace.Add(giver.kind.Pace))
			if offset.Sign() <= 0 || !offset.Less(length) {
				continue
			}
			cost := delivery.Cost{
				Time:   h.Time.Add(giver.kind.Pace.Mul(offset)).Add(kind.Pace.Mul(length.Sub(offset))),
				Energy: h.Energy.Add(giver.kind.Weight.Mul(length)).Add(kind.Weight.Mul(near.Distance)),
			}
			if s.improves(g.Head[arc], cost) {
				s.hold(g.Head[arc], cost, &relay{s.fleet.Groups[near.ID].Agents[0], g.Point(arc, offset), h.relay})
			}
		}
	}
}

// carry spreads the queued holdings over the graph, and returns the final ones if asked to keep them.
func (s *energySearch) carry(ctx context.Context, kind *network.Kind, keep bool) (holdings []holding, err error) {
	for g := s.graph; s.queue.Len() > 0; {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		h := s.queue.Pop()
		if cheaper(s.held[h.node].Cost, h.Cost) || s.ceiling.Less(h.Energy) {
			continue
		}
		if keep {
			holdings = append(holdings, h)
		}
		if best := &s.best[h.node]; !best.reached || cheaper(h.Cost, best.Cost) {
			*best = h.stage
		}
		if h.node == g.Target {
			s.ceiling = h.Energy
		}
		for arc := g.First[h.node]; arc < g.First[h.node+1]; arc++ {
			head, length := g.Head[arc], g.Length[arc]
			if !g.Allows(arc) || s.held[head].reached && s.held[head].Energy.Less(h.Energy) {
				continue
			}
			if cost := (delivery.Cost{Time: h.Time.Add(kind.Pace.Mul(length)), Energy: h.Energy.Add(kind.Weight.Mul(length))}); s.improves(head, cost) {
				s.hold(head, cost, h.relay)
			}
		}
	}
	return holdings, nil
}
