package delivery_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/export"
	"github.com/handover/handover/internal/testkit"
)

func networkOf(b *delivery.Builder, text string) *delivery.Instance {
	testkit.Must(0, b.ReadEdges("e", strings.NewReader(text)))
	return testkit.Must(b.Instance("1", "2"))
}

// edgeList writes a two-way edge as 1-2:4/6, with its length back, and a one-way edge as 1>2:4.
func edgeList(in *delivery.Instance) string {
	var edges []string
	for _, e := range in.Edges {
		from, to := in.Nodes[e.From].ID, in.Nodes[e.To].ID
		if back, twoWay := e.Back(); twoWay {
			edges = append(edges, fmt.Sprintf("%s-%s:%v/%v", from, to, e.Length, back))
		} else {
			edges = append(edges, fmt.Sprintf("%s>%s:%v", from, to, e.Length))
		}
	}
	return strings.Join(edges, " ")
}

func TestOppositeArcsBecomeOneEdge(t *testing.T) {
	for _, c := range []struct {
		rows, want string
		plain      bool
	}{
		{"1,2,4,1\n3,2,5,1\n2,1,4,1\n2,3,5,1\n", "1-2:4/4 3-2:5/5", true},
		{"1,2,4,0\n2,1,4,0\n", "1-2:4/4", true},
		{"1,2,9,1\n2,1,4,1\n1,2,4,1\n", "1-2:4/4", true},
		{"1,2,4,1\n2,1,6,1\n2,3,1,1\n", "1-2:4/6 2>3:1", false},
		{"1,2,6,0\n1,2,4,1\n", "1-2:4/6", false},
		{"1,2,6,1\n1,2,4,1\n1,1,3,1\n", "1>2:4 1>1:3", false},
	} {
		in := networkOf(&delivery.Builder{Directed: true}, "from,to,length,oneway\n"+c.rows)
		if got := edgeList(in); got != c.want || in.Terrain().IsPlain() != c.plain {
			t.Errorf("%q: got %s, with %v", c.rows, got, in.Terrain())
		}
	}
}

func TestQuirksOfNetworkFiles(t *testing.T) {
	const metadata = "<END OF METADATA>\n"
	const tabbed = metadata + "~\tinit_node\tterm_node\tcapacity\tlength\tfree_flow_time\t;\n"
	for _, c := range []struct {
		name, text    string
		directed      bool
		want, warning string
	}{
		{"headings with spaces", metadata + "~ Init node Term node Length (km) Capacity Free Flow Time ;\n1 2 4 900 1;\n", true, "1>2:4", ""},
		{"empty cell", tabbed + "\t1\t2\t\t4\t7\t;\n\t2\t1\t9\t4\t7\t;\n", true, "1-2:4/4", ""},
		{"space in a number", tabbed + "\t1\t2\t1 800\t4\t7\t;\n", true, "1>2:4", ""},
		{"missing cell", tabbed + "1 2 9 4 7;\n2 3 4 7;\n", true, "1>2:4 2>3:7", "but link 2 has not"},
		{"short name of the reverse cost", "source,target,cost,rcost\n1,2,5,6\n", true, "1-2:5/6", ""},
		{"prohibitive costs", "source,target,km,cost,reverse_cost\n1,2,5,0.1,1000000\n2,3,6,1e+06,0.1\n", true, "1>2:5 3>2:6", "not from cost"},
		{"negative cost beside a length", "source,target,length,cost\n1,2,5,-1\n2,3,6,1\n", true, "2>3:6", "not from cost"},
		{"closed road, without directions", "source,target,length,cost,reverse_cost\n1,2,5,-1,-1\n", false, "1-2:5/5", "--directed"},
		{"row of sums", "id,source,target,cost\n7,1,2,5\nTotal,1,2,5\n", true, "1>2:5", "row 3 looks like a sum"},
		{"title like a header", "Start,End,Cost\nfrom,to,length\n1,2,5\n", false, "1-2:5/5", ""},
	} {
		b := delivery.Builder{Directed: c.directed}
		got := edgeList(networkOf(&b, c.text))
		warnings := strings.Join(b.Warnings(), "\n")
		if got != c.want || !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
			t.Errorf("%s: got %s, with the warnings %q", c.name, got, warnings)
		}
	}
}

func TestColumnsThatCannotApplyAreNotPassedOver(t *testing.T) {
	b := delivery.Builder{Columns: map[string]string{"length": "time"}}
	networkOf(&b, "p sp 2 2\na 1 2 4\na 2 1 4\n")
	checkWarning(t, &b, "no columns to choose")

	for text, want := range map[string]string{
		"from,to,length,back_length,oneway\n1,2,5,5,true\n": "row 2, column 4 (back_length): another column",
		"from,to,length,cost,reverse_cost\n1,2,5,1,NULL\n":  `row 2, column 5 (reverse_cost): "NULL" is not a number`,
	} {
		b := delivery.Builder{Directed: true}
		err := b.ReadEdges("e", strings.NewReader(text))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestLongitudesAreKeptAsTheyAre(t *testing.T) {
	in := networkOf(&delivery.Builder{}, "from,to,length,from_lon,from_lat,lon_to,lat_to\n1,2,5,10,59.9,10.4,60.1")
	if got := fmt.Sprint(in.Nodes[0].Position, in.Nodes[1].Position); got != "&{10 59.9} &{10.4 60.1}" {
		t.Error(got)
	}
}

func TestOurOwnGraphMLReadsBack(t *testing.T) {
	in := networkOf(&delivery.Builder{}, "from,to,length,back_length,x1,y1,x2,y2\n"+
		"1,2,1/3,inf,10.1,60,10.2,60\n2,n0,4,7/3,10.2,60,10.3,60.5\nn0,A & B,0,,10.3,60.5,10.4,60\n")
	var written strings.Builder
	testkit.Must(export.Write(&written, in, export.GraphML, export.Question{}))
	for _, directed := range []bool{false, true} {
		b := delivery.Builder{Directed: directed}
		if again := networkOf(&b, written.String()); asJSON(again) != asJSON(in) {
			t.Errorf("%s came back as %s", asJSON(in), asJSON(again))
		}
		checkWarning(t, &b, "")
	}
}
