package solver

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/family"
	"github.com/handover/handover/internal/testkit"
	"github.com/handover/handover/rational"
)

// roadInstance reads a row that begins with a network, a fleet, a source and a target.
func roadInstance(t testing.TB, row []string) *delivery.Instance {
	var b delivery.Builder
	testkit.Must(0, b.ReadEdges(row[0], testkit.Open(testkit.Corpus(t, "roads", row[0]))))
	testkit.Must(0, b.ReadAgents(row[1], testkit.Open(testkit.Corpus(t, "roads", row[1]))))
	return testkit.Must(b.Instance(row[2], row[3]))
}

// roadQueries returns the rows of the corpus's answers, with their instances.
func roadQueries(t testing.TB) (rows [][]string, instances []*delivery.Instance) {
	rows = testkit.Table(testkit.Corpus(t, "roads", "answers.tsv"))
	for _, row := range rows {
		instances = append(instances, roadInstance(t, row))
	}
	return rows, instances
}

func TestRoadAnswers(t *testing.T) {
	t.Parallel()
	rows, instances := roadQueries(t)
	for i, in := range instances {
		got := []string{
			mustSolve(t, in, Options{Objective: delivery.Time}).Itinerary.Time.String(),
			mustSolve(t, in, Options{Objective: delivery.Time, Handovers: delivery.AtNodes}).Itinerary.Time.String(),
			mustSolve(t, in, Options{Objective: delivery.Energy}).Itinerary.Energy.String(),
		}
		if !slices.Equal(got, rows[i][4:]) {
			t.Errorf("%v: got %v", rows[i], got)
		}
		if exact := mustSolve(t, in, Options{}); exact.Status != delivery.Optimal || exact.Itinerary.Time.String() != rows[i][4] {
			t.Errorf("%v: the exact search gives %s, %v", rows[i], exact.Status, exact.Itinerary.Cost)
		}
	}
}

func benchmarkSolve(b *testing.B, name string, in *delivery.Instance, options Options) {
	b.Run(name, func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			mustSolve(b, in, options)
		}
	})
}

func BenchmarkRoads(b *testing.B) {
	rows, instances := roadQueries(b)
	for i, in := range instances[3:] {
		name := fmt.Sprint(rows[3+i][0], "/", rows[3+i][2], "/")
		even := *in
		even.Agents = slices.Clone(in.Agents)
		for j := range even.Agents {
			even.Agents[j].Velocity = delivery.Finite(rational.Int(1))
		}
		benchmarkSolve(b, name+"frugal", in, Options{Objective: delivery.EnergyTime})
		benchmarkSolve(b, name+"uniform", &even, Options{Algorithm: Uniform})
		benchmarkSolve(b, name+"exact", in, Options{Algorithm: Exact})
	}
}

// BenchmarkFastAgainstDijkstra takes turns between the two, so that both meet the same noise.
func BenchmarkFastAgainstDijkstra(b *testing.B) {
	rows, instances := roadQueries(b)
	for i, in := range instances[6:] {
		g := simple.NewWeightedUndirectedGraph(0, 0)
		for _, e := range in.Edges {
			g.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(e.From), T: simple.Node(e.To), W: e.Length.Float64()})
		}
		b.Run(rows[6+i][2], func(b *testing.B) {
			b.ReportAllocs()
			var reference time.Duration
			for b.Loop() {
				mustSolve(b, in, Options{Objective: delivery.Time, Algorithm: Fast})
				b.StopTimer()
				start := time.Now()
				path.DijkstraFrom(simple.Node(in.Source), g)
				reference += time.Since(start)
				b.StartTimer()
			}
			b.ReportMetric(float64(b.Elapsed())/float64(reference), "dijkstras")
		})
	}
}

// longPath has ever faster and ever lighter agents, so that none can be dropped as dominated.
func longPath(agents int) *delivery.Instance {
	r, in := family.Rand(5, agents), &delivery.Instance{Nodes: make([]delivery.Node, agents+1), Source: agents / 10, Target: agents}
	for i := range agents {
		in.Edges = append(in.Edges, delivery.Edge{From: i, To: i + 1, Length: rational.Int(1 + r.Int64N(9))})
		left := int64(agents - i)
		in.Agents = append(in.Agents, delivery.Agent{Start: i, Velocity: delivery.Finite(rational.Int(int64(1 + 4*i/agents))), Weight: rational.Int(left)})
	}
	return in
}

func TestPathAgreesWithUniformOnLongPaths(t *testing.T) {
	for _, agents := range []int{50, 120, 300} {
		in := longPath(agents)
		for i := range in.Agents {
			in.Agents[i].Velocity = delivery.Finite(rational.Int(2))
			in.Agents[i].Weight = rational.New(int64(agents-i), int64(1+i*i))
		}
		if got, want := mustSolve(t, in, Options{Algorithm: Path}), mustSolve(t, in, Options{Algorithm: Uniform}); !sameCost(got.Itinerary.Cost, want.Itinerary.Cost) {
			t.Errorf("%d agents: path gives %v, and uniform %v", agents, got.Itinerary.Cost, want.Itinerary.Cost)
		}
	}
}

func BenchmarkPath(b *testing.B) {
	for _, agents := range []int{100_000, 1_000_000} {
		benchmarkSolve(b, fmt.Sprint(agents), longPath(agents), Options{Algorithm: Path})
	}
}

func TestFrontOnRoads(t *testing.T) {
	t.Parallel()
	_, instances := roadQueries(t)
	for _, in := range instances[:3] {
		front := mustSolve(t, in, Options{Objective: delivery.Front}).Front
		for i := 0; i < len(front); i += 1 + len(front)/4 {
			deadline := front[i].From.Time.Add(front[i].To.Time).Div(rational.Int(2))
			if want := mustSolve(t, in, Options{Objective: delivery.Deadline, Deadline: deadline}).Itinerary.Energy; !energyOnFront(front, deadline).Equal(want) {
				t.Errorf("at %v the front has %v, not %v", deadline, energyOnFront(front, deadline), want)
			}
		}
	}
}
