package certificate

import "strings"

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

type units struct {
	length, pace, weight num
}

func (u units) time() num   { return mul(u.length, u.pace) }
func (u units) energy() num { return mul(u.length, u.weight) }

// A claim is the part of a certificate up to "units". Its own numbers stay in the instance's units.
type claim struct {
	*problem
	records *records

	handovers, objective, status string
	statusLine                   int
	deadline, epsilon            num // if the objective has one
	lowerBound                   num // B, if the status is within
	atMost                       num // the threshold's energy or value, if the status is about it
	time, energy                 num // T and E, if the status has legs
	leastTime, leastEnergy       num // T₀ and E₀
	units                        units
	unitsLeft                    bool // the record "units" is read, and no bound has needed it yet
}

// checkCertificate returns what the certificate proves, or refuses it.
func checkCertificate(p *problem, r *records) Verdict {
	c := &claim{problem: p, records: r, leastEnergy: zero, units: units{one, one, one}}
	c.readHead()
	p.anywhere = c.handovers == "anywhere"
	if c.status != "infeasible" && c.status != "threshold-missed" {
		c.time, c.energy = replayLegs(p, r)
	}
	if r.accept("least-energy") {
		c.leastEnergy = r.number()
	}
	energyLine := r.line
	// The units come first, since they keep the numbers of the least time short too.
	if c.unitsLeft = r.accept("units"); c.unitsLeft {
		c.units = units{r.positive(), r.positive(), r.positive()}
		p.convert(c.units)
	}
	p.findEarliest()
	c.leastTime = div(p.earliest[p.target], div(one, c.units.time()))
	checkLeastEnergy(p, div(c.leastEnergy, c.units.energy()), energyLine)
	switch c.status {
	case "optimal", "within":
		c.checkObjective()
	case "infeasible":
		tooEarly := c.objective == "deadline" && less(c.deadline, c.leastTime)
		c.require(c.leastTime == infinity || tooEarly, "there is a schedule with the time %s", c.leastTime)
	default:
		c.checkThreshold()
	}
	r.require(!c.unitsLeft, `no bound needs the part from "units" on`)
	r.end()
	return c.proven()
}

func (c *claim) readHead() {
	r := c.records
	if !r.accept("handover-certificate/1") {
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
		hasBound := c.objective == "time-energy" || c.objective == "deadline" || c.objective == "combined"
		r.require(hasBound, `"within" needs the objective time-energy, deadline or combined`)
		c.lowerBound = r.number()
	}
}

// require refuses the status unless it holds.
func (c *claim) require(holds bool, format string, args ...any) {
	if !holds {
		refuse(c.statusLine, format, args...)
	}
}

// checkObjective checks the rows of optimal and within.
func (c *claim) checkObjective() {
	if c.objective == "time" || c.objective == "time-energy" {
		c.require(equal(c.time, c.leastTime), "the legs take the time %s, but the least is %s", c.time, c.leastTime)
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
	if equal(c.time, c.leastTime) {
		return
	}
	c.records.expect("slope")
	slope := c.records.positive()
	cost := add(c.energy, mul(slope, sub(c.time, c.leastTime)))
	c.prove(bound{c.time, slope, limit{value: cost}})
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
	c.atMost = t.atMost
	switch {
	case c.status == "threshold-met" && combined:
		c.require(!less(t.atMost, c.value()), "the legs have the value %s, which is above the threshold", c.value())
	case c.status == "threshold-met":
		met := !less(t.time, c.time) && !less(t.atMost, c.energy)
		c.require(met, "the legs take the time %s and the energy %s, which miss the threshold", c.time, c.energy)
	case c.leastTime == infinity: // there is no schedule at all
	case combined:
		c.checkBound(c.boundOnValue(t.atMost, true))
	default:
		c.checkBound(bound{t.time, zero, limit{t.atMost, true}})
	}
}

// value is ε·T + (1 − ε)·E.
func (c *claim) value() num { return between(c.energy, c.time, c.epsilon) }

// boundOnValue is the bound of the combined rows. For the legs' own value, its L is E + P·(T − T₀).
func (c *claim) boundOnValue(value num, inclusive bool) bound {
	energyShare := sub(one, c.epsilon)
	slope := div(c.epsilon, energyShare)
	cost := div(sub(value, mul(c.epsilon, c.leastTime)), energyShare)
	deadline := add(c.leastTime, div(cost, slope))
	return bound{deadline, slope, limit{cost, inclusive}}
}

func (c *claim) checkBound(b bound) {
	holdsAtOnce := less(b.deadline, c.leastTime) || !b.limit.admits(c.leastEnergy)
	if !holdsAtOnce {
		c.prove(b)
	}
}

// prove checks the records after "units" and "slope".
func (c *claim) prove(b bound) {
	// The schedule without legs has no route, so the theorem would overlook it.
	c.require(c.source != c.target, "the source is the target, so no legs are a schedule with time and energy 0")
	r, goalLine := c.records, c.records.line
	r.require(c.unitsLeft, `expected "units" here, since the claim needs a bound`)
	c.unitsLeft = false
	b.deadline = div(b.deadline, c.units.time())
	b.slope = div(b.slope, div(c.units.weight, c.units.pace))
	b.limit.value = div(b.limit.value, c.units.energy())

	var screenPrice num
	if r.accept("screen") {
		screenPrice = r.number()
		r.require(screenPrice.Sign() >= 0, "the price must be 0 or more")
	}
	prices := readPrices(r)
	area := findArea(c.problem, b, readDepths(r))
	if screenPrice != infinity {
		area.screen(screenPrice)
	}
	labels := readLabels(r, area, goalLine)
	checkMoves(area, area.findPotentials(prices), labels)
	checkNoRoute(r, labels, b.limit)
}

// proven is the last column of the table.
func (c *claim) proven() Verdict {
	text := func(n num) string { return strings.TrimPrefix(n.exact(), "∞") }
	v := Verdict{
		Valid: true, Objective: c.objective, Handovers: c.handovers, Status: c.status,
		Deadline: text(c.deadline), Epsilon: text(c.epsilon), LowerBound: text(c.lowerBound), Threshold: text(c.atMost),
	}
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
