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
	// EmptyPace and EmptyWeight apply without the package.
	EmptyPace, EmptyWeight rational.Rat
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
		x, y := &in.Agents[a], &in.Agents[b]
		if order := paces[a].Cmp(paces[b]); order != 0 {
			return order
		}
		if order := x.Weight.Cmp(y.Weight); order != 0 {
			return order
		}
		return compareEmptyModes(x, y)
	}
	sorted := slices.Clone(agents)
	slices.SortFunc(sorted, func(a, b int) int {
		return cmp.Or(byKind(a, b), in.Agents[a].Start-in.Agents[b].Start, a-b)
	})
	kinds := 0
	isNewKind := make([]bool, len(sorted))
	for i, agent := range sorted {
		if i == 0 || byKind(sorted[i-1], agent) != 0 {
			isNewKind[i] = true
			kinds++
		}
	}
	f := &Fleet{Kinds: make([]Kind, 0, kinds), Groups: make([]Group, 0, len(sorted))}
	for i, agent := range sorted {
		if isNewKind[i] {
			velocity, weight := in.Agents[agent].Empty()
			f.Kinds = append(f.Kinds, Kind{Pace: paces[agent], Weight: in.Agents[agent].Weight, EmptyPace: velocity.Pace(), EmptyWeight: weight})
		}
		if start := in.Agents[agent].Start; isNewKind[i] || start != in.Agents[sorted[i-1]].Start {
			kind := &f.Kinds[len(f.Kinds)-1]
			kind.Starts = append(kind.Starts, Origin{Node: int32(start), ID: int32(len(f.Groups))})
			f.Groups = append(f.Groups, Group{Kind: int32(len(f.Kinds) - 1)})
		}
		group := &f.Groups[len(f.Groups)-1]
		group.Agents = append(group.Agents, agent)
	}
	return f
}

// Velocities counts the distinct ones.
func (f *Fleet) Velocities() (count int) {
	for i := range f.Kinds {
		if i == 0 || !f.Kinds[i].Pace.Equal(f.Kinds[i-1].Pace) {
			count++
		}
	}
	return count
}

func compareEmptyModes(a, b *delivery.Agent) int {
	if a.EmptyVelocity == b.EmptyVelocity && a.EmptyWeight == b.EmptyWeight {
		return 0
	}
	aVelocity, aWeight := a.Empty()
	bVelocity, bWeight := b.Empty()
	return cmp.Or(aVelocity.Pace().Cmp(bVelocity.Pace()), aWeight.Cmp(bWeight))
}
