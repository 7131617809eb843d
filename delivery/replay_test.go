package delivery_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/family"
	"github.com/handover/handover/internal/testkit"
	"github.com/handover/handover/rational"
)

// triangle has a long edge that is no shortest path, a parallel edge, a loop and an island.
const triangle = `{"source":"s","target":"t","nodes":["island"],
"edges":[{"from":"s","to":"m","length":4},{"from":"m","to":"t","length":6},{"from":"s","to":"t","length":30},
 {"from":"t","to":"m","length":7},{"from":"m","to":"m","length":1}],
"agents":[{"id":"a","start":"s","velocity":1,"weight":1},{"id":"b","start":"t","velocity":2,"weight":3},
 {"id":"light","start":"t","velocity":"inf","weight":0},{"id":"lost","start":"island","velocity":1,"weight":0}]}`

func replayText(legs string, model delivery.Handovers) (*delivery.Itinerary, error) {
	in := testkit.Must(delivery.ReadInstance("g", strings.NewReader(triangle)))
	claim, err := delivery.ReadClaim("s", strings.NewReader(`{"legs":[`+legs+`]}`), in)
	if err != nil {
		return nil, err
	}
	return delivery.Replay(in, claim.Schedule, model)
}

func toNode(agent, node string) string {
	return fmt.Sprintf(`{"agent":%q,"to":{"node":%q}}`, agent, node)
}

func intoEdge(agent, from, to, offset string) string {
	return fmt.Sprintf(`{"agent":%q,"to":{"edge":[%q,%q],"offset":%q}}`, agent, from, to, offset)
}

func TestReplayAgainstWorkedValues(t *testing.T) {
	for _, c := range []struct {
		want string
		legs []string
	}{
		{"10 10", []string{toNode("a", "t")}},
		{"0 0", []string{toNode("light", "t")}},
		{"7 40", []string{toNode("a", "m"), toNode("b", "t")}},
		{"15/2 35", []string{intoEdge("a", "t", "m", "5"), toNode("b", "t")}},
		// The package waits for b, which enters and leaves the long edge at s.
		{"12 74", []string{intoEdge("a", "s", "t", "2"), toNode("b", "t")}},
		// a carries again, and sets out from where and when it dropped the package.
		{"10 10", []string{intoEdge("a", "s", "m", "1"), toNode("light", "m"), intoEdge("a", "m", "t", "6")}},
	} {
		got, err := replayText(strings.Join(c.legs, ","), delivery.Anywhere)
		if err != nil || fmt.Sprint(got.Time, " ", got.Energy) != c.want {
			t.Errorf("%v: got %+v, %v; want %s", c.legs, got, err, c.want)
		}
	}
}

func TestInvalidSchedules(t *testing.T) {
	for legs, want := range map[string]string{
		"":                                `ends at "s"`,
		toNode("a", "m"):                  `ends at "m"`,
		toNode("lost", "t"):               `leg 1: agent "lost" cannot reach`,
		toNode("a", "island"):             "no route",
		intoEdge("a", "m", "t", "13/2"):   "off the edge, whose length is 6",
		intoEdge("b", "m", "t", "-1"):     "off the edge",
		intoEdge("a", "s", "island", "1"): "no edge",
		intoEdge("a", "m", "m", "1/2"):    "no edge",
		intoEdge("a", "m", "t", "1"):      "only at nodes",
	} {
		if _, err := replayText(legs, delivery.AtNodes); !errors.Is(err, delivery.ErrInvalid) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", legs, err, want)
		}
	}
}

// A point inside an edge must behave as a node that splits the edge there. On path graphs
// a dead end off a middle node also makes the evaluator measure in its other way.
func TestPointsBehaveLikeNodes(t *testing.T) {
	for seed := range 600 {
		r := family.Rand(6, seed)
		in := family.Samples()[seed%len(family.Samples())].Make(r)
		split := &delivery.Instance{Nodes: slices.Clone(in.Nodes), Agents: in.Agents, Source: in.Source, Target: in.Target}
		third := rational.New(1, 3)
		for _, e := range in.Edges {
			n, part := len(split.Nodes), e.Length.Mul(third)
			split.Nodes = append(split.Nodes, make([]delivery.Node, 3)...)
			for _, ends := range [][2]int{{e.From, n}, {n, n + 1}, {n + 1, e.To}, {n, n + 2}} {
				split.Edges = append(split.Edges, delivery.Edge{From: ends[0], To: ends[1], Length: part})
			}
		}
		var inEdges, atNodes delivery.Schedule
		for range 6 {
			i, agent, thirds := r.IntN(len(in.Edges)), r.IntN(len(in.Agents)), r.IntN(2)
			e := in.Edges[i]
			point := delivery.Point{From: e.From, To: e.To, Offset: e.Length.Mul(rational.New(int64(1+thirds), 3))}
			if r.IntN(2) == 0 {
				point = delivery.Point{From: e.To, To: e.From, Offset: e.Length.Sub(point.Offset)}
			}
			inEdges = append(inEdges, delivery.Leg{Agent: agent, To: point})
			atNodes = append(atNodes, delivery.Leg{Agent: agent, To: delivery.AtNode(len(in.Nodes) + 3*i + thirds)})
		}
		last := delivery.Leg{To: delivery.AtNode(in.Target)}
		got, err := delivery.Replay(in, append(inEdges, last), delivery.Anywhere)
		want, wantErr := delivery.Replay(split, append(atNodes, last), delivery.AtNodes)
		if (err == nil) != (wantErr == nil) || err == nil && (!got.Time.Equal(want.Time) || !got.Energy.Equal(want.Energy)) {
			t.Fatalf("seed %d: got %+v, %v; want %+v, %v", seed, got, err, want, wantErr)
		}
	}
}
