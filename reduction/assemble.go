package reduction

import (
	"strconv"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/sat"
)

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
	fast             int
	supply           depot
	clause           int // or −1 if the depot is the slot's own
}

// depot is a node with slow agents, which are numbered from firstAgent on.
type depot struct{ node, firstAgent, agents int }

func (g *gadget) path(value bool) *path {
	if value {
		return &g.paths[1]
	}
	return &g.paths[0]
}

// assembler holds the numbers of the construction.
type assembler struct {
	*Reduction
	// period is 4CN, the time for one slot, and square is CN².
	period, square rational.Rat
	scale          rational.Rat
	clauses        []depot
	passed         int // the slots of earlier variables
}

func whole(n int) rational.Rat { return rational.Int(int64(n)) }

func (r *Reduction) assemble(f *sat.Formula, embedding *sat.Embedding, slots []int) {
	n, stretch := whole(r.Slots), whole(max(r.Options.Gap, 1))
	a := assembler{Reduction: r, period: whole(4).Mul(stretch).Mul(n), square: stretch.Mul(n).Mul(n), scale: r.weightScale()}
	in := &delivery.Instance{
		Nodes: make([]delivery.Node, 0, 6*r.Slots+4), Edges: make([]delivery.Edge, 0, 6*r.Slots+3), Agents: make([]delivery.Agent, 0, 4*r.Slots+2),
	}
	r.Instance = in
	in.Source = a.node("s")
	r.first = a.depot(in.Source, 1).firstAgent
	occurrences := a.addClauses(f)
	if embedding != nil {
		occurrences = embedding.Around
	}
	junction := a.node("u1")
	a.edge(in.Source, junction, whole(12).Mul(a.square))
	for i, count := range slots {
		g := gadget{junction: junction, next: a.node("u" + strconv.Itoa(i+2))}
		decider := a.fastAgent(junction, 1)
		// Setting the variable false falsifies its positive literals, whose clauses must then send an agent.
		g.paths = [2]path{a.addPath(&g, "F", count, decider, occurrences(i+1)), a.addPath(&g, "T", count, decider, occurrences(-i-1))}
		g.paths[0].inside = embedding == nil || embedding.PositiveInside[i]
		g.paths[1].inside = !g.paths[0].inside
		r.gadgets, junction, a.passed = append(r.gadgets, g), g.next, a.passed+count
	}
	garage := a.node("u")
	in.Target = a.node("t")
	a.edge(junction, garage, whole(128).Mul(a.square))
	a.edge(junction, in.Target, whole(128).Mul(a.square))
	r.final = a.agent("express", garage, "", 8, rational.Rat{})
	in.Threshold = a.threshold()
}

// weightScale is the δ that makes time outweigh energy in the combined objective.
func (r *Reduction) weightScale() rational.Rat {
	switch epsilon := r.Options.Epsilon; {
	case epsilon.IsZero():
		return whole(1)
	case r.Options.Construction == Paper:
		return epsilon.Div(whole(8)) // as published; too large for ε ≤ 1/9
	default:
		return epsilon.Div(whole(18 * r.Slots))
	}
}

func (a *assembler) threshold() *delivery.Threshold {
	n := whole(a.Slots)
	energy := whole(3*a.Slots + 1).Mul(n)
	if a.Options.Construction == Paper {
		energy = n.Add(n)
	}
	t := &delivery.Threshold{Time: whole(32).Mul(a.square), Energy: energy.Mul(a.scale)}
	if epsilon := a.Options.Epsilon; !epsilon.IsZero() {
		value := delivery.Cost{Time: t.Time, Energy: t.Energy}.Combined(epsilon)
		t.Epsilon, t.Value = &epsilon, &value
	}
	return t
}

// addClauses returns each literal's clauses in the order of the formula.
func (a *assembler) addClauses(f *sat.Formula) func(literal int) []int {
	occurrences := map[int][]int{}
	a.clauses = make([]depot, len(f.Clauses))
	for i, clause := range f.Clauses {
		if simple, tautology := clause.Simplified(); !tautology {
			a.clauses[i] = a.depot(a.node("c"+strconv.Itoa(i+1)), len(simple)-1)
			for _, literal := range simple {
				occurrences[literal] = append(occurrences[literal], i)
			}
		}
	}
	return func(literal int) []int { return occurrences[literal] }
}

func (a *assembler) addPath(g *gadget, letter string, count, decider int, clauses []int) path {
	p := path{slots: make([]slot, count)}
	prefix := a.Instance.Nodes[g.junction].ID + "." + letter + "."
	start, fast := g.junction, decider
	for i := range p.slots {
		number := strconv.Itoa(i + 1)
		s := slot{start: start, dock: a.node(prefix + "dock" + number), end: g.next, fast: fast, clause: -1}
		if i < len(clauses) {
			s.clause, s.supply = clauses[i], a.clauses[clauses[i]]
		} else {
			s.supply = a.depot(a.node(prefix+"home"+number), 1)
		}
		if i+1 < count {
			s.end = a.node(prefix + "slot" + strconv.Itoa(i+2))
			fast = a.fastAgent(s.end, i+2)
		}
		a.edge(s.start, s.dock, whole(2))
		a.edge(s.dock, s.end, a.period.Sub(whole(1)))
		a.edge(s.supply.node, s.dock, whole(12).Mul(a.square).Add(a.period.Mul(whole(a.passed+i))).Add(whole(1)))
		p.slots[i], start = s, s.end
	}
	return p
}

func (a *assembler) node(id string) int {
	a.Instance.Nodes = append(a.Instance.Nodes, delivery.Node{ID: id})
	return len(a.Instance.Nodes) - 1
}

func (a *assembler) edge(from, to int, length rational.Rat) {
	a.Instance.Edges = append(a.Instance.Edges, delivery.Edge{From: from, To: to, Length: length})
}

func (a *assembler) agent(role string, node int, suffix string, velocity int, weight rational.Rat) int {
	in := a.Instance
	in.Agents = append(in.Agents, delivery.Agent{ID: role + "@" + in.Nodes[node].ID + suffix, Start: node, Velocity: delivery.Finite(whole(velocity)), Weight: weight})
	return len(in.Agents) - 1
}

// fastAgent takes the number of the slot within its variable.
func (a *assembler) fastAgent(node, number int) int {
	weight := a.scale
	if a.Options.Construction != Paper {
		weight = weight.Mul(whole(a.Slots + a.passed + number))
	}
	return a.agent("fast", node, "", 2, weight)
}

func (a *assembler) depot(node, agents int) depot {
	d := depot{node, len(a.Instance.Agents), agents}
	for i := range agents {
		suffix := ""
		if agents > 1 {
			suffix = "." + strconv.Itoa(i+1)
		}
		a.agent("slow", node, suffix, 1, rational.Rat{})
	}
	return d
}
