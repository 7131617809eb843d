package shrink

import (
	"slices"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/rational"
)

// InstanceEdits keep the graph connected and the source apart from the target,
// so that a counterexample is as ordinary an instance as the one it came from.
func InstanceEdits(in *delivery.Instance) (edits []Edit[delivery.Instance]) {
	add := func(change func(*delivery.Instance)) {
		edits = append(edits, func() *delivery.Instance {
			c := *in
			c.Edges, c.Agents, c.Reduction = slices.Clone(in.Edges), slices.Clone(in.Agents), nil
			change(&c)
			if c.Validate() != nil { // an empty mode may have become worse than the loaded one
				return nil
			}
			return connectedPart(&c)
		})
	}
	chunks(len(in.Agents), func(from, to int) {
		add(func(c *delivery.Instance) { c.Agents = without(c.Agents, from, to) })
	})
	chunks(len(in.Edges), func(from, to int) {
		add(func(c *delivery.Instance) { c.Edges = without(c.Edges, from, to) })
	})
	for _, edge := range in.Edges {
		add(func(c *delivery.Instance) { contract(c, edge) })
	}
	for i, edge := range in.Edges {
		if edge.OneWay || edge.BackLength != nil {
			add(func(c *delivery.Instance) { c.Edges[i].OneWay, c.Edges[i].BackLength = false, nil })
		}
		for _, length := range smaller(edge.Length, 1) {
			add(func(c *delivery.Instance) { c.Edges[i].Length = length })
		}
	}
	for i, agent := range in.Agents {
		if agent.EmptyVelocity != nil {
			add(func(c *delivery.Instance) { c.Agents[i].EmptyVelocity = nil })
		}
		if agent.EmptyWeight != nil {
			add(func(c *delivery.Instance) { c.Agents[i].EmptyWeight = nil })
		}
		for _, weight := range smaller(agent.Weight, 0) {
			add(func(c *delivery.Instance) { c.Agents[i].Weight = weight })
		}
		velocity := rational.Int(16) // what an infinite one shrinks from
		if pace := agent.Velocity.Pace(); !pace.IsZero() {
			velocity = pace.Inv()
		}
		for _, v := range smaller(velocity, 1) {
			add(func(c *delivery.Instance) { c.Agents[i].Velocity = delivery.Finite(v) })
		}
	}
	return edits
}

// smaller returns whole numbers below x, from the least allowed up.
func smaller(x rational.Rat, least int64) (candidates []rational.Rat) {
	for _, c := range []rational.Rat{rational.Int(least), x.Mul(rational.New(1, 2)), x.Mul(rational.New(7, 8))} {
		c = c.Floor()
		if c.Less(x) && !c.Less(rational.Int(least)) && !slices.ContainsFunc(candidates, c.Equal) {
			candidates = append(candidates, c)
		}
	}
	return candidates
}

// contract merges the ends of an edge, and keeps the first of any edges that become parallel.
func contract(in *delivery.Instance, edge delivery.Edge) {
	renumber(in, func(node int) int {
		if node == edge.To {
			return edge.From
		}
		return node
	})
	seen := map[[2]int]bool{}
	in.Edges = slices.DeleteFunc(in.Edges, func(e delivery.Edge) bool {
		ends := [2]int{min(e.From, e.To), max(e.From, e.To)}
		repeated := seen[ends]
		seen[ends] = true
		return repeated || e.From == e.To
	})
}

func renumber(in *delivery.Instance, to func(node int) int) {
	in.Source, in.Target = to(in.Source), to(in.Target)
	for i := range in.Edges {
		in.Edges[i].From, in.Edges[i].To = to(in.Edges[i].From), to(in.Edges[i].To)
	}
	for i := range in.Agents {
		in.Agents[i].Start = to(in.Agents[i].Start)
	}
}

// connectedPart drops whatever is cut off from the source. It returns nil if no delivery is left to make.
func connectedPart(in *delivery.Instance) *delivery.Instance {
	reached := map[int]bool{in.Source: true}
	for size := 0; size < len(reached); {
		size = len(reached)
		for _, e := range in.Edges {
			if reached[e.From] || reached[e.To] {
				reached[e.From], reached[e.To] = true, true
			}
		}
	}
	in.Edges = slices.DeleteFunc(in.Edges, func(e delivery.Edge) bool { return !reached[e.From] })
	in.Agents = slices.DeleteFunc(in.Agents, func(a delivery.Agent) bool { return !reached[a.Start] })
	if !reached[in.Target] || in.Source == in.Target || len(in.Agents) == 0 {
		return nil
	}
	var kept []delivery.Node
	index := map[int]int{}
	for i, node := range in.Nodes {
		if reached[i] {
			index[i], kept = len(kept), append(kept, node)
		}
	}
	in.Nodes = kept
	renumber(in, func(node int) int { return index[node] })
	return in
}
