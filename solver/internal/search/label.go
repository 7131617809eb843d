package search

import (
	"slices"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/solver/internal/network"
)

const none = -1

// label is a segment of partial schedules that share an order of agents and a route.
type label struct {
	segment
	state
	// move led here from the parent.
	move   move
	parent *label
	// estimate bounds the cost of every schedule that continues the label.
	estimate rat
}

// state is what decides which moves a label has.
type state struct {
	// The label is inside an arc, or else at a node.
	node, arc int32
	// kind is the carrier's, or none before the first pick-up.
	kind int32
	// fresh marks a carrier at a node that has carried nothing yet.
	fresh bool
}

// move is a carry to the head of an arc (no group), a pick-up at a node (no arc), or a pick-up inside an arc.
type move struct {
	arc, group int32
	headOn     bool
}

func (p *Problem) root() *label {
	return &label{state: state{node: p.Graph.Source, arc: none, kind: none}, move: move{arc: none, group: none}}
}

func (p *Problem) delivered(l *label) bool { return l.node == p.Graph.Target }

// arena hands out labels from blocks, so that the inner loop does not allocate.
type arena[T any] struct {
	blocks [][]T
	block  int
}

func (a *arena[T]) add(item T) *T {
	for a.block < len(a.blocks) && len(a.blocks[a.block]) == cap(a.blocks[a.block]) {
		a.block++
	}
	if a.block == len(a.blocks) {
		a.blocks = append(a.blocks, make([]T, 0, 16<<min(a.block, 8)))
	}
	block := &a.blocks[a.block]
	*block = append(*block, item)
	return &(*block)[len(*block)-1]
}

func (a *arena[T]) reset() {
	for i := range a.blocks {
		a.blocks[i] = a.blocks[i][:0]
	}
	a.block = 0
}

// stint is a leg whose agent is known only by its group.
type stint struct {
	group int32
	to    delivery.Point
}

// stints recovers the schedule at a share of a label on the target. It leaves out agents that carry nothing.
func (p *Problem) stints(l *label, share rat) []stint {
	var stints []stint
	to := delivery.AtNode(int(p.Graph.Target))
	for ; l.parent != nil; l = l.parent {
		v := l.at(share)
		if l.move.group != none {
			from := delivery.AtNode(int(l.node))
			if l.arc != none {
				from = p.Graph.Point(l.arc, v.x)
			}
			if !network.SamePoint(from, to) {
				stints = append(stints, stint{l.move.group, to})
			}
			to = from
		}
		share = v.parent
	}
	slices.Reverse(stints)
	return stints
}

// staff gives each stint its own agent. If groups run short it returns them instead.
func (p *Problem) staff(stints []stint) (schedule delivery.Schedule, overdrawn []int32) {
	taken := map[int32]int{}
	for _, s := range stints {
		agents := p.Fleet.Groups[s.group].Agents
		if n := taken[s.group]; n < len(agents) {
			schedule = append(schedule, delivery.Leg{Agent: agents[n], To: s.to})
		} else if n == len(agents) {
			overdrawn = append(overdrawn, s.group)
		}
		taken[s.group]++
	}
	if overdrawn != nil {
		return nil, overdrawn
	}
	return schedule, nil
}
