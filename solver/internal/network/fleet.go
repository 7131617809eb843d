package network

import (
	"cmp"
	"slices"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/rational"
)

// Kind is a pace, which is the inverse of a velocity, and a weight.
type Kind struct {
	Pace, Weight rational.Rat
	// Starts has an origin for each group of the kind; its ID is the group's index.
	Starts []Origin
}

// Group is the agents of one kind on one node. They are interchangeable.
type Group struct {
	Kind   int32
	Agents []int
}

// Fleet is the agents by kind and group. Kinds run from fast to slow, and then from light to heavy.
type Fleet struct {
	Kinds  []Kind
	Groups []Group
}

// NewFleet sorts the listed agents of the instance into kinds and groups.
func NewFleet(in *delivery.Instance, agents []int) *Fleet {
	paces := make([]rational.Rat, len(in.Agents))
	for _, i := range agents {
		paces[i] = in.Agents[i].Velocity.Pace()
	}
	byKind := func(a, b int) int {
		return cmp.Or(paces[a].Cmp(paces[b]), in.Agents[a].Weight.Cmp(in.Agents[b].Weight))
	}
	sorted := slices.Clone(agents)
	slices.SortFunc(sorted, func(a, b int) int {
		return cmp.Or(byKind(a, b), in.Agents[a].Start-in.Agents[b].Start, a-b)
	})
	f := &Fleet{}
	for i, agent := range sorted {
		newKind := i == 0 || byKind(sorted[i-1], agent) != 0
		if newKind {
			f.Kinds = append(f.Kinds, Kind{Pace: paces[agent], Weight: in.Agents[agent].Weight})
		}
		if start := in.Agents[agent].Start; newKind || start != in.Agents[sorted[i-1]].Start {
			kind := &f.Kinds[len(f.Kinds)-1]
			kind.Starts = append(kind.Starts, Origin{Node: int32(start), ID: int32(len(f.Groups))})
			f.Groups = append(f.Groups, Group{Kind: int32(len(f.Kinds) - 1)})
		}
		group := &f.Groups[len(f.Groups)-1]
		group.Agents = append(group.Agents, agent)
	}
	return f
}
