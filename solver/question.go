package solver

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/handover/handover/delivery"
)

var objectives = []delivery.Objective{
	delivery.TimeEnergy, delivery.Time, delivery.Energy, delivery.EnergyTime,
	delivery.Combined, delivery.Deadline, delivery.Front,
}

// For returns the options as [Solve] and the command understand them on this instance:
//
//   - Without an Objective, an Epsilon chooses the combined one and a Deadline the deadline objective.
//   - An objective that lacks its number takes that of the instance's threshold.
//   - Decide or CertifyThreshold without a Threshold asks the question of the instance's threshold,
//     unless the options have numbers of their own or an objective that the threshold says nothing of.
//
// With an error it still returns what it has filled in.
func (o Options) For(in *delivery.Instance) (Options, error) {
	o.Algorithm = cmp.Or(o.Algorithm, Auto)
	o.Handovers = cmp.Or(o.Handovers, delivery.Anywhere)
	o.HasDeadline = o.HasDeadline || !o.Deadline.IsZero()
	hasEpsilon := !o.Epsilon.IsZero()
	switch {
	case o.Objective != "":
	case hasEpsilon && o.HasDeadline:
		return o, errors.New("an epsilon and a deadline belong to different objectives; name one")
	case hasEpsilon:
		o.Objective = delivery.Combined
	case o.HasDeadline:
		o.Objective = delivery.Deadline
	default:
		o.Objective = delivery.TimeEnergy
	}
	if in.Threshold != nil {
		o.inherit(*in.Threshold)
	}
	return o, o.validate()
}

// inherit takes from the instance's threshold what the options leave open.
func (o *Options) inherit(t delivery.Threshold) {
	objective, level := delivery.Deadline, t.Energy
	if t.Value != nil {
		objective, level = delivery.Combined, *t.Value
	}
	asked := (o.Decide || o.CertifyThreshold) && o.Threshold == nil
	hasOwnNumbers := o.HasDeadline || !o.Epsilon.IsZero()
	// Time-energy is what the threshold of G(F) amounts to.
	if asked && !hasOwnNumbers && (o.Objective == objective || o.Objective == delivery.TimeEnergy) {
		o.Objective, o.Threshold = objective, &level
	}
	if o.Objective == delivery.Deadline && !o.HasDeadline {
		o.Deadline, o.HasDeadline = t.Time, true
	}
	if o.Objective == delivery.Combined && o.Epsilon.IsZero() && t.Epsilon != nil {
		o.Epsilon = *t.Epsilon
	}
}

func (o *Options) validate() error {
	if !slices.Contains(objectives, o.Objective) {
		return fmt.Errorf("unknown objective %q; choose one of %v", string(o.Objective), objectives)
	}
	if o.Within.Sign() < 0 {
		return fmt.Errorf("the gap that is allowed cannot be negative, and is %v", o.Within)
	}
	if o.Within.Sign() > 0 && o.Objective == delivery.Front {
		return errors.New("a front is exact, and cannot be asked for within a gap")
	}
	if o.Objective == delivery.Combined {
		return cmp.Or(delivery.CheckEpsilon(o.Epsilon), o.Handovers.Validate())
	}
	return o.Handovers.Validate()
}

// meetsThreshold returns nil if there is no threshold for the objective, or the result leaves it open.
func (o *Options) meetsThreshold(r *delivery.Result) *bool {
	if o.Threshold == nil || o.Objective == delivery.Time || o.Objective == delivery.Front {
		return nil
	}
	if r.Itinerary != nil && !o.Threshold.Less(*cmp.Or(r.Value, &r.Itinerary.Energy)) {
		return new(true)
	}
	bound := r.LowerBound
	above := bound != nil && (o.Threshold.Less(*bound) || r.Strict && o.Threshold.Equal(*bound))
	if above || r.Status == delivery.Optimal || r.Status == delivery.Infeasible {
		return new(false)
	}
	return nil
}
