package export_test

import (
	"fmt"
	"math"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/export"
	"github.com/handover/handover/internal/testkit"
)

// network has an edge for each word, such as a,b,3.
func network(edges string) *delivery.Instance {
	var b delivery.Builder
	testkit.Must(0, b.ReadEdges("edges", strings.NewReader("from,to,length\n"+strings.ReplaceAll(edges, " ", "\n"))))
	return testkit.Must(b.Instance("a", "a"))
}

func TestDOTLengthsFitAPageInAnyUnit(t *testing.T) {
	attribute := regexp.MustCompile(`len=([^\]]*)`)
	for edges, want := range map[string]string{
		"a,b,3 b,c,25/2 c,d,4":          "3 12.5 4",
		"a,b,300 b,c,1250 c,d,1000":     "0.3 1.25 1",
		"a,b,0.003 b,c,0.0125 c,d,4e-3": "3 12.5 4",
		"a,b,1e-900 b,c,2 c,d,1e900":    "0.01 2 1000",
		"a,b,3e900":                     "3",
		"a,b,5 b,a,2 a,b,7":             "2 2 2",
		"a,a,0":                         "0.01",
	} {
		var got []string
		for _, match := range attribute.FindAllStringSubmatch(written(network(edges), export.DOT).String(), -1) {
			got = append(got, match[1])
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: got %v, want %s", edges, got, want)
		}
	}
}

func TestNeatoDrawsATriangleToScale(t *testing.T) {
	testkit.Need(t, "dot")
	neato := exec.Command("dot", "-Kneato", "-Tplain")
	neato.Stdin = written(network("a,b,3000 b,c,4000 c,a,5000"), export.DOT)
	var x, y [3]float64
	for line := range strings.Lines(string(testkit.Must(neato.Output()))) {
		var node int
		var atX, atY float64
		if _, err := fmt.Sscanf(line, "node n%d %g %g", &node, &atX, &atY); err == nil {
			x[node], y[node] = atX, atY
		}
	}
	const tolerance = 0.1 // neato stops near its optimum
	for node, want := range []float64{3, 4, 5} {
		next := (node + 1) % len(x)
		if got := math.Hypot(x[node]-x[next], y[node]-y[next]); math.Abs(got-want) > tolerance {
			t.Errorf("edge %d has %v inches, want %v", node, got, want)
		}
	}
}
