package sat

import (
	"regexp"
	"slices"
)

// Since 2022 a weighted MaxSAT file has no header, and a soft clause is its weight followed by its
// literals. One without hard clauses is therefore well-formed CNF too, and only signs tell them apart.

var (
	wcnfName    = regexp.MustCompile(`(?i)\.wcnf(\.gz|\.bz2|\.xz|\.zst)?$`)
	wcnfComment = regexp.MustCompile(`(?i)wcnf|max-?sat|soft clause|nsofts`)
)

func (p *dimacsParser) refuseWCNF(sign string) error {
	return p.text.Errorf(p.first, `this looks like a weighted MaxSAT file (wcnf): it has no header, and %s; if it is plain CNF, add a "p cnf" header`, sign)
}

// checkHeaderless refuses a file with no header that shows signs of weights, and else warns.
func (p *dimacsParser) checkHeaderless() error {
	weights, possible := p.possibleWeights()
	switch {
	case !possible:
		p.warn(0, `there is no "p cnf" header`)
	case wcnfComment.Match(p.text.Data[:p.first]):
		return p.refuseWCNF("a comment says so")
	case weights.repeated:
		return p.refuseWCNF("a clause has its first number again as a variable")
	case weights.standApart():
		return p.refuseWCNF("the first numbers of the clauses do not fit in with the variables")
	default:
		p.warn(0, `there is no "p cnf" header, so the first number of each clause is read as a literal, and not as a weight (wcnf)`)
	}
	return nil
}

// firstNumbers describes the first numbers of the clauses, taken as weights.
type firstNumbers struct {
	values          map[int32]bool
	largest         int32
	largestVariable int32 // among the other numbers
	repeated        bool  // one comes again in its own clause
}

// possibleWeights reports whether every clause has a positive first number and a literal after it.
func (p *dimacsParser) possibleWeights() (first firstNumbers, possible bool) {
	first.values = map[int32]bool{}
	start := int32(0)
	for _, end := range p.ends {
		clause := p.literals[start:end]
		start = end
		if len(clause) < 2 || clause[0] < 0 {
			return firstNumbers{}, false
		}
		weight, literals := clause[0], clause[1:]
		first.values[weight] = true
		first.largest = max(first.largest, weight)
		first.largestVariable = max(first.largestVariable, slices.Max(literals), -slices.Min(literals))
		first.repeated = first.repeated || slices.Contains(literals, weight) || slices.Contains(literals, -weight)
	}
	return first, true
}

// standApart reports whether the numbers, read as variables, would leave a gap above the other variables.
func (f firstNumbers) standApart() bool {
	for variable := f.largestVariable + 1; variable < f.largest; variable++ {
		if !f.values[variable] {
			return true
		}
	}
	return false
}
