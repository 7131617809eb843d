// Package testkit finds the fixtures and the outside corpus for tests.
package testkit

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"errors"
	"io"
	"os"
	"os/exec"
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
	isPlain := in.Terrain().IsPlain()
	for i, luck := range perm(len(in.Edges)) {
		edge := scaled(in.Edges[i], scale)
		if back, twoWay := edge.Back(); twoWay && luck%2 == 0 {
			edge = delivery.Edge{From: edge.To, To: edge.From, Length: back, BackLength: new(edge.Length)}
		}
		// Parallel edges merge into one, unless they are split.
		if split && luck%3 != 0 && (isPlain || !hasParallel(in, i)) {
			share := rational.New(int64(luck%6+1), 7)
			first := scaled(edge, share)
			edge = scaled(edge, rational.Int(1).Sub(share))
			first.To, edge.From = nodes, nodes
			edges = append(edges, first)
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
		edge := edges[i]
		edge.From, edge.To = renamed[edge.From], renamed[edge.To]
		out.Edges = append(out.Edges, edge)
	}
	for place, i := range perm(len(in.Agents)) {
		agent := in.Agents[i]
		agent.ID, agent.Start = "w"+rational.Int(int64(place)).String(), renamed[agent.Start]
		out.Agents = append(out.Agents, agent)
	}
	return out
}

func scaled(edge delivery.Edge, factor rational.Rat) delivery.Edge {
	edge.Length = edge.Length.Mul(factor)
	if edge.BackLength != nil {
		edge.BackLength = new(edge.BackLength.Mul(factor))
	}
	return edge
}

func hasParallel(in *delivery.Instance, index int) bool {
	a := in.Edges[index]
	for i, b := range in.Edges {
		if i != index && min(a.From, a.To) == min(b.From, b.To) && max(a.From, a.To) == max(b.From, b.To) {
			return true
		}
	}
	return false
}

// Need skips the test if a program is not installed. Continuous integration installs them all, so there it fails.
func Need(t testing.TB, program string) {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil && os.Getenv("HANDOVER_NEED_TOOLS") != "" {
		t.Fatal(err)
	} else if err != nil {
		t.Skip(err)
	}
}

// AwkwardNames would be syntax in one format or another.
func AwkwardNames() []string {
	return []string{
		`<script>alert("x")</script>`, `a"]; evil -- n0; //\`, "two\nlines\r(assert false)", "\x1b[31mred\x00", "&amp; ]]> --> \\N \\",
		"End\nSubject To", "|bar| \u202eevil \uffff", "", strings.Repeat("é\\", 9000),
	}
}

// AwkwardInstance is a path on the [AwkwardNames], with an agent of the same name on each node.
func AwkwardInstance() *delivery.Instance {
	var b delivery.Builder
	names := AwkwardNames()
	for i, name := range names[1:] {
		Must(0, b.AddEdge(names[i], name, rational.Int(2)))
	}
	for i, name := range names {
		Must(0, b.AddAgent(name, name, delivery.Finite(rational.Int(int64(i+1))), rational.Int(int64(i))))
	}
	return Must(b.Instance(names[0], names[len(names)-1]))
}

// XMLText parses a document strictly, and returns its character data and the names of its elements.
func XMLText(t testing.TB, document string) (text string, elements map[string]int) {
	t.Helper()
	var all strings.Builder
	elements = map[string]int{}
	for decoder := xml.NewDecoder(strings.NewReader(document)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return all.String(), elements
		} else if err != nil {
			t.Fatal(err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			elements[token.Name.Local]++
		case xml.CharData:
			all.Write(token)
		}
	}
}
