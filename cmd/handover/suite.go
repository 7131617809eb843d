package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/limits"
	"github.com/handover/handover/internal/sample"
	"github.com/handover/handover/internal/show"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/reduction"
	"github.com/handover/handover/sat"
	"github.com/handover/handover/verify"
)

type manifest struct {
	Format string `json:"format"`
	reduction.Options
	Handovers delivery.Handovers `json:"handovers"`
	Cases     []suiteCase        `json:"cases"`
}

// suiteCase names its files relative to the manifest.
type suiteCase struct {
	Name           string             `json:"name"`
	Formula        string             `json:"formula"`
	Instance       string             `json:"instance"`
	Schedule       string             `json:"schedule"`
	Satisfiable    bool               `json:"satisfiable"`
	Threshold      delivery.Threshold `json:"threshold"`
	MeetsThreshold bool               `json:"meets_threshold"`
	Objective      delivery.Objective `json:"objective"`
	delivery.Cost
	Value *rational.Rat `json:"value,omitempty"`
}

// suiteBatch bounds how many instances are in memory at once.
const suiteBatch = 16

// writeSuite writes the manifest last, so a folder that has one is complete.
func writeSuite(flags *reader, recipe sat.GenerateOptions) error {
	options := verify.Options{Reduction: flags.reduction(), Handovers: flags.handovers(), Timeout: flags.timeout()}
	count, jobs, folder := flags.whole("count", 1), flags.whole("jobs", 1), expand(flags.String("suite"))
	if err := cmp.Or(flags.err, limits.Cases.Check(count)); err != nil {
		return err
	}
	ctx := flags.Context.Context
	options.Workers = newWorkers()
	defer options.Workers.Close()
	m := manifest{Format: "handover-suite/1", Options: options.Reduction, Handovers: options.Handovers}
	for len(m.Cases) < count {
		var formulas []*sat.Formula
		var seeds []uint64
		for i := len(m.Cases); i < min(count, len(m.Cases)+max(suiteBatch, jobs)); i++ {
			seeded := recipe
			seeded.Seed = uint64(sample.Rand(recipe.Seed, i).Uint32())
			f, err := interruptible(ctx, func() (*sat.Formula, error) { return suiteFormula(seeded, i) })
			if err != nil {
				return err
			}
			formulas, seeds = append(formulas, f), append(seeds, seeded.Seed)
		}
		reports, errs := verify.Formulas(ctx, formulas, jobs, options)
		for i, report := range reports {
			name := fmt.Sprintf("%04d", len(m.Cases)+1)
			if err := cmp.Or(ctx.Err(), errs[i]); err != nil {
				return err
			}
			if report.Verdict == verify.Undecided || report.Delivery.Status != delivery.Optimal {
				complain(fmt.Errorf("case %s was not solved to the optimum in time, so the suite has no manifest; raise --timeout", name))
				return exitStopped
			}
			entry, err := writeSuiteCase(folder, name, report, seeds[i], len(m.Cases) == 0)
			if err != nil {
				return err
			}
			m.Cases = append(m.Cases, entry)
		}
	}
	if err := writeFile(filepath.Join(folder, manifestName), asJSON(m)); err != nil {
		return err
	}
	return respond(flags.Context, m, func(p *page) {
		p.headline(exitOK, "written", fmt.Sprintf("%s in %s", show.Count(count, "case"), filepath.Join(flags.String("suite"), manifestName)))
	}, exitOK)
}

const manifestName = "manifest.json"

// suiteFormula alternates the answers if either will do, as far as the size allows.
func suiteFormula(recipe sat.GenerateOptions, index int) (*sat.Formula, error) {
	if alternating := recipe; recipe.Want == sat.WantAny {
		alternating.Want = []sat.Want{sat.WantSat, sat.WantUnsat}[index%2]
		if f, _, err := sat.Generate(alternating); err == nil {
			return f, nil
		}
	}
	f, _, err := sat.Generate(recipe)
	return f, err
}

func writeSuiteCase(folder, name string, r *verify.Report, seed uint64, first bool) (suiteCase, error) {
	entry := suiteCase{
		name, name + ".cnf", name + ".instance.json", name + ".schedule.json", *r.Formula.Satisfiable,
		r.Threshold, *r.ThresholdMet, r.Delivery.Objective, r.Delivery.Itinerary.Cost, r.Delivery.Value,
	}
	if first {
		// An earlier suite's manifest would describe files that are about to change.
		if err := cmp.Or(os.MkdirAll(folder, 0o777), removeIfPresent(filepath.Join(folder, manifestName))); err != nil {
			return entry, err
		}
	}
	return entry, cmp.Or(
		writeFile(filepath.Join(folder, entry.Formula), generatedDIMACS(r.Reduction.Formula, entry.Satisfiable, seed)),
		writeFile(filepath.Join(folder, entry.Instance), r.Reduction.Instance.WriteJSON),
		writeFile(filepath.Join(folder, entry.Schedule), asJSON(r.Delivery)),
	)
}
