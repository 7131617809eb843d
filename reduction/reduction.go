package reduction

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/sat"
)

// Reduction is G(F) together with how it was made.
type Reduction struct {
	Options Options
	Formula *sat.Formula
	// Planarized is the formula that G(F) was built from, if planarizing has changed it. Assignments are
	// still those of Formula, while the clauses in Witness, Bounds and the node names are those of this one.
	Planarized *sat.Formula
	// Instance has a threshold, which a schedule should meet exactly if the formula is satisfiable.
	Instance *delivery.Instance
	// Slots is the number N of slots on every route. [Star] has none.
	Slots int
	// Witness is nil if the formula is in the paper's form. The instance is then a planar graph.
	Witness *sat.Witness
	Bounds  Bounds

	renamed    []int
	translator translator
	numbering  numbering
}

// Bounds is what a construction claims about the least energy within the threshold's time. A claim that it does not make is 0.
type Bounds struct {
	// PerFalsified is what each clause that must be falsified adds to the threshold's energy, at least.
	PerFalsified rational.Rat
	// Unsatisfiable is a bound for every unsatisfiable formula, and Term is that bound in symbols.
	Unsatisfiable rational.Rat
	Term          string
}

// Build constructs G(F), in time proportional to its size. Any formula gives a
// correct instance. One past a limit on size is refused before anything is built.
func Build(f *sat.Formula, options Options) (*Reduction, error) {
	made, err := newRecipe(f, options)
	if err != nil {
		return nil, err
	}
	return made.build()
}

func (made recipe) build() (r *Reduction, err error) {
	if err := made.validate(); err != nil {
		return nil, err
	}
	made.Construction = cmp.Or(made.Construction, Compact)
	r = &Reduction{Options: made.Options, Formula: made.Formula}
	if made.Original != nil {
		r.Formula, r.Planarized, r.renamed = &made.Original.Formula, made.Formula, made.Original.Renamed
	}
	if r.translator, err = methods[made.Construction].build(r, prepare(made.Formula)); err != nil {
		return nil, err
	}
	r.Instance.Reduction, err = json.Marshal(made)
	return r, err
}

// prepare writes each empty clause as (z) ∧ (¬z) on a new variable, and makes
// sure of one variable. The clauses of f keep their indices.
func prepare(f *sat.Formula) *sat.Formula {
	prepared := &sat.Formula{Variables: f.Variables, Clauses: slices.Clone(f.Clauses)}
	for i, clause := range f.Clauses {
		if len(clause) == 0 {
			prepared.Variables++
			prepared.Clauses[i] = sat.Clause{prepared.Variables}
			prepared.Clauses = append(prepared.Clauses, sat.Clause{-prepared.Variables})
		}
	}
	prepared.Variables = max(prepared.Variables, 1)
	return prepared
}

// String gives the construction and the size of G(F).
func (r Reduction) String() string {
	return fmt.Sprintf("G(F), %s construction, %v", r.Options.Construction, r.Instance)
}

// Warnings says why the formula is not an instance of Planar3SAT, if it is not and the construction cares.
func (r *Reduction) Warnings() (warnings []string) {
	if r.Slots == 0 || r.Planarized != nil {
		return nil
	}
	if r.Witness != nil {
		what, why := "planar, but not in the paper's form", r.Witness.String()
		if obstruction := sat.FindObstruction(r.Formula); obstruction != nil {
			what, why = "not planar", obstruction.String()
		}
		warnings = append(warnings, fmt.Sprintf("the formula is %s, so G(F) is correct but need not be a planar graph; --planarize makes it one (%s)", what, why))
	}
	if width := r.Formula.Width(); width > 3 {
		warnings = append(warnings, fmt.Sprintf("the formula has wide clauses, of up to %d literals, so it is not a 3CNF; G(F) is still correct", width))
	}
	return warnings
}

// Schedule returns the timetable of a satisfying assignment, which meets the threshold.
func (r *Reduction) Schedule(a sat.Assignment) (delivery.Schedule, error) {
	if len(a) != r.Formula.Variables {
		return nil, fmt.Errorf("the assignment has %d variables, and the formula %d", len(a), r.Formula.Variables)
	}
	if falsified := r.Formula.Falsified(a); len(falsified) > 0 {
		return nil, fmt.Errorf("the assignment does not satisfy the formula: it falsifies clause %d", falsified[0]+1)
	}
	if r.Planarized != nil {
		var err error
		if a, err = sat.Extend(r.Planarized, r.renamed, a); err != nil {
			return nil, err
		}
	}
	return r.numbering.toInstance.schedule(r.translator.schedule(a)), nil
}

// Assignment reads an assignment off a schedule. It satisfies the formula if the
// schedule meets the threshold. A variable that the schedule does not decide is true.
func (r *Reduction) Assignment(schedule delivery.Schedule) sat.Assignment {
	a := slices.Repeat(sat.Assignment{true}, cmp.Or(r.Planarized, r.Formula).Variables)
	r.translator.assignment(r.numbering.toBuilt.schedule(schedule), a)
	if r.Planarized == nil {
		return a
	}
	own := make(sat.Assignment, len(r.renamed))
	for i, v := range r.renamed {
		own[i] = a.Holds(v)
	}
	return own
}

// Layout places the nodes of the instance, by index. A construction with slots is in the paper's style: the
// junctions on the x axis, slot g from x = 3(g−1) to 3g, the paths at y = ±1, and the clauses from y = ±3 on.
//
// Let an edge from a clause run level and then straight to its dock, and draw all
// others straight. Then no two edges cross if the formula is a 3CNF in the paper's form. In
// a wider clause, only its own edges share a stretch.
func (r *Reduction) Layout() []delivery.Position {
	at := make([]delivery.Position, len(r.Instance.Nodes))
	for node, position := range r.translator.layout() {
		at[r.numbering.toInstance.node(node)] = position
	}
	return at
}
