package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"time"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/family"
	"github.com/handover/handover/internal/atomicfile"
	"github.com/handover/handover/internal/timeout"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/solver"
)

// FamilySuiteFormat is the Format of a [FamilySuite].
const FamilySuiteFormat = "handover-suite/2"

// FamilySuiteOptions describes a suite of seeded instances with certified optima.
type FamilySuiteOptions struct {
	// Instances describes each case, and has the seed of the whole. It cannot have a Network.
	Instances family.Options
	// Count is the number of cases; 0 means 10.
	Count int
	// Objective is any but the front. For the deadline objective, each instance has its own deadline.
	Objective delivery.Objective
	// Epsilon belongs to the combined objective.
	Epsilon   rational.Rat
	Handovers delivery.Handovers
	// Timeout, if not 0, is the time to solve and certify one case.
	Timeout time.Duration
	// Jobs is how many cases are solved at a time; 0 means one for each core.
	Jobs int
}

// FamilySuite is the manifest of such a suite. It has all that is needed to make the suite again.
type FamilySuite struct {
	Format string `json:"format"`
	family.Options
	// Count includes the cases that are left out.
	Count     int                `json:"count"`
	Objective delivery.Objective `json:"objective"`
	Epsilon   rational.Rat       `json:"epsilon,omitzero"`
	Handovers delivery.Handovers `json:"handovers"`
	Cases     []FamilyCase       `json:"cases"`
	// LeftOut names the cases that were not solved and certified in time. They have no files.
	LeftOut []string `json:"left_out"`
}

// FamilyCase is an instance with its certified optimum.
type FamilyCase struct {
	Name string `json:"name"`
	// Seed makes this instance alone, with the other options of the suite.
	Seed uint64 `json:"seed"`
	// These name files, relative to the manifest.
	Instance    string `json:"instance"`
	Schedule    string `json:"schedule"`
	Certificate string `json:"certificate"`

	// Deadline belongs to the deadline objective.
	Deadline *rational.Rat `json:"deadline,omitempty"`
	// These are of the optimal schedule. Value belongs to the combined objective.
	Time   rational.Rat  `json:"time"`
	Energy rational.Rat  `json:"energy"`
	Value  *rational.Rat `json:"value,omitempty"`
}

// WriteFamilySuite writes seeded instances, their optimal schedules and certificates into a folder, which it makes
// if need be. It writes manifest.json last, so a folder that has one is complete. A case that is not solved within
// the time-out is no error, and is named in LeftOut. The end of the context is an error, and leaves no manifest.
func WriteFamilySuite(ctx context.Context, folder string, options FamilySuiteOptions) (*FamilySuite, error) {
	suite, err := newFamilySuite(options)
	if err != nil {
		return nil, err
	}
	if err := beginSuite(folder); err != nil {
		return nil, err
	}
	cases, errs := make([]*FamilyCase, suite.Count), make([]error, suite.Count)
	inParallel(suite.Count, options.Jobs, func(index int) bool {
		limited, cancel := timeout.Context(ctx, options.Timeout)
		defer cancel()
		cases[index], errs[index] = suite.writeCase(limited, folder, index)
		return errs[index] == nil && ctx.Err() == nil
	})
	if err := cmp.Or(ctx.Err(), cmp.Or(errs...)); err != nil {
		return nil, err
	}
	for index, c := range cases {
		if c == nil {
			suite.LeftOut = append(suite.LeftOut, caseName(index))
		} else {
			suite.Cases = append(suite.Cases, *c)
		}
	}
	if err := writeFiles(folder, []file{jsonFile(manifestName, suite)}); err != nil {
		return nil, err
	}
	return suite, nil
}

// newFamilySuite returns a manifest without cases. It reports bad options before the folder is touched.
func newFamilySuite(options FamilySuiteOptions) (*FamilySuite, error) {
	if options.Instances.Network != nil {
		return nil, errors.New("a suite needs a family, since its manifest cannot describe a network")
	}
	if options.Objective == delivery.Front {
		return nil, errors.New("the front has no certificate, so it cannot be the objective of a suite")
	}
	count, err := suiteSize(options.Count)
	if err != nil {
		return nil, err
	}
	probe, err := family.Generate(options.Instances)
	if err != nil {
		return nil, err
	}
	question, err := solver.Options{Objective: options.Objective, Epsilon: options.Epsilon, Handovers: options.Handovers}.For(probe)
	if err != nil {
		return nil, err
	}
	suite := &FamilySuite{
		Format: FamilySuiteFormat, Options: options.Instances, Count: count,
		Objective: question.Objective, Handovers: question.Handovers, Cases: []FamilyCase{}, LeftOut: []string{},
	}
	suite.Agents = len(probe.Agents)
	if suite.Objective == delivery.Combined {
		suite.Epsilon = question.Epsilon
	}
	return suite, nil
}

// writeCase returns nil for a case that is left out.
func (s *FamilySuite) writeCase(ctx context.Context, folder string, index int) (*FamilyCase, error) {
	name := caseName(index)
	c := &FamilyCase{
		Name: name, Seed: caseSeed(s.Seed, index),
		Instance: name + instanceEnding, Schedule: name + scheduleEnding, Certificate: name + ".cert",
	}
	// An earlier suite's files must not pass for this case if it is left out.
	for _, earlier := range []string{c.Instance, c.Schedule, c.Certificate} {
		if err := atomicfile.Remove(filepath.Join(folder, earlier)); err != nil {
			return nil, err
		}
	}
	in, err := s.instance(c.Seed)
	if err != nil {
		return nil, err
	}
	best, err := s.certify(ctx, in, filepath.Join(folder, c.Certificate))
	if errors.Is(err, ErrUndecided) {
		return nil, nil
	}
	if err != nil {
		return nil, fmt.Errorf("case %s: %w", name, err)
	}
	c.Time, c.Energy, c.Value = best.Itinerary.Time, best.Itinerary.Energy, best.Value
	if s.Objective == delivery.Deadline {
		c.Deadline = &in.Threshold.Time
	}
	return c, writeFiles(folder, []file{{c.Instance, in.WriteJSON}, jsonFile(c.Schedule, best)})
}

// instance has the deadline or the ε in its threshold, where a solver under test looks for them.
func (s *FamilySuite) instance(seed uint64) (*delivery.Instance, error) {
	recipe := s.Options
	recipe.Seed = seed
	in, err := family.Generate(recipe)
	if err != nil {
		return nil, err
	}
	if s.Objective == delivery.Combined {
		allowed := delivery.Cost{Time: in.Threshold.Time, Energy: in.Threshold.Energy}
		in.Threshold.Epsilon, in.Threshold.Value = &s.Epsilon, new(allowed.Combined(s.Epsilon))
	}
	return in, nil
}

// certify streams the certificate into its file. If the solve is stopped, it leaves none and returns [ErrUndecided].
func (s *FamilySuite) certify(ctx context.Context, in *delivery.Instance, path string) (best *delivery.Result, err error) {
	err = atomicfile.Write(path, func(w io.Writer) (err error) {
		best, err = solver.Solve(ctx, in, solver.Options{Objective: s.Objective, Handovers: s.Handovers, Certificate: w})
		if err == nil && (best.Status != delivery.Optimal || !best.Certified) {
			return ErrUndecided
		}
		return err
	})
	return best, err
}
