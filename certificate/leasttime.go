package certificate

import (
	"cmp"
	"slices"
)

// A pair is a (p, p′) of the fleet.
type pair struct {
	pace, emptyPace num
	starts          []int
}

// An arrival says that a pair can be on a node at the time p′·d.
type arrival struct {
	pair int
	time num
}

// A ray says that the package is at each offset x at the time start + pace·x.
type ray struct {
	start, pace num
}

// An envelope is the rays of an arc.
type envelope []ray

// at is env(x).
func (e envelope) at(x num) num {
	var time num
	for _, r := range e {
		time = least(time, add(r.start, mul(r.pace, x)))
	}
	return time
}

// An approach is the times at which an agent can be at the tail and at the head of an arc. It is linear in between.
type approach struct {
	atTail, atHead num
}

type fleet struct {
	*problem
	pairs    []pair      // by rising p, then by rising p′
	arrivals [][]arrival // on each node, in the order of the pairs, and without those that may be ignored
}

// findEarliest sets Earliest(v) for every node, and with it the envelopes.
func (p *problem) findEarliest() {
	f := fleet{p, findPairs(p), make([][]arrival, len(p.nodeNames))}
	for i := range f.pairs {
		p.poll()
		f.spread(i)
	}
	s := newSearch(len(p.nodeNames))
	p.earliest = s.value
	p.envelope = func(i int) envelope { return f.cross(p.arcs[i], p.earliest[p.arcs[i].tail]) }
	s.offer(p.source, zero)
	for u := range s.settle {
		for _, i := range p.out[u] {
			if a := p.arcs[i]; !s.settled[a.head] {
				s.offer(a.head, p.envelope(i).at(a.length))
			}
		}
	}
}

func findPairs(p *problem) []pair {
	order := func(a, b kind) int {
		return cmp.Or(compare(a.pace, b.pace), compare(a.emptyPace, b.emptyPace))
	}
	kinds := slices.SortedFunc(slices.Values(p.kinds), order)
	var pairs []pair
	for i, k := range kinds {
		if i == 0 || order(kinds[i-1], k) != 0 {
			pairs = append(pairs, pair{pace: k.pace, emptyPace: k.emptyPace})
		}
		newest := &pairs[len(pairs)-1]
		for _, g := range k.groups {
			newest.starts = append(newest.starts, p.groups[g].start)
		}
	}
	return pairs
}

// spread finds the arrivals of a pair. It stops where the pair is outrun, since it is then outrun beyond there too.
func (f fleet) spread(i int) {
	emptyPace := f.pairs[i].emptyPace
	var waiting queue[int]
	for _, start := range f.pairs[i].starts {
		waiting.push(zero, start)
	}
	for len(waiting) > 0 {
		time, u := waiting.pop()
		if f.outrun(u, emptyPace, time) {
			continue
		}
		f.arrivals[u] = append(f.arrivals[u], arrival{i, time})
		for _, a := range f.out[u] {
			waiting.push(add(time, mul(emptyPace, f.arcs[a].length)), f.arcs[a].head)
		}
	}
}

// outrun reports whether one of the pairs so far, which have no greater p, has no greater p′ and is on the node as soon.
func (f fleet) outrun(node int, emptyPace, time num) bool {
	for _, other := range slices.Backward(f.arrivals[node]) {
		if !less(time, other.time) && !less(emptyPace, f.pairs[other.pair].emptyPace) {
			return true
		}
	}
	return false
}

// cross returns the arc's envelope, given when the package is ready on the tail.
func (f fleet) cross(a arc, ready num) envelope {
	onTail := f.arrivals[a.tail]
	var onHead []arrival
	if f.anywhere && a.back != none && a.length.Sign() > 0 {
		onHead = f.arrivals[a.head]
	}
	var rays envelope
	// Each turn takes one approach of the slowest pair that is left. A pair with two approaches so gets two rays.
	for len(onTail) > 0 || len(onHead) > 0 {
		var start num
		var agent pair
		var way approach
		if len(onHead) == 0 || len(onTail) > 0 && last(onTail).pair >= last(onHead).pair {
			agent = f.pairs[last(onTail).pair]
			way.atTail = last(onTail).time
			way.atHead = add(way.atTail, mul(agent.emptyPace, a.length))
			start = greatest(ready, way.atTail)
			onTail = onTail[:len(onTail)-1]
		} else {
			agent = f.pairs[last(onHead).pair]
			way.atHead = last(onHead).time
			way.atTail = add(way.atHead, mul(agent.emptyPace, f.arcs[a.back].length))
			onHead = onHead[:len(onHead)-1]
		}
		if f.anywhere {
			for _, earlier := range rays {
				start = least(start, takeOver(earlier, way, agent.pace, a.length))
			}
		}
		if start != infinity {
			// An earlier ray that starts no sooner is nowhere ahead of this one.
			rays = slices.DeleteFunc(rays, func(earlier ray) bool { return !less(earlier.start, start) })
			rays = append(rays, ray{start, agent.pace})
		}
	}
	return rays
}

// takeOver is the least of max(a₀ + p₀·x, A(x)) − p·x over the arc.
func takeOver(earlier ray, way approach, pace, length num) num {
	lateAtTail := sub(way.atTail, earlier.start)
	if lateAtTail.Sign() <= 0 {
		return earlier.start
	}
	lateAtHead := sub(way.atHead, add(earlier.start, mul(earlier.pace, length)))
	if lateAtHead.Sign() >= 0 {
		return sub(way.atHead, mul(pace, length))
	}
	crossing := mul(length, root(lateAtTail, lateAtHead))
	return add(earlier.start, mul(sub(earlier.pace, pace), crossing))
}

func last[T comparable](list []T) T { return list[len(list)-1] }
