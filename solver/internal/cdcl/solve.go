package cdcl

import "context"

const (
	// restartUnit is the conflicts for each unit of the Luby sequence, as in MiniSat.
	restartUnit = 100
	// The room for learnt clauses starts small and grows slowly, as in Glucose, to keep propagation fast.
	firstRoomForLearnt, moreRoomForLearnt = 4000, 300
	// assumptionLevel holds all assumptions, so that a restart need not repeat them.
	assumptionLevel = 1
)

// Solve reports whether the constraints can all be met with the assumptions true.
func (s *Solver) Solve(ctx context.Context, assumptions ...Literal) (bool, error) {
	if err := ctx.Err(); err != nil { // many calls in a row may meet no conflict
		return false, err
	}
	s.backtrack(0)
	s.restoreFor(assumptions)
	s.core, s.propagations = nil, 0
	nextRestart := s.Conflicts + restartUnit
	for !s.refuted {
		conflict := s.propagate()
		switch {
		case conflict != nil:
			s.Conflicts++
			if !s.resolve(conflict) {
				return false, nil
			}
			if err := ctx.Err(); err != nil {
				return false, err
			}
			if s.Conflicts >= nextRestart {
				nextRestart += s.restart()
			}
			if s.worthSimplifying() {
				s.simplify(ctx, assumptions)
			}
		case len(s.decisions) == 0 && len(s.units) > 0:
			s.assignUnits()
		case len(s.decisions) == 0:
			if !s.assume(assumptions) {
				return false, nil
			}
		case !s.decide():
			s.extendModel()
			return true, nil
		}
	}
	return false, nil
}

// Core returns, after a failed [Solver.Solve], assumptions that cannot all hold.
// It is empty if the constraints alone cannot be met.
func (s *Solver) Core() []Literal { return s.core }

// resolve learns from a conflict, and reports whether the search can go on.
func (s *Solver) resolve(conflict *clause) bool {
	switch len(s.decisions) {
	case 0:
		s.refuted = true
	case assumptionLevel:
		s.core = s.assumptionsBehind(conflict.literals)
	default:
		s.learn(conflict)
		return true
	}
	return false
}

// assume propagates each assumption before the next, which keeps cores small.
func (s *Solver) assume(assumptions []Literal) bool {
	s.decisions = append(s.decisions, len(s.trail))
	for _, l := range assumptions {
		if s.isFalse(l) {
			s.core = append(s.assumptionsBehind([]Literal{l}), l)
			return false
		}
		if s.isTrue[l] {
			continue
		}
		s.assign(l, nil)
		if conflict := s.propagate(); conflict != nil {
			s.Conflicts++
			return s.resolve(conflict)
		}
	}
	return true
}

// assumptionsBehind returns the assumptions that make all the literals false.
func (s *Solver) assumptionsBehind(literals []Literal) (assumptions []Literal) {
	var marked []Literal
	mark := func(literals []Literal) {
		for _, l := range literals {
			if v := l.Variable(); !s.seen[v] && s.level[v] > 0 {
				s.seen[v] = true
				marked = append(marked, l)
			}
		}
	}
	mark(literals)
	for i := 0; i < len(marked); i++ {
		if reason := s.reason[marked[i].Variable()]; reason != nil {
			mark(reason.literals[1:])
		} else {
			assumptions = append(assumptions, marked[i].Not())
		}
	}
	for _, l := range marked {
		s.seen[l.Variable()] = false
	}
	return assumptions
}

// restart returns the number of conflicts until the next one.
func (s *Solver) restart() int {
	s.backtrack(assumptionLevel)
	if len(s.units) > 0 {
		s.backtrack(0)
	}
	if len(s.learnt) > s.roomForLearnt {
		s.backtrack(0)
		s.forget()
		s.roomForLearnt += moreRoomForLearnt
	}
	s.restarts++
	return restartUnit * luby(s.restarts)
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
		if l := s.phase[variable]; s.isOpen(l) && !s.isEliminated(l) {
			s.decisions = append(s.decisions, len(s.trail))
			s.assign(l, nil)
			return true
		}
	}
}
