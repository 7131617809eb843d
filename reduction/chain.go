package reduction

import (
	"fmt"
	"strconv"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/limits"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/sat"
)

// chain is the paper's graph, a chain of variables. Constructions differ in its numbers.
type chain struct {
	draft
	gadgets []gadget
	// timetable has an entry for each slot number, from 1.
	timetable []timedSlot
	clauses   []depot
	// first and express are the agents that start and finish the delivery.
	first, express int
	// passed counts the slots of the variables built so far.
	passed int
}

// gadget is one variable: from its junction, two paths lead to the next.
type gadget struct {
	junction, next int
	paths          [2]path // for the values false and true
}

type path struct {
	slots  []slot
	inside bool // the side of the embedding
}

type slot struct {
	// The short edge runs from start to dock, and the long edge from dock to end.
	start, dock, end int
	number, fast     int
	supply           depot
	clause           int // or −1 if the depot is the slot's own
}

// depot is a node with slow agents, which are numbered from firstAgent on.
type depot struct{ node, firstAgent, agents int }

// dimensions gives the numbers of slot g, from 1. All other numbers follow from them.
type dimensions func(g int) slotSize

// slotSize has the lengths of a slot's edges, and the weight of its fast agents.
type slotSize struct{ short, long, weight rational.Rat }

type timedSlot struct {
	slotSize
	// atDock is how long after the first junction the package is on the dock.
	atDock rational.Rat
}

// The velocities of the three kinds of agent.
var slow, fast, express = whole(1), whole(2), whole(8)

func (g *gadget) path(value bool) *path {
	if value {
		return &g.paths[1]
	}
	return &g.paths[0]
}

// slotRule gives the slots on each path of a variable, from the number of clauses and of the uses of its more frequent literal.
type slotRule func(clauses, uses int) int

func slotForEachClause(clauses, _ int) int { return clauses }

func slotForEachUse(_, uses int) int { return uses }

// countSlots returns the slots of each variable, and sets their sum.
func (r *Reduction) countSlots(f *sat.Formula, rule slotRule) ([]int, error) {
	positive, negative, clauses, literals := make([]int, f.Variables), make([]int, f.Variables), 0, 0
	for _, clause := range f.Clauses {
		if literals > 2*limits.Slots.Max {
			break // the slots are sure to be past the limit
		}
		simple, tautology := clause.Simplified()
		if !tautology {
			clauses, literals = clauses+1, literals+len(simple)
		}
		for _, literal := range simple {
			if literal > 0 {
				positive[literal-1]++
			} else {
				negative[-literal-1]++
			}
		}
	}
	counts := make([]int, f.Variables)
	for i := range counts {
		counts[i] = max(rule(clauses, max(positive[i], negative[i])), 1)
		r.Slots += counts[i]
	}
	err := limits.Slots.Check(r.Slots)
	if err == nil {
		return counts, nil
	}
	if rule(1, 0) > 0 {
		err = fmt.Errorf("%w; the compact construction is smaller", err)
	}
	return nil, fmt.Errorf("G(F) would have at least %d slots: %w", r.Slots, err)
}

// buildChain sets the instance. If the timetable takes the time R along the chain, the package
// reaches it at 3R. The express agent then comes to its end at 4R, and needs 4R more.
func (r *Reduction) buildChain(f *sat.Formula, slots []int, size dimensions) *chain {
	c := &chain{draft: draft{&delivery.Instance{
		Nodes: make([]delivery.Node, 0, 6*r.Slots+4), Edges: make([]delivery.Edge, 0, 6*r.Slots+3), Agents: make([]delivery.Agent, 0, 4*r.Slots+2),
	}}}
	total := c.planTimetable(r.Slots, size)
	lead := whole(3).Mul(total.Time)
	c.Source = c.node("s")
	c.first = c.depot(c.Source, 1).firstAgent
	occurrences := c.addClauses(f)
	var embedding *sat.Embedding
	embedding, r.Witness = sat.Embed(f)
	if embedding != nil {
		occurrences = embedding.Around
	}
	junction := c.node("u1")
	c.edge(c.Source, junction, lead)
	for i, count := range slots {
		g := gadget{junction: junction, next: c.node("u" + strconv.Itoa(i+2))}
		decider := c.fastAgent(junction, c.passed+1)
		// Setting the variable false falsifies its positive literals, whose clauses must then send an agent.
		g.paths[0] = c.addPath(&g, "F", count, decider, occurrences(i+1), lead)
		g.paths[1] = c.addPath(&g, "T", count, decider, occurrences(-i-1), lead)
		g.paths[0].inside = embedding == nil || embedding.PositiveInside[i]
		g.paths[1].inside = !g.paths[0].inside
		c.gadgets, junction, c.passed = append(c.gadgets, g), g.next, c.passed+count
	}
	due, home := lead.Add(total.Time), c.node("u")
	c.Target = c.node("t")
	c.edge(junction, home, express.Mul(due))
	c.edge(junction, c.Target, express.Mul(due))
	c.express = c.agent("express", home, "", express, rational.Rat{})
	c.Threshold = threshold(delivery.Cost{Time: due.Add(due), Energy: total.Energy}, r.Options.Epsilon)
	r.Instance = c.Instance
	return c
}

// planTimetable returns the time and the energy of the whole chain.
func (c *chain) planTimetable(slots int, size dimensions) (total delivery.Cost) {
	c.timetable = make([]timedSlot, slots+1)
	for g := 1; g <= slots; g++ {
		s := size(g)
		c.timetable[g] = timedSlot{s, total.Time.Add(s.short.Div(fast))}
		total.Time = c.timetable[g].atDock.Add(s.long)
		total.Energy = total.Energy.Add(s.weight.Mul(s.short))
	}
	return total
}

func threshold(cost delivery.Cost, epsilon rational.Rat) *delivery.Threshold {
	t := &delivery.Threshold{Time: cost.Time, Energy: cost.Energy}
	if !epsilon.IsZero() {
		t.Epsilon, t.Value = &epsilon, new(cost.Combined(epsilon))
	}
	return t
}

// addClauses returns each literal's clauses in the order of the formula.
func (c *chain) addClauses(f *sat.Formula) func(literal int) []int {
	occurrences := map[int][]int{}
	c.clauses = make([]depot, len(f.Clauses))
	for i, clause := range f.Clauses {
		if simple, tautology := clause.Simplified(); !tautology {
			c.clauses[i] = c.depot(c.node("c"+strconv.Itoa(i+1)), len(simple)-1)
			for _, literal := range simple {
				occurrences[literal] = append(occurrences[literal], i)
			}
		}
	}
	return func(literal int) []int { return occurrences[literal] }
}

func (c *chain) addPath(g *gadget, letter string, count, decider int, clauses []int, lead rational.Rat) path {
	p := path{slots: make([]slot, count)}
	prefix := c.Nodes[g.junction].ID + "." + letter + "."
	start, fastAgent := g.junction, decider
	for i := range p.slots {
		number := strconv.Itoa(i + 1)
		s := slot{start: start, dock: c.node(prefix + "dock" + number), end: g.next, number: c.passed + i + 1, fast: fastAgent, clause: -1}
		if i < len(clauses) {
			s.clause, s.supply = clauses[i], c.clauses[clauses[i]]
		} else {
			s.supply = c.depot(c.node(prefix+"home"+number), 1)
		}
		if i+1 < count {
			s.end = c.node(prefix + "slot" + strconv.Itoa(i+2))
			fastAgent = c.fastAgent(s.end, s.number+1)
		}
		timed := &c.timetable[s.number]
		c.edge(s.start, s.dock, timed.short)
		c.edge(s.dock, s.end, timed.long)
		c.edge(s.supply.node, s.dock, lead.Add(timed.atDock))
		p.slots[i], start = s, s.end
	}
	return p
}

func (c *chain) fastAgent(node, slot int) int {
	return c.agent("fast", node, "", fast, c.timetable[slot].weight)
}

func (c *chain) depot(node, agents int) depot {
	d := depot{node, len(c.Agents), agents}
	for i := range agents {
		suffix := ""
		if agents > 1 {
			suffix = "." + strconv.Itoa(i+1)
		}
		c.agent("slow", node, suffix, slow, rational.Rat{})
	}
	return d
}
