package delivery_test

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"encoding/json"
	"io"
	"strings"
	"testing"

	"github.com/ulikunitz/xz"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/testkit"
)

func asJSON(in *delivery.Instance) string {
	var out strings.Builder
	testkit.Must(0, in.WriteJSON(&out))
	return out.String()
}

func packed(text string, pack func(io.Writer) io.WriteCloser) string {
	var out bytes.Buffer
	w := pack(&out)
	testkit.Must(io.WriteString(w, text))
	testkit.Must(0, w.Close())
	return out.String()
}

// encodings returns the ways in which the same text arrives.
func encodings(text string) map[string]string {
	return map[string]string{
		"plain": text, "byte-order mark": "\uFEFF" + text,
		"CRLF": strings.ReplaceAll(text, "\n", "\r\n"), "CR": strings.ReplaceAll(text, "\n", "\r"),
		"UTF-16LE":     testkit.Must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)),
		"UTF-16BE":     testkit.Must(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(text)),
		"Windows-1252": testkit.Must(charmap.Windows1252.NewEncoder().String(text)),
		"gzip":         packed(text, func(w io.Writer) io.WriteCloser { return gzip.NewWriter(w) }),
		"xz":           packed(text, func(w io.Writer) io.WriteCloser { return testkit.Must(xz.NewWriter(w)) }),
	}
}

const clean = `{
"format": "handover-instance/1",
"source": "1",
"target": "café",
"edges": [
 {"from": "1", "to": "2", "length": "5/2"},
 {"from": "2", "to": "café", "length": "2469/2"}
],
"agents": [
 {"id": "a", "start": "1", "velocity": "inf", "weight": "9/8"}
]
}
`

func TestInstanceVariations(t *testing.T) {
	other := `{"agents": [{"weight": 1.125, "velocity": "Infinity", "start": 1.0, "id": "\u0061", "colour": [1]}], "threshold": null,
		"edges": [{"from": 1, "to": 2, "length": 25e-1}, {"from": "2", "to": "café", "length": " 1234.50"}], "target": "café", "source": 1, "comment": "}"}`
	python := strings.Replace(clean, `"inf"`, `Infinity, "range": -Infinity, "note": [NaN, "\" NaN"]`, 1)
	for _, text := range []string{clean, other, python} {
		for name, data := range encodings(text) {
			if in, err := delivery.ReadInstance("g", strings.NewReader(data)); err != nil || asJSON(in) != clean {
				t.Errorf("%s: got %+v, %v", name, in, err)
			}
		}
	}
}

var badInstances = map[[2]string]string{
	{clean, ""}:                                  "g:1:1: the file is empty",
	{clean, "[1]"}:                               "must be an object",
	{`"5/2"}`, `"5/2"`}:                          "g:7:2: broken JSON",
	{"]\n}", "]\n}{}"}:                           "broken JSON",
	{`"source": "1",`, ""}:                       `lacks the field "source"`,
	{`"velocity"`, `"velocty"`}:                  `g:10:28: the agent has the unknown field "velocty"; did you mean "velocity"?`,
	{`"velocity"`, `"speed"`}:                    `lacks the field "velocity", and has the unknown field "speed"`,
	{`"format"`, `"treshold"`}:                   `did you mean "threshold"?`,
	{`"id": "a"`, `"id": 1, "id": 2`}:            `has the field "id" twice`,
	{`"5/2"`, "-1"}:                              "g:6:37: edges[0], from \"1\" to \"2\": the length must not be negative",
	{`"5/2"`, "0"}:                               "the length must be positive",
	{`"5/2"`, `"5/0"`}:                           "divides by zero",
	{`"5/2"`, "true"}:                            "must be a string or a number",
	{`"5/2"`, "1e9999"}:                          "limit on exponent",
	{`"5/2"`, "Infinity"}:                        `g:6:37: the edge's length: "Infinity" is not a number`,
	{`"inf"`, "-Infinity"}:                       `"-Infinity" is not a number`,
	{`"inf"`, "null"}:                            `g:10:40: the agent has null for the field "velocity"`,
	{`"inf"`, "NaN"}:                             `"NaN" is not a number`,
	{`"inf"`, "Infinity1"}:                       "broken JSON",
	{`"format"`, `"reduction": [NaN], "format"`}: "must not hold Infinity or NaN",
	{`"9/8"`, "-1"}:                              "the weight must not be negative",
	{`"inf"`, "0"}:                               "the velocity must be positive",
	{`"start": "1"`, `"start": "cafe"`}:          `unknown node "cafe"; did you mean "café"?`,
	{`"target": "café"`, `"target": "harbour"`}:  `g:4:11: target: unknown node "harbour"`,
	{`"9/8"}`, `1}, {"id": "a", "start": 1, "velocity": 1, "weight": 1}`}: `the agent id "a" is repeated`,
	{"instance/1", "instance/3"}:                                          "unknown format",
	{`"format"`, `"threshold": {"time": 1}, "format"`}:                    `needs both "time" and "energy"`,
	{`"format"`, `"threshold": {"epsilon": 1, "value": 2}, "format"`}:     "strictly between 0 and 1",
	{`"5/2"`, strings.Repeat("[", 70)}:                                    "limit on JSON nesting",
}

func TestBadInstances(t *testing.T) {
	for change, want := range badInstances {
		_, err := delivery.ReadInstance("g", strings.NewReader(strings.Replace(clean, change[0], change[1], 1)))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", change, err, want)
		}
	}
}

func TestAwkwardNamesSurviveJSON(t *testing.T) {
	in := testkit.AwkwardInstance()
	again := testkit.Must(delivery.ReadInstance("g", strings.NewReader(asJSON(in))))
	for i, name := range testkit.AwkwardNames() {
		if again.Nodes[i].ID != name || again.Agents[i].ID != name {
			t.Errorf("%q came back as %q", name, again.Nodes[i].ID)
		}
	}
}

const (
	cleanEdges  = "from,to,length\n1,2,2.5\n2,café,1234.5\n"
	cleanAgents = "id,start,velocity,weight\na,1,inf,1.125\n"
)

func readNetwork(edges, agents string) (*delivery.Instance, error) {
	var b delivery.Builder
	if err := cmp.Or(b.ReadEdges("e", strings.NewReader(edges)), b.ReadAgents("a", strings.NewReader(agents))); err != nil {
		return nil, err
	}
	return b.Instance("1", "café")
}

var tableVariations = [][2]string{
	{cleanEdges, cleanAgents},
	{"LENGTH;note;To;From\n2,5;x;2;1\n1234,5;;café;2\n", "Weight;ID;Velocity;Start\n1,125;a;INF;1\n"},
	{"from\tto\tlength\n1\t2\t5/2\n2\tcafé\t1,234.5", "id\tstart\tspeed\tweight\t\na\t1\tinf\t9/8\t"},
	{"Roads, spring survey\n\n,,\nfrom, to, Length (km)\n\n 1 , 2 ,\"2,5\"\n,,\n# a note\n\"2\",\"café\",\"1.234,5\"\n", cleanAgents},
	{"sep=;\nfrom;to;length;note\n1;2;2.5;5\" pipe\nfrom;to;length;note\n2;café;1 234,5\n", ",id,start,velocity,weight\n0,a,1,inf,1125e-3\n"},
}

func TestTableVariations(t *testing.T) {
	for _, files := range tableVariations {
		agents := encodings(files[1])
		for name, edges := range encodings(files[0]) {
			if in, err := readNetwork(edges, agents[name]); err != nil || asJSON(in) != clean {
				t.Errorf("%q, %s: got %+v, %v", files, name, in, err)
			}
		}
	}
}

func TestNamesMatchAcrossEncodings(t *testing.T) {
	for _, edges := range []string{strings.ReplaceAll(cleanEdges, "é", "e\u0301"), "a stray byte \xe9\n" + cleanEdges} {
		if in, err := readNetwork(edges, cleanAgents); err != nil || asJSON(in) != clean {
			t.Errorf("%q: got %+v, %v", edges, in, err)
		}
	}
}

var badTables = map[[2]string]string{
	{"1,2\n", cleanAgents}:                                  "e: row 1: no header found",
	{"from,to,lengt\n", cleanAgents}:                        `lacks the column "length", one of from, to, length; is "lengt" a misspelling`,
	{"from,to,length,Length\n", cleanAgents}:                "row 1, columns 3 and 4",
	{"from,to,length\n1,2,2,5\n", cleanAgents}:              "e: row 2, column 4: more cells than the header",
	{"from,to,length\n1,2,\"1,234\"\n", cleanAgents}:        `row 2, column 3 (length): "1,234" is ambiguous`,
	{"from;to;length\n1;2;1.234\n2;3;2,5\n", cleanAgents}:   `row 2, column 3 (length): "1.234" is ambiguous`,
	{"title\nfrom,to,length\n\n1,,3\n", cleanAgents}:        "row 4, column 2 (to): the cell is empty",
	{"from,to,length\n1,2,-3\n", cleanAgents}:               "must not be negative",
	{"from,to,length,x\n1,2,3,\"a\n2,3,4,b\n", cleanAgents}: "e: row 2:",
	{"from,to,length\n1,1,2,5\n2,2,3,5\n", cleanAgents}:     "row names need a heading",
	{`"from",to,length` + "\n\"1\",1,2,x\n", cleanAgents}:   "row 2, column 4 (length)",
	{"PK\x03\x04", cleanAgents}:                             "save it as CSV",
	{cleanEdges, "id,start,velocity,weight\na,Café,1,1"}:    `a: row 2, column 2 (start): unknown node "Café"; did you mean "café"?`,
	{cleanEdges, "id,start,velocity,weight\na,1,0,1"}:       "column 3 (velocity): the velocity must be positive",
	{cleanEdges, "id,start,velocity,weight\na,1,1,heavy"}:   "column 4 (weight)",
	{cleanEdges, cleanAgents + "a,2,1,1"}:                   `row 3, column 1 (id): the agent id "a" is repeated`,
	{"p sp 2 2\na 1 2 3\n", cleanAgents}:                    "e:1:1: the header declares 2 arcs, but the file has 1",
	{"p sp 2 1\na 1 3 3\n", cleanAgents}:                    `e:2:1: "3" is not one of the nodes 1 to 2`,
	{"p sp 2 1\na 1 2\n", cleanAgents}:                      "an arc must be",
}

func TestBadTables(t *testing.T) {
	for files, want := range badTables {
		if _, err := readNetwork(files[0], files[1]); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", files, err, want)
		}
	}
}

func TestDIMACSGraph(t *testing.T) {
	var b delivery.Builder
	testkit.Must(0, b.ReadEdges("e", strings.NewReader("c roads\np sp 3 2\na 1 2 7\n\nc back\na\t02 1 6.5\n")))
	in := testkit.Must(b.Instance("1", "3"))
	if len(in.Nodes) != 3 || len(in.Edges) != 2 || in.Edges[1].From != 1 || in.Edges[1].Length.String() != "13/2" {
		t.Errorf("got %+v", in)
	}
}

func FuzzReadInstance(f *testing.F) {
	for _, data := range encodings(clean) {
		f.Add(data)
	}
	for change := range badInstances {
		f.Add(strings.Replace(clean, change[0], change[1], 1))
	}
	f.Add(triangle)
	f.Add(`{"source":1,"target":1,"nodes":[{"id":1,"x":1,"y":-2.5}],"edges":[],"agents":[],"threshold":{"epsilon":0.5,"value":1},"reduction":{}}`)
	f.Fuzz(func(t *testing.T, data string) {
		in, err := delivery.ReadInstance("g", strings.NewReader(data))
		if err != nil {
			return
		}
		written := asJSON(in)
		again, err := delivery.ReadInstance("g", strings.NewReader(written))
		if !json.Valid([]byte(written)) || err != nil && !strings.Contains(err.Error(), "limit on digits") || err == nil && len(again.Nodes) != len(in.Nodes) {
			t.Fatalf("%s came back as %v", written, err)
		}
	})
}

func FuzzReadClaim(f *testing.F) {
	in := testkit.Must(delivery.ReadInstance("g", strings.NewReader(triangle)))
	f.Add(`{"time":"7","energy":40,"legs":[` + intoEdge("a", "s", "m", "1/2") + "," + toNode("b", "t") + `]}`)
	f.Add(`{"delivery":{"status":"infeasible"}}`)
	f.Fuzz(func(t *testing.T, data string) {
		if claim, err := delivery.ReadClaim("s", strings.NewReader(data), in); err == nil {
			if run, err := delivery.Replay(in, claim.Schedule, delivery.Anywhere); err == nil && (run.Time.Sign() < 0 || run.Energy.Sign() < 0) {
				t.Fatalf("%s replays to %v", data, run.Cost)
			}
		}
	})
}

func FuzzReadNetwork(f *testing.F) {
	for _, files := range tableVariations {
		f.Add(files[0], files[1])
	}
	for files := range badTables {
		f.Add(files[0], files[1])
	}
	f.Fuzz(func(t *testing.T, edges, agents string) {
		if in, err := readNetwork(edges, agents); err == nil && in.Validate() != nil {
			t.Fatal(in.Validate())
		}
	})
}
