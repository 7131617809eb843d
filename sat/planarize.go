package sat

import "fmt"

// Planarize returns a planar 3CNF that is satisfiable exactly if f is. The
// variable v of f is the variable renamed[v−1] of the result, so a model of the
// result gives one of f. A formula that is a planar 3CNF is returned as it is.
//
// Wide clauses are split into chains. The formula is then laid out along the
// cycle with Lichtenstein's crossover wherever two wires cross, and each variable
// becomes a row of copies so that its signs can keep to their sides. The size is
// O(variables · literals) at worst, and one past a limit is refused before it is built.
func Planarize(f *Formula) (planar *Formula, renamed []int, err error) {
	if err := f.Validate(); err != nil {
		return nil, nil, err
	}
	narrow := f
	if f.Width() > 3 {
		narrow = splitWide(f)
	}
	if err := narrow.Validate(); err != nil {
		return nil, nil, fmt.Errorf("the planar formula would be %w", err)
	}
	if isPlanar(narrow) {
		for v := range f.Variables {
			renamed = append(renamed, v+1)
		}
		return narrow, renamed, nil
	}
	if sizing := (&wiring{counting: true}); !sizing.layOut(narrow) {
		return nil, nil, fmt.Errorf("the planar formula would be too large: it may be %w", sizing.checkSize())
	}
	l := &wiring{}
	l.layOut(narrow)
	planar, firstCopy := separateSigns(l)
	for _, v := range l.origin[:f.Variables] {
		renamed = append(renamed, firstCopy[v])
	}
	return planar, renamed, nil
}

// isPlanar tries ever longer beginnings of the formula, since a large one that is not planar mostly shows it early.
func isPlanar(f *Formula) bool {
	for count := 4096; ; count *= 16 {
		_, witness := Embed(&Formula{f.Variables, f.Clauses[:min(count, len(f.Clauses))]})
		if witness != nil || count >= len(f.Clauses) {
			return witness == nil
		}
	}
}

func splitWide(f *Formula) *Formula {
	narrow := &Formula{Variables: f.Variables}
	for _, clause := range f.Clauses {
		rest, tautology := clause.Simplified()
		for ; len(rest) > 3; rest = rest[1:] {
			narrow.Variables++
			narrow.Clauses = append(narrow.Clauses, Clause{rest[0], rest[1], narrow.Variables})
			rest[1] = -narrow.Variables
		}
		if !tautology {
			narrow.Clauses = append(narrow.Clauses, rest)
		}
	}
	return narrow
}

// separateSigns replaces each variable by a row of copies that alternate between
// it and its negation. Then every clause above can use only positive literals,
// and every clause below only negative ones. It also returns each variable's first copy.
func separateSigns(l *wiring) (f *Formula, firstCopy []int) {
	type attachment struct{ clause, literal int }
	shapes, queues := shapesOf(l.clauses), make([][2][]attachment, l.variables+1)
	visitAttachments(shapes, outermostFirst(shapes), func(clause, literal int) {
		queue := &queues[variableOf(literal)][either(l.above[clause], upper, lower)]
		*queue = append(*queue, attachment{clause, literal})
	})
	f, firstCopy = &Formula{Clauses: make([]Clause, len(shapes))}, make([]int, l.variables+1)
	for v := 1; v <= l.variables; v++ {
		firstCopy[v] = f.Variables + 1
		for meaning, waiting := v, queues[v]; ; meaning = -meaning {
			f.Variables++
			for side, sign := range [2]int{1, -1} {
				for ; len(waiting[side]) > 0 && waiting[side][0].literal == sign*meaning; waiting[side] = waiting[side][1:] {
					clause := &f.Clauses[waiting[side][0].clause]
					*clause = append(*clause, sign*f.Variables)
				}
			}
			if len(waiting[upper])+len(waiting[lower]) == 0 {
				break
			}
			f.Clauses = append(f.Clauses, Clause{f.Variables, f.Variables + 1}, Clause{-f.Variables, -f.Variables - 1})
		}
	}
	return f, firstCopy
}
