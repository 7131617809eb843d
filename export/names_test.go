package export_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/export"
	"github.com/handover/handover/family"
	"github.com/handover/handover/internal/testkit"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/reduction"
	"github.com/handover/handover/sat"
)

// The LP format keeps a leading e for exponents.
func TestNoNameInAnLPCanBeTakenForAnExponent(t *testing.T) {
	doubtful := regexp.MustCompile(`(?m)^[^\\\n]*(\d +[eE]| [eE](\d|[eE]|\s|$))`)
	for _, options := range []reduction.Options{{}, {Epsilon: rational.New(1, 3)}} {
		in := testkit.Must(reduction.Build(&sat.Formula{Variables: 1, Clauses: []sat.Clause{{1}}}, options)).Instance
		var text strings.Builder
		testkit.Must(export.Write(&text, in, export.LP, export.Question{Budget: new(rational.Int(9))}))
		if found := doubtful.FindString(text.String()); found != "" || !strings.Contains(text.String(), " energy") {
			t.Errorf("the file has %q, or no energy", found)
		}
	}
}

func TestNetworkXFindsTheSameDistancesInGraphML(t *testing.T) {
	t.Parallel()
	const python = "/usr/bin/python3" // Debian's, which has its NetworkX
	if exec.Command(python, "-c", "import networkx").Run() != nil {
		testkit.Need(t, "python3 with networkx")
	}
	in := testkit.Must(family.Generate(family.Options{Family: family.Near, Size: 25, Agents: 1, Terrain: true, Seed: 3}))
	var text bytes.Buffer
	testkit.Must(export.Write(&text, in, export.GraphML, export.Question{}))
	command := exec.Command(python, "-c", `import sys, json, networkx as nx
json.dump(dict(nx.all_pairs_dijkstra_path_length(nx.read_graphml(sys.stdin.buffer))), sys.stdout)`)
	command.Stdin = &text
	var distances map[string]map[string]float64
	testkit.Must(0, json.Unmarshal(testkit.Must(command.Output()), &distances))
	for pair := range len(in.Nodes) * len(in.Nodes) {
		in.Source, in.Target = pair/len(in.Nodes), pair%len(in.Nodes)
		in.Agents[0].Start = in.Source
		run, err := delivery.Replay(in, delivery.Schedule{{To: delivery.AtNode(in.Target)}}, delivery.AtNodes)
		got, reached := distances[fmt.Sprint("n", in.Source)][fmt.Sprint("n", in.Target)]
		if reached != (err == nil) || reached && math.Abs(got-run.Trips[0].Carry.Float64()) > 1e-9 {
			t.Fatalf("from %d to %d NetworkX finds %v, and the evaluator %v, %v", in.Source, in.Target, got, run, err)
		}
	}
}
