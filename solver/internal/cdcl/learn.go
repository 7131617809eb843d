package cdcl

import "slices"

const (
	// minimizeDepth bounds the recursion that shortens a learnt clause; deeper chains rarely end in success.
	minimizeDepth = 6
	// longestJump is the most levels undone after a conflict. A level here is often a single stretch of a long route.
	longestJump = 1000
)

// learn records the cause of a conflict, cut at the first unique implication
// point, and jumps back to where the new clause implies something.
func (s *Solver) learn(conflict *clause) {
	cause, current := []Literal{0}, int32(len(s.decisions))
	open, at := 0, len(s.trail)
	for literals := conflict.literals; ; {
		for _, l := range literals {
			if v := l.Variable(); !s.seen[v] && s.level[v] > 0 {
				s.seen[v] = true
				s.order.bump(v)
				if s.level[v] == current {
					open++
				} else {
					cause = append(cause, l)
				}
			}
		}
		at--
		for !s.seen[s.trail[at].Variable()] {
			at--
		}
		pivot := s.trail[at]
		s.seen[pivot.Variable()] = false
		open--
		if open == 0 {
			cause[0] = pivot.Not()
			break
		}
		literals = s.reason[pivot.Variable()].literals[1:]
	}
	s.order.decay()
	s.assert(s.minimize(cause))
}

// minimize drops the literals that the others imply, and clears the marks.
func (s *Solver) minimize(cause []Literal) []Literal {
	marked := slices.Clone(cause[1:])
	kept := cause[:1]
	for _, l := range cause[1:] {
		if !s.implied(l, minimizeDepth, &marked) {
			kept = append(kept, l)
		}
	}
	for _, l := range marked {
		s.seen[l.Variable()] = false
	}
	return kept
}

func (s *Solver) implied(l Literal, depth int, marked *[]Literal) bool {
	reason := s.reason[l.Variable()]
	if reason == nil || depth == 0 {
		return false
	}
	for _, other := range reason.literals[1:] {
		if v := other.Variable(); !s.seen[v] && s.level[v] > 0 {
			if !s.implied(other, depth-1, marked) {
				return false
			}
			s.seen[v], *marked = true, append(*marked, other)
		}
	}
	return true
}

// assert adds a learnt clause, and goes back to where it implies its first literal.
func (s *Solver) assert(cause []Literal) {
	levelOf := func(l Literal) int { return int(s.level[l.Variable()]) }
	slices.SortFunc(cause[1:], func(a, b Literal) int { return levelOf(b) - levelOf(a) })
	s.derive(cause)
	c, level := &clause{literals: cause}, 0
	for i := 1; i < len(cause); i++ {
		if levelOf(cause[i]) != levelOf(cause[i-1]) {
			c.glue++
		}
	}
	if len(cause) > 1 {
		level = levelOf(cause[1])
		s.watch(c)
		s.learnt = append(s.learnt, c)
	} else {
		s.units = append(s.units, cause[0])
	}
	// Chronological backtracking: a long jump would only undo work that has no bearing on the conflict.
	if previous := len(s.decisions) - 1; previous-level > longestJump {
		level = previous
	}
	s.backtrack(level)
	s.assign(cause[0], c)
}

// assignUnits makes the learnt units hold for good. It runs at level 0.
func (s *Solver) assignUnits() {
	for _, l := range s.units {
		s.attach([]Literal{l})
	}
	s.units = s.units[:0]
}

// forget drops the half of the learnt clauses that span the most levels. It runs
// at level 0, where no reason is needed any more.
func (s *Solver) forget() {
	slices.Reverse(s.learnt) // so that ties keep the younger clause
	slices.SortStableFunc(s.learnt, func(a, b *clause) int { return a.glue - b.glue })
	half := len(s.learnt) / 2
	for _, c := range s.learnt[half:] {
		c.dropped, c.literals = true, nil
	}
	s.learnt = s.learnt[:half]
	slices.Reverse(s.learnt)
}
