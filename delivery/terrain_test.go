package delivery_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/testkit"
	"github.com/handover/handover/rational"
)

const hill = `{
"format": "handover-instance/2",
"source": "s",
"target": "t",
"edges": [
 {"from": "s", "to": "m", "length": 6, "back_length": 3},
 {"from": "m", "to": "t", "length": 4, "back_length": "inf"},
 {"from": "t", "to": "x", "length": 0}
],
"agents": [
 {"id": "a", "start": "s", "velocity": 1, "weight": 1},
 {"id": "b", "start": "m", "velocity": 2, "weight": 4, "empty_velocity": 3, "empty_weight": 1},
 {"id": "c", "start": "x", "velocity": 1, "weight": 1}
]
}
`

func TestTheSecondFormatIsWrittenOnlyWhenNeeded(t *testing.T) {
	for _, text := range []string{hill, strings.Replace(hill, `"format": "handover-instance/2",`, "", 1)} {
		if got := asJSON(testkit.Must(delivery.ReadInstance("g", strings.NewReader(text)))); got != hill {
			t.Error(got)
		}
	}
	idle := strings.NewReplacer("instance/1", "instance/2", `"5/2"`, `"5/2", "back_length": 2.5`, `"9/8"`, `"9/8", "empty_weight": "9/8", "empty_velocity": "inf"`).Replace(clean)
	if got := asJSON(testkit.Must(delivery.ReadInstance("g", strings.NewReader(idle)))); got != clean {
		t.Error(got)
	}
}

func TestTheFirstFormatKeepsItsMeaning(t *testing.T) {
	text := strings.NewReplacer(`"5/2"`, `"5/2", "back_length": "uphill", "backlength": 1`, `"9/8"`, `"9/8", "empty_weight": 0`).Replace(clean)
	var b delivery.Builder
	in := testkit.Must(b.ReadInstance("g", strings.NewReader(text)))
	if warnings := b.Warnings(); asJSON(in) != clean || len(warnings) != 2 || !strings.Contains(warnings[0], "g: back_length is ignored") {
		t.Error(asJSON(in), warnings)
	}
}

func TestBadTerrain(t *testing.T) {
	for change, want := range map[[2]string]string{
		{`"back_length": 3`, `"back_length": -3`}:      "g:6:55: edges[0], from \"s\" to \"m\": the back length must not be negative",
		{`"back_length": 3`, `"back_lengt": 3`}:        `did you mean "back_length"?`,
		{`"empty_velocity": 3`, `"empty_velocity": 1`}: "the empty velocity must be at least the velocity 2",
		{`"empty_weight": 1`, `"empty_weight": 5`}:     "the empty weight must lie between 0 and the weight 4",
	} {
		if _, err := delivery.ReadInstance("g", strings.NewReader(strings.Replace(hill, change[0], change[1], 1))); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestATableOfAgentsHasEmptyModes(t *testing.T) {
	var b delivery.Builder
	testkit.Must(0, b.ReadEdges("e", strings.NewReader("from,to,length,back_length\ns,m,6,3\nm,t,4,inf\nt,x,0,\n")))
	testkit.Must(0, b.ReadAgents("a", strings.NewReader("id,start,velocity,weight,Empty Velocity,empty_weight\na,s,1,1,,\nb,m,2,4,3,1\nc,x,1,1\n")))
	if got := asJSON(testkit.Must(b.Instance("s", "t"))); got != hill {
		t.Error(got)
	}
}

func TestTheEvaluatorOnTerrain(t *testing.T) {
	in := testkit.Must(delivery.ReadInstance("g", strings.NewReader(hill)))
	replay := func(legs ...string) (*delivery.Itinerary, error) {
		claim := testkit.Must(delivery.ReadClaim("s", strings.NewReader("["+strings.Join(legs, ",")+"]"), in))
		return delivery.Replay(in, claim.Schedule, delivery.Anywhere)
	}
	// b walks two thirds of the way down, which is 2, and waits until time 2. It then carries 4 + 4.
	if run, err := replay(intoEdge("a", "s", "m", "2"), toNode("b", "t")); err != nil || fmt.Sprint(run.Cost) != "time 6, energy 36" {
		t.Error(run, err)
	}
	for want, legs := range map[string][]string{
		"one-way":   {intoEdge("a", "m", "t", "2"), toNode("c", "t")},
		"only once": {intoEdge("b", "s", "m", "2"), toNode("a", "m"), toNode("b", "t")},
	} {
		if _, err := replay(legs...); !errors.Is(err, delivery.ErrInvalid) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	for _, legs := range [][]string{
		{intoEdge("a", "t", "m", "1"), toNode("b", "t")},
		{intoEdge("a", "m", "t", "2"), intoEdge("b", "m", "t", "1"), toNode("a", "t")},
	} {
		if _, err := replay(legs...); !errors.Is(err, delivery.ErrInvalid) || !strings.Contains(err.Error(), "one-way") {
			t.Errorf("%v: got %v", legs, err)
		}
	}
}

func TestMergedArcsKeepNoNeedlessBackLength(t *testing.T) {
	b := delivery.Builder{Directed: true}
	testkit.Must(0, b.ReadEdges("e", strings.NewReader("u,v,length\n1,2,4\n2,1,4\n2,3,5\n2,3,3\n")))
	in := testkit.Must(b.Instance("1", "3"))
	if got := fmt.Sprint(in.Edges); got != "[{0 1 4 <nil> false} {1 2 3 <nil> true}]" {
		t.Error(got)
	}
}

func TestAnArcIsOneWay(t *testing.T) {
	var b delivery.Builder
	testkit.Must(0, b.AddArc("s", "t", rational.Int(4)))
	if got := fmt.Sprint(testkit.Must(b.Instance("s", "t")).Edges); got != "[{0 1 4 <nil> true}]" {
		t.Error(got)
	}
}
