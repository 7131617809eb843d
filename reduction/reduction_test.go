package reduction

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/family"
	"github.com/handover/handover/internal/testkit"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/sat"
)

var contradiction = &sat.Formula{Variables: 1, Clauses: []sat.Clause{{1}, {-1}}}

func TestThresholds(t *testing.T) {
	three := &sat.Formula{Variables: 3, Clauses: []sat.Clause{{1, 1, 2}, {1, -2}, {3, -3}}}
	for _, c := range []struct {
		f       *sat.Formula
		options Options
		want    string
	}{
		{contradiction, Options{Construction: Paper}, "2 128 4 <nil>"},
		{contradiction, Options{Construction: Graded}, "2 128 14 <nil>"},
		{contradiction, Options{}, "1 32 4 <nil>"},
		{contradiction, Options{Construction: Paper, Gap: 3}, "2 384 4 <nil>"},
		{contradiction, Options{Construction: Paper, Epsilon: rational.New(1, 20)}, "2 128 1/40 5139/800"},
		{contradiction, Options{Construction: Graded, Epsilon: rational.New(1, 2)}, "2 128 7/36 4615/72"},
		{three, Options{}, "4 512 52 <nil>"},
		{three, Options{Construction: Paper}, "6 1152 12 <nil>"},
		{&sat.Formula{}, Options{Construction: Paper}, "1 32 2 <nil>"},
		{&sat.Formula{Clauses: []sat.Clause{{}}}, Options{Construction: Paper}, "2 128 4 <nil>"},
	} {
		r := testkit.Must(Build(c.f, c.options))
		if th := r.Instance.Threshold; fmt.Sprint(r.Slots, " ", th.Time, " ", th.Energy, " ", th.Value) != c.want {
			t.Errorf("%v, %+v: got %d slots and %+v, want %s", c.f, c.options, r.Slots, th, c.want)
		}
	}
}

func TestBothMapsOnEveryAssignment(t *testing.T) {
	for seed := range uint64(30) {
		f, _, _ := sat.Generate(sat.GenerateOptions{Variables: 4, Clauses: 3 + int(seed%6), Seed: seed})
		options := Options{Construction: []Construction{Compact, Graded, Paper}[seed%3], Gap: int(seed % 4), Epsilon: rational.New(int64(seed%2), 7)}
		made := testkit.Must(Build(f, options))
		// The maps must survive a file whose agents are in another order.
		shuffled := *made.Instance
		shuffled.Agents = slices.Clone(shuffled.Agents)
		family.Rand(seed, 0).Shuffle(len(shuffled.Agents), func(i, j int) { shuffled.Agents[i], shuffled.Agents[j] = shuffled.Agents[j], shuffled.Agents[i] })
		var file bytes.Buffer
		testkit.Must(0, shuffled.WriteJSON(&file))
		r := testkit.Must(FromInstance(testkit.Must(delivery.ReadInstance("g", &file))))
		for values := range 16 {
			a := sat.Assignment{values&1 != 0, values&2 != 0, values&4 != 0, values&8 != 0}
			schedule, err := r.Schedule(a)
			if (err == nil) != (f.Falsified(a) == nil) {
				t.Fatalf("%v under %v: got %v", f, a, err)
			} else if err != nil {
				continue
			}
			run, th := testkit.Must(delivery.Replay(r.Instance, schedule, delivery.AtNodes)), r.Instance.Threshold
			if !run.Time.Equal(th.Time) || !run.Energy.Equal(th.Energy) || !slices.Equal(r.Assignment(schedule), a) || r.Departures(run) != nil {
				t.Fatalf("%v under %v: got %v and %v", f, a, run.Cost, r.Assignment(schedule))
			}
		}
	}
}

func TestALegThatSpansAVariableMakesItTrue(t *testing.T) {
	r := testkit.Must(Build(contradiction, Options{}))
	if got := r.Assignment(delivery.Schedule{{To: delivery.AtNode(r.Instance.Target)}}); !slices.Equal(got, sat.Assignment{true}) {
		t.Error(got)
	}
}

// The files in testdata were written by the first release. They must open in every later one, so never rewrite them.
func TestReleasedFilesStillOpen(t *testing.T) {
	in := testkit.Must(delivery.ReadInstance("g", testkit.Open("testdata/instance-1.json")))
	claim := testkit.Must(delivery.ReadClaim("s", testkit.Open("testdata/result-1.json"), in))
	r, run := testkit.Must(FromInstance(in)), testkit.Must(delivery.Replay(in, claim.Schedule, delivery.Anywhere))
	if claim.CheckTotals(run.Cost) != nil || !in.Threshold.MetBy(run.Cost) || r.Options.Gap != 2 || !slices.Equal(r.Assignment(claim.Schedule).Literals(), []int{-1, 2}) {
		t.Errorf("got %v, %+v, %v", run.Cost, r.Options, r.Assignment(claim.Schedule))
	}
}

func FuzzFromInstance(f *testing.F) {
	in := testkit.Must(Build(contradiction, Options{Construction: Graded})).Instance
	f.Add(string(in.Reduction))
	f.Add(`{"construction":"paper","epsilon":"1/2","gap":9,"formula":{"variables":1,"clauses":[[],[1,-1]]}}`)
	f.Add(`{"formula":{"variables":1,"clauses":[[2]]}}`)
	f.Fuzz(func(t *testing.T, block string) {
		changed := *in
		changed.Reduction = []byte(block)
		r, err := FromInstance(&changed)
		if err != nil && !strings.Contains(err.Error(), `"reduction" block`) || err == nil && len(r.Layout()) != len(in.Nodes) {
			t.Fatal(err)
		}
	})
}

// BenchmarkReadAndReduce shows that the cost for each clause does not grow.
func BenchmarkReadAndReduce(b *testing.B) {
	for _, variables := range []int{300, 3000, 30000} {
		f, _, _ := sat.Generate(sat.GenerateOptions{Variables: variables, Clauses: 3 * variables})
		var dimacs bytes.Buffer
		testkit.Must(0, f.WriteDIMACS(&dimacs))
		b.Run(fmt.Sprint(variables), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				read, _, err := sat.ReadDIMACS("f", bytes.NewReader(dimacs.Bytes()), sat.ReadOptions{})
				var file bytes.Buffer
				testkit.Must(0, testkit.Must(Build(testkit.Must(read, err), Options{})).Instance.WriteJSON(&file))
				testkit.Must(delivery.ReadInstance("g", &file))
			}
			b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N*3*variables), "µs/clause")
		})
	}
}
