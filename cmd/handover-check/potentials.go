package main

import "math/big"

// This file is the section "Potentials" of docs/certificates.md.

// maxPrices is how many price records the specification allows.
const maxPrices = 32

// A potential is the numbers of one price: hub for each node, and the others for each spot.
// All of them, and the price, are multiplied by a scale that makes the prices whole, since whole numbers are much faster.
type potential struct {
	scale, price      num
	hub               []num
	come, hold, leave []num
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
	a := findArea(p, bound{limit: limit{value: energy}}, nil)
	hub := a.findPotentials([]num{zero})[0].hub[p.target]
	if less(hub, energy) {
		refuse(line, "the potentials prove only the energy %s", show(hub))
	}
}

func (a *area) findPotentials(prices []num) []*potential {
	scale := one
	for _, price := range prices {
		missing := mul(scale, price).Denom()
		scale = mul(scale, new(big.Rat).SetInt(missing))
	}
	walks := make([]num, len(a.spots))
	for i, s := range a.spots {
		walks[i] = mul(scale, mul(a.kinds[s.kind].emptyWeight, s.distance))
	}
	var potentials []*potential
	var lower *potential
	for _, price := range prices {
		lower = a.findPotential(scale, mul(scale, price), lower, walks)
		potentials = append(potentials, lower)
	}
	return potentials
}

// findPotential obeys the table. lower belongs to the price before, if there is one.
func (a *area) findPotential(scale, price num, lower *potential, walks []num) *potential {
	// The search numbers its items in three runs: Come for the spots, then Hub and the least Hold for the nodes.
	hub := len(a.spots)
	leastHold := hub + len(a.nodeNames)
	s := newSearch(leastHold + len(a.nodeNames))
	hold := make([]num, len(a.spots))
	leave := make([]num, len(a.spots))
	rates := make([]num, len(a.kinds))
	for i, k := range a.kinds {
		rates[i] = add(mul(scale, k.weight), mul(price, k.pace))
	}
	// Leave gets only two offers, so it is cheaper to pass them on at once than to queue them.
	offerLeave := func(at *spot, value num) {
		if !less(value, leave[at.index]) {
			return
		}
		leave[at.index] = value
		for _, l := range at.out {
			if !s.settled[l.head.index] {
				s.offer(l.head.index, add(value, mul(rates[at.kind], a.arcs[l.arc].length)))
			}
		}
	}

	s.offer(hub+a.source, zero)
	for item, value := range s.settle {
		switch {
		case item >= leastHold:
			for _, at := range a.spotsOn[item-leastHold] {
				offerLeave(at, add(value, walks[at.index]))
			}
		case item >= hub:
			for _, at := range a.spotsOn[item-hub] {
				s.offer(at.index, add(value, walks[at.index]))
			}
		default:
			at := a.spots[item]
			hold[item] = greatest(value, lower.raise(at, price))
			offerLeave(at, hold[item])
			if a.anywhere {
				s.offer(hub+at.node, value)
				s.offer(leastHold+at.node, hold[item])
			} else {
				s.offer(hub+at.node, hold[item])
			}
		}
	}
	return &potential{scale, price, s.value[hub:leastHold], s.value[:hub], hold, leave}
}

// raise is the greatest Come(v, k) + (λ − μ)·soonest(v, k) over this price and those below it, which its Hold has gathered.
func (p *potential) raise(at *spot, price num) num {
	if p == nil {
		return zero
	}
	if p.hold[at.index] == nil || at.soonest == nil {
		return nil
	}
	return add(p.hold[at.index], mul(sub(price, p.price), at.soonest))
}
