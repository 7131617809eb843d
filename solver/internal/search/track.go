package search

import "github.com/handover/handover/solver/internal/network"

// draws has a bit for each agent of a tracked group that a way to finish needs.
// A group's bits fill from the lowest up, so that fewer draws are a subset.
type draws uint16

// mostTracked is the number of agents that can be tracked. Each may double the labels.
const mostTracked = 12

func (d draws) within(other draws) bool { return d&^other == 0 }

// tracker lists the groups that labels count for themselves. This is decremental
// state-space relaxation. It suits a few scarce agents, where a contest suits many.
type tracker struct {
	bitsOf map[int32]draws
	used   int
}

// canTrack reports whether the groups are new, and there is room for them.
func (t *tracker) canTrack(fleet *network.Fleet, groups []int32) bool {
	agents := t.used
	for _, group := range groups {
		if t.bitsOf[group] != 0 {
			return false
		}
		agents += len(fleet.Groups[group].Agents)
	}
	return len(groups) > 0 && agents <= mostTracked
}

func (t *tracker) track(fleet *network.Fleet, groups []int32) {
	for _, group := range groups {
		agents := len(fleet.Groups[group].Agents)
		t.bitsOf[group] = (1<<agents - 1) << t.used
		t.used += agents
	}
}

// groupsByBit returns the group that each bit of the draws stands for.
func (t *tracker) groupsByBit() []int32 {
	groups := make([]int32, t.used)
	for group, mask := range t.bitsOf {
		for bit := range groups {
			if mask>>bit&1 == 1 {
				groups[bit] = group
			}
		}
	}
	return groups
}
