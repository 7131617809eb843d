package delivery_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/testkit"
)

const (
	edgeHeader  = "from,to,length\n"
	agentHeader = "id,start,velocity,weight\n"
)

// checkWarning wants one warning with the words, or none if there are no words.
func checkWarning(t *testing.T, b *delivery.Builder, words string) {
	t.Helper()
	got := b.Warnings()
	if words == "" && len(got) > 0 || words != "" && (len(got) != 1 || !strings.Contains(got[0], words)) {
		t.Errorf("got the warnings %q, want %q", got, words)
	}
}

func TestEdgeTablesGiveTheRightEdges(t *testing.T) {
	for _, c := range []struct{ name, table, edges, warning string }{
		{"comment with commas", edgeHeader + "# in May, by bike, at dawn\n1,2,5\n", "1-2:5", ""},
		{"comment with a quote", edgeHeader + "# a,\"b\n1,2,5\n  # c\"\n2,3,5\n", "1-2:5 2-3:5", ""},
		{"comment saved by a spreadsheet", edgeHeader + "\"# in May, by bike\",,\n1,2,5\n", "1-2:5", ""},
		{"rows commented out", edgeHeader + "1,2,5\n#1,3,1\n ## 1,4,1\n", "1-2:5", "e: row 3, and 1 more like it: skipped"},
		{"row commented out with semicolons", "length;from;to\n5;1;2\n#1,5;1;3", "1-2:5", "e: row 3: skipped"},
		{"row above the header", "1,3,1\n" + edgeHeader + "1,2,5\n", "1-2:5", "row 1: skipped, because it stands above"},
		{"name with the mark", edgeHeader + "1,#2,5\n\"#2\",3,5\n", "1-#2:5 #2-3:5", ""},
		{"mark inside a cell", "from,to,length,note\n1,2,5,\"a \"\"b\"\"\n# c\"\n2,3,5,\n", "1-2:5 2-3:5", ""},
		{"header as a comment", "# from,to,length\n1,2,5\n", "1-2:5", ""},
		{"old header commented out", "# to,from,length\n" + edgeHeader + "1,2,5\n", "1-2:5", ""},
		{"column of numbers", "#,from,to,length\n7,1,2,5\n", "1-2:5", ""},

		{"pandas", edgeHeader + "1,2.0,5\n2,-3.0,5\n-3,0.0,5\n", "1-2:5 2--3:5 -3-0:5", ""},
		{"three decimals", edgeHeader + "1,2.000,5\n2,3.000,5\n", "1-2:5 2-3:5", ""},
		{"R", edgeHeader + "1,1e+05,5\n100000,1.2e+07,5\n", "1-100000:5 100000-12000000:5", ""},
		{"NumPy", edgeHeader + "1.000000000000000000e+00,1.200000000000000000e+01,5\n", "1-12:5", ""},
		{"decimal commas", "from;to;length\n1;2,0;5,5\n2;3,0;5\n", "1-2:11/2 2-3:5", ""},
		{"leading zeros", edgeHeader + "1,007,5\n7,07.0,5\n", "1-007:5 7-07.0:5", ""},
		{"codes", edgeHeader + "1,1e5,5\n100000,1E5,5\n", "1-1e5:5 100000-1E5:5", ""},
		{"long numbers", edgeHeader + "1,9007199254740993.0,5\n9007199254740992,1,5\n", "1-9007199254740993:5 9007199254740992-1:5", ""},
		{"sections", edgeHeader + "1,2.0,5\n2.1,2.10,5\n", "1-2.0:5 2.1-2.10:5", ""},
		{"sections and numbers", edgeHeader + "1,2.0,5\n2,2.1,5\n", "1-2:5 2-2.1:5", `"2.0" and "2" count as one node`},
		{"thousands", "from;to;length\n1;1.000;5\n", "1-1.000:5", `"1.000" and "1" count as two nodes`},
		{"rounded", edgeHeader + "1,1.23457E+11,5\n", "1-123457000000:5", "rounded by a spreadsheet"},
		{"missing value", edgeHeader + "1,NA,5\n", "1-NA:5", "missing value"},
		{"failed lookup", edgeHeader + "1,#REF!,5\n", "1-#REF!:5", "missing value"},

		{"row names", "\"from\"\t\"to\"\t\"length\"\n\"4\"\t1\t2\t5\n\"9\"\t2\t3\t6\n", "1-2:5 2-3:6", "R's row name"},
		{"row names with a heading", "\"\",\"from\",\"to\",\"length\"\n\"4\",1,2,5\n", "1-2:5", ""},
		{"quotes and a last comma", "\"from\",\"to\",\"length\"\n\"1\",\"2\",\"5\",\n", "1-2:5", ""},
	} {
		t.Run(c.name, func(t *testing.T) {
			var b delivery.Builder
			if err := b.ReadEdges("e", strings.NewReader(c.table)); err != nil {
				t.Fatal(err)
			}
			checkWarning(t, &b, c.warning)
			in := testkit.Must(b.Instance("1", "1"))
			var edges []string
			for _, edge := range in.Edges {
				edges = append(edges, fmt.Sprintf("%s-%s:%v", in.Nodes[edge.From].ID, in.Nodes[edge.To].ID, edge.Length))
			}
			if got := strings.Join(edges, " "); got != c.edges {
				t.Errorf("got %s, want %s", got, c.edges)
			}
		})
	}
}

func TestIDsMatchAcrossFilesAndFlags(t *testing.T) {
	const unknown = ""
	for _, c := range []struct{ ends, typed, node string }{
		{"1,2", "2.0", "2"}, {"1.0,2.0", "2", "2"}, {"1.0,2.0", "2.0", "2"}, {"1.000,2.000", "2.000", "2"},
		{"1,100000", "1e+05", "100000"}, {"1,1e+05", "100000.0", "100000"}, {"1.5,2.0", "2", "2.0"},
		{"007,7", "007", "007"}, {"007,7", "7.0", "7"},
		{"1,007", "7", unknown}, {"1,1000", "1.000", unknown}, {"1.1,2", "1.10", unknown}, {"2.0,2.00,1\n2.0,2.1", "2", unknown},
	} {
		var b delivery.Builder
		testkit.Must(0, b.ReadEdges("e", strings.NewReader(edgeHeader+c.ends+",1\n")))
		forFlags := b
		in, errFlags := forFlags.Instance(c.typed, c.typed)
		errAgents := b.ReadAgents("a", strings.NewReader(agentHeader+"a,"+c.typed+",1,1\n"))
		if c.node == unknown {
			if errFlags == nil || errAgents == nil {
				t.Errorf("%+v: got %v and %v", c, errFlags, errAgents)
			}
			continue
		}
		if errFlags != nil || errAgents != nil {
			t.Fatalf("%+v: got %v and %v", c, errFlags, errAgents)
		}
		start := testkit.Must(b.Instance(c.typed, c.typed)).Agents[0].Start
		if in.Nodes[in.Source].ID != c.node || start != in.Source {
			t.Errorf("%+v: got the source %d and the start %d", c, in.Source, start)
		}
	}
}

func TestUnitsThatDisagreeGetAWarning(t *testing.T) {
	for _, c := range []struct{ length, velocity, weight, warning string }{
		{"(m)", "(km/h)", "", `a: the velocity is in "km/h", but the length of e is in "m"`},
		{"[Kilometers]", "[m s-1]", "(kg)", "both in kilometres or both in metres"},
		{"(km)", "(mph)", "", "miles"},
		{"(mi)", "(knots)", "", "nautical miles"},
		{"(m)", "(m/s)", "(Wh per km)", "the weight"},
		{"", "(kph)", "(J/m)", "the weight"},
		{"(in metres)", "(m/min)", "(J/m)", ""},
		{"(nautical miles)", "(kts)", "", ""},
		{"", "(km/h)", "(kg)", ""},
	} {
		var b delivery.Builder
		testkit.Must(0, b.ReadEdges("e", strings.NewReader("from,to,length "+c.length+"\n1,2,3\n")))
		testkit.Must(0, b.ReadAgents("a", strings.NewReader("id,start,speed "+c.velocity+",weight "+c.weight+"\na,1,1,1\n")))
		checkWarning(t, &b, c.warning)
	}
}

func TestInstanceRepeatsAReadError(t *testing.T) {
	for _, row := range []string{"2,3,far", "2,3,-1"} {
		var b delivery.Builder
		want := b.ReadEdges("e", strings.NewReader(edgeHeader+"1,2,5\n"+row))
		if _, err := b.Instance("1", "2"); err == nil || err.Error() != want.Error() {
			t.Errorf("got %v, want %v", err, want)
		}
	}
}
