package delivery

import (
	"cmp"
	"fmt"
	"iter"
	"slices"

	"golang.org/x/text/unicode/norm"

	"github.com/handover/handover/internal/geo"
	"github.com/handover/handover/internal/input"
	"github.com/handover/handover/internal/limits"
	"github.com/handover/handover/rational"
)

// Builder makes an instance from names. Add the edges first, since they
// introduce the nodes. The zero value is ready to use.
//
// Each method returns its error, and [Builder.Instance] returns the first one
// again, so a caller may check only that.
type Builder struct {
	// Directed makes [Builder.ReadEdges] take a row for one arc, unless the file says that it goes both ways.
	// The arcs between two nodes become one edge. Otherwise every edge is two-way, unless it has a back_length.
	Directed bool
	// Columns chooses headings, or numbers counted from 1, for the columns from, to, length, back_length,
	// oneway, directed, direction, cost and reverse_cost, and for id, start, x, y, velocity, weight, empty_velocity and empty_weight.
	Columns map[string]string

	instance Instance
	nodes    map[string]int
	agents   map[string]bool
	err      error

	// floatNodes finds a node that a table names like 2.0 by its digits.
	floatNodes map[string]int
	units      []distanceUnit
	warnings   []string
	readings   []string

	// places has the coordinates from ReadNodes, and nearest finds nodes by theirs.
	places  map[string]geo.Point
	nearest *nearestNodes
	namings namings
}

// AddNode adds a node, or places one that exists. The position may be nil. One from [Builder.ReadNodes] wins over it.
func (b *Builder) AddNode(id string, position *Position) error {
	b.place(b.intern(id), position)
	return b.note(limits.Nodes.Check(len(b.nodes)))
}

// AddEdge adds an edge that is as long both ways, and any of its ends that is new.
func (b *Builder) AddEdge(from, to string, length rational.Rat) error {
	return b.addEdge(from, to, Edge{Length: length})
}

// AddArc is like AddEdge, for a one-way edge. Two opposite arcs make an edge with a slope.
func (b *Builder) AddArc(from, to string, length rational.Rat) error {
	return b.addEdge(from, to, Edge{Length: length, OneWay: true})
}

func (b *Builder) addEdge(from, to string, edge Edge) error {
	edge.From = b.intern(from)
	edge.To = b.intern(to)
	b.instance.Edges = append(b.instance.Edges, edge)
	return b.note(cmp.Or(edge.check(), b.checkSize()))
}

// reserve makes room at once, since lists that grow step by step take five times their size in all.
func (b *Builder) reserve(edges, agents int) {
	b.instance.Edges = slices.Grow(b.instance.Edges, edges)
	b.instance.Agents = slices.Grow(b.instance.Agents, agents)
	if b.agents == nil {
		b.agents = make(map[string]bool, agents)
	}
}

func (b *Builder) checkSize() error {
	return cmp.Or(limits.Nodes.Check(len(b.nodes)), limits.Edges.Check(len(b.instance.Edges)))
}

// AddAgent adds an agent on a node that exists. Its empty mode, if it has one, can be set in the finished instance.
func (b *Builder) AddAgent(id, start string, velocity Velocity, weight rational.Rat) error {
	node, err := b.locate(start, "the agent "+id)
	return b.note(cmp.Or(err, b.addAgent(start, Agent{ID: id, Start: node, Velocity: velocity, Weight: weight})))
}

// addAgent takes an agent that is on its node, and the name by which that was found.
func (b *Builder) addAgent(start string, agent Agent) (err error) {
	b.namings.noteStart(len(b.instance.Agents), start)
	if b.agents[agent.ID] {
		err = fmt.Errorf("the agent id %q is repeated", agent.ID)
	}
	if b.agents == nil {
		b.agents = map[string]bool{}
	}
	b.agents[agent.ID] = true
	b.instance.Agents = append(b.instance.Agents, agent)
	return b.note(cmp.Or(err, agent.check(), limits.Agents.Check(len(b.agents))))
}

// Instance returns the finished instance. In place of a node's name, @X,Y means the nearest node.
// Afterwards, only Warnings and Readings may be called.
func (b *Builder) Instance(source, target string) (*Instance, error) {
	if b.err != nil {
		return nil, b.err
	}
	in := b.instance
	var err error
	if in.Source, err = b.locate(source, "the source"); err != nil {
		return nil, fmt.Errorf("source: %w", err)
	}
	if in.Target, err = b.locate(target, "the target"); err != nil {
		return nil, fmt.Errorf("target: %w", err)
	}
	b.settleNaming(&in, source, target)
	return &in, nil
}

// Warnings returns what was doubtful in the files read so far, such as a skipped row
// that looks like data, or units that disagree. Each warning begins with a file's name.
func (b *Builder) Warnings() []string {
	return slices.Concat(b.warnings, unitWarnings(b.units))
}

func (b *Builder) note(err error) error {
	b.err = cmp.Or(b.err, err)
	return err
}

func (b *Builder) intern(id string) int {
	node, known := b.nodes[id]
	if !known {
		if b.nodes == nil {
			b.nodes = map[string]int{}
		}
		node = len(b.nodes)
		b.nodes[id] = node
		b.instance.Nodes = append(b.instance.Nodes, Node{ID: id})
		if at, placed := b.places[id]; placed {
			b.instance.Nodes[node].Position = new(Position(at))
		}
	}
	return node
}

func (b *Builder) find(id string) (int, error) {
	node, known := b.lookUp(id)
	if !known {
		return 0, unknownName("node", id, b.instance.nodeIDs())
	}
	return node, nil
}

func (b *Builder) lookUp(id string) (node int, known bool) {
	node, known = b.nodes[id]
	if !known {
		node, known = b.nodes[norm.NFC.String(id)] // as tables have it
	}
	if !known {
		node, known = b.findNumber(id)
	}
	return node, known
}

// findNumber finds the node 2 as 2.0, and the node 2.0 as 2.
func (b *Builder) findNumber(id string) (node int, known bool) {
	if thousands, possible := input.ThousandsID(id); possible {
		if _, ambiguous := b.nodes[thousands]; ambiguous {
			return 0, false
		}
	}
	if digits, isFloat := input.WholeID(id); isFloat {
		id = digits
	}
	node, known = b.nodes[id]
	if !known {
		node, known = b.floatNodes[id]
	}
	return node, known && node != severalNodes
}

func unknownName(what, id string, known iter.Seq[string]) error {
	return fmt.Errorf("unknown %s %.80q%s", what, id, input.Hint(id, known))
}

func (in *Instance) nodeIDs() iter.Seq[string] {
	return ids(in.Nodes, func(n Node) string { return n.ID })
}

func (in *Instance) agentIDs() iter.Seq[string] {
	return ids(in.Agents, func(a Agent) string { return a.ID })
}

func ids[T Node | Agent](items []T, id func(T) string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, item := range items {
			if !yield(id(item)) {
				return
			}
		}
	}
}

// parseVelocity reads a word for infinity, or else a number by the given rule.
func parseVelocity(text string, number func(string) (rational.Rat, error)) (Velocity, error) {
	if input.IsInfinity(text) {
		return Infinite(), nil
	}
	v, err := number(text)
	if err != nil {
		return Velocity{}, err
	}
	return Finite(v), checkVelocity(Finite(v))
}
