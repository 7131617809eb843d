package draw

import (
	"cmp"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/input"
	"github.com/handover/handover/internal/limits"
)

// ReadFront reads the "front" field of a result.
func ReadFront(list input.Value) (front []delivery.Segment, err error) {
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
