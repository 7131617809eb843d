package playground

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"os"
	"strings"
	"testing"

	"github.com/handover/handover/internal/testkit"
)

func TestRequests(t *testing.T) {
	fixture := func(name string) string {
		return testkit.Quote(string(testkit.Must(os.ReadFile(testkit.Root("fixtures", name)))))
	}
	formula, instance := `"formula": `+fixture("contradiction.cnf"), `"instance": `+fixture("relay.json")
	for fields, want := range map[string]string{
		formula:                                                "confirmed",
		formula + `, "construction": "paper"`:                  "refuted",
		formula + `, "construction": "papr"`:                   `"papr"`,
		formula + `, "handovers": "roof"`:                      `"roof"`,
		`"formula": ""`:                                        "formula:",
		`"formula": "p cnf 1 2\n1 0"`:                          "confirmed",
		instance:                                               "optimal",
		instance + `, "deadline": "0"`:                         "infeasible",
		instance + `, "deadline": "soon"`:                      "deadline: ",
		instance + `, "objective": "combined"`:                 "needs an epsilon",
		instance + `, "objective": "deadline"`:                 "needs a deadline",
		instance + `, "certificate": "x"`:                      "invalid",
		instance + `, "certificate": ` + fixture("relay.cert"): "<valid",
		`"certificate": "x"`:                                   "needs its instance",
		`"name": "x"`:                                          "no formula",
		`"formula": "` + strings.Repeat("c", 3e6) + `"`:        "up to 2 MB",
	} {
		var request Request
		testkit.Must(0, json.Unmarshal([]byte("{"+fields+"}"), &request))
		response := Run(t.Context(), request)
		if got := "<" + response.Verdict + response.Error; !strings.Contains(got, want) {
			t.Errorf("%.200s: %s, want %s", fields, got, want)
		}
	}
}

func TestASwitchIsOnUnlessItSaysOff(t *testing.T) {
	var r Request
	testkit.Must(0, json.Unmarshal([]byte(`{"planarize": "on", "decide": "False"}`), &r))
	if !r.Planarize || r.Decide {
		t.Errorf("%+v", r)
	}
}

func TestOpenUnpacksAndTellsTheKind(t *testing.T) {
	for text, field := range map[string]string{"p cnf 0 0\n": "formula", "\ufeff {}": "instance", "handover-certificate/2\n": "certificate"} {
		var packed bytes.Buffer
		packer := gzip.NewWriter(&packed)
		testkit.Must(packer.Write([]byte(text)))
		testkit.Must(0, packer.Close())
		want := File{field, strings.TrimPrefix(text, "\ufeff")}
		if got := Open("f.gz", packed.Bytes()); got.File == nil || *got.File != want {
			t.Errorf("%q: %+v", text, got)
		}
	}
	if got := Open("f.png", []byte("\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR")); !strings.HasPrefix(got.Error, "f.png: ") {
		t.Errorf("%+v", got)
	}
}
