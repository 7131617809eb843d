package search

import "math/bits"

// draws has a bit for each agent of a tracked group that a way to finish needs.
// A group's bits fill from the lowest up, so that fewer draws are a subset.
type draws uint16

// mostTracked is the number of agents that can be tracked. Each may double the labels.
const mostTracked = 12

func (d draws) within(other draws) bool { return d&^other == 0 }

// tracker lists the groups that labels count for themselves. This is decremental
// state-space relaxation. It suits a few scarce agents, where a contest suits many.
type tracker struct {
	// wanted says that a contest has failed, because covers hid what a route really costs.
	wanted bool
	bitsOf map[int32]draws
	used   int
}

// canTrack reports whether the groups are new, and there is room for them.
func (g *graph) canTrack(groups []int32) bool {
	agents := g.tracker.used
	for _, group := range groups {
		if g.tracker.bitsOf[group] != 0 {
			return false
		}
		agents += len(g.Fleet.Groups[group].Agents)
	}
	return len(groups) > 0 && agents <= mostTracked && g.uses(Tracking)
}

func (g *graph) track(groups []int32) {
	t := g.tracker
	for _, group := range groups {
		agents := len(g.Fleet.Groups[group].Agents)
		t.bitsOf[group] = (1<<agents - 1) << t.used
		t.used += agents
	}
}

// drawsOf returns what a move and its parent draw together. It fails if the taker's group is used up.
func (g *graph) drawsOf(m *move) (drawn draws, ok bool) {
	if g.tracker.used == 0 || m.parent == none {
		return 0, true
	}
	drawn = g.labels.At(m.parent).drawn
	group := g.tracker.bitsOf[g.resource(m)]
	if free := group &^ drawn; free != 0 {
		return drawn | 1<<bits.TrailingZeros16(uint16(free)), true
	}
	return drawn, group == 0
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
