package cdcl

import (
	"context"
	"slices"
)

// Bounds that keep the elimination about linear in the size of the clauses, as in MiniSat.
const (
	mostResolutions   = 256
	longestResolvent  = 20
	longestOccurrence = 1000
)

// eliminator is bounded variable elimination with subsumption, after Eén and Biere.
// The literals of its clauses are sorted.
type eliminator struct {
	clauses []*clause
	occurs  [][]*clause // by literal; dropped clauses are weeded lazily
	frozen  []bool      // by variable
	// fresh clauses may subsume others, and touched variables may now be worth eliminating.
	fresh     []*clause
	touched   []int32
	isTouched []bool

	removed []removal
	// derived is told of each new clause. It follows from the others by unit propagation.
	derived func([]Literal)
}

// removal is a clause that went with the variable of its pivot.
type removal struct {
	pivot    Literal
	literals []Literal
}

func newEliminator(frozen []bool, derived func([]Literal)) *eliminator {
	return &eliminator{occurs: make([][]*clause, 2*len(frozen)), frozen: frozen, isTouched: make([]bool, len(frozen)), derived: derived}
}

func (e *eliminator) add(literals []Literal) {
	c := &clause{literals: literals}
	e.clauses, e.fresh = append(e.clauses, c), append(e.fresh, c)
	for _, l := range literals {
		e.occurs[l] = append(e.occurs[l], c)
	}
	e.touch(c)
}

func (e *eliminator) derive(literals []Literal) {
	e.derived(literals)
	e.add(literals)
}

func (e *eliminator) drop(c *clause) {
	c.dropped = true
	e.touch(c)
}

func (e *eliminator) touch(c *clause) {
	for _, l := range c.literals {
		if v := l.Variable(); !e.isTouched[v] && !e.frozen[v] {
			e.isTouched[v], e.touched = true, append(e.touched, v)
		}
	}
}

func (e *eliminator) with(l Literal) []*clause {
	e.occurs[l] = slices.DeleteFunc(e.occurs[l], func(c *clause) bool { return c.dropped })
	return e.occurs[l]
}

// run may be stopped at any time. The clauses are then still as good as before.
func (e *eliminator) run(ctx context.Context) {
	for ctx.Err() == nil {
		if last := len(e.fresh) - 1; last >= 0 {
			c := e.fresh[last]
			e.fresh = e.fresh[:last]
			e.subsume(c)
			continue
		}
		if len(e.touched) == 0 {
			return
		}
		v := e.touched[0]
		e.touched, e.isTouched[v] = e.touched[1:], false
		e.eliminate(Literal(2 * v))
	}
}

// subsume drops the clauses that contain this one, and shortens those that do but for one opposite literal.
func (e *eliminator) subsume(c *clause) {
	if c.dropped || len(c.literals) == 0 {
		return
	}
	occurrences := func(l Literal) int { return len(e.occurs[l]) + len(e.occurs[l.Not()]) }
	rarest := slices.MinFunc(c.literals, func(a, b Literal) int { return occurrences(a) - occurrences(b) })
	if occurrences(rarest) > longestOccurrence {
		return
	}
	for _, other := range slices.Concat(e.with(rarest), e.with(rarest.Not())) {
		opposite, contained := match(c.literals, other.literals)
		if other == c || !contained {
			continue
		}
		if opposite >= 0 {
			e.derive(slices.Delete(slices.Clone(other.literals), opposite, opposite+1))
		}
		e.drop(other)
	}
}

// match reports whether the long clause has all of the short one, with at most
// one literal negated. It returns the index of that one in the long clause, or −1.
func match(short, long []Literal) (opposite int, contained bool) {
	opposite, at := -1, 0
	for _, l := range short {
		for at < len(long) && long[at].Variable() < l.Variable() {
			at++
		}
		switch {
		case at < len(long) && long[at] == l:
		case at < len(long) && long[at] == l.Not() && opposite < 0:
			opposite = at
		default:
			return -1, false
		}
	}
	return opposite, true
}

// eliminate replaces the clauses on a variable by their resolvents, unless those are more.
func (e *eliminator) eliminate(pivot Literal) {
	positive, negative := e.with(pivot), e.with(pivot.Not())
	if len(positive)*len(negative) > mostResolutions {
		return
	}
	var resolvents [][]Literal
	for _, a := range positive {
		for _, b := range negative {
			resolvent, ok := resolve(a.literals, b.literals, pivot)
			if ok {
				resolvents = append(resolvents, resolvent)
			}
			if len(resolvents) > len(positive)+len(negative) || len(resolvent) > longestResolvent {
				return
			}
		}
	}
	for _, l := range []Literal{pivot, pivot.Not()} {
		for _, c := range e.occurs[l] {
			e.removed = append(e.removed, removal{l, c.literals})
			e.drop(c)
		}
	}
	for _, resolvent := range resolvents {
		e.derive(resolvent)
	}
}

// resolve fails if the resolvent is always true.
func resolve(a, b []Literal, pivot Literal) (resolvent []Literal, ok bool) {
	resolvent = slices.DeleteFunc(slices.Concat(a, b), func(l Literal) bool { return l.Variable() == pivot.Variable() })
	slices.Sort(resolvent)
	resolvent = slices.Compact(resolvent)
	for i := 1; i < len(resolvent); i++ {
		if resolvent[i] == resolvent[i-1].Not() {
			return nil, false
		}
	}
	return resolvent, true
}
