package certificate

import "slices"

// A literal is twice its variable, plus 1 if it is negated.
type literal int

// never is always false. It takes the variable 0, which no record can name.
const never literal = 0

func positive(variable int) literal { return literal(2 * variable) }
func (l literal) not() literal      { return l ^ 1 }
func (l literal) variable() int     { return int(l / 2) }

func distinct(literals []literal) []literal {
	return slices.Compact(slices.Sorted(slices.Values(literals)))
}

// An atMost says that no more than so many of its literals are true, unless another literal is.
type atMost struct {
	most     int
	literals []literal
	unless   literal
	trues    int // how many are true now
}

// clauses is the clauses and constraints so far, with all that unit propagation concludes from them.
type clauses struct {
	variables int
	conflict  bool
	trail     []literal // the true literals, in the order in which they became so
	done      int       // how many of them have been propagated

	// These are by literal.
	isTrue   []bool
	watchers [][][]literal // the clauses that have it as one of their first two
	counters [][]*atMost   // the constraints that count it
	excused  [][]*atMost   // the constraints that hold unless it is true
}

func newClauses() *clauses {
	c := &clauses{variables: -1}
	c.assign(c.define().not())
	return c
}

// define returns the positive literal of a new variable.
func (c *clauses) define() literal {
	c.variables++
	c.isTrue = append(c.isTrue, false, false)
	c.watchers = append(c.watchers, nil, nil)
	c.counters = append(c.counters, nil, nil)
	c.excused = append(c.excused, nil, nil)
	return positive(c.variables)
}

func (c *clauses) isFalse(l literal) bool { return c.isTrue[l.not()] }

func (c *clauses) assign(l literal) {
	if c.isFalse(l) {
		c.conflict = true
	} else if !c.isTrue[l] {
		c.isTrue[l] = true
		c.trail = append(c.trail, l)
		for _, constraint := range c.counters[l] {
			constraint.trues++
		}
	}
}

func (c *clauses) add(literals []literal) {
	clause := slices.DeleteFunc(distinct(literals), c.isFalse)
	switch len(clause) {
	case 0:
		c.conflict = true
	case 1:
		c.assign(clause[0])
		c.propagate()
	default:
		c.watchers[clause[0]] = append(c.watchers[clause[0]], clause)
		c.watchers[clause[1]] = append(c.watchers[clause[1]], clause)
	}
}

// addAtMost takes literals that differ.
func (c *clauses) addAtMost(most int, literals []literal, unless literal) {
	constraint := &atMost{most: most, literals: literals, unless: unless}
	for _, l := range literals {
		c.counters[l] = append(c.counters[l], constraint)
		if c.isTrue[l] {
			constraint.trues++
		}
	}
	c.excused[unless] = append(c.excused[unless], constraint)
	c.enforce(constraint)
	c.propagate()
}

// implies reports whether making all the literals false leads to a conflict. It then takes that back.
func (c *clauses) implies(literals []literal) bool {
	if c.conflict {
		return true
	}
	known := len(c.trail)
	for _, l := range literals {
		c.assign(l.not())
	}
	c.propagate()
	implied := c.conflict
	for _, l := range c.trail[known:] {
		c.isTrue[l] = false
		for _, constraint := range c.counters[l] {
			constraint.trues--
		}
	}
	c.trail = c.trail[:known]
	c.done = known
	c.conflict = false
	return implied
}

func (c *clauses) propagate() {
	for ; c.done < len(c.trail) && !c.conflict; c.done++ {
		l := c.trail[c.done]
		c.visitWatchers(l.not())
		for _, constraint := range c.counters[l] {
			c.enforce(constraint)
		}
		for _, constraint := range c.excused[l.not()] {
			c.enforce(constraint)
		}
	}
}

// visitWatchers has each clause that watches the false literal watch another, or else makes its last one true.
func (c *clauses) visitWatchers(falsified literal) {
	staying := c.watchers[falsified][:0]
	for _, clause := range c.watchers[falsified] {
		if clause[0] == falsified {
			clause[0], clause[1] = clause[1], clause[0]
		}
		if c.isTrue[clause[0]] {
			staying = append(staying, clause)
			continue
		}
		next := 2
		for next < len(clause) && c.isFalse(clause[next]) {
			next++
		}
		if next == len(clause) {
			staying = append(staying, clause)
			c.assign(clause[0])
			continue
		}
		clause[1], clause[next] = clause[next], clause[1]
		c.watchers[clause[1]] = append(c.watchers[clause[1]], clause)
	}
	c.watchers[falsified] = staying
}

func (c *clauses) enforce(constraint *atMost) {
	if constraint.trues > constraint.most {
		c.assign(constraint.unless)
	} else if constraint.trues == constraint.most && c.isFalse(constraint.unless) {
		for _, l := range constraint.literals {
			if !c.isTrue[l] {
				c.assign(l.not())
			}
		}
	}
}
