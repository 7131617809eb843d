package family

import (
	"fmt"
	"math/rand/v2"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/rational"
)

// A Sample is a family of small instances that are built to trip solvers up. Each has a schedule.
type Sample struct {
	Name string
	Make func(*rand.Rand) *delivery.Instance
}

// Samples lists those that are rich in ties, waiting and handovers inside edges.
// A stress test takes them in this order, so the list is part of what its seed means.
func Samples() []Sample {
	return []Sample{
		{"random", randomSample}, {"in-edge", inEdgeSample}, {"waiting", waitingSample}, {"ties", tiesSample},
		{"path", pathSample}, {"uniform", uniformSample}, {"scarce", scarceSample},
	}
}

// SampleNamed finds one of [Samples] or [ContestedSamples].
func SampleNamed(name string) (Sample, error) {
	for _, sample := range append(Samples(), ContestedSamples()...) {
		if sample.Name == name {
			return sample, nil
		}
	}
	return Sample{}, fmt.Errorf("unknown sample %q", name)
}

// Rand returns the generator for one item of a seeded run. Items do not depend on each other, so a run can be split.
func Rand(seed uint64, item int) *rand.Rand {
	// Neighbouring seeds would give PCG related streams.
	return rand.New(rand.NewPCG((seed+1)*0x9e3779b97f4a7c15, (uint64(item)+1)*0xbf58476d1ce4e5b9))
}

type draft struct {
	*rand.Rand
	in delivery.Instance
}

func newDraft(r *rand.Rand) *draft {
	d := &draft{Rand: r}
	d.node()
	return d
}

func (d *draft) between(low, high int) int { return between(d.Rand, low, high) }

func (d *draft) oneOf(values ...int) int { return values[d.IntN(len(values))] }

func (d *draft) anyNode() int { return d.IntN(len(d.in.Nodes)) }

func (d *draft) node() int {
	d.in.Nodes = append(d.in.Nodes, delivery.Node{ID: fmt.Sprint("n", len(d.in.Nodes))})
	return len(d.in.Nodes) - 1
}

func (d *draft) edge(from, to, length int) {
	d.in.Edges = append(d.in.Edges, delivery.Edge{From: from, To: to, Length: rational.Int(int64(length))})
}

// branch adds a node at a distance from another.
func (d *draft) branch(from, length int) int {
	node := d.node()
	d.edge(from, node, length)
	return node
}

// agent takes the velocity 0 for infinite.
func (d *draft) agent(start, velocity, weight int) {
	v := delivery.Infinite()
	if velocity != 0 {
		v = delivery.Finite(rational.Int(int64(velocity)))
	}
	d.in.Agents = append(d.in.Agents, delivery.Agent{
		ID: fmt.Sprint("a", len(d.in.Agents)+1), Start: start, Velocity: v, Weight: rational.Int(int64(weight)),
	})
}

// graph adds a random tree and a few more edges, and puts the target on the last node.
func (d *draft) graph(longest int) {
	for range d.between(2, 6) {
		d.in.Target = d.branch(d.anyNode(), d.between(1, longest))
	}
	joined := map[[2]int]bool{}
	for _, edge := range d.in.Edges {
		joined[[2]int{edge.From, edge.To}] = true
	}
	for range d.between(0, 3) {
		if a, b := d.anyNode(), d.anyNode(); a < b && !joined[[2]int{a, b}] {
			joined[[2]int{a, b}] = true
			d.edge(a, b, d.between(1, longest))
		}
	}
}

// randomSample has a general graph, and faster agents tend to be heavier.
func randomSample(r *rand.Rand) *delivery.Instance {
	d := newDraft(r)
	d.graph(20)
	for range d.between(2, 6) {
		velocity := d.between(1, 5)
		d.agent(d.anyNode(), velocity, d.between(0, 3*velocity))
	}
	return &d.in
}

// tiesSample has few distinct numbers, weights in halves, weightless agents and infinite velocities.
func tiesSample(r *rand.Rand) *delivery.Instance {
	d := newDraft(r)
	d.graph(3)
	lightest, fastest := d.oneOf(0, 1, 1), d.oneOf(0, 4, 4, 4)
	for range d.between(2, 7) {
		d.agent(d.anyNode(), d.oneOf(1, 1, 2, 2, 3, fastest), d.oneOf(lightest, 1, 2, 2, 4, 4, 8))
	}
	return &d.in
}

// inEdgeSample has ever faster agents come from beyond the target, so that they meet the package between nodes.
func inEdgeSample(r *rand.Rand) *delivery.Instance {
	d := newDraft(r)
	d.agent(0, 1, d.oneOf(0, 1, 4, 8))
	for range d.between(1, 2) {
		d.in.Target = d.branch(d.in.Target, d.between(5, 30))
	}
	for i := range d.between(1, 3) {
		d.agent(d.branch(d.in.Target, d.between(1, 12*(i+1))), d.between(i+2, i+3), d.oneOf(0, 1, 2, 4))
	}
	return &d.in
}

// waitingSample has a last agent that comes late, so the others have time to spare and should save energy.
func waitingSample(r *rand.Rand) *delivery.Instance {
	d := newDraft(r)
	d.agent(0, 1, d.between(0, 1))
	d.agent(0, 4, d.between(6, 12))
	junction, total := 0, 0
	for range d.between(1, 3) {
		length, velocity := d.between(4, 24), d.between(1, 4)
		junction, total = d.branch(junction, length), total+length
		d.agent(d.branch(junction, d.between(1, 12)), velocity, d.between(velocity-1, 2*velocity))
	}
	d.agent(d.branch(junction, d.between(2*total, 8*total)), 8, 0)
	d.in.Target = d.branch(junction, 32*total)
	return &d.in
}

// scarceSample offers a few light agents to several stretches of a hurried route, so that they are contested.
func scarceSample(r *rand.Rand) *delivery.Instance {
	d := newDraft(r)
	stretches := d.between(2, 4)
	depots := []int{d.node(), d.node()}[:d.between(1, 2)]
	d.in.Nodes = d.in.Nodes[:1+len(depots)]
	junction, time := d.branch(0, 60), 60
	d.agent(0, 1, 0)
	for i := range stretches {
		short, long := 2*d.between(1, 2), d.between(4, 9)
		d.agent(junction, 2, d.between(1, 3)+i)
		dock := d.branch(junction, short)
		time += short / 2
		d.edge(depots[d.IntN(len(depots))], dock, time+d.oneOf(-1, 0, 0, 0, 1))
		junction, time = d.branch(dock, long), time+long
	}
	for _, depot := range depots {
		for range d.oneOf(1, 1, 2) {
			d.agent(depot, 1, 0)
		}
	}
	d.agent(d.branch(junction, 8*time+d.oneOf(-4, 0, 0, 4)), 8, 0)
	d.in.Target = d.branch(junction, 8*time)
	return &d.in
}

// pathSample is a path graph with agents on both sides of the source and the target.
func pathSample(r *rand.Rand) *delivery.Instance {
	d := newDraft(r)
	longest, fastest := d.oneOf(1, 2, 10), d.oneOf(1, 2, 3, 3, 4, 0)
	for node := range d.between(1, 11) {
		d.branch(node, d.between(1, longest))
	}
	d.in.Source, d.in.Target = d.IntN(len(d.in.Nodes)/2), d.anyNode()
	if d.IntN(4) == 0 {
		d.in.Source, d.in.Target = d.in.Target, d.in.Source
	}
	for range d.between(1, 8) {
		start := d.anyNode()
		d.agent(start, d.oneOf(1, min(2, max(fastest, 1)), fastest), d.between(0, 3*(len(d.in.Nodes)-start)))
	}
	return &d.in
}

// uniformSample has equal velocities.
func uniformSample(r *rand.Rand) *delivery.Instance {
	d := newDraft(r)
	d.graph(d.oneOf(2, 12))
	velocity := d.oneOf(1, 1, 2, 3, 0)
	for range d.between(2, 7) {
		start := d.anyNode()
		d.agent(start, velocity, d.oneOf(0, 1, 2, 4, 8, 12)+d.oneOf(0, len(d.in.Nodes)-start))
	}
	return &d.in
}
