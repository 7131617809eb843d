package files

import (
	"cmp"
	"fmt"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/input"
	"github.com/handover/handover/internal/limits"
)

// ParseFront reads the front of a result. It returns nil for JSON that may be an instance.
func ParseFront(name string, text *input.Text) (*delivery.Result, error) {
	root, err := text.JSON()
	if err != nil {
		return nil, err
	}
	fields, err := root.Fields("the file", 0, "front", "legs", "edges", "status")
	if err != nil {
		return nil, err
	}
	front, legs, edges, status := fields[0], fields[1], fields[2], fields[3]
	if !front.Present() && legs.Present() && !edges.Present() {
		return nil, fmt.Errorf("%s: this is a schedule; draw it on its instance with: handover draw G.json --schedule %s", name, name)
	}
	if !front.Present() {
		return nil, nil
	}
	result := &delivery.Result{Status: delivery.Optimal}
	if status.Present() && string(status.Raw()) != `"optimal"` {
		result.Status = delivery.Feasible
	}
	result.Front, err = readFront(front)
	return result, err
}

func readFront(list input.Value) (front []delivery.Segment, err error) {
	err = list.Each("the front", limits.Edges, func(piece input.Value) error {
		ends, err := piece.Fields("the piece", 2, "from", "to")
		if err != nil {
			return err
		}
		from, errFrom := readCost(ends[0])
		to, errTo := readCost(ends[1])
		front = append(front, delivery.Segment{From: from, To: to})
		return cmp.Or(errFrom, errTo)
	})
	if err == nil && len(front) == 0 {
		err = list.Errorf("the front has no piece")
	}
	return front, err
}

func readCost(value input.Value) (delivery.Cost, error) {
	fields, err := value.Fields("the end of a piece", 2, "time", "energy")
	if err != nil {
		return delivery.Cost{}, err
	}
	time, errTime := fields[0].Number("the time")
	energy, errEnergy := fields[1].Number("the energy")
	return delivery.Cost{Time: time, Energy: energy}, cmp.Or(errTime, errEnergy)
}
