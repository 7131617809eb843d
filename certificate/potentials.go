package certificate

import "slices"

// maxPrices is how many price records the specification allows.
const maxPrices = 32

// A potential is the numbers of one price.
type potential struct {
	price             num
	rates             []num // for each kind
	hub               []num // for each node
	come, hold, leave []num // for each spot
	across            []num // for each arc
}

// readPrices returns the prices, with 0 in front.
func readPrices(r *records) []num {
	prices := []num{zero}
	for r.accept("price") {
		price := r.number()
		r.require(less(last(prices), price), "prices must be above 0 and rising")
		r.require(len(prices) <= maxPrices, "there are too many prices")
		prices = append(prices, price)
	}
	return prices
}

func checkLeastEnergy(p *problem, energy num, line int) {
	if energy.Sign() <= 0 {
		return
	}
	if p.source == p.target {
		refuse(line, "the source is the target, so no legs are a schedule with energy 0")
	}
	a := findArea(p, bound{limit: limit{value: energy}}, nil)
	if hub := a.findPotential(zero, nil).hub[p.target]; less(hub, energy) {
		refuse(line, "the potentials prove only the energy %s, in the certificate's units", hub)
	}
}

func (a *area) findPotentials(prices []num) (potentials []*potential) {
	var lower *potential
	for _, price := range prices {
		lower = a.findPotential(price, lower)
		lower.across = a.findAcross(lower)
		potentials = append(potentials, lower)
	}
	return potentials
}

// findPotential obeys the table. lower belongs to the price before, if there is one.
func (a *area) findPotential(price num, lower *potential) *potential {
	a.poll()
	// The search numbers its items in two runs: Come for the spots, then Hub for the nodes.
	hub := len(a.spots)
	s := newSearch(hub + len(a.nodeNames))
	p := &potential{price: price, come: s.value[:hub], hub: s.value[hub:]}
	p.hold, p.leave = make([]num, len(a.spots)), make([]num, len(a.spots))
	for _, k := range a.kinds {
		p.rates = append(p.rates, k.rate(price))
	}
	// Leave gets only two offers, so it is cheaper to pass them on at once than to queue them.
	offerLeave := func(at *spot, value num) {
		if !less(value, p.leave[at.index]) {
			return
		}
		p.leave[at.index] = value
		for _, l := range at.out {
			s.offer(l.head.index, add(value, a.carrying(p, l)))
		}
	}

	for _, at := range a.spotsOn[a.source] {
		s.offer(at.index, at.walk)
	}
	for item, value := range s.settle {
		if item < hub {
			at := a.spots[item]
			p.hold[item] = greatest(value, lower.raise(at, price))
			offerLeave(at, p.hold[item])
			s.offer(hub+at.node, p.hold[item])
			continue
		}
		for _, at := range a.spotsOn[item-hub] {
			fetched := add(value, at.walk)
			s.offer(at.index, fetched)
			if a.anywhere {
				offerLeave(at, fetched)
			}
		}
	}
	return p
}

func (k kind) rate(price num) num { return add(k.weight, mul(price, k.pace)) }

// carrying is r·ℓ.
func (a *area) carrying(p *potential, l *lane) num {
	return mul(p.rates[l.tail.kind], a.arcs[l.arc].length)
}

// through is Through(u, v, k).
func (a *area) through(p *potential, l *lane) num {
	return add(p.leave[l.tail.index], a.carrying(p, l))
}

// chord is ∞ if Leave is, since the package then never enters the arc.
func (a *area) chord(p *potential, l *lane, x num) num {
	leave := p.leave[l.tail.index]
	if leave == infinity || x.Sign() == 0 {
		return leave
	}
	end := least(a.through(p, l), add(p.across[l.arc], l.head.walk))
	return between(leave, end, div(x, a.arcs[l.arc].length))
}

func (a *area) findAcross(p *potential) []num {
	across := make([]num, len(a.arcs))
	for i, lanes := range a.lanesOn {
		for _, l := range lanes {
			if hold := p.hold[l.head.index]; less(hold, across[i]) {
				across[i] = least(across[i], greatest(a.through(p, l), hold))
			}
		}
	}
	return across
}

// raise is the greatest Come(v, k) + (λ − μ)·soonest(v, k) over this price and those below it, which its Hold has gathered.
func (p *potential) raise(at *spot, price num) num {
	if p == nil {
		return zero
	}
	if at.soonest == infinity {
		return infinity
	}
	return add(p.hold[at.index], mul(sub(price, p.price), at.soonest))
}

// screen drops the lanes that no schedule which breaks the bound can use, and then the spots that have no lane.
func (a *area) screen(price num) {
	found := make(chan []num, 1)
	go func() { found <- a.findGo(price) }() // on a second core
	p := a.findPotential(price, a.findPotential(zero, nil))
	toGo := <-found
	atLeastTime := sub(zero, mul(price, a.earliest[a.target]))
	atDeadline := sub(mul(a.slope, sub(a.deadline, a.earliest[a.target])), mul(price, a.deadline))
	room := sub(a.limit.value, least(atLeastTime, atDeadline)) // L − σ
	tooDearToLeave := make([]bool, len(a.spots))
	tooDearToReach := make([]bool, len(a.spots))
	for i, s := range a.spots {
		tooDearToLeave[i] = less(room, add(p.leave[i], toGo[i]))
		tooDearToReach[i] = less(room, add(p.come[i], toGo[i]))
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
func (a *area) findGo(price num) []num {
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
		s.offer(handover+at.node, add(at.walk, value))
		rate := a.kinds[at.kind].rate(price)
		for _, l := range at.in {
			s.offer(l.tail.index, add(mul(rate, a.arcs[l.arc].length), value))
		}
	}
	return s.value[:handover]
}
