package main

// This file is the section "The claim" of docs/certificates.md.

// A limit is < value, or ≤ value if it is inclusive.
type limit struct {
	value     num
	inclusive bool
}

func (l limit) admits(cost num) bool {
	order := compare(cost, l.value)
	return order < 0 || order == 0 && l.inclusive
}

// A bound says that no schedule with T ≤ deadline has a cost E + slope·(T − T₀) that the limit admits.
type bound struct {
	deadline num // D
	slope    num // P
	limit    limit
}

// A claim is the part of a certificate before "units".
type claim struct {
	*problem
	records *records

	handovers, objective, status string
	deadline, epsilon            num // if the objective has one
	lowerBound                   num // B, if the status is within
	statusLine                   int
	firstVersion                 bool
	time, energy                 num // T and E, if the status has legs
	leastEnergy                  num // E₀
}

// checkCertificate returns what the certificate proves, or refuses it.
func checkCertificate(p *problem, r *records) verdict {
	c := &claim{problem: p, records: r, leastEnergy: zero}
	c.readHead()
	p.anywhere = c.handovers == "anywhere"
	p.findEarliest()
	if c.status != "infeasible" && c.status != "threshold-missed" {
		c.time, c.energy = replayLegs(p, r)
	}
	if r.accept("least-energy") {
		c.leastEnergy = r.number()
		checkLeastEnergy(p, c.leastEnergy, r.line)
	}
	switch c.status {
	case "optimal", "within":
		c.checkObjective()
	case "infeasible":
		tooEarly := c.objective == "deadline" && less(c.deadline, p.leastTime())
		c.require(p.leastTime() == infinity || tooEarly, "there is a schedule with the time %s", p.leastTime())
	default:
		c.checkThreshold()
	}
	r.require(!r.at("units"), `no bound needs the part from "units" on`)
	r.end()
	return c.proven()
}

func (c *claim) readHead() {
	r := c.records
	c.firstVersion = r.accept("handover-certificate/1")
	if !c.firstVersion {
		r.expect("handover-certificate/2")
	}
	r.expect("handovers")
	c.handovers = r.oneOf("anywhere", "nodes")
	r.expect("objective")
	c.objective = r.oneOf("time", "energy", "time-energy", "energy-time", "deadline", "combined")
	switch c.objective {
	case "deadline":
		c.deadline = r.number()
	case "combined":
		c.epsilon = r.number()
		r.require(less(zero, c.epsilon) && less(c.epsilon, one), "ε must be above 0 and below 1")
	}
	r.expect("status")
	c.status = r.oneOf("optimal", "within", "infeasible", "threshold-met", "threshold-missed")
	c.statusLine = r.line
	if c.status == "within" {
		r.require(!c.firstVersion, `"within" needs handover-certificate/2`)
		hasBound := c.objective == "time-energy" || c.objective == "deadline" || c.objective == "combined"
		r.require(hasBound, `"within" needs the objective time-energy, deadline or combined`)
		c.lowerBound = r.number()
	}
}

// require refuses the status unless it holds. The reason has a %s for each number.
func (c *claim) require(holds bool, reason string, numbers ...num) {
	if holds {
		return
	}
	var shown []any
	for _, n := range numbers {
		shown = append(shown, show(n))
	}
	refuse(c.statusLine, reason, shown...)
}

// checkObjective checks the rows of optimal and within.
func (c *claim) checkObjective() {
	if c.objective == "time" || c.objective == "time-energy" {
		c.require(equal(c.time, c.leastTime()), "the legs take the time %s, but the least is %s", c.time, c.leastTime())
	}
	if c.objective == "energy" || c.objective == "energy-time" {
		c.require(equal(c.energy, c.leastEnergy), "the legs take the energy %s, but least-energy is %s", c.energy, c.leastEnergy)
	}
	switch c.objective {
	case "time-energy":
		c.checkBound(bound{c.time, zero, limit{value: c.claimedLeast(c.energy)}})
	case "energy-time":
		c.checkNoneFaster()
	case "deadline":
		c.require(!less(c.deadline, c.time), "the legs take the time %s, which is after the deadline", c.time)
		c.checkBound(bound{c.deadline, zero, limit{value: c.claimedLeast(c.energy)}})
	case "combined":
		c.checkBound(c.boundOnValue(c.claimedLeast(c.value()), false))
	}
}

// claimedLeast is what no schedule is said to be below, given what the legs attain.
func (c *claim) claimedLeast(attained num) num {
	if c.status == "optimal" {
		return attained
	}
	c.require(!less(attained, c.lowerBound), "the lower bound is above the %s that the legs attain", attained)
	return c.lowerBound
}

// checkNoneFaster checks the bound of energy-time. It never holds at once, since its limit is above E₀.
func (c *claim) checkNoneFaster() {
	if equal(c.time, c.leastTime()) {
		return
	}
	u := c.readUnits()
	c.records.expect("slope")
	slope := c.records.positive()
	cost := add(c.energy, mul(slope, sub(c.time, c.leastTime())))
	c.prove(bound{c.time, slope, limit{value: cost}}, u)
}

func (c *claim) checkThreshold() {
	t := c.threshold
	c.require(t != nil, "the instance has no threshold")
	combined := t.epsilon != infinity
	if combined {
		c.require(equal(c.epsilon, t.epsilon), "the instance's threshold needs the objective combined %s", t.epsilon)
	} else {
		c.require(equal(c.deadline, t.time), "the instance's threshold needs the objective deadline %s", t.time)
	}
	switch {
	case c.status == "threshold-met" && combined:
		c.require(!less(t.value, c.value()), "the legs have the value %s, which is above the threshold", c.value())
	case c.status == "threshold-met":
		met := !less(t.time, c.time) && !less(t.energy, c.energy)
		c.require(met, "the legs take the time %s and the energy %s, which miss the threshold", c.time, c.energy)
	case c.leastTime() == infinity:
		// There is no schedule at all.
	case combined:
		c.checkBound(c.boundOnValue(t.value, true))
	default:
		c.checkBound(bound{t.time, zero, limit{t.energy, true}})
	}
}

// value is ε·T + (1 − ε)·E.
func (c *claim) value() num {
	return between(c.energy, c.time, c.epsilon)
}

// boundOnValue is the bound of the combined rows. For the legs' own value, its L is E + P·(T − T₀).
func (c *claim) boundOnValue(value num, inclusive bool) bound {
	energyShare := sub(one, c.epsilon)
	slope := div(c.epsilon, energyShare)
	cost := div(sub(value, mul(c.epsilon, c.leastTime())), energyShare)
	deadline := add(c.leastTime(), div(cost, slope))
	return bound{deadline, slope, limit{cost, inclusive}}
}

func (c *claim) checkBound(b bound) {
	holdsAtOnce := less(b.deadline, c.leastTime()) || !b.limit.admits(c.leastEnergy)
	if !holdsAtOnce {
		c.prove(b, c.readUnits())
	}
}

type units struct {
	length, pace, weight num
	line                 int
}

func (c *claim) readUnits() units {
	// The schedule without legs has no route, so the theorem would overlook it.
	c.require(c.source != c.target, "the source is the target, so no legs are a schedule with time and energy 0")
	r := c.records
	r.expect("units")
	return units{length: r.positive(), pace: r.positive(), weight: r.positive(), line: r.line}
}

// prove checks the records after "units" and "slope".
func (c *claim) prove(b bound, u units) {
	p := c.inUnits(u.length, u.pace, u.weight)
	b.deadline = div(b.deadline, mul(u.length, u.pace))
	b.slope = div(b.slope, div(u.weight, u.pace))
	b.limit.value = div(b.limit.value, mul(u.length, u.weight))

	r := c.records
	var screenPrice num
	if r.accept("screen") {
		r.require(!c.firstVersion, `"screen" needs handover-certificate/2`)
		screenPrice = r.number()
		r.require(screenPrice.Sign() >= 0, "the price must be 0 or more")
	}
	prices := readPrices(r)
	area := findArea(p, b, readDepths(r))
	if screenPrice != infinity {
		area.screen(screenPrice)
	}
	labels := readLabels(r, area, u.line)
	checkMoves(area, area.findPotentials(prices), labels)
	checkNoRoute(r, labels, b.limit)
}

// proven is the last column of the table.
func (c *claim) proven() verdict {
	text := func(n num) string {
		if n == infinity {
			return ""
		}
		return n.String()
	}
	v := verdict{Valid: true, Objective: c.objective, Handovers: c.handovers, Status: c.status}
	v.Deadline = text(c.deadline)
	v.Epsilon = text(c.epsilon)
	v.LowerBound = text(c.lowerBound)
	if c.objective != "energy" {
		v.Time = text(c.time)
	}
	if c.objective != "time" {
		v.Energy = text(c.energy)
	}
	if c.epsilon != infinity && c.time != infinity {
		v.Value = text(c.value())
	}
	return v
}
