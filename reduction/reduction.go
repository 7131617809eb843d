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
	// Instance has a threshold, which a schedule should meet exactly if the formula is satisfiable.
	Instance *delivery.Instance
	// Slots is the number N of slots on every route. [Star] has none.
	Slots int
	// Witness is nil if the formula is planar. The instance is then a planar graph.
	Witness *sat.Witness
	Bounds  Bounds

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
	if err := cmp.Or(options.Validate(), f.Validate()); err != nil {
		return nil, err
	}
	options.Construction = cmp.Or(options.Construction, Compact)
	r := &Reduction{Options: options, Formula: f}
	var err error
	if r.translator, err = methods[options.Construction].build(r, prepare(f)); err != nil {
		return nil, err
	}
	r.Instance.Reduction, err = json.Marshal(recipe{options, f})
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
	if r.Slots == 0 {
		return nil
	}
	if r.Witness != nil {
		warnings = append(warnings, "the formula is not planar, so G(F) is correct but need not be a planar graph: "+r.Witness.String())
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
	return r.numbering.toInstance.schedule(r.translator.schedule(a)), nil
}

// Assignment reads an assignment off a schedule. It satisfies the formula if the
// schedule meets the threshold. A variable that the schedule does not decide is true.
func (r *Reduction) Assignment(schedule delivery.Schedule) sat.Assignment {
	a := slices.Repeat(sat.Assignment{true}, r.Formula.Variables)
	r.translator.assignment(r.numbering.toBuilt.schedule(schedule), a)
	return a
}

// Layout places the nodes of the instance, by index. A construction with slots is in the paper's style: the
// junctions on the x axis, slot g from x = 3(g−1) to 3g, the paths at y = ±1, and the clauses from y = ±3 on.
//
// Let an edge from a clause run level and then straight to its dock, and draw all
// others straight. Then no two edges cross if the formula is a planar 3CNF. In
// a wider clause, only its own edges share a stretch.
func (r *Reduction) Layout() []delivery.Position {
	at := make([]delivery.Position, len(r.Instance.Nodes))
	for node, position := range r.translator.layout() {
		at[r.numbering.toInstance.node(node)] = position
	}
	return at
}
