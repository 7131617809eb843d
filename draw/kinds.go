package draw

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/show"
	"github.com/handover/handover/rational"
)

// marker is a regular polygon or star in a colour. The first three are the paper's square, plus and cross.
type marker struct {
	colour  string
	corners int
	turn    float64 // in parts of the angle between corners
	waist   float64 // how far the outline comes in between corners; 0 for a plain polygon
}

var markers = []marker{
	{vermillion, 4, 0.5, 0}, {blue, 4, 0, 0.42}, {green, 4, 0.5, 0.42}, {orange, 3, 0, 0}, {purple, 4, 0, 0}, {sky, 3, 0.5, 0}, {ink, 5, 0, 0.5},
}

func (m marker) draw(c *canvas, at point, radius float64) {
	if m.waist > 0 {
		radius *= 1.3
	}
	var points []string
	for i := range 2 * m.corners {
		reach := radius
		if i%2 == 1 {
			reach *= m.waist
		}
		if angle := (float64(i)/2 + m.turn) * 2 * math.Pi / float64(m.corners); reach > 0 {
			points = append(points, short(at.X+reach*math.Sin(angle))+","+short(at.Y-reach*math.Cos(angle)))
		}
	}
	fmt.Fprintf(&c.body, `<polygon points="%s" fill="%s" stroke="white" stroke-width="0.6"/>`+"\n", strings.Join(points, " "), m.colour)
}

// kinds gives each agent a marker.
type kinds struct {
	of   []int // by agent
	keys []key
}

func (k kinds) marker(agent int) marker { return markers[k.of[agent]] }

// classify goes by velocity and weight. If that makes too many kinds it goes by velocity, and then by ranges of it.
func classify(in *delivery.Instance) kinds {
	order, paces := make([]int, len(in.Agents)), make([]rational.Rat, len(in.Agents))
	for i, agent := range in.Agents {
		order[i], paces[i] = i, agent.Velocity.Pace()
	}
	byVelocity := func(a, b int) int { return paces[b].Cmp(paces[a]) }
	byBoth := func(a, b int) int {
		if order := byVelocity(a, b); order != 0 {
			return order
		}
		return in.Agents[a].Weight.Cmp(in.Agents[b].Weight)
	}
	slices.SortStableFunc(order, byBoth)
	classes := runs(order, byBoth)
	if len(classes) > len(markers) || in.Reduction != nil {
		classes = runs(order, byVelocity)
	}
	k := kinds{of: make([]int, len(in.Agents))}
	for merged := range slices.Chunk(classes, max(1, (len(classes)+len(markers)-1)/len(markers))) {
		agents, m := slices.Concat(merged...), markers[len(k.keys)]
		for _, agent := range agents {
			k.of[agent] = len(k.keys)
		}
		k.keys = append(k.keys, key{describeClass(in, agents), func(c *canvas, at point) { m.draw(c, at, 6) }})
	}
	return k
}

func runs(sorted []int, compare func(a, b int) int) (classes [][]int) {
	for start, i := 0, 1; i <= len(sorted); i++ {
		if i == len(sorted) || compare(sorted[start], sorted[i]) != 0 {
			classes, start = append(classes, sorted[start:i]), i
		}
	}
	return classes
}

func describeClass(in *delivery.Instance, agents []int) string {
	first, last := in.Agents[agents[0]], in.Agents[agents[len(agents)-1]]
	lightest, heaviest := first.Weight, first.Weight
	for _, agent := range agents {
		lightest, heaviest = rational.Min(lightest, in.Agents[agent].Weight), rational.Max(heaviest, in.Agents[agent].Weight)
	}
	span := func(low, high string) string { return strings.Join(slices.Compact([]string{low, high}), " to ") }
	velocities := span(briefVelocity(first.Velocity), briefVelocity(last.Velocity))
	return fmt.Sprintf("agent: velocity %s, weight %s%s", velocities, span(show.Cell(lightest), show.Cell(heaviest)), describeEmptyModes(in, agents))
}

func describeEmptyModes(in *delivery.Instance, agents []int) string {
	modes := map[string]bool{}
	for _, index := range agents {
		mode := ""
		if agent := &in.Agents[index]; agent.EmptyVelocity != nil || agent.EmptyWeight != nil {
			velocity, weight := agent.Empty()
			mode = fmt.Sprintf("; empty %s and %s", briefVelocity(velocity), show.Cell(weight))
		}
		modes[mode] = true
	}
	for mode := range modes {
		if len(modes) == 1 {
			return mode
		}
	}
	return "; various when empty"
}

func briefVelocity(v delivery.Velocity) string {
	if v.Pace().IsZero() {
		return v.String()
	}
	return show.Cell(rational.Int(1).Div(v.Pace()))
}

func briefCost(c delivery.Cost) string {
	return fmt.Sprintf("time %s, energy %s", show.Cell(c.Time), show.Cell(c.Energy))
}

// ratio is exact before it is rounded, so it is sound for numbers that no float holds.
func ratio(part, whole rational.Rat) float64 {
	if whole.IsZero() {
		return 0
	}
	return part.Div(whole).Float64()
}
