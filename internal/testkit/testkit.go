// Package testkit finds the fixtures and the outside corpus for tests.
package testkit

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/rational"
)

// Must returns the value, and panics on the error.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// Root returns the path of a file in the repository.
func Root(parts ...string) string {
	_, here, _, _ := runtime.Caller(0)
	return filepath.Join(append([]string{filepath.Dir(here), "..", ".."}, parts...)...)
}

// Corpus returns the path of a file below HANDOVER_CORPUS, and skips the test if that is not set.
func Corpus(t testing.TB, parts ...string) string {
	t.Helper()
	root := os.Getenv("HANDOVER_CORPUS")
	if root == "" {
		t.Skip("HANDOVER_CORPUS is not set")
	}
	return filepath.Join(append([]string{root}, parts...)...)
}

// Open returns a reader of the file's content.
func Open(path string) *bytes.Reader { return bytes.NewReader(Must(os.ReadFile(path))) }

// Table returns the rows of a tab-separated file, without its header.
func Table(path string) (rows [][]string) {
	for line := range strings.Lines(string(Must(os.ReadFile(path)))) {
		rows = append(rows, strings.Split(strings.TrimSpace(line), "\t"))
	}
	return rows[1:]
}

// Case is an instance with its proven optima.
type Case struct {
	Name     string
	Text     json.RawMessage    `json:"instance"`
	Instance *delivery.Instance `json:"-"`
	Expect   map[delivery.Handovers]Optima
}

// Optima holds one model's optimum for each objective.
type Optima struct {
	TimeEnergy delivery.Cost `json:"time-energy"`
	EnergyTime delivery.Cost `json:"energy-time"`
	Combined   struct{ Epsilon, Value rational.Rat }
	Deadline   struct{ Deadline, Energy rational.Rat }
}

// Models lists both handover models.
func Models() []delivery.Handovers { return []delivery.Handovers{delivery.Anywhere, delivery.AtNodes} }

// Cases returns everything in fixtures/cases.
func Cases() (cases []Case) {
	for _, path := range Must(filepath.Glob(Root("fixtures", "cases", "*.jsonl"))) {
		for lines := json.NewDecoder(Open(path)); lines.More(); {
			var c Case
			Must(0, lines.Decode(&c))
			c.Instance = Must(delivery.ReadInstance(c.Name, bytes.NewReader(c.Text)))
			cases = append(cases, c)
		}
	}
	return cases
}

// Disguise returns the same problem with nodes renamed, everything reordered,
// edges turned around, and the lengths scaled. If split is set, edges get a node in their inside.
func Disguise(in *delivery.Instance, perm func(int) []int, scale rational.Rat, split bool) *delivery.Instance {
	edges, nodes := []delivery.Edge{}, len(in.Nodes)
	for i, luck := range perm(len(in.Edges)) {
		edge := in.Edges[i]
		edge.Length = edge.Length.Mul(scale)
		if luck%2 == 0 {
			edge.From, edge.To = edge.To, edge.From
		}
		if split && luck%3 != 0 {
			part := edge.Length.Mul(rational.New(int64(luck%6+1), 7))
			edges = append(edges, delivery.Edge{From: edge.From, To: nodes, Length: part})
			edge.From, edge.Length = nodes, edge.Length.Sub(part)
			nodes++
		}
		edges = append(edges, edge)
	}
	renamed := perm(nodes)
	out := &delivery.Instance{Source: renamed[in.Source], Target: renamed[in.Target]}
	for node := range nodes {
		out.Nodes = append(out.Nodes, delivery.Node{ID: "v" + rational.Int(int64(node)).String()})
	}
	for _, i := range perm(len(edges)) {
		out.Edges = append(out.Edges, delivery.Edge{From: renamed[edges[i].From], To: renamed[edges[i].To], Length: edges[i].Length})
	}
	for place, i := range perm(len(in.Agents)) {
		agent := in.Agents[i]
		agent.ID, agent.Start = "w"+rational.Int(int64(place)).String(), renamed[agent.Start]
		out.Agents = append(out.Agents, agent)
	}
	return out
}
