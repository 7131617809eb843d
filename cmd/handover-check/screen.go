package main

import "slices"

// This file is the section "Screening" of docs/certificates.md.

// screen drops the lanes that no schedule which breaks the bound can use, and then the spots that have no lane.
func (a *area) screen(price num) {
	p := a.findPotential(price, a.findPotential(zero, nil))
	toGo := a.findGo(p)
	atLeastTime := sub(zero, mul(price, a.leastTime()))
	atDeadline := sub(mul(a.slope, sub(a.deadline, a.leastTime())), mul(price, a.deadline))
	room := sub(a.limit.value, least(atLeastTime, atDeadline)) // L − σ
	tooDearToLeave := make([]bool, len(a.spots))
	tooDearToReach := make([]bool, len(a.spots))
	for i, s := range a.spots {
		tooDearToLeave[i] = compareSum(p.leave[i], toGo[i], room) > 0
		tooDearToReach[i] = compareSum(p.come[i], toGo[i], room) > 0
		s.in, s.out = nil, nil
	}
	dropped := func(l *lane) bool { return tooDearToLeave[l.tail.index] && tooDearToReach[l.head.index] }
	for i, lanes := range a.lanesOn {
		a.lanesOn[i] = nil
		for _, l := range slices.DeleteFunc(lanes, dropped) {
			a.addLane(l)
		}
	}

	bare := func(s *spot) bool { return len(s.in) == 0 && len(s.out) == 0 }
	for v := range a.spotsOn {
		a.spotsOn[v] = slices.DeleteFunc(a.spotsOn[v], bare)
	}
	a.spots = slices.DeleteFunc(a.spots, bare)
	for i, s := range a.spots {
		s.index = i
	}
}

// findGo returns Go(v, k) for each spot.
func (a *area) findGo(p *potential) []num {
	// After the spots, the search has an item for each node: the least walk(v, j) + Go(v, j), or 0 on t.
	handover := len(a.spots)
	s := newSearch(handover + len(a.nodeNames))
	s.offer(handover+a.target, zero)
	for item, value := range s.settle {
		if item >= handover {
			for _, at := range a.spotsOn[item-handover] {
				s.offer(at.index, value)
			}
			continue
		}
		at := a.spots[item]
		s.offerSum(handover+at.node, at.walk, value)
		for _, l := range at.in {
			s.offerSum(l.tail.index, a.carrying(p, l), value)
		}
	}
	return s.value[:handover]
}
