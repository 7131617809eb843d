package certificate

import (
	"context"
	"strings"
	"testing"
)

// In relay, "slow" alone takes the time 12 and the energy 12, and "fast" alone the time 12 and the energy 48.
// If they meet at an offset z ≥ 4, the time is 6 + z/2 and the energy is 48 − 3·z.
const relay = `{"source": "s", "target": "t", "edges": [{"from": "s", "to": "t", "length": 12}],
 "agents": [{"id": "slow", "start": "s", "velocity": 1, "weight": 1}, {"id": "fast", "start": "t", "velocity": 2, "weight": 2}]}`

// In slope, "down" walks empty from t to s in the time 1 for the energy 4, and carries back in the time 4 for the energy 24.
const slope = `{"source": "s", "target": "t", "edges": [{"from": "s", "to": "t", "length": 8, "back_length": 4}],
 "agents": [{"id": "up", "start": "s", "velocity": 1, "weight": 1},
  {"id": "down", "start": "t", "velocity": 2, "weight": 3, "empty_velocity": 4, "empty_weight": 1}]}`

// certificate takes the records between the first and "end", with | for a line's end and ' for a quotation mark.
func certificate(records string) string {
	return strings.NewReplacer("|", "\n", "'", `"`).Replace("handover-certificate/2|" + records + "|end|")
}

// outcome is what is proven, or the reason why nothing is.
func outcome(t testing.TB, instance, text string) string {
	t.Helper()
	v, err := Check(context.Background(), strings.NewReader(instance), strings.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	if !v.Valid {
		return v.Reason
	}
	return "valid T=" + v.Time + " E=" + v.Energy + " V=" + v.Value + "."
}

func expectOutcome(t *testing.T, instance, records, want string) {
	t.Helper()
	if got := outcome(t, instance, certificate(records)); !strings.Contains(got, want) {
		t.Errorf("%s\n got: %s\nwant: %s", records, got, want)
	}
}

func TestClaims(t *testing.T) {
	withThreshold := func(fields string) string { return edited(t, relay, "{", `{"threshold": {`+fields+`}, `) }
	noWay := edited(t, relay, `"from": "s", "to": "t"`, `"from": "t", "to": "s", "back_length": "inf"`)
	oneWay := edited(t, relay, "12", `12, "back_length": "inf"`)
	stay := edited(t, small, `"target": "t"`, `"target": "s"`, `"start": "s"`, `"start": "t"`)
	const (
		slow = "|leg 'slow' 't'"
		both = "|leg 'slow' 's' 't' 4|leg 'fast' 't'"
	)
	for _, c := range []struct{ instance, records, want string }{
		{relay, "time|status optimal" + both, "valid T=8 E= V=."},
		{relay, "time|status optimal|leg 'slow' 't' 's' 8|leg 'fast' 't'", "valid T=8 "},
		{relay, "time|status optimal" + slow, "line 4: the legs take the time 12, but the least is 8"},
		{relay, "time|status optimal|leg 'slow' 's' 't' 4|leg 'slow' 't'", "line 6: the agent serves twice"},
		{relay, "time|status optimal|leg 'slow' 's' 't' 4", "line 5: the legs do not end on the target"},
		{relay, "time|status optimal|leg 'slow' 's' 't' 12", "strictly inside"},
		{relay, "time|status optimal|leg 'slow' 's' 's' 1", "no arc"},
		{relay, "time|status optimal" + both + "|units 1 1 1", "no bound needs"},
		{oneWay, "time|status optimal" + both, "cannot reach the package"},
		{oneWay, "time|status optimal" + slow, "valid T=12 "},
		{slope, "time|status optimal|leg 'up' 's' 't' 8/9|leg 'down' 't'", "valid T=40/9 "},
		{slope, "deadline 9|status optimal|leg 'down' 't'|least-energy 28", "prove only the energy 8"},

		{relay, "energy|status optimal" + slow + "|least-energy 12", "valid T= E=12 V=."},
		{relay, "energy|status optimal" + slow, "least-energy is 0"},
		{relay, "energy|status optimal" + both + "|least-energy 36", "line 7: the potentials prove only the energy 12"},
		{relay, "deadline 12|status optimal" + slow + "|least-energy 12", "valid T=12 E=12 V=."},
		{relay, "deadline 11|status optimal" + slow + "|least-energy 12", "after the deadline"},
		{relay, "deadline 12|status optimal" + slow, `expected "units"`},
		{relay, "energy-time|status optimal" + slow + "|least-energy 12|units 1 1 1", `expected "slope"`},
		{small, "energy-time|status optimal|leg 'a' 't'|least-energy 18", "valid T=3 E=18 V=."},
		{small, "time-energy|status optimal|leg 'a' 't'|least-energy 18", "valid T=3 E=18 V=."},
		{small, "combined 1/3|status optimal|leg 'a' 't'|least-energy 18", "valid T=3 E=18 V=13."},
		{small, "combined 1|status optimal|leg 'a' 't'", "line 3: ε must be"},

		{relay, "deadline 8|status within 12" + both + "|least-energy 12", "valid T=8 E=36 V=."},
		{relay, "deadline 8|status within 13" + both + "|least-energy 12", `expected "units"`},
		{relay, "deadline 8|status within 37" + both, "the lower bound is above the 36"},
		{relay, "deadline 8|status within 0" + slow, "after the deadline"},
		{relay, "time-energy|status within 12" + both + "|least-energy 12", "valid T=8 E=36 V=."},
		{relay, "time-energy|status within 0" + slow, "but the least is 8"},
		{relay, "combined 1/2|status within 10" + slow + "|least-energy 12", "valid T=12 E=12 V=12."},
		{relay, "combined 1/2|status within 11" + slow + "|least-energy 12", `expected "units"`},
		{relay, "combined 1/2|status within 13" + slow, "the lower bound is above the 12"},
		{relay, "time|status within 0" + both, `"within" needs the objective`},
		{relay, "energy|status within 0" + slow, `"within" needs the objective`},
		{relay, "energy-time|status within 0" + slow, `"within" needs the objective`},

		{noWay, "time|status infeasible", "valid T= E= V=."},
		{relay, "deadline 79/10|status infeasible", "valid"},
		{relay, "deadline 8|status infeasible", "there is a schedule"},
		{relay, "deadline 7|status infeasible" + slow, `expected "end"`},

		{relay, "deadline 8|status threshold-met" + both, "no threshold"},
		{withThreshold(`"time": 8, "energy": 36`), "deadline 8|status threshold-met" + both, "valid T=8 E=36 V=."},
		{withThreshold(`"time": 8, "energy": 35`), "deadline 8|status threshold-met" + both, "miss the threshold"},
		{withThreshold(`"time": 8, "energy": 36`), "deadline 8|status threshold-met" + slow, "miss the threshold"},
		{withThreshold(`"time": 8, "energy": 36`), "deadline 7|status threshold-missed", "needs the objective deadline 8"},
		{withThreshold(`"time": 7, "energy": 36`), "deadline 7|status threshold-missed", "valid"},
		{withThreshold(`"time": 12, "energy": 11`), "deadline 12|status threshold-missed|least-energy 12", "valid"},
		{withThreshold(`"time": 12, "energy": 12`), "deadline 12|status threshold-missed|least-energy 12", `expected "units"`},
		{withThreshold(`"epsilon": 0.5, "value": 12`), "combined 1/2|status threshold-met" + slow, "valid T=12 E=12 V=12."},
		{withThreshold(`"epsilon": 0.5, "value": 11`), "combined 1/2|status threshold-met" + slow, "above the threshold"},
		{withThreshold(`"epsilon": 0.5, "value": 9`), "combined 1/2|status threshold-missed|least-energy 12", "valid"},
		{withThreshold(`"epsilon": 0.5, "value": 10`), "combined 1/2|status threshold-missed|least-energy 12", `expected "units"`},
		{withThreshold(`"epsilon": 0.5, "value": 9`), "time|status threshold-missed", "needs the objective combined 1/2"},

		{stay, "time-energy|status optimal", "valid T=0 E=0 V=."},
		// No route is cheaper than this leg, but the schedule without legs is.
		{stay, "deadline 9|status optimal|leg 'a' 's'|units 1 1 1", "the source is the target"},
		{stay, "energy|status optimal|leg 'a' 's'|least-energy 18", "the source is the target"},
	} {
		expectOutcome(t, c.instance, "handovers anywhere|objective "+c.records, c.want)
	}
	expectOutcome(t, relay, "handovers nodes|objective time|status optimal"+slow, "valid T=12 ")
	expectOutcome(t, relay, "handovers nodes|objective time|status optimal"+both, "must end on a node")
}

func TestFormat(t *testing.T) {
	instance := edited(t, small, `"a"`, `"a \"b\""`)
	good := certificate(`handovers nodes|objective deadline 3|status optimal|leg '\u0061 \'b\'' 't'|least-energy 018/1`)
	for text, want := range map[string]string{
		good:                                   "valid",
		gzipped(good):                          "valid",
		strings.ReplaceAll(good, "\n", "\r\n"): "valid",
		good + "\n":                            "line 8: nothing may follow",
		gzipped(good) + "junk":                 "cannot read",

		edited(t, good, "/2", "/1"):                            "valid",
		edited(t, good, "/2", "/3"):                            "line 1: expected",
		edited(t, good, "nodes", " nodes"):                     "line 2: expected one of",
		edited(t, good, "nodes", "nodes "):                     "line 2: the record should end",
		edited(t, good, " 3", ""):                              "line 3: the record has too few words",
		edited(t, good, " 3", " 3.0"):                          "line 3: expected a number",
		edited(t, good, " 3", " 3/0"):                          "line 3: a denominator",
		edited(t, good, " 3", " 3/-1"):                         "line 3: expected a number",
		edited(t, good, "3", strings.Repeat("3", maxDigits+1)): "line 3: a number has more than",
		edited(t, good, `"t"`, "t"):                            "line 5: expected an id",
		edited(t, good, `"t"`, `"t"x`):                         "line 5: expected an id",
		edited(t, good, `"t"`, `"u"`):                          "line 5: the instance has no node",
		edited(t, good, `"t"`, "\"\xff\""):                     "line 5: the line is not UTF-8",
		edited(t, good, `0061`, `0062`):                        "line 5: the instance has no agent",
		strings.Repeat("x", maxLineBytes+1):                    "line 1: the line has more than",
	} {
		if got := outcome(t, instance, text); !strings.Contains(got, want) {
			t.Errorf("%.200q: got %s, want %s", text, got, want)
		}
	}
	for _, whole := range []string{good, gzipped(good)} {
		for n := range len(whole) {
			if got := outcome(t, instance, whole[:n]); !strings.HasPrefix(got, "line ") {
				t.Errorf("cut off after %d bytes: %s", n, got)
			}
		}
	}
}
