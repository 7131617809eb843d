package delivery_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/limits"
	"github.com/handover/handover/internal/testkit"
	"github.com/handover/handover/rational"
)

// readArcs lists the shortest length in each direction that has one, as in "1>2:40 2>1:40".
func readArcs(b *delivery.Builder, text string) (string, error) {
	if err := b.ReadEdges("e", strings.NewReader(text)); err != nil {
		return "", err
	}
	in, err := b.Instance("1", "1")
	if err != nil {
		return "", err
	}
	shortest := map[string]rational.Rat{}
	add := func(from, to int, length rational.Rat) {
		key := in.Nodes[from].ID + ">" + in.Nodes[to].ID
		if known, exists := shortest[key]; !exists || length.Less(known) {
			shortest[key] = length
		}
	}
	for _, e := range in.Edges {
		add(e.From, e.To, e.Length)
		if back, twoWay := e.Back(); twoWay {
			add(e.To, e.From, back)
		}
	}
	var arcs []string
	for key, length := range shortest {
		arcs = append(arcs, key+":"+length.String())
	}
	slices.Sort(arcs)
	return strings.Join(arcs, " "), nil
}

func graphML(keys, attributes, body string) string {
	return `<?xml version='1.0' encoding='utf-8'?>` + "\n" + `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">` + "\n" + keys + "\n<graph " + attributes + ">\n" + body + "\n</graph></graphml>\n"
}

const (
	lengthKey = `<key id="d0" for="edge" attr.name="length" attr.type="string"/>`
	tntpHead  = "<NUMBER OF NODES> 3\n<NUMBER OF LINKS> 3\n<END OF METADATA>\n\n"
	tntpLinks = "\t1\t2\t900\t40\t7\t;\n\t2\t1\t900\t40.0\t7;\n 3 2  900 3.5e1 7 ;\n"
)

// sameStreets all say that 1–2 is two-way with length 40, and that 3→2 is one-way with length 35.
var sameStreets = map[string]string{
	"OSMnx":            "u,v,key,osmid,oneway,reversed,length\n1,2,0,\"[5, 6]\",False,False,40\n2,1,0,7,False,True,40\n3,2,0,8,True,False,35\n",
	"OpenStreetMap":    "source;target;oneway;length_m\n1;2;no;40\n2;3;-1;35,0\n",
	"GMNS":             "link_id,from_node_id,to_node_id,directed,dir_flag,length\n7,1,2,false,1,40\n8,3,2,true,-1,35\n",
	"pgRouting":        "id,source,target,cost,reverse_cost\n1,1,2,40,40\n2,2,3,-1,35\n3,1,3,-1,-1\n",
	"osm2pgrouting":    "gid,length,source,target,cost,reverse_cost,one_way,oneway\n1,40,1,2,0.1,0.1,0,UNKNOWN\n2,35,2,3,-0.2,0.2,-1,REVERSED\n",
	"spaces":           "# streets\n  from   to \t length\n1 2 40\n2  1  40 \n\n3 2 35",
	"NumPy":            "# from to length\n1.0 2.0 4.0e+01\n2.0 1.0 40\n3.0 2.0 35\n",
	"R":                "\"from\" \"to\" \"name\" \"length\"\n\"1\" 1 2 \"High Street\" 40\n\"2\" 2 1 \"High Street\" 40\n\"3\" 3 2 \"Mill\" 35\n",
	"no header":        "# lengths from a map to scale, length in m\n1 2 40\n2 1 40\n3 2 35\n",
	"no header, CSV":   "1,2,40\n2,1,40\n3,2,35\n",
	"no header, tabs":  "1\t2\t40,0\n2\t1\t40\n3\t2\t35\n",
	"NetworkX":         "1 2 {'weight': 40}\n2 1 {'name': \"l'é, 'weight': 1\", 'weight': np.float64(40.0)}\n3 2 {'ids': [1, 2], 'weight': 35, 'oneway': True}\n",
	"DIMACS":           "p sp 3 3\na 1 2 40\na 2 1 40\na 3 2 35\n",
	"TNTP":             tntpHead + "~\tinit_node\tterm_node\tcapacity\tlength\tfree_flow_time\t;\n" + tntpLinks,
	"TNTP, older":      "~ a town\n" + tntpHead + "~ \tInit node \tTerm node \tCapacity (veh/h) \tLength (ft) \tFree Flow Time \t;\n" + tntpLinks,
	"TNTP, no heading": tntpHead + "~ links go from one node to another, and have a length\n" + tntpLinks,
	"TNTP, reordered":  tntpHead + "~ tail head length capacity ;\n1 2 40 9;\n2 1 40 9;\n3 2 35 9;\n",
	"GraphML, directed": graphML(lengthKey+`<key id="d1" for="edge" attr.name="oneway"/>`, `edgedefault="directed"`,
		`<node id="1"/><edge source="1" target="2"><data key="d1">False</data><data key="d0">40</data></edge><edge source="2" target="1"><data key="d0">40</data></edge><edge source="3" target="2"><data key="d0"> 35 </data></edge>`),
	"GraphML, mixed": graphML(`<key id="w" attr.name="weight"><default>40</default></key><key id="v" for="edge" attr.name="weight"/><key id="g" for="node"/>`, `edgedefault="undirected"`,
		`<node id="1"><data key="g"><edge source="8" target="9"/></data></node><edge source="1" target="2"/><edge directed="true" source="3" target="2"><data key="v"><![CDATA[35]]></data></edge>`),
}

func TestEveryFormatGivesTheSameStreets(t *testing.T) {
	for format, text := range sameStreets {
		variations := encodings(text)
		if format != "NetworkX" && !strings.HasPrefix(format, "GraphML") { // their syntax has a letter case
			variations["upper case"] = strings.ToUpper(text)
		}
		for variation, data := range variations {
			directed, twoWay := delivery.Builder{Directed: true}, delivery.Builder{}
			if got, err := readArcs(&directed, data); got != "1>2:40 2>1:40 3>2:35" {
				t.Errorf("%s, %s, directed: got %s, %v", format, variation, got, err)
			}
			if got, err := readArcs(&twoWay, data); got != "1>2:40 2>1:40 2>3:35 3>2:35" {
				t.Errorf("%s, %s: got %s, %v", format, variation, got, err)
			}
			// A bare list in which only half of the roads come twice shows nothing.
			shows := !slices.Contains([]string{"spaces", "NumPy", "R", "no header", "no header, CSV", "no header, tabs"}, format)
			if warnings := fmt.Sprint(twoWay.Warnings()); strings.Contains(warnings, "--directed") != shows || strings.Contains(fmt.Sprint(directed.Warnings()), "--directed") {
				t.Errorf("%s, %s: the warnings are %s", format, variation, warnings)
			}
		}
	}
}

type choices = map[string]string

func TestChoicesAndWarnings(t *testing.T) {
	for _, c := range []struct {
		text          string
		builder       delivery.Builder
		want, warning string
	}{
		{"from,to,length,back_length\n1,2,4,6\n2,3,0,inf\n3,4,1,\n", delivery.Builder{}, "1>2:4 2>1:6 2>3:0 3>4:1 4>3:1", ""},
		{"from,to,length,back_length\n1,2,4,4\n3,4,1,\n", delivery.Builder{Directed: true}, "1>2:4 2>1:4 3>4:1", ""},
		{"source,target,cost,reverse_cost\n1,2,6,4\n", delivery.Builder{}, "1>2:4 2>1:4", "length differs by direction"},
		{"source,target,cost,reverse_cost\n1,2,6,4\n", delivery.Builder{Directed: true}, "1>2:6 2>1:4", ""},
		{"source,target,cost\n1,2,6\n2,3,-1\n", delivery.Builder{}, "1>2:6 2>1:6", ""},
		{"source,target,cost,reverse_cost,cost_s,reverse_cost_s\n1,2,6,6,2,3\n", delivery.Builder{Directed: true, Columns: choices{"length": "cost_s"}}, "1>2:2 2>1:3", ""},
		{"u,v,length,cost\n1,2,6,-5\n", delivery.Builder{}, "1>2:6 2>1:6", `from "length", and not from cost`},
		{"u,v,length (m),length (km)\n1,2,6000,6\n", delivery.Builder{Directed: true, Columns: choices{"length": "Length (km)"}}, "1>2:6", ""},
		{"a,b,source,minutes\n1,2,survey,6\n", delivery.Builder{Directed: true, Columns: choices{"from": "a", "to": "b", "length": "minutes"}}, "1>2:6", ""},
		{"source,target,start,end,distance\n1,2,8,9,6\n", delivery.Builder{Directed: true}, "1>2:6", ""},
		{"7 1 2 6\n8 2 3 5\n", delivery.Builder{Directed: true, Columns: choices{"from": "2", "to": "3", "length": "4"}}, "1>2:6 2>3:5", ""},
		{"u,v,oneway,length\n1,2,,6\n", delivery.Builder{Directed: true}, "1>2:6 2>1:6", ""},
		{"u,v,directed,length\n1,2,,6\n", delivery.Builder{Directed: true}, "1>2:6", "is empty in 1 row"},
		{"u,v,oneway,length\n1,2,False,90\n2,1,False,10\n", delivery.Builder{Directed: true}, "1>2:90 2>1:10", ""},
		{"u,v,directed,length\n1,2,False,90\n2,1,False,10\n", delivery.Builder{Directed: true}, "1>2:10 2>1:10", ""},
		{"u,v,oneway,length\n1,2,f,6\n2,3,t,1\n", delivery.Builder{Directed: true}, "1>2:6 2>1:6 2>3:1", ""},
		{"u,v,oneway,length\n1,2,F,6\n2,3,T,1\n", delivery.Builder{Directed: true}, "1>2:6 2>1:6 2>3:1", "taken for false and true"},
		{"u,v,oneway,length\n1,2,F,6\n2,3,T,1\n3,4,,2\n", delivery.Builder{Directed: true}, "1>2:6 3>2:1 3>4:2 4>3:2", "F is taken for along the row"},
		{"u,v,oneway,length\n1,2,FT,6\n2,3,N,1\n", delivery.Builder{Directed: true}, "1>2:6 2>3:1 3>2:1", "N is taken for two-way"},
		{"u,v,oneway,length\n1,2,Y,6\n2,3,N,1\n", delivery.Builder{Directed: true}, "1>2:6 2>3:1 3>2:1", ""},
		{"u,v,oneway,junction,length\n1,2,,roundabout,6\n2,3,yes,roundabout,1\n", delivery.Builder{Directed: true}, "1>2:6 2>1:6 2>3:1", "roundabout in 1 row"},
		{"u,v,dir,length\n1,2,B,6\n2,3,TF,1\n", delivery.Builder{Directed: true}, "1>2:6 2>1:6 3>2:1", ""},
		{"u,v,car_backward,length\n1,2,Forbidden,6\n", delivery.Builder{}, "1>2:6 2>1:6", `"car_backward" may close`},
		{graphML(lengthKey+`<key id="r" attr.name="reverse_cost"/>`, `edgedefault="undirected"`, `<edge source="1" target="2"><data key="d0">6</data><data key="r">-1</data></edge>`),
			delivery.Builder{Directed: true}, "1>2:6", "may have swapped the ends"},
		{"u,v,other_tags,length\n1,2,oneway=>no,6\n", delivery.Builder{Directed: true}, "1>2:6", `"other_tags" may hold directions`},
		{"u,v,oneway,ONEWAY,length\n1,2,,yes,6\n", delivery.Builder{Directed: true}, "1>2:6 2>1:6", `"ONEWAY" may hold directions`},
		{"u,v,direction,length\n1,2,,6\n2,3,-1,1\n", delivery.Builder{Directed: true}, "1>2:6 3>2:1", `"direction" is empty in 1 row`},
		{"u,v,oneway,cost,reverse_cost\n1,2,yes,6,6\n", delivery.Builder{Directed: true}, "1>2:6 2>1:6", `where "reverse_cost" counts`},
		{"u,v,dir,time_ab,time_ba\n1,2,0,6,9\n", delivery.Builder{Directed: true, Columns: choices{"length": "time_ab"}}, "1>2:6 2>1:6", "reverse_cost=time_ba"},
		{"u,v,FT_Cost,TF_Cost\n1,2,6,9\n", delivery.Builder{Directed: true, Columns: choices{"length": "FT_Cost"}}, "1>2:6", "reverse_cost=TF_Cost"},
		{"u,v,length,wkt_geom\n1,2,NA,\"LineString (13.5 0, 13.5 1)\"\n", delivery.Builder{Directed: true}, "1>2:27798771/250", "measured"},
		{"u,v,Shape_Length,wkt\n1,2,0.5,\"LINESTRING (8 60, 8.5 60)\"\n", delivery.Builder{Directed: true}, "1>2:1/2", "if that is degrees"},
		{"u,v,direction,length\n1,2,-1,6\n2,3,north,1\n", delivery.Builder{Directed: true}, "1>2:6 2>3:1", `"north" in it is not understood`},
		{"u,v,type,length\n1,2,undirected,6\n2,3,path,1\n", delivery.Builder{Directed: true}, "1>2:6 2>3:1", `"path" in it is not understood`},
		{"u,v,type,length\n1,2,path,6\n", delivery.Builder{Directed: true}, "1>2:6", ""},
		{"u,v,two_way,length\n1,2,true,6\n", delivery.Builder{Directed: true}, "1>2:6", "oneway that says the opposite"},
		{"u,v,is_directed,length\n1,2,false,6\n", delivery.Builder{Directed: true}, "1>2:6", "oneway=is_directed"},
		{"u,v,length,reverse_length\n1,2,6,9\n", delivery.Builder{Directed: true}, "1>2:6", "reverse_cost=reverse_length"},
		{"u,v,length,reverse_length\n1,2,6,9\n", delivery.Builder{Directed: true, Columns: choices{"reverse_cost": "reverse_length"}}, "1>2:6 2>1:9", ""},
		{"u,v,dir_flag,length\n1,2,0,6\n", delivery.Builder{Directed: true}, "1>2:6", "direction=dir_flag"},
		{"u,v,dir_flag,length\n1,2,0,6\n2,3,-1,1\n", delivery.Builder{Directed: true, Columns: choices{"direction": "dir_flag"}}, "1>2:6 2>1:6 3>2:1", ""},
		{"source|target|cost\n1|2|6\n(1 row)\n", delivery.Builder{Directed: true}, "1>2:6", ""},
		{" u | v | cost\r\n---+---+---\r\n 1 | 2 | 6\r\n(1 row)\r\n\r\nTime: 0.4 ms\r\n", delivery.Builder{Directed: true}, "1>2:6", ""},
		{"| u | v | cost |\n+---+---+---+\n| 1 | 2 | 6 |\n+---+---+---+\n1 row in set (0.00 sec)\n", delivery.Builder{Directed: true}, "1>2:6", ""},
		{"u,v,wkt\n1,2,\"MULTILINESTRING ((13.5 0, 13.5 0.5), (13.5 2, 13.5 2.5))\"\n", delivery.Builder{Directed: true}, "1>2:27798771/250", "measured"},
		{`{"type": "Feature", "properties": {"u": 1, "v": 2}, "geometry": {"type": "MultiLineString", "coordinates": [[[0, 1], [0, 2]], [[0, 0], [0, 1]]]}}`,
			delivery.Builder{Directed: true}, "1>2:222390167/1000", "measured"},
		{`{"features": [{"properties": {"u": 1, "v": 2, "length": 6}}, {"geometry": {"type": "GeometryCollection"}}]}`, delivery.Builder{Directed: true}, "1>2:6", "are left out"},
		{"u,v,oneway,length\n1,2,NA,6\n2,3,TRUE,1\n", delivery.Builder{Directed: true}, "1>2:6 2>1:6 2>3:1", ""},
		{`{"type": "Feature", "properties": {"u": 1, "v": 2, "length": 6, "oneway": [ false,true ]}}`, delivery.Builder{Directed: true}, "1>2:6", ""},
		{"u,v,oneway,direction,length\n1,2,yes,-1,6\n", delivery.Builder{Directed: true}, "1>2:6", `different directions in 1 row, where "oneway" counts`},
		{" u | v | cost | name\n---+---+------+-----\n 1 | 2 | 6 | \"Old\" road\n 2 | 3 | 1 | \"a\n", delivery.Builder{Directed: true}, "1>2:6 2>3:1", ""},
		{"Roads\n-----\nu|v|cost\n\"1\"|2|6\n", delivery.Builder{Directed: true}, "1>2:6", ""},
		{"u v cost\n- - ----\n1 2    6\n(1 row)\n", delivery.Builder{Directed: true}, "1>2:6", ""},
		{"╔═══╤═══╤═══╗\n║ u │ v │ cost ║\n╟───┼───┼───╢\n║ 1 │ 2 │ 6 ║\n╚═══╧═══╧═══╝\n", delivery.Builder{Directed: true}, "1>2:6", ""},
		{"u,v,TrafDir,length\n1,2,W,6\n", delivery.Builder{Directed: true}, "1>2:6", `"TrafDir" may hold directions`},
		{"from,to,v,source,length\n1,2,50,survey,6\n", delivery.Builder{Directed: true}, "1>2:6", ""},
		{"u,v,source,length\n1,2,survey,6\n", delivery.Builder{Directed: true}, "1>2:6", ""},
		{"u,v,geometry\n1,2,\"LINESTRING (13.5 0, 13.5 0.5, 13.5 1)\"\n", delivery.Builder{Directed: true}, "1>2:27798771/250", "measured on the geometry, in metres"},
		{graphML(lengthKey+`<key id="o" attr.name="oneway"/>`, `edgedefault="undirected"`, `<edge source="1" target="2"><data key="d0">6</data><data key="o">True</data></edge>`),
			delivery.Builder{Directed: true}, "1>2:6 2>1:6", "which way 1 edge"},
		{"u,v,length\n1,2,1\n2,1,1\n2,3,1\n3,2,1\n1,3,1\n", delivery.Builder{}, "1>2:1 1>3:1 2>1:1 2>3:1 3>1:1 3>2:1", "shows 1 one-way edge"},
		{"p sp 2 2\na 1 2 4\na 2 1 4\n", delivery.Builder{}, "1>2:4 2>1:4", ""},
		{tntpHead + tntpLinks, delivery.Builder{Directed: true, Columns: choices{"length": "free_flow_time"}}, "1>2:7 2>1:7 3>2:7", ""},
		{"<FIRST THRU NODE> 2\n" + tntpHead + tntpLinks, delivery.Builder{Directed: true}, "1>2:40 2>1:40 3>2:35", "the nodes below 2 are zones"},
	} {
		got, err := readArcs(&c.builder, c.text)
		warnings := strings.Join(c.builder.Warnings(), "\n")
		if got != c.want || !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
			t.Errorf("%q: got %s, %v, with the warnings %q", c.text, got, err, warnings)
		}
	}
}

var badNetworks = map[string]string{
	"u,v,length_km,wkt\n1,2,0.7,\n2,3,,\"LINESTRING (0 1.5, 0 2)\"\n":                                                     "the others are in another unit",
	`{"type": "Feature", "properties": {"u": 1, "v": 2}, "geometry": {"coordinates": [[0.5, 1]]}}`:                        "no geometry to measure",
	`{"type": "Feature", "properties": {"length": 6}, "geometry": {"coordinates": [[[0, 0], [0, 1]], [[0, 2], [0, 3]]]}}`: "parts that do not join up",

	`{"type": "Feature", "properties": {"u": 1, "v": 2, "source": "survey", "target": "x", "length": 6}}`: "both could be",
	"u,v,source,target,wkt\n1,2,3,4,\"LINESTRING (0 0.5, 0 1)\"\n":                                        "both could be",
	"u,v,wkt\n1,2,\"LINESTRING (0 0.5, 0 1)\"\n2,3,\n":                                                    "e: row 3: the row has no length, and no geometry",

	"u,v\n1,2\n":                          "it can be measured with --nodes",
	"id,wkt\n1,POINT (0 1)\n":             "e: row 2: there is neither a line nor a column for the ends",
	"graph [\n  directed 1\n]\n":          "GML",
	"SQLite format 3\x00":                 "GeoPackage",
	"\x00\x00\x27\x0a":                    "shapefile",
	"*Vertices 2\n*Arcs\n1 2 6\n":         "Pajek",
	"-[ RECORD 1 ]\nsource | 1\n":         "psql's expanded output",
	"7 1 2 6\n":                           "the rows have 4 cells; number the columns",
	"1 2 6\n2 3\n":                        "e: row 2: it has 2 cells, and not 3",
	"from to length\n1 Mill Lane 6\n":     "e: row 2: it has 4 cells, and not 3",
	"from to lengt\n1 2 6\n":              `is "lengt" a misspelling`,
	"%%MatrixMarket matrix\n2 2 1\n1 2 6": "no header found",
	"1 2 {}\n":                            `among the attributes, the header lacks the column "length"`,
	"1 2 {'weight': 1}\n2 3 {}\n":         "e: row 2, column 3 (length): the cell is empty",
	"1 2 {'weight': 1}\n2 3 {'wei":        "e:2:1: the row is not two nodes and a dictionary",
	"u,v,oneway,length\n1,2,maybe,6\n":    `row 2, column 3 (oneway): "maybe" is no direction`,
	"u,v,length,back_length\n1,2,6,-1\n":  "column 4 (back_length): the back length must not be negative",
	"u,v,cost,reverse_cost\n1,2,6,far\n":  "column 4 (reverse_cost)",

	tntpHead + "1 2 900 40 7;\n":                        "declare 3 links, but the file has 1",
	tntpHead + tntpLinks[:len(tntpLinks)-9]:             "e:7:1: the link has 4 of 5 cells",
	tntpHead + "1 2 900;\n":                             "e:5:1: the link has no length",
	tntpHead + "1 x 900 4;\n":                           `the node "x" is not a whole number`,
	tntpHead + "1 2 900 4; 2 1 900 4;\n":                "goes on after the semicolon",
	"<NUMBER OF ZONES> 2\n<TOTAL OD FLOW> 6.0\n":        "table of trips",
	"<NUMBER OF LINKS> 5000001\n":                       limits.Edges.Exceeded().Error(),
	"<NUMBER OF NODES> 2000001\n":                       limits.Nodes.Exceeded().Error(),
	`<?xml version="1.0"?><osm></osm>`:                  "XML, but no GraphML",
	`<graphml></graphml>`:                               "has no <graph>",
	`<graphml><graph/><graph/></graphml>`:               "a second graph",
	`<graphml><graph><node id="1"/>`:                    "cut off",
	"<graphml>" + strings.Repeat("<a>", 70):             limits.Nesting.Exceeded().Error(),
	graphML(lengthKey, "", `<hyperedge/>`):              "e:5:1: a <hyperedge> cannot be read",
	graphML(lengthKey, "", `<edge source="1"/>`):        "e:5:1: the edge has no target",
	graphML("", "", `<edge source="1" target="2"/>`):    "the edge has no length",
	"u,v,geometry\n1,2,\"LINESTRING (0 0, 400.5 0)\"\n": "the geometry is not in degrees",
	"u,v,geometry\n1,2,\"LINESTRING (0 0, 3 4)\"\n":     "does not look like degrees",
	"u,v,length,geometry\n1,2,69,\"LINESTRING (0 0.5, 0 1.5)\"\n2,3,,\"LINESTRING (0 1.5, 0 2)\"\n": "the others are in another unit",
	"u,v,source,target,length\n1,2,3,4,5\n":                                                         "both could be",
	`{"source": 1, "edges": []}`:                                                                    "JSON, but no GeoJSON",
	"<?xml version='1.0' encoding='klingon'?><graphml>\xe9</graphml>":                               `encoding "klingon" is not known`,
	graphML(lengthKey, "", `<edge source="1" target="2"/>`):                                         "the edge has no length",
	`<!DOCTYPE g [<!ENTITY a "1">]><graphml>&a;</graphml>`:                                          "broken XML",
}

func TestBadNetworks(t *testing.T) {
	for text, want := range badNetworks {
		b := delivery.Builder{Directed: true}
		err := b.ReadEdges("e", strings.NewReader(text))
		if _, again := b.Instance("1", "2"); err == nil || !strings.Contains(err.Error(), want) || again == nil {
			t.Errorf("%q: got %v, and then %v; want %s", text, err, again, want)
		}
	}
	for want, columns := range map[string]choices{`no column "lengt" to choose`: {"lengt": "km"}, `lacks the column "km", which --columns names as length`: {"length": "km"}} {
		if _, err := readArcs(&delivery.Builder{Columns: columns}, cleanEdges); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestAFileThatIsCutOffLosesNoEdgeInSilence(t *testing.T) {
	for _, format := range []string{"TNTP", "GraphML, directed"} {
		text := sameStreets[format]
		whole := testkit.Must(readArcs(&delivery.Builder{}, text))
		for end := range len(text) {
			if got, err := readArcs(&delivery.Builder{}, text[:end]); err == nil && got != whole {
				t.Errorf("%q is read as %s", text[:end], got)
			}
		}
	}
}

func TestThePartsOfALineAreRoadsOfTheirOwn(t *testing.T) {
	const text = `{"type": "Feature", "geometry": {"type": "MultiLineString", "coordinates": [[[0, 0], [0, 1]], [[0, 2], [0, 3]], [[-0.0, 1], [1, 1]]]}}`
	var b delivery.Builder
	testkit.Must(0, b.ReadEdges("e", strings.NewReader(text)))
	in := testkit.Must(b.Instance("0,0", "1,1"))
	if len(in.Nodes) != 5 || len(in.Edges) != 3 || in.Edges[1].Length.String() != "27798771/250" {
		t.Errorf("got %v and %v", in.Nodes, in.Edges)
	}
}

func TestLinesJoinByTheirEndsUnlessAWholePairNamesThose(t *testing.T) {
	for _, text := range []string{
		"wkt\n\"LINESTRING (0.5 0,0.5 1)\"\n\"LINESTRING (0.5 1,0.5 2)\"\n",
		"WKT;source;destination\nLINESTRING (0.5 0,0.5 1);survey;Bern\nLINESTRING (0.5 1,0.5 2);survey;Basel\n",
		`{"features": [{"properties": {"source": "survey", "destination": "Bern"}, "geometry": {"coordinates": [[0.5, 0], [0.5, 1]]}},
			{"properties": {"source": "survey"}, "geometry": {"coordinates": [[0.5, 1], [0.5, 2]]}}]}`,
	} {
		var b delivery.Builder
		testkit.Must(0, b.ReadEdges("e", strings.NewReader(text)))
		if in := testkit.Must(b.Instance("0.5,0", "@0.5,2")); len(in.Nodes) != 3 || in.Target != 2 {
			t.Errorf("%q: got %v", text, in.Nodes)
		}
	}
}

func TestAgentsByCoordinates(t *testing.T) {
	for text, want := range map[string]string{
		"id;start_lon;start_lat;speed;weight\na;0,5;0,9;1;1\n": "<nil>",
		"id,start,lon,lat,speed,weight\na,,,,1,1\n":            "(start): the cell is empty",
		"id,lon,lat,speed,weight\na,8°30E,47,1,1\n":            `"8°30E" and "47" are not coordinates`,
		"id,lon,speed,weight\na,8,1,1\n":                       "lon and lat will do in its place",
	} {
		var b delivery.Builder
		testkit.Must(0, b.ReadEdges("e", strings.NewReader("u,v,wkt\n1,2,\"LINESTRING (0.5 0, 0.5 1)\"\n")))
		if err := b.ReadAgents("a", strings.NewReader(text)); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestANodeMayBeListedWithoutCoordinates(t *testing.T) {
	var b delivery.Builder
	testkit.Must(0, b.ReadNodes("n", strings.NewReader("id,lon,lat\n1,0.5,0\n2,0.5,1\n3,,\n4,NA,NA\n")))
	if got, err := readArcs(&b, "u,v\n1,2\n"); got != "1>2:27798771/250 2>1:27798771/250" {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestCoordinatesAreKept(t *testing.T) {
	for _, text := range []string{
		"u,v,length,wkt\n1,1,5,\"LINESTRING (0.5 1, 0.5 1)\"\n1,2,5,\"LINESTRING (2 -3, 0.5 1)\"\n",
		"u,v,length,wkt\n1,2,5,\"LINESTRING (2 -3, 0.5 1)\"\n2,1,5,\"LINESTRING (2 -3, 0.5 1)\"\n3,2,5,\"LINESTRING (2 -3, 7 7)\"\n",
		"source,target,cost,x1,y1,x2,y2\n1,2,5,0.5,1,2,-3\n",
		"u,v,length,geometry\n1,2,5,\"LINESTRING (0.5 1, 7 7, 2 -3)\"\n",
		"from_node_id,to_node_id,length,dir_flag,geometry\n1,2,5,-1,\"MULTILINESTRING Z ((2 -3 9,0.5 1 9))\"\n",
		graphML(lengthKey+`<key id="a" for="node" attr.name="y"/><key id="b" for="node" attr.name="x"/>`, "",
			`<node id="1"><data key="a">1</data><data key="b">0.5</data></node><edge source="1" target="2"><data key="d0">5</data></edge><node id="2"><data key="a">-3</data><data key="b">2</data></node>`),
	} {
		var b delivery.Builder
		testkit.Must(0, b.ReadEdges("e", strings.NewReader(text)))
		in := testkit.Must(b.Instance("1", "2"))
		if got := fmt.Sprint(in.Nodes[0].Position, in.Nodes[1].Position); got != "&{0.5 1} &{2 -3}" {
			t.Errorf("%q: got %s", text, got)
		}
	}
}

func TestADeclaredEncodingHasManySpellings(t *testing.T) {
	for declared, name := range map[string]string{
		"latin-1": "\xfc", "latin_1": "\xfc", "ISO8859_2": "\xfc", "cp850": "\x81", "IBM437": "\x81", "mac-roman": "\x9f", "cp1257": "\xfc", "cp936": "\xa8\xb9",
	} {
		text := strings.Replace(graphML(lengthKey, `edgedefault="directed"`, `<edge source="1" target="`+name+`"><data key="d0">5</data></edge>`), "utf-8", declared, 1)
		if got, err := readArcs(&delivery.Builder{Directed: true}, text); got != "1>ü:5" {
			t.Errorf("%s: got %s, %v", declared, got, err)
		}
	}
}

func fuzzFormat(f *testing.F, isSeed func(text string) bool) {
	for text := range badNetworks {
		if isSeed(text) {
			f.Add(text, true)
		}
	}
	for _, text := range sameStreets {
		if isSeed(text) {
			f.Add(text, true)
			f.Add(text, false)
		}
	}
	f.Fuzz(func(t *testing.T, text string, directed bool) {
		b := delivery.Builder{Directed: directed}
		if b.ReadEdges("e", strings.NewReader(text)) != nil {
			return
		}
		if in, err := b.Instance("1", "1"); err == nil && in.Validate() != nil {
			t.Fatal(in.Validate())
		}
	})
}

func FuzzTNTP(f *testing.F) {
	fuzzFormat(f, func(text string) bool { return strings.Contains(text, "<NUMBER") })
}

func FuzzGraphML(f *testing.F) {
	fuzzFormat(f, func(text string) bool { return strings.Contains(text, "<graphml") })
}

func FuzzEdgeTables(f *testing.F) {
	fuzzFormat(f, func(text string) bool { return !strings.Contains(text, "<") })
}
