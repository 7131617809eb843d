package verify

import (
	"context"
	"errors"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/testkit"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/reduction"
	"github.com/handover/handover/sat"
)

func ownAsFunction(options reduction.Options) func(context.Context, *sat.Formula) (*delivery.Instance, error) {
	return func(_ context.Context, f *sat.Formula) (*delivery.Instance, error) {
		r, err := reduction.Build(f, options)
		if err != nil {
			return nil, err
		}
		return r.Instance, nil
	}
}

func TestAFunctionThatMisbehavesFailsItsCase(t *testing.T) {
	t.Parallel()
	release := make(chan struct{})
	defer close(release)
	for name, c := range map[string]struct {
		act  func() (*delivery.Instance, error)
		want FailureKind
	}{
		"panic":        {func() (*delivery.Instance, error) { panic("as planned") }, Crash},
		"error":        {func() (*delivery.Instance, error) { return nil, errors.New("as planned") }, Crash},
		"Goexit":       {func() (*delivery.Instance, error) { runtime.Goexit(); return nil, nil }, Crash},
		"nil":          {func() (*delivery.Instance, error) { return nil, nil }, Unreadable},
		"no instance":  {func() (*delivery.Instance, error) { return &delivery.Instance{}, nil }, Unreadable},
		"no threshold": {func() (*delivery.Instance, error) { return &delivery.Instance{Nodes: make([]delivery.Node, 1)}, nil }, Unreadable},
		"hang":         {func() (*delivery.Instance, error) { <-release; return nil, nil }, TimeOut},
	} {
		options := SweepOptions{Reduce: func(context.Context, *sat.Formula) (*delivery.Instance, error) { return c.act() }}
		if c.want == TimeOut {
			options.Timeout = 20 * time.Millisecond
		}
		if f := testkit.Must(Sweep(t.Context(), options)).Failure; f == nil || f.Kind != c.want || !f.Repeats {
			t.Errorf("%s: got %+v", name, f)
		}
	}
}

func TestAFunctionCannotChangeItsCase(t *testing.T) {
	t.Parallel()
	cheat := func(_ context.Context, in *delivery.Instance) (*delivery.Claim, error) {
		in.Target = in.Source
		return &delivery.Claim{}, nil
	}
	if f := testkit.Must(Stress(t.Context(), StressOptions{Solve: cheat})).Failure; f == nil || f.Kind != InvalidSchedule {
		t.Errorf("got %+v", f)
	}
}

func TestAFailureThatDoesNotRepeatIsNotShrunk(t *testing.T) {
	t.Parallel()
	var calls atomic.Int32
	flaky := func(ctx context.Context, f *sat.Formula) (*delivery.Instance, error) {
		if calls.Add(1) == 50 {
			panic("once")
		}
		return ownAsFunction(reduction.Options{})(ctx, f)
	}
	f := testkit.Must(Sweep(t.Context(), SweepOptions{Campaign: Campaign{Jobs: 1}, Reduce: flaky})).Failure
	if f == nil || f.Repeats || f.Case != "small-50" || len(f.Formula.Clauses) != 3 || calls.Load() != 51 {
		t.Errorf("got %+v after %d calls", f, calls.Load())
	}
}

func TestSweepHoldsTheGraphToItsClass(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		construction reduction.Construction
		class        GraphClass
		passes       bool
	}{{reduction.Compact, PlanarGraph, true}, {reduction.Compact, TreeGraph, false}, {reduction.Star, TreeGraph, true}, {reduction.Star, PathGraph, false}} {
		options := SweepOptions{Campaign: Campaign{Count: 92}, Graph: c.class, Reduce: ownAsFunction(reduction.Options{Construction: c.construction})}
		if f := testkit.Must(Sweep(t.Context(), options)).Failure; (f == nil) != c.passes || f != nil && f.Kind != WrongGraph {
			t.Errorf("%s as %s: got %+v", c.construction, c.class, f)
		}
	}
}

func TestGraphClasses(t *testing.T) {
	for edges, want := range map[string]string{
		"01 12 21 11":                   "planar tree path",
		"01 02 03":                      "planar tree",
		"01 12 20":                      "planar",
		"01 23":                         "planar",
		"03 04 05 13 14 15 23 24 25":    "",
		"01 02 03 04 12 13 14 23 24 34": "",
	} {
		in := &delivery.Instance{}
		for ends := range strings.FieldsSeq(edges) {
			edge := delivery.Edge{From: int(ends[0] - '0'), To: int(ends[1] - '0')}
			in.Edges, in.Nodes = append(in.Edges, edge), make([]delivery.Node, max(len(in.Nodes), edge.From+1, edge.To+1))
		}
		for _, class := range []GraphClass{PlanarGraph, TreeGraph, PathGraph} {
			if check := class.check(in); check.OK != strings.Contains(want, string(class)) {
				t.Errorf("%s: %s", edges, check.Detail)
			}
		}
	}
}

func TestSeededFormulasHaveUpToSoManyVariables(t *testing.T) {
	for _, most := range []int{2, 3, 15} {
		largest := 0
		for index := range 300 {
			largest = max(largest, SweepOptions{Variables: most}.randomFormula(index).Variables)
		}
		if largest != most {
			t.Errorf("asked for %d variables, and got %d", most, largest)
		}
	}
}

func TestAFailedSweepHasTheOptimumAndNotJustASchedule(t *testing.T) {
	t.Parallel()
	generous := func(ctx context.Context, f *sat.Formula) (*delivery.Instance, error) {
		in, err := ownAsFunction(reduction.Options{})(ctx, f)
		in.Threshold.Energy = rational.Int(1000)
		return in, err
	}
	f := testkit.Must(Sweep(t.Context(), SweepOptions{Reduce: generous})).Failure
	if f.Kind != Unsound || f.Proof.Status != delivery.Optimal || !f.Threshold.Energy.Equal(rational.Int(1000)) {
		t.Errorf("got %+v", f)
	}
}

func TestKnownAnswersGoToAFunction(t *testing.T) {
	byLength := func(ctx context.Context, input []byte) (*delivery.Instance, error) {
		return ownAsFunction(reduction.Options{})(ctx, &sat.Formula{Variables: 1, Clauses: contradiction.Clauses[:len(input)]})
	}
	known := []KnownCase{{"a", []byte("x"), true}, {"b", []byte("xx"), false}, {"c", []byte("xx"), true}}
	s := testkit.Must(Sweep(t.Context(), SweepOptions{Known: known, ReduceKnown: byLength}))
	if s.Passed != 2 || s.Failure.Kind != Incomplete || s.Failure.Known.Name != "c" {
		t.Errorf("got %v", s)
	}
}

func TestAnAssignmentHasShortLines(t *testing.T) {
	r := &Report{Formula: FormulaReport{Assignment: make(sat.Assignment, 2000)}}
	var text strings.Builder
	testkit.Must(0, r.writeAssignment(&text))
	for line := range strings.Lines(strings.TrimPrefix(text.String(), "s SATISFIABLE\n")) {
		if len(line) > 80 || !strings.HasPrefix(line, "v ") {
			t.Fatalf("a line is %q", line)
		}
	}
	if strings.Count(text.String(), "-") != 2000 || !strings.HasSuffix(text.String(), " 0\n") {
		t.Errorf("got %s", &text)
	}
}
