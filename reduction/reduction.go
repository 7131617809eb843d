package reduction

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/limits"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/sat"
)

// Construction names a way to build G(F).
type Construction string

// The constructions.
const (
	// Compact is Graded with only as many slots as each variable needs. Its size is linear in F.
	Compact Construction = "compact"
	// Graded gives the fast agents of slot g the weight N + g, which makes the reduction sound in both handover models.
	Graded Construction = "graded"
	// Paper is the published construction, which is sound for handovers at nodes.
	Paper Construction = "paper"
)

// Options selects the reduction. The zero value is the compact one, for the time-energy objective.
type Options struct {
	Construction Construction `json:"construction"`
	// Epsilon, if not 0, scales the weights for the combined objective.
	Epsilon rational.Rat `json:"epsilon,omitzero"`
	// Gap, if not 0, is the factor by which the slow agents' edges are stretched.
	Gap int `json:"gap,omitzero"`
}

// Validate returns an error for options that select nothing.
func (o Options) Validate() error {
	if c := o.Construction; c != "" && c != Compact && c != Graded && c != Paper {
		return fmt.Errorf("unknown construction %q; choose compact, graded or paper", string(c))
	}
	if o.Gap < 0 {
		return errors.New("the gap must be a whole number from 1 up")
	}
	if !o.Epsilon.IsZero() {
		return delivery.CheckEpsilon(o.Epsilon)
	}
	return nil
}

// Reduction is G(F) together with how it was made.
type Reduction struct {
	Options Options
	Formula *sat.Formula
	// Instance has a threshold, which a schedule should meet exactly if the formula is satisfiable.
	Instance *delivery.Instance
	// Slots is the number N of slots on every route.
	Slots int
	// Witness is nil if the formula is planar. The instance is then a planar graph.
	Witness *sat.Witness

	gadgets      []gadget
	first, final int // the agents that start and finish the delivery
	agentIndex   []int
}

// Build constructs G(F), in time proportional to its size. Any formula gives a
// correct instance. One past the limit on slots is refused before anything is built.
func Build(f *sat.Formula, options Options) (*Reduction, error) {
	if err := cmp.Or(options.Validate(), f.Validate()); err != nil {
		return nil, err
	}
	options.Construction = cmp.Or(options.Construction, Compact)
	prepared := prepare(f)
	slots := slotCounts(prepared, options.Construction)
	r := &Reduction{Options: options, Formula: f}
	for _, count := range slots {
		r.Slots += count
	}
	if err := limits.Slots.Check(r.Slots); err != nil {
		if options.Construction != Compact {
			err = fmt.Errorf("%w; the compact construction is smaller", err)
		}
		return nil, fmt.Errorf("G(F) would have at least %d slots: %w", r.Slots, err)
	}
	var embedding *sat.Embedding
	embedding, r.Witness = sat.Embed(prepared)
	r.assemble(prepared, embedding, slots)
	var err error
	r.Instance.Reduction, err = json.Marshal(recipe{options, f})
	return r, err
}

// Warnings says why the formula is not an instance of Planar3SAT, if it is not.
func (r *Reduction) Warnings() (warnings []string) {
	if r.Witness != nil {
		warnings = append(warnings, "the formula is not planar, so G(F) is correct but need not be a planar graph: "+r.Witness.String())
	}
	if width := r.Formula.Width(); width > 3 {
		warnings = append(warnings, fmt.Sprintf("the formula has wide clauses, of up to %d literals, so it is not a 3CNF; G(F) is still correct", width))
	}
	return warnings
}

// prepare writes each empty clause as (z) ∧ (¬z) on a new variable, and makes
// sure of one variable. The clauses of f keep their indices.
func prepare(f *sat.Formula) *sat.Formula {
	prepared := &sat.Formula{Variables: f.Variables, Clauses: append([]sat.Clause(nil), f.Clauses...)}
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

// slotCounts returns the number of slots on each path of each variable.
// It stops counting once they are sure to be past the limit.
func slotCounts(f *sat.Formula, construction Construction) []int {
	positive, negative, clauses, literals := make([]int, f.Variables), make([]int, f.Variables), 0, 0
	for _, clause := range f.Clauses {
		if literals > 2*limits.Slots.Max {
			break
		}
		simple, tautology := clause.Simplified()
		if !tautology {
			clauses, literals = clauses+1, literals+len(simple)
		}
		for _, literal := range simple {
			if literal > 0 {
				positive[literal-1]++
			} else {
				negative[-literal-1]++
			}
		}
	}
	counts := make([]int, f.Variables)
	for i := range counts {
		if counts[i] = max(clauses, 1); construction == Compact {
			counts[i] = max(positive[i], negative[i], 1)
		}
	}
	return counts
}
