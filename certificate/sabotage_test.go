package certificate

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/family"
	"github.com/handover/handover/internal/testkit"
	"github.com/handover/handover/solver"
)

// sabotage breaks one pruning rule of the solver. In the replacement, BROKEN is true for that rule alone.
type sabotage struct{ name, file, original, replacement string }

var sabotages = []sabotage{
	{"potentials", "relax/prices.go", "Lower(value))", "Lower(value)*map[bool]float64{true: 1.5, false: 1}[BROKEN])"},
	{"corridor", "relax/corridor.go", "return c.floats.EmptyPace[kind]*walk.Float64() <=", "return map[bool]float64{true: 1.3, false: 1}[BROKEN]*c.floats.EmptyPace[kind]*walk.Float64() <="},
	{"soonest", "relax/space.go", "rational.Max(arrival, s.Earliest[v.node])", "rational.Max(arrival, s.Earliest[v.node]).Mul(map[bool]rat{true: rational.New(9, 8), false: rational.Int(1)}[BROKEN])"},
	{"budgets", "relax/reach.go", "radius = budget.Div(k.EmptyWeight)", "radius = budget.Div(k.EmptyWeight)\nif BROKEN { radius = radius.Mul(radius).Div(radius.Add(budget).Add(k.EmptyWeight)); defer func() { r.horizon = rat{} }() }"},
	{"sketch", "search/sketch.go", "if !f.Tame {\n\t\treturn s\n", "if !f.Tame || BROKEN && headOn {\n\t\treturn s\n"},
	{"detours", "search/expand.go", "if rival == nil || atOtherEnd.Less(rival.Distance) {", "if rival == nil || !(BROKEN && m.step == meetHeadOn) && atOtherEnd.Less(rival.Distance) {"},
	{"lower hull", "piece/chain.go", "!bendsUp(&c.corners[kept-2], &c.corners[kept-1], next)", "(BROKEN || !bendsUp(&c.corners[kept-2], &c.corners[kept-1], next))"},
	{"dominance", "piece/dominance.go", "if rival.Late.Latest.Less(p.Late.Latest) ||", "if BROKEN && !p.Cheap.Cost.Less(rival.Cheap.Cost) { return p.Cheap.Cost.Add(p.Cheap.Cost), true }\nif rival.Late.Latest.Less(p.Late.Latest) ||"},
	{"joint covers", "search/dominance.go", "shares = fewestCovering(d.shares)", "shares = fewestCovering(d.shares)\nif BROKEN { return shares, math.Inf(1) }"},
	{"covers", "search/graph.go", "	l := g.labels.At(c.label)\n	c.next", "if BROKEN { return }\n	l := g.labels.At(c.label)\n	c.next"},
	{"wildcards", "search/refine.go", "l.expander.expandHandovers(id, before[kind])", "if !BROKEN { l.expander.expandHandovers(id, before[kind]) }"},
	{"beaten links", "contest/mesh.go", "isSubset(l.uses, rival.uses)", "(BROKEN || isSubset(l.uses, rival.uses))"},
	{"twins", "contest/twins.go", "if !m.hasBetter(twin, l) {", "if !BROKEN && !m.hasBetter(twin, l) {"},
	{"capacities", "contest/encode.go", "c.solver.AtMost(capacity, drawn)", "c.solver.AtMost(capacity-map[bool]int{true: 1}[BROKEN], drawn)"},
	{"hardening", "cdcl/minimize.go", "if t.Weight.Less(room) {", "if t.Weight.Less(room) && !BROKEN {"},
}

// fleetSabotages break rules that apply only to fleets with many velocities, or to many lanes.
var fleetSabotages = []sabotage{
	{"screening", "relax/screen.go", "(s.through[entry]+rest)*(1-passError)", "(s.through[entry]+rest)*map[bool]float64{true: 1.05, false: 1 - passError}[BROKEN]"},
	{"idle carriers", "search/envelope.go", "if envelope.isClearlyBefore(v.Drop.Float64(),", "if BROKEN { break }\nif envelope.isClearlyBefore(v.Drop.Float64(),"},
	{"sure covers", "search/outline.go", "return c.Cost - o.at(share).Cost", "return c.Cost*map[bool]float64{true: 1.05, false: 1}[BROKEN] - o.at(share).Cost"},
	{"lane potentials", "relax/potentials.go", "values[state] = min(values[state], across+", "if BROKEN { continue }\nvalues[state] = min(values[state], across+"},
}

// buildSaboteur builds the command with all the faults, and a variable of the environment to choose one.
func buildSaboteur(t *testing.T) string {
	folder, sources := t.TempDir(), map[string]string{}
	for _, s := range slices.Concat(sabotages, fleetSabotages) {
		path := testkit.Root("solver", "internal", s.file)
		if sources[path] == "" {
			sources[path] = string(testkit.Must(os.ReadFile(path)))
		}
		if strings.Count(sources[path], s.original) != 1 {
			t.Fatalf("%s: %s no longer has %q once", s.name, s.file, s.original)
		}
		sources[path] = strings.Replace(sources[path], s.original, strings.ReplaceAll(s.replacement, "BROKEN", `(sabotage == "`+s.name+`")`), 1)
		name := filepath.Base(filepath.Dir(path))
		sources[filepath.Join(filepath.Dir(path), "sabotage.go")] = "package " + name + "\nimport \"os\"\nvar sabotage = os.Getenv(\"SABOTAGE\")\n"
	}
	overlay := map[string]string{}
	for path, source := range sources {
		overlay[path] = filepath.Join(folder, filepath.Base(filepath.Dir(path))+"-"+filepath.Base(path))
		testkit.Must(0, os.WriteFile(overlay[path], []byte(source), 0o600))
	}
	overlayFile, program := filepath.Join(folder, "overlay.json"), filepath.Join(folder, "saboteur.exe")
	testkit.Must(0, os.WriteFile(overlayFile, testkit.Must(json.Marshal(map[string]any{"Replace": overlay})), 0o600))
	if output, err := exec.Command("go", "build", "-overlay", overlayFile, "-o", program, testkit.Root("cmd", "handover")).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	return program
}

func TestTheCheckerCatchesEachBrokenRule(t *testing.T) {
	if testing.Short() {
		t.Skip("it builds the command")
	}
	t.Parallel()
	program := buildSaboteur(t)
	for _, s := range sabotages {
		expectCaught(t, program, s.name, func(seed int) (*delivery.Instance, solver.Options) {
			r := family.Rand(12, seed)
			in := family.ContestedSamples()[seed%2].Make(r)
			return in, questions(t, r, in)[[]int{2, 4}[seed%2]]
		})
	}
	for _, s := range fleetSabotages {
		expectCaught(t, program, s.name, func(seed int) (*delivery.Instance, solver.Options) {
			in, options := fleetQuestion(seed)
			options.Objective = delivery.Deadline
			return in, options
		})
	}
}

// firstSeeds skip the instances on which a rare fault does no harm. They only save time.
var firstSeeds = map[string]int{"joint covers": 49, "wildcards": 213, "beaten links": 37}

// expectCaught runs the saboteur until it certifies a wrong optimum, which the checker must refuse.
func expectCaught(t *testing.T, program, fault string, question func(seed int) (*delivery.Instance, solver.Options)) {
	path := filepath.Join(t.TempDir(), "certificate")
	for try := range 600 {
		seed := firstSeeds[fault] + try
		in, options := question(seed)
		arguments := []string{"solve", "-", "--timeout", "1s", "--certificate", path, "--handovers", string(options.Handovers)}
		if options.Objective == delivery.Deadline {
			arguments = append(arguments, "--deadline", options.Deadline.Abs().String())
			options.Deadline = options.Deadline.Abs()
		}
		command := exec.Command(program, append(arguments, "--json")...)
		command.Env, command.Stdin = append(os.Environ(), "SABOTAGE="+fault), strings.NewReader(instanceText(in))
		output, err := command.Output()
		if err != nil {
			continue // the fault has shown itself in another way
		}
		var claimed struct{ Energy string }
		testkit.Must(0, json.Unmarshal(output, &claimed))
		if claimed.Energy == testkit.Must(solver.Solve(t.Context(), in, options)).Itinerary.Energy.String() {
			continue
		}
		if v := verdictOn(in, string(testkit.Must(os.ReadFile(path)))); v.Valid {
			t.Errorf("%s, seed %d: the wrong optimum %+v is accepted", fault, seed, v)
		}
		t.Logf("%s: caught at seed %d", fault, seed)
		return
	}
	t.Errorf("%s: no wrong optimum came of it", fault)
}
