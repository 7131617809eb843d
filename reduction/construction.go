package reduction

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/sat"
)

// Construction names a way to build G(F).
type Construction string

// method is a construction. To add one, write a file that registers it.
type method interface {
	// refuse says why the options or the handover model have no meaning for it.
	refuse(Options, delivery.Handovers) error
	// build sets the reduction's instance, and what else it has of Slots and Bounds.
	// The formula has a variable, and no empty clause.
	build(r *Reduction, prepared *sat.Formula) (translator, error)
}

// translator knows what the parts of one G(F) stand for. Its nodes and agents are numbered as they were built.
type translator interface {
	// schedule gets an assignment that satisfies the formula.
	schedule(sat.Assignment) delivery.Schedule
	// assignment sets the variables that the schedule decides.
	assignment(delivery.Schedule, sat.Assignment)
	layout() []delivery.Position
}

var methods = map[Construction]method{}

// register is called by the file of each construction.
func register(name Construction, m method) {
	methods[name] = m
}

// Constructions lists the names of all constructions, sorted.
func Constructions() []Construction { return slices.Sorted(maps.Keys(methods)) }

// Options selects the reduction. The zero value is the compact one, for the time-energy objective.
type Options struct {
	Construction Construction `json:"construction"`
	// Epsilon, if not 0, scales the weights for the combined objective.
	Epsilon rational.Rat `json:"epsilon,omitzero"`
	// Gap, if not 0, is the factor by which the slow agents' edges are stretched.
	Gap int `json:"gap,omitzero"`
	// Planarize first puts the formula into the paper's form, so that G(F) is a planar graph.
	Planarize bool `json:"planarize,omitzero"`
}

// Validate returns an error for options that select nothing.
func (o Options) Validate() error { return o.ValidateFor(delivery.Anywhere) }

// ValidateFor is like Validate, and also refuses a handover model in which the construction has no meaning.
func (o Options) ValidateFor(model delivery.Handovers) error {
	m, known := methods[cmp.Or(o.Construction, Compact)]
	if !known {
		return fmt.Errorf("unknown construction %q; choose one of %v", string(o.Construction), Constructions())
	}
	if o.Gap < 0 {
		return errors.New("the gap must be a whole number from 1 up")
	}
	if !o.Epsilon.IsZero() {
		if err := delivery.CheckEpsilon(o.Epsilon); err != nil {
			return err
		}
	}
	return cmp.Or(model.Validate(), m.refuse(o, model))
}

func whole(n int) rational.Rat { return rational.Int(int64(n)) }

// draft is an instance that is being built.
type draft struct{ *delivery.Instance }

func (d draft) node(id string) int {
	d.Nodes = append(d.Nodes, delivery.Node{ID: id})
	return len(d.Nodes) - 1
}

func (d draft) edge(from, to int, length rational.Rat) {
	d.Edges = append(d.Edges, delivery.Edge{From: from, To: to, Length: length})
}

// agent names the agent by its role and its node.
func (d draft) agent(role string, node int, suffix string, velocity, weight rational.Rat) int {
	id := role + "@" + d.Nodes[node].ID + suffix
	d.Agents = append(d.Agents, delivery.Agent{ID: id, Start: node, Velocity: delivery.Finite(velocity), Weight: weight})
	return len(d.Agents) - 1
}
