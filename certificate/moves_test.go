package certificate

import (
	"math/big"
	"strings"
	"testing"
)

// relayProof shows that a meeting at offset 8 is the cheapest way to deliver by the time 10.
const relayProof = "handovers anywhere|objective deadline 10|status optimal|leg 'slow' 's' 't' 8|leg 'fast' 't'" +
	"|units 1 1 1|depth 'fast' 1" +
	"|held 't' 'fast' 10 0 10 0" +
	"|lane 's' 't' 'fast' 12 4 24 12 4 24" +
	"|lane 's' 't' 'slow' 8 0 24 8 0 24 'fast'" +
	"|held 's' 'slow' 0 24 0 24 'fast'" +
	"|lies 's' 0 24 0 24" +
	"|link 1 0 0|link 2 1 0|link 3 2 0 'fast'|link 4 3 0|link 5 4 0"

// In line, "a" alone takes the time 8 and the energy 8. With "b" from m on, the time is 6 and the energy 12.
const line = `{"source": "s", "target": "t", "edges": [{"from": "s", "to": "m", "length": 4}, {"from": "m", "to": "t", "length": 4}],
 "agents": [{"id": "a", "start": "s", "velocity": 1, "weight": 1}, {"id": "b", "start": "m", "velocity": 2, "weight": 2}]}`

const lineProof = "handovers nodes|objective deadline 6|status optimal|leg 'a' 'm'|leg 'b' 't'|units 1 1 1|depth 'b' 1" +
	"|held 't' 'b' 6 0 6 0|held 'm' 'b' 4 8 4 8|lies 'm' 4 8 4 8|held 'm' 'a' 4 8 4 8|held 's' 'a' 0 12 0 12|lies 's' 0 12 0 12" +
	"|link 1 0 0|link 2 1 0|link 3 2 0 'b'|link 4 3 0|link 2 3 0|link 5 4 0|link 6 5 0|link 3 4 4"

func TestLabels(t *testing.T) {
	const lastLane = "lane 's' 't' 'slow' 8 0 24 8 0 24"
	screened := func(bound string) string {
		head, _, _ := strings.Cut(relayProof, "|depth")
		return edited(t, head, "optimal", "within "+bound) + "|screen 6"
	}
	for _, c := range []struct {
		instance, records, want string
	}{
		{relay, relayProof, "valid T=10 E=24 "},
		{relay, edited(t, relayProof, "|link 1 0 0", ""), `line 7: a move (deliver) is not covered: in the state held "t" "fast"`},
		{relay, edited(t, relayProof, "|link 2 1 0", ""), "line 9: a move (carry)"},
		{relay, edited(t, relayProof, "|link 3 2 0 'fast'", ""), `(meet) is not covered: in the state lane "s" "t" "slow", no link covers the vertices from (8, 0, 24) to (8, 0, 24)`},
		{relay, edited(t, relayProof, "|link 4 3 0", ""), "(enter)"},
		{relay, edited(t, relayProof, "|link 5 4 0", ""), "(pick up)"},
		{relay, edited(t, relayProof, "link 2 1 0", "link 2 1 1/1000"), "(carry)"},
		{relay, edited(t, relayProof, "link 2 1 0", "link 2 1 0 'fast'"), "(carry)"},
		{relay, edited(t, relayProof, "link 3 2 0 'fast'", "link 3 2 0 'slow'"), "(meet"},
		{relay, edited(t, relayProof, "|depth 'fast' 1", ""), "(meet)"},
		{relay, edited(t, relayProof, lastLane, lastLane+" 'fast'"), "(meet"},
		{relay, edited(t, relayProof, lastLane, "lane 's' 't' 'slow' 7 0 24 7 0 24"), "(meet"},
		{relay, edited(t, relayProof, lastLane, "lane 's' 't' 'slow' 8 -1 24 8 -1 24"), "(meet"},
		{relay, edited(t, relayProof, lastLane, "lane 's' 't' 'slow' 8 0 25 8 0 25"), "(meet"},
		{relay, edited(t, relayProof, lastLane, "lane 's' 't' 'slow' 13 0 24 13 0 24"), "outside the arc"},
		{relay, edited(t, relayProof, lastLane, "lane 's' 't' 'slow' 8 0 24 8 1 24"), "must be equal, or rise"},
		{relay, edited(t, relayProof, "lies 's' 0 24 0 24", "lies 's' 0 23 0 23"), "the links still have a route"},
		{relay, edited(t, relayProof, "'t' 8", "'t' 7"), "is not covered"}, // a schedule that is not optimal
		{relay, edited(t, relayProof, "'fast' 1|", "'fast' 99999999999999999999|"), "valid"},
		{relay, edited(t, relayProof, "'fast' 1|", "'fast' 1|depth 'fast' 1|"), "already has a depth"},
		{relay, edited(t, relayProof, "units 1 1 1", "units 1 0 1"), "above 0"},
		{relay, edited(t, relayProof, "|depth", "|price 1/3|price 13/2|depth"), "valid"},
		{relay, edited(t, relayProof, "|depth", "|price 2|price 2|depth"), "rising"},
		{relay, edited(t, relayProof, "|depth", "|slope 1|depth"), `"slope" cannot come here`},
		{relay, edited(t, relayProof, "|depth", "|screen 6|price 1|depth"), "valid"},
		{relay, edited(t, relayProof, "|depth", "|screen -1|depth"), "0 or more"},
		{relay, edited(t, relayProof, "|depth", "|price 1|screen 6|depth"), `"screen" cannot come here`},
		// At the price 6, the potentials show that 24 is the least energy. So screening drops every lane for a limit below it.
		{relay, screened("23"), "valid T=10 E=24 "},
		{relay, screened("24"), "(deliver) is not covered"},
		{relay, relayProof + "|link 0 1 0", "not the number of a label"},
		{relay, relayProof + "|link 1 6 0", "not the number of a label"},
		{relay, relayProof + "|link 1 2 -1", "a gap must be"},
		{relay, relayProof + "|trim", `"end" must follow`},

		{line, lineProof, "valid T=6 E=12 "},
		{line, edited(t, lineProof, "|link 4 3 0", ""), "(set down)"},
		{line, edited(t, lineProof, "|link 3 2 0 'b'", ""), `(pick up)`},
		{line, edited(t, lineProof, "|link 5 4 0", ""), "(carry)"},
		{line, edited(t, lineProof, "|link", "|lane 's' 'm' 'a' 0 0 0 0 0 0|link"), "needs handovers anywhere"},
	} {
		expectOutcome(t, c.instance, c.records, c.want)
	}
}

func numbers(text string) []num {
	var list []num
	for _, word := range strings.Fields(text) {
		n, _ := new(big.Rat).SetString(word)
		list = append(list, fromRat(n))
	}
	return list
}

func vertices(text string) []vertex {
	var list []vertex
	for n := numbers(text); len(n) > 0; n = n[3:] {
		list = append(list, vertex{n[0], n[1], n[2]})
	}
	return list
}

func TestChain(t *testing.T) {
	for given, want := range map[string]string{
		"0 1 1  5 1 1  9 0 1":        "(5, 1, 1)",
		"0 0 0  0 1 1  0 2 2":        "(0, 0, 0)(0, 2, 2)",
		"0 2 4  0 1 1  0 0 0  0 1 5": "(0, 0, 0)(0, 1, 1)(0, 2, 4)",
		"0 0 0  0 1 3  0 2 7  0 9 8": "(0, 0, 0)(0, 9, 8)",
	} {
		got := ""
		for _, v := range chain(vertices(given)) {
			got += v.String()
		}
		if got != want {
			t.Errorf("%s: got %s, want %s", given, got, want)
		}
	}
}

func TestCovered(t *testing.T) {
	given := vertices("0 0 0  4 4 8")
	for n, want := range map[string]string{
		"0 0 0  4 4 8": "0 1",
		"4 3 2  4 3 2": "1/4 3/4",
		"1 9 0  1 9 0": "0 1/4",
		"4 0 2  4 4 6": "1/2 1",
		"4 1 2  0 3 6": "1/4 1/2",
		"0 0 1  4 4 9": "",
	} {
		ends := vertices(n)
		cover := covered(piece{given[0], given[1]}, everything, piece{ends[0], ends[1]}, zero)
		got := ""
		if !cover.empty() {
			got = cover.low.String() + " " + cover.high.String()
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", n, got, want)
		}
	}
}

func TestTwoLinksMustLeaveNoGap(t *testing.T) {
	given := vertices("0 0 0  0 4 4")
	for second, want := range map[string]bool{"0 2 2  0 4 4": true, "0 3 3  0 4 4": false, "0 1 1  0 3 3": false} {
		m := &mover{to: &label{links: []link{{0, 0, zero, none}, {1, 0, zero, none}}}}
		for _, ends := range [][]vertex{vertices(second), vertices("0 0 0  0 2 2")} {
			m.labels = append(m.labels, &label{piece: piece{ends[0], ends[1]}})
		}
		if got := m.uncovered(move{piece: piece{given[0], given[1]}}, everything).empty(); got != want {
			t.Errorf("%s: covered is %v", second, got)
		}
	}
}

// The envelope of relay is x up to the offset 4, and 2 + x/2 from there on.
func TestIdle(t *testing.T) {
	const slow, fast = 0, 1
	// In approach, the package comes to the same arc at the time 2, from "slow" alone.
	approach := edited(t, relay, `"source": "s"`, `"source": "r"`, `"start": "s"`, `"start": "r"`,
		`"edges": [`, `"edges": [{"from": "r", "to": "s", "length": 2}, `)
	crawler := edited(t, approach, `"agents": [`, `"agents": [{"id": "crawler", "start": "s", "velocity": 0.5, "weight": 0}, `)
	for _, c := range []struct {
		instance string
		kind     int
		vertex   string
		want     bool
	}{
		{relay, slow, "6 -1 0", true},
		{relay, slow, "8 -1 0", false}, // after the envelope
		{relay, slow, "4 0 0", false},
		{relay, slow, "0 0 0", false}, // on the source
		{relay, fast, "12 -1 0", true},
		{approach, slow, "0 2 0", false}, // it may have brought the package
		{crawler, 0, "0 2 0", true},
		{crawler, 0, "0 3 0", false},
	} {
		p := problemOf(c.instance)
		p.anywhere = true
		p.findEarliest()
		m := &mover{area: findArea(p, bound{limit: limit{value: infinity}}, nil), envelopes: map[int]envelope{}}
		l := m.laneAt(p.arcIndex[[2]int{p.nodeIndex["s"], p.target}], c.kind)
		if got := m.idle(l, vertices(c.vertex)[0]); got != c.want {
			t.Errorf("%s of %s: got %v", c.vertex, p.kinds[c.kind].name, got)
		}
	}
}

func TestDetour(t *testing.T) {
	three := numbers("3")[0]
	for _, c := range []struct {
		group, other int
		way          num
		want         bool
	}{
		{1, 1, one, true}, {1, none, one, true}, {none, none, one, true},
		{1, 2, one, false}, {none, 1, one, false}, {1, 1, zero, false}, {1, 1, three, false},
	} {
		if got := isDetour(taker{c.group, three}, []taker{{c.other, one}}, c.way); got != c.want {
			t.Errorf("%v: got %v", c, got)
		}
	}
}

func FuzzCertificate(f *testing.F) {
	instances := []string{relay, line, slope}
	f.Add(uint8(0), certificate(relayProof))
	f.Add(uint8(0), gzipped(certificate(relayProof)))
	f.Add(uint8(0), certificate(diamond+diamondSteps+diamondSites+"|exit 1 2|entry 3 4|lemma -5 -7|core 1 6 8|count 1|harden 6"))
	f.Add(uint8(0), certificate(diamond+"|twin start 6 8|forget 'fast'|bypass 7|trim"))
	f.Add(uint8(1), certificate(lineProof))
	f.Add(uint8(2), certificate("handovers anywhere|objective energy-time|status optimal|leg 'up' 't'|least-energy 8|units 1 1 1|slope 1|price 2"))
	f.Fuzz(func(t *testing.T, which uint8, text string) {
		instance := instances[int(which)%len(instances)]
		got := outcome(t, instance, text)
		if again := outcome(t, instance, text); got != again {
			t.Errorf("first %s, and then %s", got, again)
		}
		if !strings.HasPrefix(got, "valid") && !strings.HasPrefix(got, "line ") {
			t.Errorf("the reason has no line: %s", got)
		}
	})
}
