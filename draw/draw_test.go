package draw

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/family"
	"github.com/handover/handover/internal/testkit"
	"github.com/handover/handover/reduction"
	"github.com/handover/handover/sat"
	"github.com/handover/handover/solver"
	"github.com/handover/handover/verify"
)

func formulaSVG(f *sat.Formula) string { return svgFile(formulaPicture(f)) }

func instanceSVG(in *delivery.Instance) string { return svgFile(instancePicture(in)) }

func scheduleSVG(in *delivery.Instance, itinerary *delivery.Itinerary) string {
	var svg strings.Builder
	testkit.Must(0, Schedule(&svg, in, itinerary.Schedule()))
	return svg.String()
}

var edgeElement = regexp.MustCompile(`<polyline points="([^"]*)"[^>]* class="edge"`)

func edgesOf(svg string) (edges [][]point) {
	for _, match := range edgeElement.FindAllStringSubmatch(svg, -1) {
		var line []point
		for pair := range strings.FieldsSeq(match[1]) {
			var p point
			testkit.Must(fmt.Sscanf(pair, "%g,%g", &p.X, &p.Y))
			if len(line) == 0 || p != line[len(line)-1] {
				line = append(line, p)
			}
		}
		edges = append(edges, line)
	}
	return edges
}

// meet reports whether two segments have any point in common.
func meet(a, b, c, d point) bool {
	side := func(p, q, r point) float64 { return (q.X-p.X)*(r.Y-p.Y) - (q.Y-p.Y)*(r.X-p.X) }
	return side(a, b, c)*side(a, b, d) <= 0 && side(c, d, a)*side(c, d, b) <= 0 &&
		max(a.X, b.X) >= min(c.X, d.X) && max(c.X, d.X) >= min(a.X, b.X) && max(a.Y, b.Y) >= min(c.Y, d.Y) && max(c.Y, d.Y) >= min(a.Y, b.Y)
}

// crossings counts pairs of edges that touch anywhere but at their ends.
func crossings(edges [][]point) (count int) {
	for _, line := range edges {
		last := len(line) - 1
		line[0], line[last] = line[0].toward(line[1], 0.01), line[last].toward(line[last-1], 0.01)
	}
	for i, a := range edges {
		for _, b := range edges[:i] {
			for j := 1; j < len(a); j++ {
				for k := 1; k < len(b); k++ {
					if meet(a[j-1], a[j], b[k-1], b[k]) {
						count++
					}
				}
			}
		}
	}
	return count
}

func TestPlanarDrawingsHaveNoCrossings(t *testing.T) {
	for seed := range uint64(60) {
		variables := 2 + int(seed)
		f, _, err := sat.Generate(sat.GenerateOptions{Variables: variables, Clauses: min(8*variables-10, 2*variables+int(seed%5)*9), Seed: seed})
		testkit.Must(0, err)
		options := reduction.Options{}
		if seed < 4 {
			options.Construction = reduction.Paper
		}
		in := testkit.Must(reduction.Build(f, options)).Instance
		if edges := edgesOf(instanceSVG(in)); len(edges) != len(in.Edges) || crossings(edges) > 0 {
			t.Errorf("seed %d: G(F) shows %d of %d edges, or they cross", seed, len(edges), len(in.Edges))
		}
		if edges := edgesOf(formulaSVG(f)); len(edges) < len(f.Clauses) || crossings(edges) > 0 {
			t.Errorf("seed %d: the formula's edges are missing, or cross", seed)
		}
	}
}

// overlaps counts the pairs of level or upright stretches that share more than a point.
func overlaps(edges [][]point) (count int) {
	shared := func(a, b, c, d float64) bool { return min(max(a, b), max(c, d)) > max(min(a, b), min(c, d)) }
	for i, e := range edges {
		for _, f := range edges[:i] {
			if e[0] == f[0] { // a clause's edges leave it together
				continue
			}
			for j := 1; j < len(e); j++ {
				for k := 1; k < len(f); k++ {
					a, b, c, d := e[j-1], e[j], f[k-1], f[k]
					if a.Y == b.Y && b.Y == c.Y && c.Y == d.Y && shared(a.X, b.X, c.X, d.X) || a.X == b.X && b.X == c.X && c.X == d.X && shared(a.Y, b.Y, c.Y, d.Y) {
						count++
					}
				}
			}
		}
	}
	return count
}

func TestEdgesOfAnyFormulaCrossButNeverOverlap(t *testing.T) {
	for seed := range uint64(30) {
		random := family.Rand(seed, 0)
		f := &sat.Formula{Variables: 3 + random.IntN(8), Clauses: make([]sat.Clause, 3+random.IntN(20))}
		for i := range f.Clauses {
			for range random.IntN(5) {
				f.Clauses[i] = append(f.Clauses[i], (1+random.IntN(f.Variables))*(1-2*random.IntN(2)))
			}
		}
		r := testkit.Must(reduction.Build(f, reduction.Options{}))
		if edges := edgesOf(instanceSVG(r.Instance)); len(edges) != len(r.Instance.Edges) || overlaps(edges) > 0 {
			t.Errorf("%v: edges are missing, or lie on each other", f.Clauses)
		}
		taken := map[delivery.Position]bool{}
		for node, at := range r.Layout() {
			if taken[at] {
				t.Errorf("%v: %s lies on another node", f.Clauses, r.Instance.Nodes[node].ID)
			}
			taken[at] = true
		}
	}
}

func TestANameWithoutRoomIsLeftOut(t *testing.T) {
	f := &sat.Formula{Variables: 60, Clauses: []sat.Clause{{30, 1}, {30, 2}, {30, 3}}} // the other variables have one slot each
	svg := instanceSVG(testkit.Must(reduction.Build(f, reduction.Options{})).Instance)
	if !strings.Contains(svg, ">u30<") || strings.Contains(svg, ">u31<") {
		t.Error(svg)
	}
}

func TestHandoversOnAStarAreApart(t *testing.T) {
	f := &sat.Formula{Variables: 2, Clauses: []sat.Clause{{1, 2}, {-1}}}
	in := testkit.Must(reduction.Build(f, reduction.Options{Construction: reduction.Star})).Instance
	_, _, legs := schedulePictures(in, testkit.Must(solver.Solve(t.Context(), in, solver.Options{})).Itinerary)
	for i, line := range legs {
		if length(line) < 20 || len(legs) != 5 {
			t.Errorf("leg %d of %d has %v pixels", i+1, len(legs), length(line))
		}
	}
}

func TestTheSlopeOfALegIsItsVelocity(t *testing.T) {
	town := testkit.Must(delivery.ReadInstance("g", testkit.Open(testkit.Root("fixtures", "example.json"))))
	made := testkit.Must(reduction.Build(&sat.Formula{Variables: 2, Clauses: []sat.Clause{{1, 2}, {-1}}}, reduction.Options{})).Instance
	for _, in := range []*delivery.Instance{town, made} {
		itinerary := testkit.Must(solver.Solve(t.Context(), in, solver.Options{})).Itinerary
		_, diagram, _ := schedulePictures(in, itinerary)
		lines := edgesOf(strings.ReplaceAll(diagram.svg(), `class="leg"`, `class="edge"`))
		var scales []float64
		for i, trip := range itinerary.Trips {
			from, to := lines[i][0], lines[i][1]
			scales = append(scales, (from.Y-to.Y)/(to.X-from.X)*in.Agents[trip.Agent].Velocity.Pace().Float64())
		}
		if len(scales) < 2 || slices.Max(scales) > 1.05*slices.Min(scales) {
			t.Errorf("the slopes are these multiples of the velocities: %v", scales)
		}
	}
}

func TestAConflictIsMarked(t *testing.T) {
	f := &sat.Formula{Variables: 4, Clauses: []sat.Clause{{1, 3}, {2, 4}, {1, 2}}}
	if svg := formulaSVG(f); !strings.Contains(svg, "The conflict") || !strings.Contains(svg, "interleave") {
		t.Error(svg)
	}
	if crossings(edgesOf(instanceSVG(testkit.Must(reduction.Build(f, reduction.Options{})).Instance))) == 0 {
		t.Error("the test for crossings finds none in a G(F) that must have one")
	}
}

func checkWellFormed(t *testing.T, svg string) string {
	t.Helper()
	text, elements := testkit.XMLText(t, svg)
	if elements["script"] > 0 || strings.Contains(svg, "NaN") || strings.Contains(svg, "Inf") || !strings.Contains(svg, `class="legend"`) {
		t.Fatalf("bad picture:\n%.2000s", svg)
	}
	return text
}

func TestEveryKindOfPictureIsWellFormed(t *testing.T) {
	instances := []*delivery.Instance{testkit.AwkwardInstance(), {Nodes: make([]delivery.Node, 1)}}
	for _, text := range []string{
		`{"source":1,"target":2,"nodes":[{"id":1,"x":0,"y":0},{"id":2,"x":0,"y":0}],"edges":[{"from":1,"to":2,"length":"1e900"}],"agents":[{"id":1,"start":2,"velocity":"1e-900","weight":1}]}`,
		`{"source":1,"target":2,"nodes":[7,8],"edges":[{"from":1,"to":2,"length":1},{"from":2,"to":2,"length":0}],"agents":[{"id":1,"start":2,"velocity":"inf","weight":1}]}`,
	} {
		instances = append(instances, testkit.Must(delivery.ReadInstance("g", strings.NewReader(text))))
	}
	for i, c := range testkit.Cases() {
		if i%3 == 0 {
			instances = append(instances, c.Instance)
		}
	}
	for _, in := range instances {
		result := testkit.Must(solver.Solve(t.Context(), in, solver.Options{Objective: delivery.Front}))
		for _, svg := range []string{instanceSVG(in), scheduleSVG(in, result.Itinerary), svgFile(frontPicture(result))} {
			checkWellFormed(t, svg)
		}
	}
	if text := checkWellFormed(t, instanceSVG(instances[0])); !strings.Contains(text, `<script>alert("x"`) {
		t.Error("a name is not shown as text")
	}
	for _, f := range []*sat.Formula{{}, {Variables: 2, Clauses: []sat.Clause{{}, {1, -1}}}} {
		checkWellFormed(t, formulaSVG(f))
		checkWellFormed(t, instanceSVG(testkit.Must(reduction.Build(f, reduction.Options{})).Instance))
	}
}

func TestLargePicturesAreSummarised(t *testing.T) {
	f, _, _ := sat.Generate(sat.GenerateOptions{Variables: 3000, Clauses: 8000})
	for _, svg := range []string{formulaSVG(f), instanceSVG(testkit.Must(reduction.Build(f, reduction.Options{})).Instance)} {
		if text := checkWellFormed(t, svg); len(svg) > 2<<20 || !strings.Contains(text, "Left out") && !strings.Contains(text, "Only slots") {
			t.Errorf("a picture of %d bytes does not say what it leaves out", len(svg))
		}
	}
}

func TestOneWayEdgesAndEmptyModesAreShown(t *testing.T) {
	b := delivery.Builder{Directed: true}
	testkit.Must(0, b.ReadEdges("e", testkit.Open(testkit.Root("fixtures", "streets.csv"))))
	testkit.Must(0, b.ReadAgents("a", testkit.Open(testkit.Root("fixtures", "fleet.csv"))))
	text := checkWellFormed(t, instanceSVG(testkit.Must(b.Instance("depot", "station"))))
	if !strings.Contains(text, "one-way edge") || !strings.Contains(text, "empty 6 and 1") {
		t.Error(text)
	}
}

func TestWhatCannotBeDrawnIsAnErrorAndWritesNothing(t *testing.T) {
	var out strings.Builder
	for i, err := range []error{
		Formula(&out, &sat.Formula{Clauses: []sat.Clause{{3}}}), Instance(&out, &delivery.Instance{}), Schedule(&out, &delivery.Instance{}, nil),
		Schedule(&out, testkit.AwkwardInstance(), delivery.Schedule{{Agent: 99}}), Front(&out, &delivery.Result{}), Report(&out, "f", &verify.Report{}),
		SolveReport(&out, "g", solver.Options{}, &delivery.Result{Instance: &delivery.Instance{}}),
	} {
		if err == nil || out.Len() > 0 {
			t.Errorf("call %d gives %v, and %d bytes", i, err, out.Len())
		}
	}
}

func TestLongitudesAreNotStretched(t *testing.T) {
	for name, c := range map[string]struct{ x1, y1, x2, y2, width float64 }{
		"60 degrees north": {10, 59.9, 10.4, 60.1, 0.2}, "60 degrees south": {-70.4, -60.1, -70, -59.9, 0.2},
		"metres": {500010.5, 59.9, 500014.5, 60.1, 4}, "a grid": {10, 59, 14, 61, 4}, "a wide drawing": {0.5, 20, 80.5, 90, 80},
	} {
		at := positions(&delivery.Instance{Nodes: []delivery.Node{{Position: &delivery.Position{X: c.x1, Y: c.y1}}, {Position: &delivery.Position{X: c.x2, Y: c.y2}}}})
		if width := at[1].X - at[0].X; math.Abs(width-c.width) > 1e-9 {
			t.Errorf("%s: the width is %v, want %v", name, width, c.width)
		}
	}
}
