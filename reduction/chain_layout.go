package reduction

import (
	"maps"
	"slices"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/show"
)

func (c *chain) layout() []delivery.Position {
	at := make([]delivery.Position, len(c.Nodes))
	end := float64(3 * c.passed)
	at[c.Agents[c.express].Start] = delivery.Position{X: end + 2, Y: 2}
	at[c.Source], at[c.Target] = delivery.Position{X: -3}, delivery.Position{X: end + 4}
	docks := map[float64]map[int][]int{1: {}, -1: {}} // by side and clause node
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
					docks[side][s.supply.node] = append(docks[side][s.supply.node], x+1)
				}
			}
		}
		at[g.junction] = delivery.Position{X: float64(3 * column)}
		column += len(g.paths[0].slots)
		at[g.next] = delivery.Position{X: float64(3 * column)}
	}
	for _, side := range []float64{1, -1} {
		nodes := slices.Sorted(maps.Keys(docks[side]))
		combs := make([][]int, len(nodes))
		for i, node := range nodes {
			combs[i] = docks[side][node]
		}
		for i, level := range show.CombLevels(combs) {
			teeth := combs[i]
			at[nodes[i]] = delivery.Position{X: float64(teeth[len(teeth)/2]+teeth[(len(teeth)-1)/2]) / 2, Y: side * float64(2+level)}
		}
	}
	return at
}
