package export

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/limits"
	"github.com/handover/handover/internal/pqueue"
	"github.com/handover/handover/rational"
)

// encoder states the general delivery problem.
//
// The package follows a simple path, along which each node has a position. Each
// agent carries at most one interval of positions, and the intervals form a
// chain. An agent walks to an anchor node on the path and then along it to its
// pick-up, which is a shortest walk for the right anchor. So no constraint
// involves two edges at once, and the size is O(k·(n + k) + m).
//
// Nodes, anchors and successions that no optimal schedule within the bounds can use are left out.
type encoder struct {
	model
	in               *delivery.Instance
	atNodes          bool
	deadline, budget *rat
	edges            []map[int]rat
	longest, horizon rat

	nodes        []int // those that the route may visit
	on, position map[int]*variable
	time, energy *variable
}

type agentVariables struct {
	agent                    delivery.Agent
	index                    int
	used, pick, carry, start *variable
	before, after            []*variable
}

func encode(in *delivery.Instance, q Question, minimize bool) (*model, error) {
	if err := cmp.Or(q.Handovers.Validate(), limits.EncodingSize.Check(len(in.Agents)*(len(in.Nodes)+len(in.Agents)))); err != nil {
		return nil, err
	}
	e := &encoder{in: in, atNodes: q.Handovers == delivery.AtNodes, deadline: q.Deadline, budget: q.Budget}
	t := in.Threshold
	combined := t != nil && t.Value != nil && q.Deadline == nil && q.Budget == nil
	if t != nil && !combined {
		if e.deadline = cmp.Or(e.deadline, &t.Time); !minimize {
			e.budget = cmp.Or(e.budget, &t.Energy)
		}
	}
	if e.deadline == nil && e.budget == nil && !combined {
		return nil, errors.New("the instance has no threshold, so smt2 and lp need --deadline or --budget")
	}
	if combined && !minimize {
		latest := t.Value.Div(*t.Epsilon)
		e.deadline = &latest
	}
	e.notes = []string{"Delivery of one package, with handovers: " + string(cmp.Or(q.Handovers, delivery.Anywhere))}
	e.chooseNodes()
	e.time, e.energy = e.real(e.horizon, "time"), e.real(rat{}, "energy")
	if e.objective = e.energy; in.Source != in.Target {
		e.encodeRoute()
		e.encodeAgents()
	}
	if e.deadline != nil {
		e.add(atLeast(nil, e.deadline.Neg(), minus(e.time)))
	}
	if e.budget != nil {
		e.add(atLeast(nil, e.budget.Neg(), minus(e.energy)))
	}
	if combined {
		e.objective = e.real(e.horizon.Add(e.energy.upper), "value")
		e.add(exactly(nil, rat{}, plus(e.objective), less(*t.Epsilon, e.time), less(one.Sub(*t.Epsilon), e.energy)))
		if !minimize {
			e.add(atLeast(nil, t.Value.Neg(), minus(e.objective)))
		}
	}
	return &e.model, nil
}

// distancesFrom leaves out the nodes that cannot be reached. It borrows nothing from
// the solvers, so that an outside solver's answer is a second opinion on them.
func (e *encoder) distancesFrom(start int) map[int]rat {
	type entry struct {
		node     int
		distance rat
	}
	distances, queue := map[int]rat{}, pqueue.New(func(a, b *entry) bool { return a.distance.Less(b.distance) })
	for queue.Push(entry{node: start}); queue.Len() > 0; {
		at := queue.Pop()
		if _, settled := distances[at.node]; !settled {
			distances[at.node] = at.distance
			for next, length := range e.edges[at.node] {
				queue.Push(entry{next, at.distance.Add(length)})
			}
		}
	}
	return distances
}

// chooseNodes also bounds the length and the time of the route.
func (e *encoder) chooseNodes() {
	in := e.in
	e.edges = make([]map[int]rat, len(in.Nodes))
	for i := range e.edges {
		e.edges[i] = map[int]rat{}
	}
	for _, edge := range in.Edges {
		if rival, parallel := e.edges[edge.From][edge.To]; edge.From != edge.To && (!parallel || edge.Length.Less(rival)) {
			e.edges[edge.From][edge.To], e.edges[edge.To][edge.From] = edge.Length, edge.Length
			e.longest = e.longest.Add(edge.Length)
		}
	}
	var quickest, slowest rat
	for i, agent := range in.Agents {
		pace := agent.Velocity.Pace()
		if slowest = rational.Max(slowest, pace); i == 0 || pace.Less(quickest) {
			quickest = pace
		}
	}
	// Without a deadline: the last wait ends after one walk, and one route follows.
	if e.horizon = slowest.Mul(e.longest.Add(e.longest)); e.deadline != nil {
		e.horizon = rational.Max(rat{}, rational.Min(e.horizon, *e.deadline))
	}
	if !quickest.IsZero() {
		e.longest = rational.Min(e.longest, e.horizon.Div(quickest))
	}
	fromSource, toTarget := e.distancesFrom(in.Source), e.distancesFrom(in.Target)
	for node := range in.Nodes {
		there, reached := fromSource[node]
		isEnd := node == in.Source || node == in.Target
		if isEnd || reached && len(e.edges[node]) > 1 && !e.longest.Less(there.Add(toTarget[node])) {
			e.nodes = append(e.nodes, node)
			e.notes = append(e.notes, fmt.Sprintf("node %d is %s", node, noteName(in.Nodes[node].ID)))
		}
	}
}

// noteName keeps a comment on one line of ASCII that no reader finds too long.
func noteName(id string) string { return fmt.Sprintf("%+.40q", id) }

func (e *encoder) encodeRoute() {
	in := e.in
	e.on, e.position = map[int]*variable{}, map[int]*variable{}
	for _, node := range e.nodes {
		if e.position[node] = e.real(e.longest, "position_%d", node); node != in.Source && node != in.Target {
			e.on[node] = e.boolean("on_%d", node)
		}
	}
	e.add(exactly(nil, rat{}, plus(e.position[in.Source])))
	entering, leaving := map[int][]*variable{}, map[int][]*variable{}
	length := []term{plus(e.position[in.Target])}
	for _, from := range e.nodes {
		for _, to := range slices.Sorted(maps.Keys(e.edges[from])) {
			if e.position[to] != nil && from != in.Target && to != in.Source {
				arc := e.boolean("arc_%d_%d", from, to)
				leaving[from], entering[to] = append(leaving[from], arc), append(entering[to], arc)
				e.add(exactly(arc, e.edges[from][to], plus(e.position[to]), minus(e.position[from])))
				length = append(length, less(e.edges[from][to], arc))
			}
		}
	}
	e.cuts = append(e.cuts, exactly(nil, rat{}, length...))
	for _, node := range e.nodes {
		if node != in.Source {
			e.choices = append(e.choices, choice{e.on[node], entering[node]})
		}
		if node != in.Target {
			e.choices = append(e.choices, choice{e.on[node], leaving[node]})
		}
	}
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
		idle := atLeast(a.used, rat{}, minus(a.carry))
		idle.negated = true
		e.add(idle,
			atLeast(first, rat{}, minus(a.pick)),
			exactly(last, rat{}, plus(a.pick), plus(a.carry), minus(end)),
			atLeast(nil, rat{}, plus(a.start), less(pace, walk)),
			atLeast(nil, rat{}, plus(e.time), minus(a.start), less(pace, a.carry)))
		a.before, a.after = []*variable{first}, []*variable{last}
		agents, firsts, lasts = append(agents, a), append(firsts, first), append(lasts, last)
		carried, moving = append(carried, plus(a.carry)), append(moving, less(pace, a.carry))
		spent = append(spent, less(agent.Weight, walk), less(agent.Weight, a.carry))
		e.energy.upper = e.energy.upper.Add(agent.Weight.Mul(walk.upper.Add(e.longest)))
	}
	e.add(exactly(nil, rat{}, carried...), atLeast(nil, rat{}, moving...), exactly(nil, rat{}, spent...))
	e.choices = append(e.choices, choice{nil, firsts}, choice{nil, lasts})
	e.encodeSuccession(agents)
}

// encodeWalk declares the agent's variables and returns its walk, or nil if it can reach no node of the route in time.
func (e *encoder) encodeWalk(a *agentVariables) *variable {
	distances, farthest := e.distancesFrom(a.agent.Start), rat{}
	anchors := slices.DeleteFunc(slices.Clone(e.nodes), func(node int) bool {
		d, reached := distances[node]
		useless := !reached || e.horizon.Less(a.agent.Velocity.Pace().Mul(d)) || e.budget != nil && e.budget.Less(a.agent.Weight.Mul(d))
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
	walk := e.real(farthest.Add(e.longest), "walk_%d", i)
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
