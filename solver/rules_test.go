package solver

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/family"
	"github.com/handover/handover/internal/testkit"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/reduction"
	"github.com/handover/handover/sat"
	"github.com/handover/handover/solver/internal/search"
)

// Without tree routes and tracking, only a contest can settle an instance.
const onlyContests = search.TreeRoutes | search.Tracking

var switchedOff = map[string]search.Rules{
	"floats":                       search.Floats,
	"potentials":                   search.Potentials,
	"units":                        search.Units,
	"budgets":                      search.Budgets,
	"screening":                    search.Screening | search.Rationing,
	"envelopes":                    search.Envelopes | search.Rationing,
	"beams":                        search.Beams | search.Rationing,
	"rebates":                      search.Rebates | search.Rationing,
	"sure covers":                  search.SureCovers | search.Rationing,
	"rationing":                    search.Rationing,
	"detours":                      search.Detours,
	"covers":                       search.Covers,
	"joint covers":                 search.JointCovers,
	"wildcards":                    search.Wildcards,
	"contests":                     search.Contests,
	"anything but contests":        onlyContests,
	"tight limits in a contest":    onlyContests | search.TightLimits,
	"mesh reduction in a contest":  onlyContests | search.MeshReduction,
	"mesh reduction and wildcards": search.MeshReduction | search.Wildcards,
}

func checkEveryRule(t *testing.T, in *delivery.Instance, options Options) {
	want := score(mustSolve(t, in, options))
	for name, rules := range switchedOff {
		options.off = rules
		if got := score(mustSolve(t, in, options)); !got.Equal(want) {
			t.Errorf("%s without %s gives %v, not %v", options.Objective, name, got, want)
		}
	}
}

func TestNoRuleChangesTheOptimum(t *testing.T) {
	forSamples(t, 20, func(r *rand.Rand, in *delivery.Instance, model delivery.Handovers) {
		for _, options := range hardQuestions(t, r, in, model) {
			checkEveryRule(t, in, options)
		}
	})
}

func TestNoRuleChangesAContestedOptimum(t *testing.T) {
	forFamilies(t, slices.Concat(family.ContestedSamples(), withTerrain(family.ContestedSamples())), 3, func(r *rand.Rand, in *delivery.Instance, model delivery.Handovers) {
		for _, options := range hardQuestions(t, r, in, model) {
			checkEveryRule(t, in, options)
		}
	})
}

// contested returns G(F) for a small seeded formula. Only tests connect the solver with the reduction.
func contested(variables, clauses int, want sat.Want, seed uint64) *delivery.Instance {
	f, _, err := sat.Generate(sat.GenerateOptions{Variables: variables, Clauses: clauses, Want: want, Seed: seed})
	return testkit.Must(reduction.Build(testkit.Must(f, err), reduction.Options{})).Instance
}

func TestNoRuleChangesTheOptimumOfAReduction(t *testing.T) {
	t.Parallel()
	for seed := range uint64(3 * *rounds) {
		in := contested(3, 5+int(seed%3), []sat.Want{sat.WantUnsat, sat.WantAny}[seed%3/2], seed)
		for _, model := range testkit.Models() {
			checkEveryRule(t, in, Options{Handovers: model})
		}
	}
}

func TestClonesLowerTheOptimumOfForks(t *testing.T) {
	t.Parallel()
	const count = 60
	lowered := 0
	for seed := range count {
		in := testkit.Must(family.SampleNamed("forks")).Make(family.Rand(2, seed))
		cloned := *in
		for _, agent := range in.Agents {
			agent.ID += " again"
			cloned.Agents = append(slices.Clip(cloned.Agents), agent)
		}
		var stats Stats
		if score(mustSolve(t, &cloned, Options{})).Less(score(mustSolve(t, in, Options{Stats: &stats}))) {
			lowered++
			if stats.Limits == 0 {
				t.Errorf("seed %d was settled without a contest", seed)
			}
		}
	}
	if lowered < count/3 {
		t.Errorf("clones help in only %d of %d instances", lowered, count)
	}
}

// Lengths that differ by 10¹²⁰ leave no unit in which floats are of use.
func TestNumbersBeyondFloatsChangeNothing(t *testing.T) {
	far := testkit.Must(rational.Parse("1e120"))
	forSamples(t, 40, func(r *rand.Rand, in *delivery.Instance, model delivery.Handovers) {
		wide := *in
		wide.Nodes = append(slices.Clip(in.Nodes), delivery.Node{ID: "far"})
		wide.Edges = append(slices.Clip(in.Edges), delivery.Edge{From: in.Source, To: len(in.Nodes), Length: far})
		options := hardQuestions(t, r, in, model)[1]
		if got, want := score(mustSolve(t, &wide, options)), score(mustSolve(t, in, options)); !got.Equal(want) {
			t.Errorf("got %v, want %v", got, want)
		}
	})
}

func TestChunksDoNotChangeTheFront(t *testing.T) {
	families := slices.Concat(family.Samples(), family.ContestedSamples()[1:])
	forFamilies(t, families, 10, func(_ *rand.Rand, in *delivery.Instance, model delivery.Handovers) {
		want := mustSolve(t, in, Options{Objective: delivery.Front, Handovers: model}).Front
		if got := mustSolve(t, in, Options{Objective: delivery.Front, Handovers: model, off: search.Chunks}).Front; fmt.Sprint(got) != fmt.Sprint(want) {
			t.Errorf("got %v, want %v", got, want)
		}
	})
}
