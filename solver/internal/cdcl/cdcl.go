package cdcl

import (
	"context"
	"slices"
)

// Literal is a variable or its negation.
type Literal int32

// Not returns the negation.
func (l Literal) Not() Literal { return l ^ 1 }

func (l Literal) variable() int32 { return int32(l >> 1) }

type clause struct {
	// The first two literals are watched. A reason has the literal that it implies first.
	literals []Literal
	glue     int // how many decision levels a learnt clause spanned
	dropped  bool
}

type watch struct {
	clause *clause
	// blocker is another of its literals; while that is true the clause needs no look.
	blocker Literal
}

// Solver holds constraints, and then solves them once.
type Solver struct {
	// Conflicts counts the dead ends met.
	Conflicts int

	isTrue  []bool    // by literal
	watches [][]watch // by literal
	level   []int32
	reason  []*clause
	seen    []bool
	order   activityOrder
	phase   []Literal

	trail      []Literal
	decisions  []int // where on the trail each level begins
	propagated int
	learnt     []*clause
	refuted    bool
}

// New returns a solver without variables.
func New() *Solver { return &Solver{order: activityOrder{step: 1}} }

// NewVariable returns the positive literal of a new variable. The search tries false first.
func (s *Solver) NewVariable() Literal {
	l := Literal(len(s.isTrue))
	s.isTrue = append(s.isTrue, false, false)
	s.watches = append(s.watches, nil, nil)
	s.level, s.reason, s.seen = append(s.level, 0), append(s.reason, nil), append(s.seen, false)
	s.phase = append(s.phase, l.Not())
	s.order.grow()
	return l
}

// IsTrue reports the literal's value after a successful [Solver.Solve].
func (s *Solver) IsTrue(l Literal) bool { return s.isTrue[l] }

func (s *Solver) isFalse(l Literal) bool { return s.isTrue[l.Not()] }

// Add requires that one of the literals is true.
func (s *Solver) Add(literals ...Literal) {
	literals = slices.Clone(literals)
	slices.Sort(literals)
	literals = slices.DeleteFunc(slices.Compact(literals), s.isFalse)
	switch {
	case slices.ContainsFunc(literals, s.IsTrue):
	case len(literals) == 0:
		s.refuted = true
	case len(literals) == 1:
		s.assign(literals[0], nil)
	default:
		s.watch(&clause{literals: literals})
	}
}

// AtMost requires that no more than limit of the literals are true. The limit is positive.
func (s *Solver) AtMost(limit int, literals []Literal) {
	if len(literals) == limit+1 {
		negated := make([]Literal, len(literals))
		for i, l := range literals {
			negated[i] = l.Not()
		}
		s.Add(negated...)
		return
	}
	var atLeast []Literal // atLeast[j]: more than j of the literals so far are true
	for _, l := range literals {
		if len(atLeast) == limit {
			s.Add(l.Not(), atLeast[limit-1].Not())
		}
		next := make([]Literal, min(len(atLeast)+1, limit))
		for j := range next {
			next[j] = s.NewVariable()
			if j < len(atLeast) {
				s.Add(atLeast[j].Not(), next[j])
			}
			if j == 0 {
				s.Add(l.Not(), next[0])
			} else {
				s.Add(l.Not(), atLeast[j-1].Not(), next[j])
			}
		}
		atLeast = next
	}
}

func (s *Solver) watch(c *clause) {
	a, b := c.literals[0], c.literals[1]
	s.watches[a], s.watches[b] = append(s.watches[a], watch{c, b}), append(s.watches[b], watch{c, a})
}

func (s *Solver) assign(l Literal, reason *clause) {
	s.isTrue[l] = true
	s.level[l.variable()], s.reason[l.variable()] = int32(len(s.decisions)), reason
	s.trail = append(s.trail, l)
}

// Solve reports whether the constraints can all be met.
func (s *Solver) Solve(ctx context.Context) (bool, error) {
	const restartUnit = 100
	restarts, nextRestart, roomForLearnt := 1, restartUnit, 4000
	for !s.refuted {
		conflict := s.propagate()
		if conflict == nil {
			if !s.decide() {
				return true, nil
			}
			continue
		}
		if s.Conflicts++; len(s.decisions) == 0 {
			break
		}
		if err := ctx.Err(); err != nil {
			return false, err
		}
		s.learn(conflict)
		if s.Conflicts >= nextRestart {
			restarts++
			nextRestart += restartUnit * luby(restarts)
			s.backtrack(0)
			if len(s.learnt) > roomForLearnt {
				s.forget()
				roomForLearnt += 300
			}
		}
	}
	return false, nil
}

// luby returns the i-th term of 1, 1, 2, 1, 1, 2, 4, …
func luby(i int) int {
	for size := 1; ; size = 2*size + 1 {
		if i == size {
			return (size + 1) / 2
		}
		if i < size {
			return luby(i - size/2)
		}
	}
}

func (s *Solver) decide() bool {
	for {
		variable, ok := s.order.pop()
		if !ok {
			return false
		}
		if l := s.phase[variable]; !s.isTrue[l] && !s.isFalse(l) {
			s.decisions = append(s.decisions, len(s.trail))
			s.assign(l, nil)
			return true
		}
	}
}

func (s *Solver) backtrack(level int) {
	if level >= len(s.decisions) {
		return
	}
	keep := s.decisions[level]
	for _, l := range s.trail[keep:] {
		s.isTrue[l], s.phase[l.variable()] = false, l
		s.order.push(l.variable())
	}
	s.trail, s.decisions, s.propagated = s.trail[:keep], s.decisions[:level], keep
}

// propagate draws every conclusion of the trail, and returns a clause that it falsifies, if any.
func (s *Solver) propagate() *clause {
	for s.propagated < len(s.trail) {
		falsified := s.trail[s.propagated].Not()
		s.propagated++
		watches := s.watches[falsified]
		kept := watches[:0]
		for i, w := range watches {
			if s.isTrue[w.blocker] {
				kept = append(kept, w)
				continue
			}
			c := w.clause
			if c.dropped {
				continue
			}
			other := c.literals[0] ^ c.literals[1] ^ falsified
			c.literals[0], c.literals[1] = other, falsified
			if !s.isTrue[other] && s.rewatch(c) {
				continue
			}
			kept = append(kept, watch{c, other})
			if s.isFalse(other) {
				s.watches[falsified] = append(kept, watches[i+1:]...)
				return c
			}
			if !s.isTrue[other] {
				s.assign(other, c)
			}
		}
		s.watches[falsified] = kept
	}
	return nil
}

func (s *Solver) rewatch(c *clause) bool {
	for i := 2; i < len(c.literals); i++ {
		if l := c.literals[i]; !s.isFalse(l) {
			c.literals[1], c.literals[i] = l, c.literals[1]
			s.watches[l] = append(s.watches[l], watch{c, c.literals[0]})
			return true
		}
	}
	return false
}
