package certificate

import (
	"cmp"
	"maps"
	"slices"
	"strings"
)

// maxCrossing is the most steps that the specification allows in the clause between two successive stops.
const maxCrossing = 64

// A stop has the steps that meet it.
type stop struct {
	in, out []*step
}

// A step has the variables of its ends.
type step struct {
	taken    literal
	from, to int
	way      way
}

type core struct {
	literals []literal
	weight   num
	counts   int
}

type refutation struct {
	*records
	clauses *clauses
	limit   limit
	paid    num
	weights map[literal]num

	stops   []stop  // by variable, from 1
	steps   []*step // their variables follow those of the stops
	sites   map[int][]literal
	inSites map[[2]int]int // by a step's variable and a group: how many of its sites have the step
	cores   []*core
}

func checkRefutation(g *routes, base num, l limit) {
	r := &refutation{
		records: g.records, clauses: newClauses(), limit: l, paid: base, weights: map[literal]num{},
		stops: make([]stop, 1), sites: map[int][]literal{}, inSites: map[[2]int]int{},
	}
	g.trim()
	noLinks := len(g.out[g.start]) == 0
	if noLinks && r.at("end") {
		return
	}
	r.require(r.at("stop"), `the links still have a route, so a reduction or a "stop" must come here`)
	r.readSteps(g, r.readStops(g))
	r.addRouteClauses()
	if noLinks {
		r.clauses.add(nil)
	}
	for !r.at("end") {
		r.readRule()
	}
	r.require(r.clauses.conflict || !l.admits(r.paid), "the refutation is not finished: there is no conflict, and the limit admits the %s that is paid", r.paid)
}

// readStops returns the variable of each place that is a stop.
func (r *refutation) readStops(g *routes) map[int]int {
	variables := map[int]int{}
	for place := none; place != goal; {
		r.require(r.accept("stop"), "the last stop must be the goal")
		place = g.place()
		r.require(len(variables) > 0 || place == g.start, "the first stop must be start")
		r.require(variables[place] == 0, "the place is a stop already")
		variables[place] = r.clauses.define().variable()
		r.stops = append(r.stops, stop{})
	}
	r.require(!r.at("stop"), "the goal must be the last stop")
	return variables
}

// readSteps also checks that the steps beat all links.
func (r *refutation) readSteps(g *routes, variables map[int]int) {
	firstLine := r.line
	ways := map[[2]int][]way{}
	for r.accept("step") {
		tail, head := g.place(), g.place()
		s := &step{r.clauses.define(), variables[tail], variables[head], way{r.number(), r.groups()}}
		r.require(s.from != 0 && s.to != 0 && s.from != s.to, "a step must join two different stops")
		r.require(head != g.start && tail != goal, "no step may enter start or leave the goal")
		r.require(s.way.cost.Sign() >= 0, "a step's cost must be 0 or more")
		r.steps = append(r.steps, s)
		r.stops[s.from].out = append(r.stops[s.from].out, s)
		r.stops[s.to].in = append(r.stops[s.to].in, s)
		r.weights[s.taken] = s.way.cost
		ends := [2]int{tail, head}
		ways[ends] = append(ways[ends], s.way)
	}
	for tail := range g.out {
		for _, head := range g.heads(tail) {
			for _, w := range g.out[tail][head] {
				if !w.beatenByOneOf(ways[[2]int{tail, head}]) {
					refuse(firstLine, "the steps from here on do not beat every link from %s to %d", g.describe(tail), head)
				}
			}
		}
	}
}

func (r *refutation) addRouteClauses() {
	const start = 1 // its variable
	r.clauses.add([]literal{positive(start)})
	crossing := map[literal]bool{} // the steps from the stops so far to later ones
	for v := start; v < len(r.stops); v++ {
		if v != start {
			r.exactlyIfOneOf(positive(v), r.stops[v].in)
		}
		if v == len(r.stops)-1 {
			break
		}
		r.exactlyIfOneOf(positive(v), r.stops[v].out)
		for _, s := range r.stops[v].in {
			delete(crossing, s.taken)
		}
		for _, s := range r.stops[v].out {
			if s.to > v {
				crossing[s.taken] = true
			}
		}
		if len(crossing) <= maxCrossing {
			r.clauses.add(slices.Collect(maps.Keys(crossing)))
		}
	}
}

// exactlyIfOneOf adds the clauses that make the literal true exactly if one of the steps is taken.
func (r *refutation) exactlyIfOneOf(l literal, steps []*step) {
	some := []literal{l.not()}
	for _, s := range steps {
		some = append(some, s.taken)
		r.clauses.add([]literal{s.taken.not(), l})
	}
	r.clauses.add(some)
}

func (r *refutation) readRule() {
	switch {
	case r.accept("exit"):
		r.border(1, len(r.stops)-2, func(s stop) []*step { return s.out })
	case r.accept("entry"):
		r.border(2, len(r.stops)-1, func(s stop) []*step { return s.in })
	case r.accept("site"):
		r.site()
	case r.accept("capacity"):
		g := r.group()
		r.clauses.addAtMost(r.problem.groups[g].capacity, r.sites[g], never)
	case r.accept("lemma"):
		r.lemma(r.literals())
	case r.accept("core"):
		r.core()
	case r.accept("count"):
		c := r.cores[r.index(r.word(), "core", 1, len(r.cores))-1]
		c.counts++
		more := r.clauses.define()
		r.weights[more] = c.weight
		r.clauses.addAtMost(c.counts, c.literals, more)
	case r.accept("harden"):
		l := r.literal()
		r.require(!r.limit.admits(add(r.paid, r.weight(l))), "the limit admits what is paid plus the literal's weight")
		r.clauses.add([]literal{l.not()})
	default:
		refuse(r.line, "a record %s cannot come here", quote(r.keyword))
	}
}

// border is exit or entry. The variables must lie from lowest to highest, which keeps out the goal or start.
func (r *refutation) border(lowest, highest int, steps func(stop) []*step) {
	thing := "stop that " + r.keyword + " may have"
	first := r.index(r.word(), thing, lowest, highest)
	inside := map[int]bool{first: true}
	for r.more() {
		inside[r.index(r.word(), thing, lowest, highest)] = true
	}
	clause := []literal{positive(first).not()}
	for v := range inside {
		for _, s := range steps(r.stops[v]) {
			if inside[s.from] != inside[s.to] {
				clause = append(clause, s.taken)
			}
		}
	}
	r.clauses.add(clause)
}

func (r *refutation) site() {
	g := r.group()
	firstStep := len(r.stops)
	var steps []*step
	listed := map[int]bool{}
	for r.more() {
		v := r.index(r.word(), "step", firstStep, firstStep+len(r.steps)-1)
		if listed[v] {
			continue
		}
		listed[v] = true
		s := r.steps[v-firstStep]
		r.inSites[[2]int{v, g}]++
		enough := r.inSites[[2]int{v, g}] <= s.way.uses.count(g)
		r.require(enough, "the step %d is in more of the group's sites than it has uses of the group", v)
		steps = append(steps, s)
	}
	used := r.clauses.define()
	r.sites[g] = append(r.sites[g], used)
	r.exactlyIfOneOf(used, steps)
}

func (r *refutation) lemma(literals []literal) {
	r.require(r.clauses.implies(literals), "unit propagation does not prove the clause")
	r.clauses.add(literals)
}

func (r *refutation) core() {
	c := &core{weight: r.positive(), literals: r.literals()}
	r.require(len(distinct(c.literals)) == len(c.literals), "a core's literals must differ")
	for _, l := range c.literals {
		r.require(!less(r.weight(l), c.weight), "a literal has less weight than the core takes")
		r.weights[l] = sub(r.weight(l), c.weight)
	}
	r.lemma(c.literals)
	r.paid = add(r.paid, c.weight)
	r.cores = append(r.cores, c)
}

func (r *refutation) weight(l literal) num { return cmp.Or(r.weights[l], zero) }

func (r *refutation) literal() literal {
	word, negated := strings.CutPrefix(r.word(), "-")
	l := positive(r.index(word, "variable", 1, r.clauses.variables))
	if negated {
		return l.not()
	}
	return l
}

// literals reads the rest of the record.
func (r *refutation) literals() []literal {
	var literals []literal
	for r.more() {
		literals = append(literals, r.literal())
	}
	return literals
}
