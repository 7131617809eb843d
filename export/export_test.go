package export_test

import (
	"bytes"
	"flag"
	"fmt"
	"io"
	"math"
	"os/exec"
	"strings"
	"testing"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/export"
	"github.com/handover/handover/family"
	"github.com/handover/handover/internal/testkit"
	"github.com/handover/handover/internal/testkit/outside"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/reduction"
	"github.com/handover/handover/sat"
	"github.com/handover/handover/solver"
)

var stride = flag.Int("stride", 7, "run every so-manieth case through z3 and CBC")

// checkOptimum has z3 attain the optimum and fail to beat it, and has CBC find it.
func checkOptimum(t *testing.T, name string, in *delivery.Instance, model delivery.Handovers, deadline, energy rational.Rat) {
	t.Helper()
	below := energy.Sub(rational.New(1, 1_000_000_000))
	for budget, want := range map[*rational.Rat]bool{&energy: true, &below: false} {
		if got, err := outside.Z3(t.Context(), in, export.Question{Handovers: model, Deadline: &deadline, Budget: budget}, 0); err != nil || got.Feasible != want {
			t.Errorf("%s, %s: z3 says %v, %v for the budget %v, where the optimum is %v", name, model, got.Feasible, err, budget, energy)
		}
	}
	got, err := outside.CBC(t.Context(), in, export.Question{Handovers: model, Deadline: &deadline}, 0)
	if want := energy.Float64(); err != nil || !got.Feasible || math.Abs(got.Optimum-want) > cbcTolerance*want {
		t.Errorf("%s, %s: CBC says %+v, %v, where the optimum is %v", name, model, got, err, want)
	}
}

func needSolvers(t *testing.T) {
	t.Parallel()
	testkit.Need(t, "z3")
	testkit.Need(t, "cbc")
}

func TestOutsideSolversReproduceTheProvenOptima(t *testing.T) {
	needSolvers(t)
	for i, c := range testkit.Cases() {
		for model, want := range c.Expect {
			if i%*stride == 0 {
				checkOptimum(t, c.Name, c.Instance, model, want.Deadline.Deadline, want.Deadline.Energy)
			}
		}
	}
}

func TestZ3AgreesWithTheExactSearchWhereAgentsAreScarce(t *testing.T) {
	needSolvers(t)
	for seed := range 28 / *stride {
		in := testkit.Must(family.SampleNamed("scarce")).Make(family.Rand(9, seed))
		best := testkit.Must(solver.Solve(t.Context(), in, solver.Options{})).Itinerary
		below := best.Energy.Sub(rational.New(1, 1_000_000_000))
		if got, err := outside.Z3(t.Context(), in, export.Question{Deadline: &best.Time, Budget: &below}, 0); err != nil || got.Feasible {
			t.Errorf("seed %d: z3 beats %v: %v", seed, best.Cost, err)
		}
	}
}

// The published scaling fails for small ε only through a handover inside an edge, so it holds at nodes.
func TestZ3ConfirmsTheFindingsOnTheSmallestContradiction(t *testing.T) {
	needSolvers(t)
	for _, epsilon := range []rational.Rat{{}, rational.New(1, 20)} {
		for _, construction := range []reduction.Construction{reduction.Paper, reduction.Graded} {
			r := testkit.Must(reduction.Build(&sat.Formula{Variables: 1, Clauses: []sat.Clause{{1}, {-1}}}, reduction.Options{Construction: construction, Epsilon: epsilon}))
			for _, model := range testkit.Models() {
				got, err := outside.Z3(t.Context(), r.Instance, export.Question{Handovers: model}, 0)
				if want := construction == reduction.Paper && model == delivery.Anywhere; err != nil || got.Feasible != want {
					t.Errorf("%s, %s, ε = %v: z3 says %v, %v", construction, model, epsilon, got.Feasible, err)
				}
			}
		}
	}
}

func TestDegenerateInstances(t *testing.T) {
	needSolvers(t)
	deadline := rational.Int(9)
	for text, feasible := range map[string]bool{
		`{"source":1,"target":1,"edges":[],"agents":[]}`:                                                                           true,
		`{"source":1,"target":2,"edges":[{"from":1,"to":2,"length":1}],"agents":[]}`:                                               false,
		`{"source":1,"target":2,"nodes":[1,2],"edges":[],"agents":[{"id":1,"start":1,"velocity":1,"weight":1}]}`:                   false,
		`{"source":1,"target":2,"edges":[{"from":1,"to":2,"length":5}],"agents":[{"id":1,"start":2,"velocity":1,"weight":1}]}`:     false,
		`{"source":1,"target":2,"edges":[{"from":1,"to":2,"length":5}],"agents":[{"id":1,"start":2,"velocity":"inf","weight":0}]}`: true,
	} {
		in, q := testkit.Must(delivery.ReadInstance("x", strings.NewReader(text))), export.Question{Deadline: &deadline}
		if z3, cbc := testkit.Must(outside.Z3(t.Context(), in, q, 0)), testkit.Must(outside.CBC(t.Context(), in, q, 0)); z3.Feasible != feasible || cbc.Feasible != feasible {
			t.Errorf("%s: z3 says %v, and CBC %v", text, z3.Feasible, cbc.Feasible)
		}
	}
}

func TestNamesStayTextForSolvers(t *testing.T) {
	needSolvers(t)
	in := testkit.AwkwardInstance()
	in.Agents = in.Agents[:6]
	options := solver.Options{Objective: delivery.Deadline, Deadline: rational.Int(6)}
	checkOptimum(t, "awkward", in, delivery.Anywhere, options.Deadline, testkit.Must(solver.Solve(t.Context(), in, options)).Itinerary.Energy)
}

func written(in *delivery.Instance, format export.Format) *bytes.Buffer {
	var out bytes.Buffer
	testkit.Must(export.Write(&out, in, format, export.Question{}))
	return &out
}

func TestNamesStayTextInGraphML(t *testing.T) {
	in := testkit.AwkwardInstance()
	text, elements := testkit.XMLText(t, written(in, export.GraphML).String())
	if elements["node"] != len(in.Nodes) || elements["edge"] != len(in.Edges) || elements["script"] != 0 || !strings.Contains(text, in.Nodes[0].ID) {
		t.Errorf("got the elements %v", elements)
	}
}

func TestGraphvizReadsDOT(t *testing.T) {
	testkit.Need(t, "dot")
	in := testkit.AwkwardInstance()
	dot := exec.Command("dot", "-Kneato", "-Tsvg")
	dot.Stdin = written(in, export.DOT)
	text, elements := testkit.XMLText(t, string(testkit.Must(dot.Output())))
	if elements["title"] != 1+len(in.Nodes)+len(in.Edges) {
		t.Errorf("got the elements %v", elements)
	}
	for _, node := range []int{0, 1, 4} {
		if !strings.Contains(text, in.Nodes[node].ID) {
			t.Errorf("the picture lacks %q", in.Nodes[node].ID)
		}
	}
}

func TestOutsideSolversAgreeWithTheExactSearchOnTerrain(t *testing.T) {
	needSolvers(t)
	for seed := range 28 / *stride {
		for _, sample := range family.Samples()[:4] {
			r := family.Rand(10, seed)
			in, model := sample.WithTerrain().Make(r), testkit.Models()[seed%4/3]
			solve := func(options solver.Options) *delivery.Itinerary {
				options.Handovers = model
				return testkit.Must(solver.Solve(t.Context(), in, options)).Itinerary
			}
			fastest, cheapest := solve(solver.Options{}), solve(solver.Options{Objective: delivery.EnergyTime})
			deadline := fastest.Time.Add(cheapest.Time.Sub(fastest.Time).Mul(rational.New(r.Int64N(5), 4)))
			name := fmt.Sprint(sample.Name, " ", seed)
			checkOptimum(t, name, in, model, deadline, solve(solver.Options{Objective: delivery.Deadline, Deadline: deadline}).Energy)
			// Nothing is faster than the fastest, and nothing as cheap is faster than the cheapest.
			for best, budget := range map[*delivery.Itinerary]*rational.Rat{fastest: nil, cheapest: &cheapest.Energy} {
				sooner := best.Time.Sub(rational.New(1, 1_000_000_000))
				if got, err := outside.Z3(t.Context(), in, export.Question{Handovers: model, Deadline: &sooner, Budget: budget}, 0); err != nil || got.Feasible {
					t.Errorf("%s, %s: z3 beats %v: %v", name, model, best.Cost, err)
				}
			}
		}
	}
}

func TestZ3AgreesOnTheTiniestGeometricAndStar(t *testing.T) {
	needSolvers(t)
	for clauses, satisfiable := range map[*[]sat.Clause]bool{{{1}}: true, {{-1}}: true, {{1}, {-1}}: false} {
		for _, options := range []reduction.Options{{Construction: reduction.Geometric}, {Construction: reduction.Geometric, Gap: 3}, {Construction: reduction.Star}} {
			f := &sat.Formula{Variables: 2, Clauses: *clauses}
			r := testkit.Must(reduction.Build(f, options))
			question := export.Question{}
			if bound := r.Bounds.Unsatisfiable; !satisfiable && !bound.IsZero() {
				question.Budget = new(bound.Sub(rational.New(1, 1000)))
			}
			if got, err := outside.Z3(t.Context(), r.Instance, question, 0); err != nil || got.Feasible != satisfiable {
				t.Errorf("%v, %+v: z3 says %v, %v", f, options, got.Feasible, err)
			}
		}
	}
}

func TestExportsWarnOfNumbersBeyondADouble(t *testing.T) {
	in := testkit.Must(reduction.Build(&sat.Formula{Variables: 16}, reduction.Options{Construction: reduction.Geometric})).Instance
	for format, want := range map[export.Format]bool{export.LP: true, export.GraphML: true, export.SMT2: false, export.JSON: false} {
		warnings := testkit.Must(export.Write(io.Discard, in, format, export.Question{}))
		if got := len(warnings) > 0 && strings.Contains(warnings[0], "a double cannot hold"); got != want {
			t.Errorf("%s: got %v", format, warnings)
		}
	}
}
