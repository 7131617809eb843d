package reduction

import (
	"maps"
	"math"
	"slices"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/show"
)

func (c *chain) layout() []delivery.Position {
	at := make([]delivery.Position, len(c.Nodes))
	end := float64(3 * c.passed)
	at[c.Agents[c.express].Start] = delivery.Position{X: end + 2, Y: 2}
	at[c.Source], at[c.Target] = delivery.Position{X: -3}, delivery.Position{X: end + 4}
	docks := map[int][]delivery.Position{} // by clause node
	column := 0
	for _, g := range c.gadgets {
		for _, p := range g.paths {
			side := -1.0
			if p.inside {
				side = 1
			}
			for i, s := range p.slots {
				x := 3 * (column + i)
				at[s.start], at[s.dock] = delivery.Position{X: float64(x), Y: side}, delivery.Position{X: float64(x + 1), Y: side}
				if s.clause < 0 {
					at[s.supply.node] = delivery.Position{X: float64(x + 1), Y: 2 * side}
				} else {
					docks[s.supply.node] = append(docks[s.supply.node], at[s.dock])
				}
			}
		}
		at[g.junction] = delivery.Position{X: float64(3 * column)}
		column += len(g.paths[0].slots)
		at[g.next] = delivery.Position{X: float64(3 * column)}
	}
	placeClauses(at, docks)
	// An empty clause has no edge. Such ones stand above the source.
	row := 3.0
	for _, clause := range c.clauses {
		if isTautology := clause.node == c.Source; !isTautology && docks[clause.node] == nil {
			at[clause.node] = delivery.Position{X: -2, Y: row}
			row++
		}
	}
	return at
}

// placeClauses puts each clause on the side that has most of its docks. In the paper's form that side has all.
func placeClauses(at []delivery.Position, docks map[int][]delivery.Position) {
	nodes, combs := map[float64][]int{}, map[float64][][]int{} // by side
	for _, node := range slices.Sorted(maps.Keys(docks)) {
		balance := 0.0
		for _, dock := range docks[node] {
			balance += dock.Y
		}
		side := math.Copysign(1, balance)
		// Teeth count in half columns, since one to the far path passes between the nodes of the near one.
		var teeth []int
		for _, dock := range docks[node] {
			tooth := int(2 * dock.X)
			if dock.Y != side {
				tooth++
			}
			teeth = append(teeth, tooth)
		}
		slices.Sort(teeth)
		nodes[side], combs[side] = append(nodes[side], node), append(combs[side], teeth)
	}
	for side := range nodes {
		for i, level := range show.CombLevels(combs[side]) {
			teeth := combs[side][i]
			middle := float64(teeth[len(teeth)/2]+teeth[(len(teeth)-1)/2]) / 2
			at[nodes[side][i]] = delivery.Position{X: middle / 2, Y: side * float64(2+level)}
		}
	}
}
