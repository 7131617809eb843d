package verify

import (
	"cmp"
	"context"
	"fmt"
	"io"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/show"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/reduction"
	"github.com/handover/handover/sat"
)

// SuiteOptions describes a regression suite.
type SuiteOptions struct {
	// Formulas gives the size of each formula and the seed of the whole. If either answer will do, they alternate.
	Formulas sat.GenerateOptions
	// Count is the number of cases; 0 means 10.
	Count int
	// Jobs is how many cases are solved at a time; 0 means one for each core.
	Jobs int
	// Verify applies to each case, which is solved to the optimum whatever its Decide says.
	Verify Options
}

// Suite is the manifest of a suite. It marshals to the format handover-suite/1.
type Suite struct {
	Format string `json:"format"`
	reduction.Options
	Handovers delivery.Handovers `json:"handovers"`
	Cases     []SuiteCase        `json:"cases"`
}

// SuiteCase is a formula, its instance and an optimal schedule, with their answers.
type SuiteCase struct {
	Name string `json:"name"`
	// These name files, relative to the manifest.
	Formula  string `json:"formula"`
	Instance string `json:"instance"`
	Schedule string `json:"schedule"`

	Satisfiable    bool               `json:"satisfiable"`
	Threshold      delivery.Threshold `json:"threshold"`
	MeetsThreshold bool               `json:"meets_threshold"`
	Objective      delivery.Objective `json:"objective"`
	// These are of the optimum. Value belongs to the combined objective.
	Time   rational.Rat  `json:"time"`
	Energy rational.Rat  `json:"energy"`
	Value  *rational.Rat `json:"value,omitempty"`
}

// suiteBatch bounds how many instances are in memory at once.
const suiteBatch = 16

// WriteSuite writes seeded formulas, their instances and optimal schedules into a folder, which it makes if need be.
// It writes manifest.json last, so a folder that has one is complete. The error for a case that is not solved
// within the time-out wraps [ErrUndecided].
func WriteSuite(ctx context.Context, folder string, options SuiteOptions) (*Suite, error) {
	count, err := suiteSize(options.Count)
	if err != nil {
		return nil, err
	}
	options.Verify.Decide = false
	suite := &Suite{Format: "handover-suite/1", Options: options.Verify.Reduction, Handovers: cmp.Or(options.Verify.Handovers, delivery.Anywhere)}
	suite.Construction = cmp.Or(suite.Construction, reduction.Compact)
	for len(suite.Cases) < count {
		end := min(count, len(suite.Cases)+max(suiteBatch, options.Jobs))
		if err := suite.extend(ctx, folder, end, options); err != nil {
			return nil, err
		}
	}
	if err := writeFiles(folder, []file{jsonFile(manifestName, suite)}); err != nil {
		return nil, err
	}
	return suite, nil
}

// extend solves and writes the cases before the index end.
func (s *Suite) extend(ctx context.Context, folder string, end int, options SuiteOptions) error {
	var formulas []*sat.Formula
	for index := len(s.Cases); index < end; index++ {
		f, err := options.formula(index)
		if err := cmp.Or(ctx.Err(), err); err != nil {
			return err
		}
		formulas = append(formulas, f)
	}
	reports, errs := Formulas(ctx, formulas, options.Jobs, options.Verify)
	for i, report := range reports {
		if err := cmp.Or(ctx.Err(), errs[i]); err != nil {
			return err
		}
		if err := s.add(folder, report, caseSeed(options.Formulas.Seed, len(s.Cases))); err != nil {
			return err
		}
	}
	return nil
}

func (o SuiteOptions) formula(index int) (*sat.Formula, error) {
	recipe := o.Formulas
	recipe.Seed = caseSeed(o.Formulas.Seed, index)
	if recipe.Want == sat.WantAny || recipe.Want == "" {
		alternating := recipe
		alternating.Want = either(index%2 == 0, sat.WantSat, sat.WantUnsat)
		f, _, err := sat.Generate(alternating)
		if err == nil { // else the size does not allow this answer
			return f, nil
		}
	}
	f, _, err := sat.Generate(recipe)
	return f, err
}

func (s *Suite) add(folder string, r *Report, seed uint64) error {
	name := caseName(len(s.Cases))
	if r.Verdict == Undecided || r.Delivery.Status != delivery.Optimal {
		return fmt.Errorf("%w: case %s was not solved to the optimum in time, so the suite has no manifest", ErrUndecided, name)
	}
	if len(s.Cases) == 0 {
		if err := beginSuite(folder); err != nil {
			return err
		}
	}
	optimum := r.Delivery.Itinerary
	c := SuiteCase{
		Name: name, Formula: name + ".cnf", Instance: name + instanceEnding, Schedule: name + scheduleEnding,
		Satisfiable: *r.Formula.Satisfiable, Threshold: r.Threshold, MeetsThreshold: *r.ThresholdMet,
		Objective: r.Delivery.Objective, Time: optimum.Time, Energy: optimum.Energy, Value: r.Delivery.Value,
	}
	s.Cases = append(s.Cases, c)
	return writeFiles(folder, []file{
		{c.Formula, func(w io.Writer) error {
			return r.Reduction.Formula.WriteDIMACS(w, show.Generated(c.Satisfiable, seed))
		}},
		{c.Instance, r.Reduction.Instance.WriteJSON},
		jsonFile(c.Schedule, r.Delivery),
	})
}
