package search

import (
	"context"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/solver/internal/invariant"
	"github.com/handover/handover/solver/internal/network"
	"github.com/handover/handover/solver/internal/piece"
)

// position is how the package really gets into a state. In a lane the time and
// the energy are carried back to the tail, and the offset is that of the pick-up.
type position struct{ time, energy, offset rat }

// leg is the work of one carrier.
type leg struct {
	kind, group int32
	wildcard    bool
	from        delivery.Point
	// walkEnergy is what it spends before it has the package.
	walkEnergy rat
}

// replayed is what became of a route when real carriers followed it.
type replayed struct {
	legs []leg
	// witnesses has one for each hop that was tried.
	witnesses []witness
	// broken lists the covers on which the route lost more than their gap, or all its time.
	broken []int32
	// delivered says that the package got there in time, at this cost.
	delivered bool
	cost      rat
}

// replay follows a route forward, and puts each handover where the next label finishes most cheaply.
// The slack of the witnesses is measured from the given cost.
func (mv *mover) replay(ctx context.Context, route []hop, upTo rat) (r replayed, err error) {
	var at position
	r.witnesses = make([]witness, 0, len(route))
	promised := mv.graph.costOf(route[0].label)
	for _, h := range route {
		if err := ctx.Err(); err != nil { // the numbers can gain digits with every hop
			return r, err
		}
		r.witnesses = append(r.witnesses, witness{time: at.time, offset: at.offset, slack: upTo.Sub(promised)})
		if h.cover != none {
			promised = promised.Add(mv.graph.covers.At(h.cover).gap)
		}
		m := mv.graph.moveOf(h)
		cost, inTime := mv.advance(&at, m)
		forfeitsRebate := m.step == deliver && !mv.objective.rebate.IsZero() // labels promise it, and no schedule gets it
		if !inTime || promised.Less(cost) && !forfeitsRebate {
			if invariant.Checking {
				invariant.Assert(h.cover != none && mv.graph.covers.At(h.cover).isLoose(), "only a loose cover can break its promise")
			}
			r.broken = append(r.broken, h.cover)
		}
		if !inTime {
			return r, nil
		}
		promised = cost
		if m.handsOver() {
			r.legs = append(r.legs, mv.legAt(m, at.offset))
		}
	}
	r.delivered, r.cost = true, promised
	return r, nil
}

// advance makes a move, and returns the total cost of finishing as its parent does.
func (mv *mover) advance(at *position, m *move) (cost rat, inTime bool) {
	switch m.step {
	case deliver:
		return mv.objective.Cost(delivery.Cost{Time: at.time, Energy: at.energy}), !mv.objective.Deadline.Less(at.time)
	case carry:
		lane := mv.space.Lane(m.lane)
		kind, length := &mv.problem.Fleet.Kinds[lane.Kind], mv.problem.Graph.Length[lane.Arc]
		*at = position{time: at.time.Add(kind.Pace.Mul(length)), energy: at.energy.Add(kind.Weight.Mul(length))}
	case pickUp:
		k, group := mv.taker(m)
		kind := &mv.problem.Fleet.Kinds[k]
		at.time = rational.Max(at.time, kind.EmptyPace.Mul(group.Distance))
		at.energy = at.energy.Add(kind.EmptyWeight.Mul(group.Distance))
	case meetBehind, meetHeadOn:
		if !mv.meet(at, m) {
			return cost, false
		}
	case enter, setDown:
	}
	rest, inTime := mv.graph.labels.At(m.parent).piece.CostAt(at.time, at.offset)
	return at.energy.Add(rest), inTime
}

func (mv *mover) meet(at *position, m *move) (inTime bool) {
	meeting := mv.meeting(m)
	meeting.Backward(&mv.graph.labels.At(m.parent).piece, at.offset, false, &mv.chain)
	for i := range mv.chain.Len() { // from cheap to late
		p := mv.chain.Piece(i)
		var span piece.Span
		span, inTime = p.Serving(at.time, at.offset)
		if inTime {
			at.offset = p.At(span.Low).Drop
			at.time = rational.Max(at.time.Add(meeting.Delay.At(at.offset)), meeting.Arrival.At(at.offset))
			at.energy = at.energy.Add(meeting.Cost.At(at.offset))
			return true
		}
	}
	return false
}

func (mv *mover) legAt(m *move, offset rat) leg {
	kind, group := mv.taker(m)
	s := leg{kind: kind, group: group.ID, wildcard: int(m.rank) == mv.supply.depth[kind]}
	walk := group.Distance
	if m.step == pickUp {
		s.from = delivery.AtNode(int(mv.space.HubNode(m.state)))
	} else {
		s.from, walk = mv.problem.Graph.Point(mv.space.Lane(m.lane).Arc, offset), mv.walkTo(m, group).At(offset)
	}
	s.walkEnergy = mv.problem.Fleet.Kinds[kind].EmptyWeight.Mul(walk)
	return s
}

// dropNeedless removes the legs that carry nothing, and those that take over
// from their own kind. The package is then nowhere later, and their walks are saved.
func (r *replayed) dropNeedless(target delivery.Point) {
	kept := r.legs[:0]
	for i, s := range r.legs {
		to := target
		if i+1 < len(r.legs) {
			to = r.legs[i+1].from
		}
		if network.SamePoint(s.from, to) || len(kept) > 0 && kept[len(kept)-1].kind == s.kind {
			r.cost = r.cost.Sub(s.walkEnergy)
		} else {
			kept = append(kept, s)
		}
	}
	r.legs = kept
}

// shortage says why a route has no schedule.
type shortage struct {
	// overdrawn lists the groups that have too few agents, and shallow the kinds whose wildcards drew on them.
	overdrawn, shallow []int32
}

// staff gives each leg an agent of its group. If a group has too few, it returns no schedule.
func (p *Problem) staff(legs []leg) (schedule delivery.Schedule, short shortage) {
	drawn := make(map[int32]int, len(legs))
	for i, s := range legs {
		leg := delivery.Leg{To: delivery.AtNode(int(p.Graph.Target))}
		if i+1 < len(legs) {
			leg.To = legs[i+1].from
		}
		if agents := p.Fleet.Groups[s.group].Agents; drawn[s.group] < len(agents) {
			leg.Agent = agents[drawn[s.group]]
			schedule = append(schedule, leg)
		} else if drawn[s.group] == len(agents) {
			short.overdrawn = append(short.overdrawn, s.group)
		}
		drawn[s.group]++
	}
	if len(short.overdrawn) == 0 {
		return schedule, short
	}
	for _, s := range legs {
		if s.wildcard && drawn[s.group] > len(p.Fleet.Groups[s.group].Agents) {
			short.shallow = append(short.shallow, s.kind)
		}
	}
	return nil, short
}
