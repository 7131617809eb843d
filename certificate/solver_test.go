package certificate

// These tests hold the checker against the solver. Only tests connect the two.

import (
	"bytes"
	"cmp"
	"context"
	"flag"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/family"
	"github.com/handover/handover/internal/testkit"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/reduction"
	"github.com/handover/handover/sat"
	"github.com/handover/handover/solver"
)

var rounds = flag.Int("rounds", 1, "multiplies the number of random instances")

func certify(t *testing.T, in *delivery.Instance, options solver.Options) (*delivery.Result, string) {
	t.Helper()
	var certificate strings.Builder
	options.Certificate = &certificate
	result, err := solver.Solve(t.Context(), in, options)
	if err != nil || !result.Certified {
		t.Fatalf("%+v: got %v on\n%s", options, err, instanceText(in))
	}
	return result, certificate.String()
}

func instanceText(in *delivery.Instance) string {
	var text strings.Builder
	testkit.Must(0, in.WriteJSON(&text))
	return text.String()
}

func verdictOn(in *delivery.Instance, certificate string) Verdict {
	return testkit.Must(Check(context.Background(), strings.NewReader(instanceText(in)), strings.NewReader(certificate)))
}

// minimised is the part of a verdict that its objective minimises.
func (v Verdict) minimised() string {
	switch delivery.Objective(v.Objective) {
	case delivery.Time:
		return v.Time
	case delivery.Energy, delivery.Deadline:
		return v.Energy
	case delivery.Combined:
		return v.Value
	}
	return v.Time + " " + v.Energy
}

func minimisedBy(r *delivery.Result) string {
	if r.Itinerary == nil {
		return Verdict{Objective: string(r.Objective)}.minimised()
	}
	value := *cmp.Or(r.Value, new(rational.Rat))
	return Verdict{Objective: string(r.Objective), Time: r.Itinerary.Time.String(), Energy: r.Itinerary.Energy.String(), Value: value.String()}.minimised()
}

func TestEveryProvenCaseHasAnAcceptedCertificate(t *testing.T) {
	t.Parallel()
	for _, c := range testkit.Cases() {
		for model, want := range c.Expect {
			both := func(c delivery.Cost) string { return c.Time.String() + " " + c.Energy.String() }
			for objective, optimum := range map[delivery.Objective]string{
				delivery.Time: want.TimeEnergy.Time.String(), delivery.Energy: want.EnergyTime.Energy.String(),
				delivery.TimeEnergy: both(want.TimeEnergy), delivery.EnergyTime: both(want.EnergyTime),
				delivery.Deadline: want.Deadline.Energy.String(), delivery.Combined: want.Combined.Value.String(),
			} {
				options := solver.Options{Objective: objective, Handovers: model, Epsilon: want.Combined.Epsilon, Deadline: want.Deadline.Deadline}
				_, certificate := certify(t, c.Instance, options)
				v := testkit.Must(Check(context.Background(), bytes.NewReader(c.Text), strings.NewReader(certificate)))
				if !v.Valid || v.Status != "optimal" || v.minimised() != optimum {
					t.Fatalf("%s, %s, %s: got %+v, want %s", c.Name, model, objective, v, optimum)
				}
			}
		}
	}
}

func allFamilies() (families []family.Sample) {
	for _, sample := range slices.Concat(family.Samples(), family.ContestedSamples()) {
		families = append(families, sample, sample.WithTerrain())
	}
	return families
}

// questions returns every objective, with a deadline that may be too early, or leave a real choice.
func questions(t *testing.T, r *rand.Rand, in *delivery.Instance) (all []solver.Options) {
	model := testkit.Models()[r.IntN(3)/2]
	timeOf := func(objective delivery.Objective) rational.Rat {
		return testkit.Must(solver.Solve(t.Context(), in, solver.Options{Objective: objective, Handovers: model})).Itinerary.Time
	}
	fastest := timeOf(delivery.Time)
	deadline := fastest.Add(timeOf(delivery.Energy).Sub(fastest).Mul(rational.New(r.Int64N(10)-1, 8)))
	for _, objective := range []delivery.Objective{delivery.Time, delivery.Energy, delivery.TimeEnergy, delivery.EnergyTime, delivery.Deadline, delivery.Combined} {
		all = append(all, solver.Options{Objective: objective, Handovers: model, Deadline: deadline, Epsilon: rational.New(1+r.Int64N(19), 20)})
	}
	return all
}

func forSeededQuestions(t *testing.T, count int, check func(*rand.Rand, *delivery.Instance, solver.Options)) {
	t.Parallel()
	for seed := range count * *rounds {
		for _, sample := range allFamilies() {
			r := family.Rand(11, seed)
			in := sample.Make(r)
			for _, options := range questions(t, r, in) {
				if check(r, in, options); t.Failed() {
					t.Fatalf("%s, seed %d, %+v:\n%s", sample.Name, seed, options, instanceText(in))
				}
			}
		}
	}
}

func reordered(r *rand.Rand, in *delivery.Instance) *delivery.Instance {
	out := *in
	out.Edges, out.Agents = slices.Clone(in.Edges), slices.Clone(in.Agents)
	r.Shuffle(len(out.Edges), func(i, j int) { out.Edges[i], out.Edges[j] = out.Edges[j], out.Edges[i] })
	r.Shuffle(len(out.Agents), func(i, j int) { out.Agents[i], out.Agents[j] = out.Agents[j], out.Agents[i] })
	return &out
}

func TestSeededCertificatesHoldInAnyOrderOfTheInstance(t *testing.T) {
	forSeededQuestions(t, 12, func(r *rand.Rand, in *delivery.Instance, options solver.Options) {
		result, certificate := certify(t, in, options)
		if v := verdictOn(reordered(r, in), certificate); !v.Valid || v.Status != string(result.Status) || v.minimised() != minimisedBy(result) {
			t.Errorf("got %+v, want %s", v, minimisedBy(result))
		}
	})
}

func TestThresholdsAreProvedOnBothSidesOfTheOptimum(t *testing.T) {
	forSeededQuestions(t, 6, func(_ *rand.Rand, in *delivery.Instance, options solver.Options) {
		best := testkit.Must(solver.Solve(t.Context(), in, options))
		if options.Objective != delivery.Deadline && options.Objective != delivery.Combined || best.Itinerary == nil {
			return
		}
		optimum := *cmp.Or(best.Value, &best.Itinerary.Energy)
		for i, level := range []rational.Rat{optimum, optimum.Sub(rational.New(1, 1000)), optimum.Mul(rational.New(3, 4))} {
			if level.Sign() < 0 {
				continue
			}
			posed := *in
			if posed.Threshold = (&delivery.Threshold{Time: options.Deadline, Energy: level}); best.Value != nil {
				posed.Threshold = &delivery.Threshold{Epsilon: &options.Epsilon, Value: &level}
			}
			options.Threshold, options.Decide, options.CertifyThreshold = &level, i != 1, true
			_, certificate := certify(t, &posed, options)
			want := map[bool]string{true: "threshold-missed", false: "threshold-met"}[level.Less(optimum)]
			if v := verdictOn(&posed, certificate); !v.Valid || v.Status != want {
				t.Errorf("at %v: got %+v, want %s", level, v, want)
			}
		}
	})
}

// fleetQuestion asks about a fleet in which every agent differs. Successive seeds go through the families and the objectives.
func fleetQuestion(seed int) (*delivery.Instance, solver.Options) {
	r := family.Rand(13, seed)
	name := family.Names()[seed%len(family.Names())]
	const agents = 36
	size := agents
	if name == family.Complete {
		size /= 2
	}
	in := testkit.Must(family.Generate(family.Options{Family: name, Size: size, Agents: agents, Terrain: r.IntN(3) == 0, Seed: uint64(seed)}))
	return in, solver.Options{
		Objective: []delivery.Objective{delivery.Deadline, delivery.TimeEnergy, delivery.Combined}[seed%3],
		Handovers: testkit.Models()[r.IntN(3)/2],
		Deadline:  in.Threshold.Time,
		Epsilon:   rational.New(97, 100),
	}
}

func TestFleetsHaveAcceptedCertificates(t *testing.T) {
	t.Parallel()
	screened, within := 0, 0
	seeds := []int{106} // here a meeting's piece is idle only once its too early part is cut off
	for seed := range 30 * *rounds {
		seeds = append(seeds, seed)
	}
	for _, seed := range seeds {
		in, options := fleetQuestion(seed)
		if seed/15%2 == 1 {
			options.Within = rational.New(1, 20)
		}
		result, certificate := certify(t, in, options)
		v := verdictOn(in, certificate)
		if !v.Valid || v.minimised() != minimisedBy(result) {
			t.Fatalf("seed %d, %+v: got %+v", seed, options, v)
		}
		screened += strings.Count(certificate, "\nscreen ")
		if v.Status != "within" {
			continue
		}
		within++
		// The schedule's own cost is a false bound, unless that schedule is optimal.
		raised := strings.Replace(certificate, "within "+v.LowerBound, "within "+cmp.Or(v.Value, v.Energy), 1)
		options.Within = rational.Rat{}
		if verdictOn(in, raised).Valid && minimisedBy(testkit.Must(solver.Solve(t.Context(), in, options))) != v.minimised() {
			t.Errorf("seed %d: a raised bound is accepted", seed)
		}
	}
	if screened < 5 || within < 5 {
		t.Errorf("only %d certificates are screened, and %d have the status within", screened, within)
	}
}

func TestReductionsHaveAcceptedCertificates(t *testing.T) {
	t.Parallel()
	check := func(name string, f *sat.Formula, options reduction.Options) {
		in := testkit.Must(reduction.Build(f, options)).Instance
		for _, model := range testkit.Models() {
			if options.ValidateFor(model) != nil {
				continue
			}
			result, certificate := certify(t, in, solver.Options{Handovers: model})
			if v := verdictOn(in, certificate); !v.Valid || v.minimised() != minimisedBy(result) {
				t.Errorf("%s, %s, %s: got %+v", name, options.Construction, model, v)
			}
		}
	}
	for _, path := range testkit.Must(filepath.Glob(testkit.Root("fixtures", "planar", "planar-00[0-2]*"))) {
		f, _, _ := sat.ReadDIMACS(path, testkit.Open(path), sat.ReadOptions{})
		check(path, f, reduction.Options{})
	}
	for seed := range uint64(4 * *rounds) {
		f, _, _ := sat.Generate(sat.GenerateOptions{Variables: 2, Clauses: 3 + int(seed/2%2), Want: []sat.Want{sat.WantSat, sat.WantUnsat}[seed%2], Seed: seed})
		for _, construction := range reduction.Constructions() {
			check(fmt.Sprint(f), f, reduction.Options{Construction: construction})
		}
	}
}

func TestHardFixturesHaveAcceptedCertificates(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"uneven-0020-sat.json.gz", "uneven-0020-unsat.json.gz", "uneven-lengths.json.gz", "no-weightless-agent.json.gz"} {
		path := testkit.Root("fixtures", "hard", name)
		result, certificate := certify(t, testkit.Must(delivery.ReadInstance(name, testkit.Open(path))), solver.Options{})
		if v := testkit.Must(Check(context.Background(), testkit.Open(path), strings.NewReader(certificate))); !v.Valid || v.minimised() != minimisedBy(result) {
			t.Errorf("%s: got %+v", name, v)
		}
	}
}

// At these deadlines the search has to track scarce agents.
func TestTrackedAgentsAreCertified(t *testing.T) {
	t.Parallel()
	in := testkit.Must(delivery.ReadInstance("g", testkit.Open(testkit.Root("fixtures", "hard", "front-15-agents.json"))))
	tracked := 0
	for _, deadline := range []int64{122, 137} {
		result, certificate := certify(t, in, solver.Options{Objective: delivery.Deadline, Deadline: rational.New(deadline, 12)})
		if v := verdictOn(in, certificate); !v.Valid || v.minimised() != minimisedBy(result) {
			t.Errorf("%d: got %+v", deadline, v)
		}
		for line := range strings.Lines(certificate) {
			if strings.HasPrefix(line, "held ") && strings.HasSuffix(line, "\"\n") {
				tracked++
			}
		}
	}
	if tracked == 0 {
		t.Error("no label has draws")
	}
}
