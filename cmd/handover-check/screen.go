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
	dropped := func(l *lane) bool {
		return less(room, add(p.leave[l.tail.index], toGo[l.tail.index])) &&
			less(room, add(p.come[l.head.index], toGo[l.head.index]))
	}
	for _, s := range a.spots {
		s.in, s.out = nil, nil
	}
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
		if !s.settled[handover+at.node] {
			s.offer(handover+at.node, add(at.walk, value))
		}
		for _, l := range at.in {
			if !s.settled[l.tail.index] {
				s.offer(l.tail.index, add(a.carrying(p, l), value))
			}
		}
	}
	return s.value[:handover]
}
