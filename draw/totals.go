package draw

import (
	"slices"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/solver"
)

// limits is what a schedule is held against. Each number may be nil, and the name is empty if all are.
type limits struct {
	name                string
	time, energy, value *rational.Rat
}

func thresholdLimits(t delivery.Threshold) limits {
	if t.Value != nil {
		return limits{name: "threshold", value: t.Value}
	}
	return limits{name: "threshold", time: &t.Time, energy: &t.Energy}
}

func questionLimits(in *delivery.Instance, options solver.Options) limits {
	switch t := in.Threshold; {
	case options.Objective == delivery.Deadline && options.Threshold != nil:
		return limits{name: "threshold", time: &options.Deadline, energy: options.Threshold}
	case options.Objective == delivery.Deadline:
		return limits{name: "deadline", time: &options.Deadline}
	case options.Objective == delivery.Combined && options.Threshold != nil:
		return limits{name: "threshold", value: options.Threshold}
	case options.Objective == delivery.TimeEnergy && t != nil && t.Value == nil:
		return thresholdLimits(*t)
	}
	return limits{}
}

// totals sets a result against its limits. Its first row has the headings.
func totals(r *delivery.Result, against limits) []row {
	found := limits{value: r.Value}
	if r.Itinerary != nil {
		found.name, found.time, found.energy = "best found", &r.Itinerary.Time, &r.Itinerary.Energy
	}
	if r.Status == delivery.Optimal {
		found.name = "optimum"
	}
	columns := slices.DeleteFunc([]limits{against, found}, func(l limits) bool { return l.name == "" })
	if len(columns) == 2 {
		columns = append(columns, limits{"difference", minus(found.time, against.time), minus(found.energy, against.energy), minus(found.value, against.value)})
	}
	rows := []row{{nil}, {words("time")}, {words("energy")}, {words("value")}}
	isUsed := []bool{len(columns) > 0, false, false, false}
	for _, column := range columns {
		rows[0] = append(rows[0], words(column.name))
		for i, x := range []*rational.Rat{column.time, column.energy, column.value} {
			var cell text
			if x != nil {
				cell, isUsed[i+1] = number(*x), true
			}
			rows[i+1] = append(rows[i+1], cell)
		}
	}
	var used []row
	for i, r := range rows {
		if isUsed[i] {
			used = append(used, r)
		}
	}
	return used
}

func minus(a, b *rational.Rat) *rational.Rat {
	if a == nil || b == nil {
		return nil
	}
	return new(a.Sub(*b))
}
