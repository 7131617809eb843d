package cdcl

import (
	"context"
	"slices"
)

const (
	// propagationsPerClause is how long a search must have run before it is worth as much time again to simplify.
	propagationsPerClause = 20
	// fewConflicts tells a search that is merely large from one that is hard.
	fewConflicts = 1000
	// simplifyingBackOff makes each further attempt wait longer, as the first does most of the good.
	simplifyingBackOff = 8
)

// simplifier remembers the variables that have been eliminated.
type simplifier struct {
	eliminated []bool // by variable
	removed    []removal
	// patience is the number of propagations for each clause that one call of Solve makes before it simplifies.
	patience, propagations int
	// calmConflicts is the number of conflicts that must have been met, too.
	calmConflicts int
}

func (s *Solver) worthSimplifying() bool {
	return s.Conflicts >= s.calmConflicts && s.propagations > s.patience*(len(s.stated)+1)
}

// simplify eliminates variables, but none that is assumed or counted.
func (s *Solver) simplify(ctx context.Context, assumptions []Literal) {
	s.patience, s.propagations = s.patience*simplifyingBackOff, 0
	s.backtrack(0)
	s.assignUnits()
	frozen := make([]bool, len(s.level))
	for _, l := range assumptions {
		frozen[l.Variable()] = true
	}
	for l, counters := range s.counters {
		frozen[l/2] = frozen[l/2] || len(counters) > 0
	}
	e := newEliminator(frozen, s.derive)
	for _, c := range s.stated {
		if literals, needed := s.normalize(c.literals); needed {
			e.add(literals)
		}
	}
	e.run(ctx)
	for _, r := range e.removed {
		s.eliminated[r.pivot.Variable()] = true
	}
	s.removed = append(s.removed, e.removed...)
	s.replaceClauses(e.clauses)
}

func (s *Solver) replaceClauses(stated []*clause) {
	learnt := s.learnt
	s.stated, s.learnt = nil, nil
	for l := range s.watches {
		s.watches[l] = s.watches[l][:0]
	}
	for _, c := range stated {
		if !c.dropped {
			s.Add(c.literals...)
		}
	}
	for _, old := range learnt {
		if slices.ContainsFunc(old.literals, s.isEliminated) {
			continue
		}
		if c := s.attach(old.literals); c != nil {
			c.glue, s.learnt = old.glue, append(s.learnt, c)
		}
	}
}

func (s *Solver) isEliminated(l Literal) bool { return s.eliminated[l.Variable()] }

// restoreFor undoes all eliminations if one of the literals has been eliminated.
func (s *Solver) restoreFor(literals []Literal) {
	if len(s.removed) == 0 || !slices.ContainsFunc(literals, s.isEliminated) {
		return
	}
	removed := s.removed
	s.removed = nil
	clear(s.eliminated)
	for _, r := range removed {
		s.order.push(r.pivot.Variable())
		s.Add(r.literals...)
	}
}

// extendModel gives values to the eliminated variables, from the last to the first.
func (s *Solver) extendModel() {
	for _, r := range slices.Backward(s.removed) {
		if s.isOpen(r.pivot) {
			s.assign(r.pivot.Not(), nil)
		}
		if !slices.ContainsFunc(r.literals, s.IsTrue) {
			s.isTrue[r.pivot], s.isTrue[r.pivot.Not()] = true, false
		}
	}
}
