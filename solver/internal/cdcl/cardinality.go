package cdcl

import "slices"

// cardinality says that at most limit of its literals are true, if its guard is.
type cardinality struct {
	literals []Literal
	limit    int
	guard    Literal
	// count is how many of the literals are true and propagated.
	count int
	// reason explains all that the constraint implies now. Its first literal is a placeholder.
	reason clause
}

// counter links a literal to a constraint. The step is 1 if it is counted, and 0 if it is the guard.
type counter struct {
	constraint *cardinality
	step       int
}

// AtMost requires that no more than limit of the literals are true. They are distinct.
func (s *Solver) AtMost(limit int, literals []Literal) {
	if len(literals) != limit+1 {
		s.Add(s.Exceeds(limit, literals).Not())
		return
	}
	negated := make([]Literal, len(literals))
	for i, l := range literals {
		negated[i] = l.Not()
	}
	s.Add(negated...)
}

// Exceeds returns a new literal that is true if more than limit of the literals
// are. They are distinct, and the solver keeps the slice.
func (s *Solver) Exceeds(limit int, literals []Literal) Literal {
	s.backtrack(0)
	s.restoreFor(literals)
	s.refuted = s.refuted || s.propagate() != nil
	exceeds := s.NewVariable()
	c := &cardinality{literals: literals, limit: limit, guard: exceeds.Not()}
	s.counters[c.guard] = append(s.counters[c.guard], counter{c, 0})
	for _, l := range literals {
		s.counters[l] = append(s.counters[l], counter{c, 1})
		if s.isTrue[l] {
			c.count++
		}
	}
	if c.count > limit {
		s.assign(exceeds, nil)
	}
	return exceeds
}

// count notes that the literal is true, and draws the conclusions.
func (s *Solver) count(l Literal) (conflict *clause) {
	for _, counter := range s.counters[l] {
		c := counter.constraint
		c.count += counter.step // even after a conflict, so that uncount can undo them all
		if conflict == nil && c.count >= c.limit {
			conflict = s.enforce(c)
		}
	}
	return conflict
}

func (s *Solver) uncount(l Literal) {
	for _, counter := range s.counters[l] {
		counter.constraint.count -= counter.step
	}
}

func (s *Solver) enforce(c *cardinality) (conflict *clause) {
	exceeded, guarded := c.count > c.limit, s.isTrue[c.guard]
	switch {
	case exceeded && guarded:
		return &clause{literals: s.appendCause([]Literal{c.guard.Not()}, c, c.limit+1)}
	case exceeded && !s.isFalse(c.guard):
		c.reason.literals = s.appendCause(append(c.reason.literals[:0], c.guard.Not()), c, c.limit+1)
		s.assign(c.guard.Not(), &c.reason)
	case guarded && slices.ContainsFunc(c.literals, s.isOpen):
		c.reason.literals = s.appendCause(append(c.reason.literals[:0], 0, c.guard.Not()), c, c.limit)
		for _, l := range c.literals {
			if s.isOpen(l) {
				s.assign(l.Not(), &c.reason)
			}
		}
	}
	return nil
}

// appendCause appends the negations of that many true literals of the constraint.
func (s *Solver) appendCause(cause []Literal, c *cardinality, wanted int) []Literal {
	for _, l := range c.literals {
		if wanted > 0 && s.isTrue[l] {
			cause = append(cause, l.Not())
			wanted--
		}
	}
	return cause
}

func (s *Solver) isOpen(l Literal) bool { return !s.isTrue[l] && !s.isFalse(l) }
