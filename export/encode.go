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
// involves two edges at once, and the size is O(k·(n + k) + m). Where directions
// differ, the anchor is an end of the very arc that has the pick-up, and the size is O(k·(m + k)).
//
// Nodes, anchors and successions that no optimal schedule within the bounds can use are left out.
type encoder struct {
	model
	in               *delivery.Instance
	atNodes          bool
	deadline, budget *rat
	terrain          delivery.Terrain
	// edges has the lengths of the arcs by tail and head, and backward by head and tail.
	edges, backward []map[int]rat
	// longest bounds the route, and longestWalk a walk along it in either direction.
	longest, longestWalk, horizon rat

	nodes        []int // those that the route may visit
	on, position map[int]*variable
	arcs         []arc
	time, energy *variable
}

// arc is one that the route may take.
type arc struct {
	from, to int
	taken    *variable
}

func encode(in *delivery.Instance, q Question, minimize bool) (*model, error) {
	anchors := len(in.Nodes)
	if in.Terrain().IsDirected() && q.Handovers != delivery.AtNodes {
		anchors = max(anchors, len(in.Edges))
	}
	if err := cmp.Or(q.Handovers.Validate(), limits.EncodingSize.Check(len(in.Agents)*(anchors+len(in.Agents)))); err != nil {
		return nil, err
	}
	e := &encoder{in: in, terrain: in.Terrain(), atNodes: q.Handovers == delivery.AtNodes, deadline: q.Deadline, budget: q.Budget}
	t := in.Threshold
	combined := t != nil && t.Value != nil && q.Deadline == nil && q.Budget == nil
	if t != nil && !combined {
		e.deadline = cmp.Or(e.deadline, &t.Time)
		if !minimize {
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
	e.objective = e.energy
	if in.Source != in.Target {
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
		// In the LP format, a name that begins with e may be taken for an exponent if it follows a number. So energy gets no factor.
		spent := e.real(e.energy.upper, "spent")
		e.add(exactly(nil, rat{}, plus(spent), minus(e.energy)))
		e.add(exactly(nil, rat{}, plus(e.objective), less(*t.Epsilon, e.time), less(one.Sub(*t.Epsilon), spent)))
		if !minimize {
			e.add(atLeast(nil, t.Value.Neg(), minus(e.objective)))
		}
	}
	return &e.model, nil
}

// distancesFrom leaves out the nodes that cannot be reached. It borrows nothing from
// the solvers, so that an outside solver's answer is a second opinion on them.
func distancesFrom(edges []map[int]rat, start int) map[int]rat {
	type entry struct {
		node     int
		distance rat
	}
	distances, queue := map[int]rat{}, pqueue.New(func(a, b *entry) bool { return a.distance.Less(b.distance) })
	queue.Push(entry{node: start})
	for queue.Len() > 0 {
		at := queue.Pop()
		if _, settled := distances[at.node]; !settled {
			distances[at.node] = at.distance
			for next, length := range edges[at.node] {
				queue.Push(entry{next, at.distance.Add(length)})
			}
		}
	}
	return distances
}

// collectArcs also bounds the length of every simple path.
func (e *encoder) collectArcs() {
	e.edges, e.backward = make([]map[int]rat, len(e.in.Nodes)), make([]map[int]rat, len(e.in.Nodes))
	for i := range e.edges {
		e.edges[i], e.backward[i] = map[int]rat{}, map[int]rat{}
	}
	isShortest := func(from, to int, length rat) bool {
		if rival, parallel := e.edges[from][to]; from == to || parallel && !length.Less(rival) {
			return false
		}
		e.edges[from][to], e.backward[to][from] = length, length
		return true
	}
	for _, edge := range e.in.Edges {
		back, twoWay := edge.Back()
		forwardCounts, backCounts := isShortest(edge.From, edge.To, edge.Length), twoWay && isShortest(edge.To, edge.From, back)
		if forwardCounts || backCounts {
			e.longest = e.longest.Add(rational.Max(edge.Length, back))
		}
	}
}

// chooseNodes also bounds the length and the time of the route.
func (e *encoder) chooseNodes() {
	in := e.in
	e.collectArcs()
	e.longestWalk = e.longest
	var quickest, slowest rat
	for i, agent := range in.Agents {
		pace := agent.Velocity.Pace()
		slowest = rational.Max(slowest, pace)
		if i == 0 || pace.Less(quickest) {
			quickest = pace
		}
	}
	// Without a deadline: the last wait ends after one walk, and one route follows.
	e.horizon = slowest.Mul(e.longest.Add(e.longest))
	if e.deadline != nil {
		e.horizon = rational.Max(rat{}, rational.Min(e.horizon, *e.deadline))
	}
	if !quickest.IsZero() {
		e.longest = rational.Min(e.longest, e.horizon.Div(quickest))
	}
	if !e.terrain.IsDirected() {
		e.longestWalk = e.longest
	}
	fromSource, toTarget := distancesFrom(e.edges, in.Source), distancesFrom(e.backward, in.Target)
	for node := range in.Nodes {
		there, reached := fromSource[node]
		onward, leads := toTarget[node]
		isEnd := node == in.Source || node == in.Target
		if isEnd || reached && leads && e.canPass(node) && !e.longest.Less(there.Add(onward)) {
			e.nodes = append(e.nodes, node)
			e.notes = append(e.notes, fmt.Sprintf("node %d is %s", node, noteName(in.Nodes[node].ID)))
		}
	}
}

// canPass reports whether a route can come to the node from one neighbour, and leave for another.
func (e *encoder) canPass(node int) bool {
	for next := range e.edges[node] {
		if _, isOnly := e.backward[node][next]; len(e.backward[node]) > 1 || !isOnly {
			return true
		}
	}
	return false
}

// noteName keeps a comment on one line of ASCII that no reader finds too long.
func noteName(id string) string { return fmt.Sprintf("%+.40q", id) }

func (e *encoder) encodeRoute() {
	in := e.in
	e.on, e.position = map[int]*variable{}, map[int]*variable{}
	for _, node := range e.nodes {
		e.position[node] = e.real(e.longest, "position_%d", node)
		if node != in.Source && node != in.Target {
			e.on[node] = e.boolean("on_%d", node)
		}
	}
	e.add(exactly(nil, rat{}, plus(e.position[in.Source])))
	entering, leaving := map[int][]*variable{}, map[int][]*variable{}
	length := []term{plus(e.position[in.Target])}
	for _, from := range e.nodes {
		for _, to := range slices.Sorted(maps.Keys(e.edges[from])) {
			if e.position[to] != nil && from != in.Target && to != in.Source {
				taken := e.boolean("arc_%d_%d", from, to)
				leaving[from], entering[to] = append(leaving[from], taken), append(entering[to], taken)
				e.add(exactly(taken, e.edges[from][to], plus(e.position[to]), minus(e.position[from])))
				length, e.arcs = append(length, less(e.edges[from][to], taken)), append(e.arcs, arc{from, to, taken})
			}
		}
	}
	e.cuts = append(e.cuts, exactly(nil, rat{}, length...))
	e.forbidZeroCycles()
	for _, node := range e.nodes {
		if node != in.Source {
			e.choices = append(e.choices, choice{e.on[node], entering[node]})
		}
		if node != in.Target {
			e.choices = append(e.choices, choice{e.on[node], leaving[node]})
		}
	}
}

// forbidZeroCycles numbers the nodes along arcs of length 0. Positions alone would allow a cycle of those beside the route.
func (e *encoder) forbidZeroCycles() {
	numbers := map[int]*variable{}
	number := func(node int) *variable {
		if numbers[node] == nil {
			numbers[node] = e.real(rational.Int(int64(len(e.nodes))), "number_%d", node)
		}
		return numbers[node]
	}
	for _, a := range e.arcs {
		if e.edges[a.from][a.to].IsZero() {
			e.add(atLeast(a.taken, one, plus(number(a.to)), minus(number(a.from))))
		}
	}
}
