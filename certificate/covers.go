package certificate

import "slices"

// An interval is the shares σ of the way along a piece, from low to high.
type interval struct {
	low, high num
}

var (
	everything = interval{zero, one}
	nothing    = interval{one, zero}
)

func (i interval) empty() bool { return less(i.high, i.low) }

// where keeps the shares at which a linear function is 0 or more, given its values at the piece's two ends.
func (i interval) where(first, second num) interval {
	switch {
	case first.Sign() < 0 && second.Sign() < 0:
		return nothing
	case first.Sign() < 0:
		i.low = greatest(i.low, root(first, second))
	case second.Sign() < 0:
		i.high = least(i.high, root(first, second))
	}
	return i
}

// check refuses the label unless each vertex of the move is cut or covered.
func (m *mover) check(mv move) {
	if mv.state == notLive {
		return
	}
	uncut := m.uncut(mv, everything)
	gap := m.uncovered(mv, uncut)
	if gap.empty() || mv.name == "meet" && m.acceptedAsHeld(mv, uncut) {
		return
	}
	refuse(m.to.line, "a move (%s) is not covered: in the state %s, no link covers the vertices from %v to %v, in the certificate's units",
		mv.name, m.describe(mv.state), mv.piece.at(gap.low), mv.piece.at(gap.high))
}

// acceptedAsHeld is the second way to accept the vertices of a meeting.
func (m *mover) acceptedAsHeld(mv move, uncut interval) bool {
	for _, share := range []num{uncut.low, uncut.high} {
		if between(mv.piece.first.x, mv.piece.second.x, share).Sign() != 0 {
			return false
		}
	}
	mv.state = heldState(mv.state.lane.tail)
	return mv.state == notLive || m.uncovered(mv, m.uncut(mv, uncut)).empty()
}

// uncut returns those of the shares whose vertices are not cut.
func (m *mover) uncut(mv move, shares interval) interval {
	switch s := mv.state; {
	case s.lane != nil:
		return m.uncutInLane(s.lane, mv.piece, shares)
	case s.held != nil:
		return m.uncutHeld(s.held, mv.piece, shares)
	case s.lies == m.source:
		return m.underPrices(shares, mv.piece, func(*potential, num) num { return zero })
	default:
		return m.underPrices(shares, mv.piece, func(p *potential, _ num) num { return p.hub[s.lies] })
	}
}

func (m *mover) uncutHeld(at *spot, given piece, shares interval) interval {
	if at.soonest == infinity {
		return nothing
	}
	shares = shares.where(sub(given.first.y, at.soonest), sub(given.second.y, at.soonest))
	return m.underPrices(shares, given, func(p *potential, _ num) num { return p.hold[at.index] })
}

func (m *mover) uncutInLane(l *lane, given piece, shares interval) interval {
	k := &m.kinds[l.tail.kind]
	length := m.arcs[l.arc].length
	// forward undoes the carrying back, as far as the offset x.
	forward := func(v vertex, x num) vertex {
		return vertex{x, add(v.y, mul(k.pace, x)), sub(v.c, mul(k.weight, x))}
	}
	// The tests on y + p·ℓ are those of the held state on the head.
	onHead := piece{forward(given.first, length), forward(given.second, length)}
	shares = m.uncutHeld(l.head, onHead, shares)
	if shares.empty() {
		return nothing
	}
	atOffset := piece{forward(given.first, given.first.x), forward(given.second, given.second.x)}
	spare := func(v vertex) num {
		return sub(v.y, add(m.earliest[l.tail.node], mul(m.leastPace, v.x)))
	}
	shares = shares.where(spare(atOffset.first), spare(atOffset.second))
	shares = m.underPrices(shares, atOffset, func(p *potential, x num) num { return m.chord(p, l, x) })
	if shares.empty() || m.idle(l, given.at(shares.low)) && m.idle(l, given.at(shares.high)) {
		return nothing
	}
	return shares
}

// underPrices keeps the shares at which c + spent − λ·y ≤ L for every price. spent is linear in x, or ∞ for all x.
func (m *mover) underPrices(shares interval, given piece, spent func(p *potential, x num) num) interval {
	if shares.empty() {
		return nothing
	}
	total := func(p *potential, v vertex) num { return add(sub(v.c, mul(p.price, v.y)), spent(p, v.x)) }
	isCut := func(p *potential, v vertex) bool { return less(m.limit.value, total(p, v)) }
	margin := func(p *potential, v vertex) num { return sub(m.limit.value, total(p, v)) }

	// Most pieces are cut whole, often by the same price as the last one. So margins are put off.
	var cutOneEnd []*potential
	for turn := range m.potentials {
		i := (m.lastCut + turn) % len(m.potentials)
		p := m.potentials[i]
		firstIsCut := isCut(p, given.first)
		if given.second != given.first && isCut(p, given.second) != firstIsCut {
			cutOneEnd = append(cutOneEnd, p)
		} else if firstIsCut {
			m.lastCut = i
			return nothing
		}
	}
	for _, p := range cutOneEnd {
		shares = shares.where(margin(p, given.first), margin(p, given.second))
	}
	return shares
}

// idle reports whether the vertex can serve only a carrier who takes the package over at its offset.
func (m *mover) idle(l *lane, v vertex) bool {
	pace := m.kinds[l.tail.kind].pace
	earliest := m.earliest[l.tail.node]
	bringsInTime := func(in *lane) bool {
		return !less(earliest, add(m.earliest[in.tail.node], mul(pace, m.arcs[in.arc].length)))
	}
	tooEarly := less(v.y, earliest)
	if equal(v.y, earliest) && v.x.Sign() == 0 && l.tail.node != m.source {
		tooEarly = !slices.ContainsFunc(l.tail.in, bringsInTime)
	}
	if !tooEarly {
		return false
	}
	if m.envelopes[l.arc] == nil {
		m.envelopes[l.arc] = m.envelope(l.arc)
	}
	return !less(m.envelopes[l.arc].at(v.x), add(v.y, mul(pace, v.x)))
}

// uncovered returns the first stretch of the shares that no link covers, or nothing. The stretch's own ends may be covered.
func (m *mover) uncovered(mv move, shares interval) interval {
	if shares.empty() {
		return nothing
	}
	named, draws := none, m.to.draws
	if mv.taker != nil && mv.taker.group != none {
		named = mv.taker.group
		draws = draws.plus(bag{named})
	}
	var covers []interval
	for _, l := range m.to.links {
		n := m.labels[l.from]
		if n.state != mv.state || l.group != none && l.group != named || !n.draws.among(draws) {
			continue
		}
		if coversEndByEnd(mv.piece, n.piece, l.gap) {
			return nothing
		}
		if cover := covered(mv.piece, shares, n.piece, l.gap); !cover.empty() {
			covers = append(covers, cover)
		}
	}
	slices.SortFunc(covers, func(a, b interval) int { return compare(a.low, b.low) })
	reached := shares.low
	for _, cover := range covers {
		if less(reached, cover.low) {
			return interval{reached, cover.low}
		}
		reached = greatest(reached, cover.high)
		if equal(reached, shares.high) {
			return nothing
		}
	}
	return interval{reached, shares.high}
}

// coversEndByEnd is a cheap test that N's piece covers all of the move's, as it mostly does. The conditions are linear, so the ends decide.
func coversEndByEnd(given, n piece, gap num) bool {
	covers := func(by, v vertex) bool {
		return !less(by.x, v.x) && !less(by.y, v.y) && !less(v.c, add(by.c, gap))
	}
	return covers(n.first, given.first) && covers(n.second, given.second)
}

// A condition is f(σ) + rate·θ ≥ 0, where the linear function f has the values first and second at the ends of the move's piece.
type condition struct {
	first, second, rate num
}

// covered returns those of the shares of the move's piece that N's piece covers.
func covered(given piece, shares interval, n piece, gap num) interval {
	cost := add(n.first.c, gap)
	conditions := []condition{
		{sub(n.first.x, given.first.x), sub(n.first.x, given.second.x), sub(n.second.x, n.first.x)},
		{sub(n.first.y, given.first.y), sub(n.first.y, given.second.y), sub(n.second.y, n.first.y)},
		{sub(given.first.c, cost), sub(given.second.c, cost), sub(n.first.c, n.second.c)},
		{zero, zero, one},          // 0 ≤ θ
		{one, one, sub(zero, one)}, // θ ≤ 1
	}
	for _, lower := range conditions {
		if lower.rate.Sign() == 0 {
			shares = shares.where(lower.first, lower.second)
		}
		for _, upper := range conditions {
			if lower.rate.Sign() > 0 && upper.rate.Sign() < 0 && !shares.empty() {
				// This sum of positive multiples of the two is free of θ.
				first := sub(mul(lower.rate, upper.first), mul(upper.rate, lower.first))
				second := sub(mul(lower.rate, upper.second), mul(upper.rate, lower.second))
				shares = shares.where(first, second)
			}
		}
	}
	return shares
}
