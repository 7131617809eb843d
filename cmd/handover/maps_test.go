package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/handover/handover/internal/testkit"
)

func TestARouteInGeoJSONJoinsUpAndOpensInGDAL(t *testing.T) {
	t.Parallel()
	folder, run := shell(t)
	output, code := run(`cd fixtures/gmns && handover export --edges link.csv --nodes node.csv --agents fleet.csv --source @8.54,47.37 --target @8.559,47.374 --directed -o ../../g.json &&
		cd ../.. && handover solve g.json --json | handover draw g.json --schedule - -o route.geojson`)
	if code != 0 || !strings.Contains(output, "7 nodes, 8 edges, 2 one-way") || strings.Count(output, "warning") != 1 {
		t.Fatal(output)
	}
	var route struct {
		Features []struct {
			Geometry   struct{ Coordinates json.RawMessage }
			Properties struct{ Mode string }
		}
	}
	testkit.Must(0, json.Unmarshal(testkit.Must(os.ReadFile(filepath.Join(folder, "route.geojson"))), &route))
	at, modes := [2]float64{8.54, 47.37}, ""
	for _, f := range route.Features {
		var line [][2]float64
		if f.Properties.Mode == "handover" {
			f.Geometry.Coordinates = []byte("[" + string(f.Geometry.Coordinates) + "]")
		}
		testkit.Must(0, json.Unmarshal(f.Geometry.Coordinates, &line))
		meets, end := line[len(line)-1], line[len(line)-1]
		if f.Properties.Mode == "carry" {
			meets = line[0]
		}
		if meets != at {
			t.Errorf("a %s meets the package at %v, which is at %v", f.Properties.Mode, meets, at)
		}
		at = end
		modes += f.Properties.Mode[:1]
	}
	if at != [2]float64{8.559, 47.3745} || modes != "cwhc" {
		t.Errorf("the route has %s, and ends at %v", modes, at)
	}
	testkit.Need(t, "ogrinfo")
	if output, code := run("ogrinfo -al -so route.geojson"); code != 0 || !strings.Contains(output, "Feature Count: 4") {
		t.Error(output)
	}
}
