package main

// This file is the section "Potentials" of docs/certificates.md.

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
	hub := a.findPotential(zero, nil).hub[p.target]
	if less(hub, energy) {
		refuse(line, "the potentials prove only the energy %s", show(hub))
	}
}

func (a *area) findPotentials(prices []num) []*potential {
	var potentials []*potential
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
	// The search numbers its items in two runs: Come for the spots, then Hub for the nodes.
	hub := len(a.spots)
	s := newSearch(hub + len(a.nodeNames))
	p := &potential{price: price, come: s.value[:hub], hub: s.value[hub:]}
	p.hold = make([]num, len(a.spots))
	p.leave = make([]num, len(a.spots))
	for _, k := range a.kinds {
		p.rates = append(p.rates, add(k.weight, mul(price, k.pace)))
	}
	// Leave gets only two offers, so it is cheaper to pass them on at once than to queue them.
	offerLeave := func(at *spot, value num) {
		if !less(value, p.leave[at.index]) {
			return
		}
		p.leave[at.index] = value
		for _, l := range at.out {
			s.offerSum(l.head.index, value, a.carrying(p, l))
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
