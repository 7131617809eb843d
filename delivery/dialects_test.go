package delivery_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/testkit"
)

// street joins two nodes. A length of −1 closes that direction.
type street struct{ a, b, there, back int }

// A line is one row of a dialect, with a direction of 1, −1 or 0 for both ways.
type line struct{ from, to, length, direction int }

// linesOf lists a street in one row if it may, and else in one for each arc. Rows that point backward come only where they may.
func linesOf(streets []street, twoWay, backward bool) (lines []line) {
	for _, s := range streets {
		if twoWay && s.there == s.back {
			lines = append(lines, line{s.a, s.b, s.there, 0})
			continue
		}
		if s.there >= 0 {
			lines = append(lines, line{s.a, s.b, s.there, 1})
		}
		if s.back >= 0 && backward {
			lines = append(lines, line{s.a, s.b, s.back, -1})
		} else if s.back >= 0 {
			lines = append(lines, line{s.b, s.a, s.back, 1})
		}
	}
	return lines
}

// marked writes rows in a format that takes from, to, length, and the word for backward, both ways or forward.
func marked(head, format, tail string, words [3]string) func([]street) string {
	return func(streets []street) string {
		var text strings.Builder
		for _, l := range linesOf(streets, words[1] != "-", words[0] != "-") {
			fmt.Fprintf(&text, format, l.from, l.to, l.length, words[l.direction+1])
		}
		return head + strings.TrimSuffix(text.String(), ",") + tail
	}
}

func byStreet(head string, write func(street) string) func([]street) string {
	return func(streets []street) string {
		text := head
		for _, s := range streets {
			text += write(s)
		}
		return text
	}
}

const (
	csvRow    = "%d,%d,%d,%s\n"
	markedKey = `<graphml><key id="l" attr.name="length"/><key id="o" attr.name="oneway"/><key id="f" attr.name="from"/><key id="t" attr.name="to"/>`
)

var onlyArcs = [3]string{"-", "-", ""}

var dialects = map[string]func([]street) string{
	"plain":         marked("from;to;length\n", "%d;%d;%d%s\n", "", onlyArcs),
	"no header":     marked("", "%d %d %d%s\n", "", onlyArcs),
	"NetworkX":      marked("", "%d %d {'weight': %d}%s\n", "", onlyArcs),
	"OpenStreetMap": marked("u,v,length,oneway\n", csvRow, "", [3]string{"-1", "", "yes"}),
	"Geofabrik":     marked("U,V,LENGTH,ONEWAY\n", csvRow, "", [3]string{"T", "B", "F"}),
	"PostgreSQL":    marked("source,target,length,oneway\n", csvRow, "", [3]string{"-", "f", "t"}),
	"GMNS":          marked("from_node_id,to_node_id,length,directed,source\n", "%d,%d,%d,%s,survey\n", "", [3]string{"-", "false", "true"}),
	"AequilibraE":   marked("a_node\tb_node\tdistance\tdirection\n", "%d\t%d\t%d\t%s\n", "", [3]string{"-1", "0", "1"}),
	"Gephi":         marked("Source,Target,Weight,Type\n", csvRow, "", [3]string{"-", "Undirected", "Directed"}),
	"Markdown":      marked("| from | to | length | oneway |\n|---|---|--:|---|\n", "| %d | %d | %d | %s |\n", "", [3]string{"-", "no", "yes"}),
	"TNTP":          marked("<END OF METADATA>\n", "%d %d 900 %d%s ;\n", "", onlyArcs),
	"DIMACS":        marked("p sp 5 1\n", "a %d %d %d%s\n", "", onlyArcs),
	"GraphML": marked(markedKey+`<graph edgedefault="directed">`,
		`<edge source="%d" target="%d"><data key="l">%d</data><data key="o">False%s</data></edge>`, "</graph></graphml>", onlyArcs),
	"GraphML, mixed": marked(markedKey+`<graph edgedefault="undirected">`,
		`<edge source="%[1]d" target="%[2]d" directed="%[4]s"><data key="l">%[3]d</data></edge>`, "</graph></graphml>", [3]string{"-", "false", "true"}),
	"GraphML, undirected OSMnx": marked(markedKey+`<graph edgedefault="undirected">`,
		`<edge source="%[2]d" target="%[1]d"><data key="l">%[3]d</data><data key="o">%[4]s</data><data key="f">%[1]d</data><data key="t">%[2]d</data></edge>`,
		"</graph></graphml>", [3]string{"-", "False", "True"}),
	"GeoJSON": marked(`{"type": "FeatureCollection", "features": [`,
		`{"properties": {"u": %d, "v": %d.0, "length": %d, "oneway": %s}, "geometry": null},`, "]}", [3]string{"-1", "false", "true"}),
	"OSMnx": byStreet("u,v,oneway,length\n", func(s street) (rows string) {
		for _, l := range linesOf([]street{s}, false, false) {
			rows += fmt.Sprintf("%d,%d,%v,%d\n", l.from, l.to, min(s.there, s.back) < 0, l.length)
		}
		return rows
	}),
	"psql": func(streets []street) string {
		write := func(s street) string { return fmt.Sprintf(" %6d | %6d | %4d | %12d\n", s.a, s.b, s.there, s.back) }
		return byStreet(" source | target | cost | reverse_cost \n--------+--------+------+--------------\n", write)(streets) + fmt.Sprintf("(%d rows)\n\n", len(streets))
	},
	"back_length": byStreet("from,to,length,back_length\n", func(s street) string {
		if s.there < 0 {
			s = street{s.b, s.a, s.back, s.there}
		}
		return strings.Replace(fmt.Sprintf("%d,%d,%d,%d\n", s.a, s.b, s.there, s.back), "-1", "inf", 1)
	}),
}

func TestEveryDialectGivesTheSameSeededNetwork(t *testing.T) {
	for seed := range uint64(100) {
		r := rand.New(rand.NewPCG(seed, 0))
		var streets []street
		var arcs []string
		for _, pair := range r.Perm(25)[:15] {
			s := street{pair/5 + 1, pair%5 + 1, r.IntN(4) - 1, r.IntN(4) - 1}
			if s.a >= s.b || max(s.there, s.back) < 0 {
				continue
			}
			streets = append(streets, s)
			for _, l := range linesOf([]street{s}, false, false) {
				arcs = append(arcs, fmt.Sprintf("%d>%d:%d", l.from, l.to, l.length))
			}
		}
		slices.Sort(arcs)
		for name, write := range dialects {
			b, text := delivery.Builder{Directed: true}, write(streets)
			if name == "Geofabrik" && !strings.Contains(text, ",B") {
				continue // F and T alone are false and true
			}
			if r.IntN(2) == 0 {
				text = "\uFEFF" + strings.ReplaceAll(text, "\n", "\r\n")
			}
			testkit.Must(0, b.AddNode("1", nil))
			if got, err := readArcs(&b, text); got != strings.Join(arcs, " ") {
				t.Fatalf("%s:\n%s\ngot %s, %v; want %v", name, text, got, err, arcs)
			}
		}
	}
}

func TestTheNamesOfGraphMLAreThoseThatTheUserMeans(t *testing.T) {
	// The ids are 0, 1 and 2, and the names 1, 2 and 3.
	text := graphML(lengthKey+`<key id="n" for="node" attr.name="name"/>`, `edgedefault="undirected"`,
		`<node id="0"><data key="n">1</data></node><node id="1"><data key="n">2</data></node><node id="2"><data key="n">3</data></node>`+
			`<edge source="0" target="1"><data key="d0">5</data></edge><edge source="1" target="2"><data key="d0">7</data></edge>`)
	for target, want := range map[string]string{"3": "1-2:5/5 2-3:7/7, agent on 0", "0": "0-1:5/5 1-2:7/7, agent on 1", "2": "0-1:5/5 1-2:7/7, agent on 1, warned"} {
		var b delivery.Builder
		testkit.Must(0, b.ReadNodes("n", strings.NewReader("id,x,y\n1,10,0\n2,20,0\n3,30,0\n")))
		testkit.Must(0, b.ReadEdges("e", strings.NewReader(text)))
		testkit.Must(0, b.ReadAgents("a", strings.NewReader("id,start,velocity,weight\na,1,1,1\n")))
		in := testkit.Must(b.Instance("1", target))
		got := fmt.Sprint(edgeList(in), ", agent on ", in.Agents[0].Start)
		if strings.Contains(fmt.Sprint(b.Warnings()), `"name"`) {
			got += ", warned"
		}
		if got != want || in.Nodes[0].Position.X != 10 || in.Nodes[2].Position.X != 30 {
			t.Errorf("with the target %s: got %s", target, got)
		}
	}
}
