package cdcl

import (
	"slices"

	"github.com/handover/handover/rational"
)

// Literal is a variable or its negation.
type Literal int32

// Not returns the negation.
func (l Literal) Not() Literal { return l ^ 1 }

// Variable returns the number of the variable, from 0.
func (l Literal) Variable() int32 { return int32(l >> 1) }

// IsNegated reports whether the literal is the negation of its variable.
func (l Literal) IsNegated() bool { return l&1 == 1 }

// Listener is told the steps of a proof. It must not keep the slices.
type Listener interface {
	// Lemma gets a clause that follows from the constraints by unit propagation.
	Lemma(clause []Literal)
	// Core gets such a clause of penalties, and the weight that they give up. Cores count from 1.
	Core(weight rational.Rat, clause []Literal)
	// Count gets the penalty for one more literal of a core than before.
	Count(core int32, exceeds Literal)
	// Harden gets a penalty that no wanted solution can afford.
	Harden(l Literal)
}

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

// Solver holds constraints. More may be added between calls of [Solver.Solve].
type Solver struct {
	// Conflicts counts the dead ends met.
	Conflicts int
	// Listener may be nil.
	Listener Listener

	isTrue  []bool    // by literal
	watches [][]watch // by literal
	// counters lists, by literal, the cardinality constraints that count it or that it guards.
	counters [][]counter
	level    []int32
	reason   []*clause
	seen     []bool
	order    activityOrder
	phase    []Literal

	trail          []Literal
	decisions      []int // where on the trail each level begins
	propagated     int
	stated, learnt []*clause
	// units have been learnt, but may not yet hold at level 0.
	units   []Literal
	refuted bool

	restarts, roomForLearnt int
	core                    []Literal
	simplifier
}

// New returns a solver without variables.
func New() *Solver {
	return &Solver{order: activityOrder{step: 1}, roomForLearnt: firstRoomForLearnt, simplifier: simplifier{patience: propagationsPerClause, calmConflicts: fewConflicts}}
}

// NewVariable returns the positive literal of a new variable. The search tries false first.
func (s *Solver) NewVariable() Literal {
	l := Literal(len(s.isTrue))
	s.isTrue = append(s.isTrue, false, false)
	s.watches = append(s.watches, nil, nil)
	s.counters = append(s.counters, nil, nil)
	s.level, s.reason, s.seen = append(s.level, 0), append(s.reason, nil), append(s.seen, false)
	s.phase, s.eliminated = append(s.phase, l.Not()), append(s.eliminated, false)
	s.order.grow()
	return l
}

// IsTrue reports the literal's value after a successful [Solver.Solve].
func (s *Solver) IsTrue(l Literal) bool { return s.isTrue[l] }

func (s *Solver) isFalse(l Literal) bool { return s.isTrue[l.Not()] }

// Add requires that one of the literals is true.
func (s *Solver) Add(literals ...Literal) {
	s.backtrack(0)
	s.restoreFor(literals)
	if c := s.attach(literals); c != nil {
		s.stated = append(s.stated, c)
	}
}

// attach puts a copy of a clause in force at level 0. It returns nil if that needs no watches.
func (s *Solver) attach(literals []Literal) (c *clause) {
	literals, needed := s.normalize(literals)
	switch {
	case !needed:
	case len(literals) == 0:
		s.refuted = true
	case len(literals) == 1:
		s.assign(literals[0], nil)
	default:
		c = &clause{literals: literals}
		s.watch(c)
	}
	return c
}

// normalize returns the open literals of a clause, sorted. It is not needed if it is true already, or always.
func (s *Solver) normalize(literals []Literal) (open []Literal, needed bool) {
	open = slices.Clone(literals)
	slices.Sort(open)
	open = slices.DeleteFunc(slices.Compact(open), s.isFalse)
	for i, l := range open {
		if s.isTrue[l] || i > 0 && open[i-1] == l.Not() {
			return nil, false
		}
	}
	return open, true
}

// derive reports a clause that follows from the constraints by unit propagation.
func (s *Solver) derive(literals []Literal) {
	if s.Listener != nil {
		s.Listener.Lemma(literals)
	}
}

func (s *Solver) watch(c *clause) {
	a, b := c.literals[0], c.literals[1]
	s.watches[a], s.watches[b] = append(s.watches[a], watch{c, b}), append(s.watches[b], watch{c, a})
}

func (s *Solver) assign(l Literal, reason *clause) {
	s.isTrue[l] = true
	s.level[l.Variable()], s.reason[l.Variable()] = int32(len(s.decisions)), reason
	s.trail = append(s.trail, l)
}

func (s *Solver) backtrack(level int) {
	if level >= len(s.decisions) {
		return
	}
	keep := s.decisions[level]
	for _, l := range s.trail[keep:max(keep, s.propagated)] {
		s.uncount(l)
	}
	for _, l := range s.trail[keep:] {
		s.isTrue[l], s.isTrue[l.Not()], s.phase[l.Variable()] = false, false, l
		s.order.push(l.Variable())
	}
	s.trail, s.decisions, s.propagated = s.trail[:keep], s.decisions[:level], keep
}

// propagate draws every conclusion of the trail, and returns a clause that it falsifies, if any.
func (s *Solver) propagate() *clause {
	for s.propagated < len(s.trail) {
		l := s.trail[s.propagated]
		s.propagated++
		s.propagations++
		if conflict := s.count(l); conflict != nil {
			return conflict
		}
		if conflict := s.visitWatches(l.Not()); conflict != nil {
			return conflict
		}
	}
	return nil
}

func (s *Solver) visitWatches(falsified Literal) (conflict *clause) {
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
