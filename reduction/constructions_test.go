package reduction

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/family"
	"github.com/handover/handover/internal/limits"
	"github.com/handover/handover/internal/testkit"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/sat"
)

func TestEveryConstructionTranslatesEveryModel(t *testing.T) {
	awkward := &sat.Formula{Variables: 4, Clauses: []sat.Clause{{1, 1, -2}, {3, -3}, {1, 2, 3, -4}}}
	for seed := range uint64(12) {
		f, _, _ := sat.Generate(sat.GenerateOptions{Variables: 4, Clauses: int(seed % 8), Seed: seed})
		if seed == 11 {
			f = awkward
		}
		for _, construction := range Constructions() {
			made := testkit.Must(Build(f, Options{Construction: construction}))
			shuffled := *made.Instance
			shuffled.Agents = slices.Clone(shuffled.Agents)
			family.Rand(seed, 0).Shuffle(len(shuffled.Agents), func(i, j int) { shuffled.Agents[i], shuffled.Agents[j] = shuffled.Agents[j], shuffled.Agents[i] })
			var file strings.Builder
			testkit.Must(0, shuffled.WriteJSON(&file))
			r := testkit.Must(FromInstance(testkit.Must(delivery.ReadInstance("g", strings.NewReader(file.String())))))
			for values := range 16 {
				a := sat.Assignment{values&1 != 0, values&2 != 0, values&4 != 0, values&8 != 0}
				if f.Falsified(a) != nil {
					continue
				}
				schedule := testkit.Must(r.Schedule(a))
				run := testkit.Must(delivery.Replay(r.Instance, schedule, delivery.Anywhere))
				if !r.Instance.Threshold.MetBy(run.Cost) || !slices.Equal(r.Assignment(schedule), a) || r.Departures(run) != nil {
					t.Fatalf("%s of %v under %v: got %v and %v", construction, f, a, run.Cost, r.Assignment(schedule))
				}
			}
		}
	}
}

// The numbers are worked out by hand from the manual.
func TestNumbersOfTheFurtherConstructions(t *testing.T) {
	two := &sat.Formula{Variables: 2, Clauses: []sat.Clause{{1}, {2}}}
	// N = 2 and C = 3: σ is 12 and 1, and R = 25·13.
	if r := testkit.Must(Build(two, Options{Construction: Geometric, Gap: 3})); r.Instance.Threshold.Time.String() != "2600" ||
		r.Instance.Threshold.Energy.String() != "4" || r.Bounds.Unsatisfiable.String() != "47/2" {
		t.Errorf("got %+v and %+v", r.Instance.Threshold, r.Bounds)
	}
	// n = 2 and K = 3: M = 144, τ₁ = 6912, and D = 6912 + 48 + 16 + 3.
	if th := testkit.Must(Build(two, Options{Construction: Star})).Instance.Threshold; th.Time.String() != "13958" || th.Energy.String() != "7/2" {
		t.Errorf("got %+v", th)
	}
}

func TestShapesOfTheFurtherConstructions(t *testing.T) {
	for seed := range uint64(10) {
		f, _, _ := sat.Generate(sat.GenerateOptions{Variables: 12, Clauses: 28, Seed: seed})
		in := testkit.Must(Build(f, Options{Construction: Star})).Instance
		degree := make([]int, len(in.Nodes))
		for _, edge := range in.Edges {
			degree[edge.From]++
			degree[edge.To]++
		}
		if slices.Sort(degree); degree[0] != 1 || degree[len(degree)-2] != 1 || degree[len(degree)-1] != len(degree)-1 {
			t.Errorf("a star does not have the degrees %v", degree)
		}
		// The drawing of compact is tested to have no crossing.
		geometric, compact := testkit.Must(Build(f, Options{Construction: Geometric})), testkit.Must(Build(f, Options{}))
		sameEnds := func(a, b delivery.Edge) bool { return a.From == b.From && a.To == b.To }
		if !slices.EqualFunc(geometric.Instance.Edges, compact.Instance.Edges, sameEnds) || !slices.Equal(geometric.Layout(), compact.Layout()) {
			t.Errorf("seed %d: geometric has another graph than compact", seed)
		}
	}
}

func TestMeaninglessCombinationsAreRefused(t *testing.T) {
	half := rational.New(1, 2)
	for want, err := range map[string]error{
		"needs handovers anywhere":         Options{Construction: Star}.ValidateFor(delivery.AtNodes),
		"star construction takes no gap":   Options{Construction: Star, Gap: 2}.Validate(),
		"not proved for the combined":      Options{Construction: Star, Epsilon: half}.Validate(),
		"geometric construction takes no ": Options{Construction: Geometric, Epsilon: half}.Validate(),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestTheLargestInstancesCanBeReadBack(t *testing.T) {
	for construction, most := range map[Construction]int{Geometric: 1180, Star: 3180} {
		r := testkit.Must(Build(&sat.Formula{Variables: most}, Options{Construction: construction}))
		longest := r.Instance.Edges[len(r.Instance.Edges)-1].Length.String()
		if testkit.Must(rational.Parse(longest)); len(longest) > limits.GrowingDigits.Max || len(longest) < limits.GrowingDigits.Max-50 {
			t.Errorf("%s: the longest length has %d digits", construction, len(longest))
		}
		if _, err := Build(&sat.Formula{Variables: most + 20}, Options{Construction: construction}); !errors.Is(err, limits.GrowingDigits.Exceeded()) {
			t.Errorf("%s: got %v", construction, err)
		}
	}
}
