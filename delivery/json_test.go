package delivery_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/testkit"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/solver"
)

var byValue = cmp.Options{cmp.AllowUnexported(delivery.Velocity{}), cmpopts.EquateEmpty()}

func through[T any](value T, into *T) error {
	return json.Unmarshal(testkit.Must(json.Marshal(value)), into)
}

func TestTheMainTypesSurviveJSON(t *testing.T) {
	for _, in := range sampleInstances() {
		var first, second delivery.Instance
		testkit.Must(0, through(*in, &first))
		testkit.Must(0, through(first, &second))
		var agents []delivery.Agent
		testkit.Must(0, through(in.Agents, &agents))
		if diff := cmp.Diff(first, second, byValue) + cmp.Diff(in.Agents, agents, byValue) + cmp.Diff(in.String(), first.String()); diff != "" {
			t.Fatal(diff)
		}
		for _, r := range sampleResults(t, in) {
			known, bare := delivery.Result{Instance: in}, delivery.Result{}
			testkit.Must(0, through(*r, &known))
			testkit.Must(0, through(*r, &bare))
			if diff := cmp.Diff(*r, known, byValue) + cmp.Diff(testkit.Must(json.Marshal(r)), testkit.Must(json.Marshal(bare))); diff != "" {
				t.Fatal(diff)
			}
		}
	}
}

func TestBadJSONIsAnError(t *testing.T) {
	const leg = `"legs":[{"agent":"nobody","from":{"node":"s"},"to":{"node":"t"}}]`
	if err := json.Unmarshal([]byte(`{"time":1,"energy":1,`+leg+`}`), &delivery.Result{Instance: testkit.AwkwardInstance()}); !errors.Is(err, delivery.ErrUnknownName) {
		t.Error(err)
	}
	for text, into := range map[string]any{
		`{` + leg + `}`: new(delivery.Result), `{"time":1,"legs":[{"agent":"a"}]}`: new(delivery.Result), `{"edges":[]}`: new(delivery.Instance), `"fast"`: new(delivery.Velocity),
	} {
		if json.Unmarshal([]byte(text), into) == nil {
			t.Errorf("%s is read as %v", text, into)
		}
	}
	if _, err := json.Marshal(delivery.Result{Itinerary: &delivery.Itinerary{Trips: make([]delivery.Trip, 1)}}); err == nil {
		t.Error("a result without its instance is written")
	}
}

func TestTheMainTypesPrintReadably(t *testing.T) {
	in := testkit.Must(delivery.ReadInstance("g", testkit.Open(testkit.Root("fixtures", "example.json"))))
	result := testkit.Must(solver.Solve(t.Context(), in, solver.Options{}))
	inside := delivery.Leg{Agent: 1, To: delivery.Point{From: 0, To: 1, Offset: rational.New(9, 2)}}
	for want, value := range map[string]any{
		`from "s" to "t": 5 nodes, 4 edges, 4 agents`: in,
		"0 nodes, 0 edges, 0 agents":                  delivery.Instance{},
		"optimal: time 8, energy 72, 2 legs":          result,
		"time 8, energy 72":                           result.Itinerary.Cost,
		"unknown":                                     delivery.Result{Status: delivery.Unknown},
		"agent 1 to 9/2 from node 0 toward node 1, then agent 0 to node 2": delivery.Schedule{inside, {To: delivery.AtNode(2)}},
	} {
		if got := fmt.Sprint(value); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
