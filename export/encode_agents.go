package export

import (
	"fmt"
	"slices"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/rational"
)

type agentVariables struct {
	agent                    delivery.Agent
	index                    int
	used, pick, carry, start *variable
	before, after            []*variable
	// distances are those from the agent's start.
	distances map[int]rat
}

func (e *encoder) encodeAgents() {
	end := e.position[e.in.Target]
	carried, moving, spent := []term{minus(end)}, []term{plus(e.time)}, []term{plus(e.energy)}
	var agents []*agentVariables
	var firsts, lasts []*variable
	for i, agent := range e.in.Agents {
		a := &agentVariables{agent: agent, index: i}
		walk := e.encodeWalk(a)
		if walk == nil {
			continue
		}
		pace, first, last := agent.Velocity.Pace(), e.boolean("first_%d", i), e.boolean("last_%d", i)
		emptyVelocity, emptyWeight := agent.Empty()
		idle := atLeast(a.used, rat{}, minus(a.carry))
		idle.negated = true
		e.add(idle,
			atLeast(first, rat{}, minus(a.pick)),
			exactly(last, rat{}, plus(a.pick), plus(a.carry), minus(end)),
			atLeast(nil, rat{}, plus(a.start), less(emptyVelocity.Pace(), walk)),
			atLeast(nil, rat{}, plus(e.time), minus(a.start), less(pace, a.carry)))
		e.encodeFirstWalk(a, first, walk)
		a.before, a.after = []*variable{first}, []*variable{last}
		agents, firsts, lasts = append(agents, a), append(firsts, first), append(lasts, last)
		carried, moving = append(carried, plus(a.carry)), append(moving, less(pace, a.carry))
		spent = append(spent, less(emptyWeight, walk), less(agent.Weight, a.carry))
		e.energy.upper = e.energy.upper.Add(agent.Weight.Mul(walk.upper.Add(e.longest)))
	}
	e.add(exactly(nil, rat{}, carried...), atLeast(nil, rat{}, moving...), exactly(nil, rat{}, spent...))
	e.choices = append(e.choices, choice{nil, firsts}, choice{nil, lasts})
	e.encodeSuccession(agents)
}

// encodeWalk declares the agent's variables and returns its walk, or nil if it can reach no node of the route in time.
func (e *encoder) encodeWalk(a *agentVariables) *variable {
	distances, farthest := distancesFrom(e.edges, a.agent.Start), rat{}
	velocity, weight := a.agent.Empty()
	a.distances = distances
	anchors := slices.DeleteFunc(slices.Clone(e.nodes), func(node int) bool {
		d, reached := distances[node]
		useless := !reached || e.horizon.Less(velocity.Pace().Mul(d)) || e.budget != nil && e.budget.Less(weight.Mul(d))
		if !useless {
			farthest = rational.Max(farthest, d)
		}
		return useless
	})
	if len(anchors) == 0 {
		return nil
	}
	i := a.index
	e.notes = append(e.notes, fmt.Sprintf("agent %d is %s", i, noteName(a.agent.ID)))
	a.used, a.pick, a.carry, a.start = e.boolean("used_%d", i), e.real(e.longest, "pick_%d", i), e.real(e.longest, "carry_%d", i), e.real(e.horizon, "start_%d", i)
	walk := e.real(farthest.Add(e.longestWalk), "walk_%d", i)
	if e.terrain.IsDirected() && !e.atNodes {
		e.encodeWalkIntoArc(a, walk, anchors)
		return walk
	}
	options, expected, base, toAnchor := []*variable{}, []term{}, a.pick, walk
	if !e.atNodes {
		// The walk goes on from the anchor, which lies at the base position, along the route in either direction.
		base, toAnchor = e.real(e.longest, "base_%d", i), e.real(farthest, "reach_%d", i)
		e.add(atLeast(nil, rat{}, plus(walk), minus(toAnchor), minus(a.pick), plus(base)),
			atLeast(nil, rat{}, plus(walk), minus(toAnchor), plus(a.pick), minus(base)))
	}
	for _, node := range anchors {
		anchor, d := e.boolean("anchor_%d_%d", i, node), distances[node]
		e.add(atLeast(anchor, d, plus(toAnchor)), exactly(anchor, rat{}, plus(base), minus(e.position[node])))
		if on := e.on[node]; on != nil {
			e.needs = append(e.needs, [2]*variable{anchor, on})
		}
		options, expected = append(options, anchor), append(expected, less(d, anchor))
	}
	e.choices, e.cuts = append(e.choices, choice{a.used, options}), append(e.cuts, atLeast(nil, rat{}, append(expected, plus(toAnchor))...))
	return walk
}

// encodeFirstWalk makes the first carrier come to the source itself. Other nodes may have its position too.
func (e *encoder) encodeFirstWalk(a *agentVariables, first, walk *variable) {
	if !e.terrain.ZeroLengths && !e.terrain.Slopes {
		return
	}
	if d, reached := a.distances[e.in.Source]; reached {
		e.add(atLeast(first, d, plus(walk)))
	} else {
		e.add(atLeast(first, one, minus(walk))) // which cannot hold
	}
}

// encodeWalkIntoArc chooses an arc of the route for the pick-up, and the end from which the agent comes.
func (e *encoder) encodeWalkIntoArc(a *agentVariables, walk *variable, anchors []int) {
	var options []*variable
	enter := func(side string, in arc) *variable {
		option := e.boolean("%s_%d_%d_%d", side, a.index, in.from, in.to)
		e.add(atLeast(option, rat{}, plus(a.pick), minus(e.position[in.from])), atLeast(option, rat{}, plus(e.position[in.to]), minus(a.pick)))
		e.needs, options = append(e.needs, [2]*variable{option, in.taken}), append(options, option)
		return option
	}
	for _, in := range e.arcs {
		if _, isAnchor := slices.BinarySearch(anchors, in.from); isAnchor {
			e.add(atLeast(enter("behind", in), a.distances[in.from], plus(walk), minus(a.pick), plus(e.position[in.from])))
		}
		length := e.edges[in.from][in.to]
		back, twoWay := e.edges[in.to][in.from]
		if _, isAnchor := slices.BinarySearch(anchors, in.to); isAnchor && twoWay && !length.IsZero() {
			rate := back.Div(length)
			e.add(atLeast(enter("ahead", in), a.distances[in.to], plus(walk), term{rate, a.pick}, less(rate, e.position[in.to])))
		}
	}
	e.choices = append(e.choices, choice{a.used, options})
}

// encodeSuccession lets only a faster or a lighter agent take over.
func (e *encoder) encodeSuccession(agents []*agentVariables) {
	for _, giver := range agents {
		pace := giver.agent.Velocity.Pace()
		for _, taker := range agents {
			if taker.agent.Velocity.Pace().Less(pace) || taker.agent.Weight.Less(giver.agent.Weight) {
				next := e.boolean("next_%d_%d", giver.index, taker.index)
				giver.after, taker.before = append(giver.after, next), append(taker.before, next)
				e.add(exactly(next, rat{}, plus(taker.pick), minus(giver.pick), minus(giver.carry)),
					atLeast(next, rat{}, plus(taker.start), minus(giver.start), less(pace, giver.carry)))
			}
		}
	}
	for _, a := range agents {
		e.choices = append(e.choices, choice{a.used, a.before}, choice{a.used, a.after})
	}
}
