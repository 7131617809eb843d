package reduction

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/sat"
)

// recipe is the "reduction" block of an instance. G(F) can be built again from
// it, so the names that [Build] gives to nodes are part of the file format.
// It holds the planarized formula itself, so that a later method of planarizing does not outdate it.
type recipe struct {
	Options
	Formula *sat.Formula `json:"formula"`
	// Original is the user's formula, if planarizing has changed it.
	Original *original `json:"original,omitempty"`
}

type original struct {
	sat.Formula
	// Renamed has, at index v−1, the variable of the planarized formula that has the value of v.
	Renamed []int `json:"renamed"`
}

func newRecipe(f *sat.Formula, options Options) (recipe, error) {
	if !options.Planarize {
		return recipe{Options: options, Formula: f}, nil
	}
	planar, renamed, err := sat.Planarize(f)
	if err != nil || planar == f {
		options.Planarize = false
		return recipe{Options: options, Formula: f}, err
	}
	return recipe{options, planar, &original{*f, renamed}}, nil
}

func (made recipe) validate() error {
	if err := cmp.Or(made.Validate(), made.Formula.Validate()); err != nil || made.Original == nil {
		return err
	}
	renamed := made.Original.Renamed
	isStray := func(v int) bool { return v < 1 || v > made.Formula.Variables }
	if len(renamed) != made.Original.Variables || slices.ContainsFunc(renamed, isStray) {
		return errors.New(`"renamed" must give a variable of the planarized formula for each of the original one`)
	}
	return made.Original.Validate()
}

// FromInstance recovers the reduction behind an instance that [Build] made. The
// instance may have been written and read, reordered, or given other numbers, as long as it has its node names.
func FromInstance(in *delivery.Instance) (*Reduction, error) {
	if in.Reduction == nil {
		return nil, errors.New(`the instance has no "reduction" block, so it was not made from a formula`)
	}
	var made recipe
	if err := json.Unmarshal(in.Reduction, &made); err != nil {
		return nil, fmt.Errorf(`the "reduction" block is damaged: %w`, err)
	}
	if made.Formula == nil {
		return nil, errors.New(`the "reduction" block lacks the field "formula"`)
	}
	r, err := made.build()
	if err != nil {
		return nil, fmt.Errorf(`the "reduction" block is damaged: %w`, err)
	}
	if err := r.adopt(in); err != nil {
		return nil, err
	}
	return r, nil
}

// adopt takes the given instance as the reduction's own, and notes how it numbers the nodes and agents.
func (r *Reduction) adopt(in *delivery.Instance) error {
	nodeID, agentID := func(n delivery.Node) string { return n.ID }, func(a delivery.Agent) string { return a.ID }
	built := r.Instance
	r.numbering = numbering{
		toInstance: renumbering{indices(built.Nodes, in.Nodes, nodeID), indices(built.Agents, in.Agents, agentID)},
		toBuilt:    renumbering{indices(in.Nodes, built.Nodes, nodeID), indices(in.Agents, built.Agents, agentID)},
	}
	if missing := slices.Index(r.numbering.toInstance.nodes, absent); missing >= 0 {
		return fmt.Errorf(`the instance does not match its "reduction" block: it lacks the node %q`, built.Nodes[missing].ID)
	}
	r.Instance = in
	return nil
}

// absent is the index of what has been removed or added.
const absent = -1

// indices returns, for each item, the index of the one with its id in the other list.
func indices[T any](items, other []T, id func(T) string) []int {
	byID := make(map[string]int, len(other))
	for i, item := range other {
		byID[id(item)] = i
	}
	found := slices.Repeat([]int{absent}, len(items))
	for i, item := range items {
		if index, present := byID[id(item)]; present {
			found[i] = index
		}
	}
	return found
}

// numbering translates between an instance as it was built and as it was read.
type numbering struct{ toInstance, toBuilt renumbering }

// renumbering is one direction of it. The zero value changes nothing.
type renumbering struct{ nodes, agents []int }

func (r renumbering) node(index int) int { return lookUp(r.nodes, index) }

func (r renumbering) agent(index int) int { return lookUp(r.agents, index) }

func lookUp(table []int, index int) int {
	switch {
	case table == nil:
		return index
	case index < 0 || index >= len(table):
		return absent
	}
	return table[index]
}

func (r renumbering) schedule(legs delivery.Schedule) delivery.Schedule {
	legs = slices.Clone(legs)
	for i := range legs {
		leg := &legs[i]
		leg.Agent, leg.To.From, leg.To.To = r.agent(leg.Agent), r.node(leg.To.From), r.node(leg.To.To)
	}
	return legs
}

// MarshalJSON writes the instance, whose "reduction" block holds the formula and the options.
func (r Reduction) MarshalJSON() ([]byte, error) { return json.Marshal(r.Instance) }

// UnmarshalJSON reads an instance, and recovers the reduction as [FromInstance] does.
func (r *Reduction) UnmarshalJSON(data []byte) error {
	var in *delivery.Instance
	if err := json.Unmarshal(data, &in); err != nil || in == nil {
		return err
	}
	read, err := FromInstance(in)
	if err != nil {
		return err
	}
	*r = *read
	return nil
}
