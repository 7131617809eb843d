package relax

import (
	"context"
	"slices"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/rational"
)

// table has an entry for each visit of a kind to a node, sorted by node.
type table struct {
	corridor *corridor
	reaches  []reach
	// The entries of node v run from first[v] up to first[v+1].
	first []int32
	kind  []int32
	// walk is the energy that the kind's nearest group needs to get there.
	walk []float64
	// arrival has the time of that walk, for the entries of the source.
	arrival []float64
}

func newTable(ctx context.Context, c *corridor, reaches []reach) (*table, error) {
	t := &table{corridor: c, reaches: reaches, first: make([]int32, c.Graph.Nodes()+1)}
	for kind := range reaches {
		for i := range reaches[kind].visits {
			t.first[reaches[kind].visits[i].node+1]++
		}
	}
	for node := range c.Graph.Nodes() {
		t.first[node+1] += t.first[node]
	}
	count := t.first[c.Graph.Nodes()]
	t.kind, t.walk = make([]int32, count), make([]float64, count)
	err := t.eachEntry(ctx, func(entry, kind int32, v *visit) {
		t.kind[entry], t.walk[entry] = kind, c.floats.EmptyWeight[kind]*v.Distance.Float64()
		if v.node == c.Graph.Source {
			t.arrival = append(t.arrival, c.floats.EmptyPace[kind]*v.Distance.Float64())
		}
	})
	return t, err
}

// eachEntry goes through the visits kind by kind.
func (t *table) eachEntry(ctx context.Context, do func(entry, kind int32, v *visit)) error {
	next := slices.Clone(t.first)
	for kind := range t.reaches {
		if err := ctx.Err(); err != nil {
			return err
		}
		visits := t.reaches[kind].visits
		for i := range visits {
			do(next[visits[i].node], int32(kind), &visits[i])
			next[visits[i].node]++
		}
	}
	return nil
}

func (t *table) find(node, kind int32) (entry int32, found bool) {
	place, found := slices.BinarySearch(t.kind[t.first[node]:t.first[node+1]], kind)
	return t.first[node] + int32(place), found
}

// schedule staffs a path, and works out its exact totals. It returns nil if a kind would serve twice.
func (t *table) schedule(path []stretch) (schedule delivery.Schedule, total delivery.Cost) {
	g, fleet := t.corridor.Graph, t.corridor.Fleet
	var carriers []int32
	for _, s := range path {
		k := s.kind
		kind := &fleet.Kinds[k]
		if len(carriers) == 0 || k != carriers[len(carriers)-1] {
			if slices.Contains(carriers, k) {
				return nil, total
			}
			visits := t.reaches[k].visits
			nearest := visits[slices.IndexFunc(visits, func(v visit) bool { return v.node == g.Tail(s.arc) })]
			total.Time = rational.Max(total.Time, kind.EmptyPace.Mul(nearest.Distance))
			total.Energy = total.Energy.Add(kind.EmptyWeight.Mul(nearest.Distance))
			carriers, schedule = append(carriers, k), append(schedule, delivery.Leg{Agent: fleet.Groups[nearest.ID].Agents[0]})
		}
		total.Time = total.Time.Add(kind.Pace.Mul(g.Length[s.arc]))
		total.Energy = total.Energy.Add(kind.Weight.Mul(g.Length[s.arc]))
		schedule[len(schedule)-1].To = delivery.AtNode(int(g.Head[s.arc]))
	}
	return schedule, total
}
