package reduction

import (
	"encoding/json"
	"errors"
	"fmt"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/sat"
)

// recipe is the "reduction" block of an instance. G(F) can be built again from
// it, so the names that [Build] gives to nodes are part of the file format.
type recipe struct {
	Options
	Formula *sat.Formula `json:"formula"`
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
	r, err := Build(made.Formula, made.Options)
	if err != nil {
		return nil, fmt.Errorf(`the "reduction" block is damaged: %w`, err)
	}
	if err := r.adopt(in); err != nil {
		return nil, err
	}
	return r, nil
}

// adopt renumbers the reduction's nodes as they stand in the given instance, and takes that as its own.
func (r *Reduction) adopt(in *delivery.Instance) error {
	index := make(map[string]int, len(in.Nodes))
	for i, node := range in.Nodes {
		index[node.ID] = i
	}
	renumbered := make([]int, len(r.Instance.Nodes))
	for i, node := range r.Instance.Nodes {
		var present bool
		if renumbered[i], present = index[node.ID]; !present {
			return fmt.Errorf(`the instance does not match its "reduction" block: it lacks the node %q`, node.ID)
		}
	}
	for i := range r.gadgets {
		g := &r.gadgets[i]
		g.junction, g.next = renumbered[g.junction], renumbered[g.next]
		for _, p := range g.paths {
			for j := range p.slots {
				s := &p.slots[j]
				s.start, s.dock, s.end, s.supply.node = renumbered[s.start], renumbered[s.dock], renumbered[s.end], renumbered[s.supply.node]
			}
		}
	}
	agents := make(map[string]int, len(in.Agents))
	for i, agent := range in.Agents {
		agents[agent.ID] = i
	}
	r.agentIndex = make([]int, len(r.Instance.Agents))
	for i, agent := range r.Instance.Agents {
		if index, present := agents[agent.ID]; present {
			r.agentIndex[i] = index
		} else {
			r.agentIndex[i] = -1
		}
	}
	r.Instance = in
	return nil
}

// agent gives the index in the reduction's instance of an agent as it was built, or −1 if it has been removed.
func (r *Reduction) agent(built int) int {
	if r.agentIndex == nil {
		return built
	}
	return r.agentIndex[built]
}
