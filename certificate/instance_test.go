package certificate

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"context"
	"encoding/base64"
	"encoding/binary"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/handover/handover/delivery"
)

const small = `{"source": "s", "target": "t", "edges": [{"from": "s", "to": "t", "length": 6}],
 "agents": [{"id": "a", "start": "s", "velocity": 2, "weight": 3}]}`

// edited replaces the first of each pair of texts by the second, once.
func edited(t testing.TB, text string, edits ...string) string {
	t.Helper()
	for i := 0; i < len(edits); i += 2 {
		if !strings.Contains(text, edits[i]) {
			t.Fatalf("no %q in %s", edits[i], text)
		}
		text = strings.Replace(text, edits[i], edits[i+1], 1)
	}
	return text
}

func gzipped(text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	fmt.Fprint(w, text)
	_ = w.Close()
	return packed.String()
}

func inUTF16(text string, order binary.AppendByteOrder) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune("\ufeff" + text)) {
		data = order.AppendUint16(data, unit)
	}
	return string(data)
}

// summary is the arcs' lengths and the kinds of an instance, or the reason why it is refused.
func summary(text string) string {
	var p *problem
	if refused := catch(func() { p = problemOf(text) }); refused != nil {
		return "refused: " + refused.Error()
	}
	var words []string
	for _, a := range p.arcs {
		words = append(words, a.length.String())
	}
	for _, k := range p.kinds {
		words = append(words, fmt.Sprintf("%s=%s,%s,%s,%s", k.name, k.pace.String(), k.weight.String(), k.emptyPace.String(), k.emptyWeight.String()))
	}
	return strings.Join(words, " ")
}

func TestEncodings(t *testing.T) {
	bzipped, _ := base64.StdEncoding.DecodeString(
		"QlpoOTFBWSZTWUNzvGEAAEhbgAAQUAQZEAAKL+efqiAAdBpNIbSZqBpoDT1BiSGQGgaNDQc9mDFIIBETF8zlGVY5o0njA+hAJE7RBzcTIg4MDCD2XeXODNaxXVrLH5YQnMzVwvlGjKzokiGBB/D0ma5K8RYUZuvxdyRThQkENzvGEA==")
	for name, text := range map[string]string{
		"plain": small, "mark": utf8Mark + small, "gzip": gzipped(small), "bzip2": string(bzipped),
		"two streams":   gzipped(small[:9]) + gzipped(small[9:]),
		"little-endian": inUTF16(small, binary.LittleEndian), "big-endian": inUTF16(small, binary.BigEndian),
	} {
		if got := summary(text); got != "6 6 a=1/2,3,1/2,3" {
			t.Errorf("%s: %s", name, got)
		}
	}
	for text, want := range map[string]string{
		xzMagic + "data": "xz", zstdMagic + "data": "zstd", gzipped(small)[:40]: "cannot read", "": "the file ends",
		"\"\xe9\"": "neither UTF-8", utf16LittleMark + "\x00\xd8": "neither UTF-8", utf16BigMark + "x": "neither UTF-8",
		small + " {}": "the end of the file", strings.Repeat("[", 100): "nested", "[]": "expected an object",
	} {
		if got := summary(text); !strings.Contains(got, want) {
			t.Errorf("%q: %s", text, got)
		}
	}
}

func TestInstanceFields(t *testing.T) {
	const first = `{"format": "handover-instance/1", `
	for _, c := range []struct {
		want  string
		edits []string
	}{
		{"1/10 1/10 a=1/1000,7/3", []string{"6", "0.1", "2", "1e3", "3}", `"7/3"}`}},
		{"10/3 10/3", []string{"6", `"010/3"`}},
		{"a=0,3", []string{"2", "Infinity"}},
		{"a=0,3", []string{"2", `"inf"`}},
		{"6 6 70=", []string{`"a"`, "7e1"}},
		{"6 6 \ufffd=", []string{`"a"`, `"\ufffd"`}},
		{"6 6 😀=", []string{`"a"`, `"\ud83d\ude00"`}},
		{"6 6 a=", []string{"{", `{"nodes": null, "threshold": null, "x": [NaN, {}], `}},
		{"0 0 a=", []string{"6", "0"}},
		{"6 4 a=", []string{"6", `6, "back_length": 4`}},
		{"6 a=", []string{"6", `6, "back_length": "inf"`}},
		{"6 4 a=", []string{"6}", `6}, {"from": "t", "to": "s", "length": 4, "back_length": 9}, {"from": "s", "to": "s", "length": 1}`}},
		{"a=1/2,3,1/5,1", []string{"3}", `3, "empty_velocity": 5, "empty_weight": 1}`}},
		{"6 6 a=1/2,3,1/2,3", []string{"6", `6, "back_length": 4`, "3}", `3, "empty_velocity": 5, "empty_weight": 9}`, "{", first}},

		{"above 0 in handover-instance/1", []string{"6", "0", "{", first}},
		{"is not handover-instance/1", []string{"{", `{"format": "handover-instance/3", `}},
		{"slower or heavier", []string{"3}", `3, "empty_velocity": 1}`}},
		{"slower or heavier", []string{"3}", `3, "empty_weight": 4}`}},
		{"is repeated", []string{"6", `6, "l\u0065ngth": 7`}},
		{"is repeated", []string{`"a"`, "7", "3}", `3}, {"id": "7"}`}},
		{`did you mean "threshold"`, []string{"{", `{"Threshold": {}, `}},
		{`"weight" is missing`, []string{"weight", "mass"}},
		{`"energy" is missing`, []string{"{", `{"threshold": {"time": 1}, `}},
		{`"epsilon" is missing`, []string{"{", `{"threshold": {"time": 1, "energy": 1, "value": 1}, `}},
		{"negative", []string{"6", "-6"}},
		{"must be above 0", []string{"2", "0"}},
		{"denominator", []string{"6", `"6/0"`}},
		{"finite number", []string{"6", `"inf"`}},
		{"finite number", []string{"6", `"0x10"`}},
		{"finite number", []string{"2", "-Infinity"}},
		{"at most 10000 digits", []string{"6", strings.Repeat("6", maxInstanceDigits+1)}},
		{"exponent", []string{"6", "1e99999999999999999999"}},
		{"whole number", []string{`"a"`, "1.5"}},
		{`"id" is missing`, []string{`"a"`, "null"}},
		{"well-formed", []string{"3}", "3,}"}},
		{"well-formed", []string{`"a"`, `"\udc80"`}},
		{"well-formed", []string{`"a"`, `"\ud83d\u0061"`}},
		{`the start "07.0" is neither`, []string{"{", `{"nodes": ["07", "7"], `, `"start": "s"`, `"start": "07.0"`}},
		{`line 2: the start "x" is neither`, []string{`"start": "s"`, `"start": "x"`}},
	} {
		if got := summary(edited(t, small, c.edits...)); !strings.Contains(got, c.want) {
			t.Errorf("%.80q: got %s, want %s", c.edits, got, c.want)
		}
	}
}

func FuzzReadInstance(f *testing.F) {
	for _, seed := range []string{small, relay, slope, gzipped(small), inUTF16(small, binary.BigEndian)} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if first, second := summary(text), summary(text); first != second {
			t.Errorf("read as %s, and then as %s", first, second)
		}
	})
}

func problemOf(text string) *problem {
	p := newProblem(func() bool { return false })
	readInstance(p, strings.NewReader(text))
	return p
}

// The two readers share no code. Whatever the checker reads must be the instance that the solver reads.
func TestBothReadersAgreeOnEverySpelling(t *testing.T) {
	const full = `{"format": "handover-instance/2", "source": "s", "target": 7, "nodes": ["s", {"id": 7}],
 "edges": [{"from": "s", "to": 7, "length": 6, "back_length": 4}], "threshold": {"time": 9, "energy": 8},
 "agents": [{"id": "a", "start": 7, "velocity": 2, "weight": 3, "empty_velocity": 5, "empty_weight": 1}]}`
	values := strings.Fields(`null true [] {} 0 -0 -1 7 7.0 7e0 0.7e1 "7" "7.0" "07" "+7" "-7" 2.5 "5/2" "-5/-2" "5/0" "2.5/0.5" ".5" "5." 1E+1 "" "s" "S" "t"
		"inf" "+inf" "-inf" "Infinity" "infinite" "∞" Infinity -Infinity NaN "0x10" "1_0" "1,5" "\u0073" 1e1001 "\t3" "handover-instance/1"`)
	var spellings []string
	for _, at := range regexp.MustCompile(`"(\w+)": ("[^"]*"|\d+)?`).FindAllStringSubmatchIndex(full, -1) {
		key := full[at[2]:at[3]]
		camel := regexp.MustCompile(`_.`).ReplaceAllStringFunc(key, func(s string) string { return strings.ToUpper(s[1:]) })
		for _, typed := range []string{camel, strings.ToUpper(key), key + "s", key + " ", key[1:], key[1:2] + key[:1] + key[2:], "é" + key[1:], "other"} {
			spellings = append(spellings, full[:at[2]]+typed+full[at[3]:])
		}
		for _, value := range values {
			if at[4] >= 0 {
				spellings = append(spellings, full[:at[4]]+value+full[at[5]:])
			}
		}
	}
	for _, text := range spellings {
		var read *problem
		refused := catch(func() { read = problemOf(text) })
		in, err := delivery.ReadInstance("g.json", strings.NewReader(text))
		if (err == nil) != (refused == nil) {
			t.Errorf("the solver says %v, and the checker %v, of\n%s", err, refused, text)
			continue
		}
		if err != nil {
			continue
		}
		written := problemOf(instanceText(in))
		describe := func(p *problem) string {
			return fmt.Sprintf("%+v", []any{p.nodeNames, p.source, p.target, p.arcs, p.kinds, p.groups, p.threshold == nil, *cmp.Or(p.threshold, &threshold{})})
		}
		if describe(read) != describe(written) {
			t.Errorf("the checker reads %s, and the solver %s, from\n%s", describe(read), describe(written), text)
		}
	}
}

func TestAnEndedContextGivesNoVerdict(t *testing.T) {
	ended, end := context.WithCancel(t.Context())
	end()
	if v, err := Check(ended, strings.NewReader(relay), strings.NewReader(certificate(relayProof))); !errors.Is(err, context.Canceled) || v != (Verdict{}) {
		t.Errorf("got %v and %v", v, err)
	}
}
