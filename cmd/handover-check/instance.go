package main

import (
	"io"
	"math/big"
	"regexp"
	"strconv"
	"strings"
)

// The limits of docs/limits.md.
const (
	maxInstanceBytes  = 1 << 28
	maxNodes          = 2_000_000
	maxEdges          = 5_000_000
	maxAgents         = 2_000_000
	maxInstanceDigits = 10_000
	maxExponent       = 1_000
)

// A threshold has either an epsilon and a value, or a time and an energy.
type threshold struct {
	time, energy   num
	epsilon, value num
}

type instanceReader struct {
	*problem
	firstFormat bool // the file says handover-instance/1
}

// readInstance reads the JSON of docs/formats.md.
func readInstance(file io.Reader) *problem {
	document := parseJSON(readText(file))
	r := instanceReader{problem: newProblem()}
	if format := document.optional("format"); format != nil {
		r.firstFormat = format.text == "handover-instance/1"
		if !r.firstFormat && format.text != "handover-instance/2" {
			refuse(format.line, "the format %s is not handover-instance/1 or handover-instance/2", quote(format.text))
		}
	}
	if nodes := document.optional("nodes"); nodes != nil && !nodes.isNull() {
		for _, node := range nodes.list(maxNodes) {
			if node.form == jsonObject {
				node = node.required("id")
			}
			r.addNode(node.id())
		}
	}
	for _, edge := range document.required("edges").list(maxEdges) {
		r.readEdge(edge)
	}
	if len(r.nodeNames) > maxNodes {
		refuse(noLine, "there are more than %d nodes", maxNodes)
	}
	if source := document.required("source").id(); len(r.nodeNames) == 0 {
		r.addNode(source) // a graph of one node has no edge to introduce it
	}
	r.source = r.knownNode(document.required("source"))
	r.target = r.knownNode(document.required("target"))
	r.finishGraph()
	for _, agent := range document.required("agents").list(maxAgents) {
		r.readAgent(agent)
	}
	if limits := document.optional("threshold"); limits != nil && !limits.isNull() {
		r.threshold = readThreshold(limits)
	}
	return r.problem
}

func readText(file io.Reader) string {
	var data []byte
	content, err := unpack(file)
	if err == nil {
		data, err = io.ReadAll(io.LimitReader(content, maxInstanceBytes+1))
	}
	if err != nil {
		refuse(noLine, "cannot read the file: %v", err)
	}
	if len(data) > maxInstanceBytes {
		refuse(noLine, "the file has more than %d bytes", maxInstanceBytes)
	}
	text, ok := decode(data)
	if !ok {
		refuse(noLine, "the file is neither UTF-8, nor UTF-16 with a byte-order mark")
	}
	return text
}

// newField returns a field that handover-instance/2 has added, or nil if it is absent or does not count.
func (r instanceReader) newField(object *jsonValue, key string) *jsonValue {
	field := object.optional(key)
	if field != nil && r.firstFormat {
		r.warning = key + " is ignored, because the file says handover-instance/1"
		return nil
	}
	return field
}

func (r instanceReader) knownNode(field *jsonValue) int {
	node, known := r.nodeIndex[field.id()]
	if !known {
		refuse(field.line, "the %s %s is neither on an edge nor among the nodes", field.key, quote(field.text))
	}
	return node
}

func (r instanceReader) readEdge(edge *jsonValue) {
	from := r.addNode(edge.required("from").id())
	to := r.addNode(edge.required("to").id())
	length := edge.required("length").number()
	if r.firstFormat && length.Sign() == 0 && from != to {
		refuse(edge.line, "a length must be above 0 in handover-instance/1")
	}
	r.addArc(from, to, length)
	switch back := r.newField(edge, "back_length"); {
	case back == nil:
		r.addArc(to, from, length)
	case !back.isInfinite():
		r.addArc(to, from, back.number())
	}
}

func (r instanceReader) readAgent(agent *jsonValue) {
	id := agent.required("id").id()
	if _, repeated := r.groupOf[id]; repeated {
		refuse(agent.line, "the agent id %s is repeated", quote(id))
	}
	k := kind{name: id, pace: agent.required("velocity").pace(), weight: agent.required("weight").number()}
	k.emptyPace, k.emptyWeight = k.pace, k.weight
	if velocity := r.newField(agent, "empty_velocity"); velocity != nil {
		k.emptyPace = velocity.pace()
	}
	if weight := r.newField(agent, "empty_weight"); weight != nil {
		k.emptyWeight = weight.number()
	}
	if less(k.pace, k.emptyPace) || less(k.weight, k.emptyWeight) {
		refuse(agent.line, "the agent %s is slower or heavier without the package than with it", quote(id))
	}
	r.addAgent(k, r.knownNode(agent.required("start")))
}

func readThreshold(object *jsonValue) *threshold {
	if object.optional("epsilon") == nil && object.optional("value") == nil {
		return &threshold{time: object.required("time").number(), energy: object.required("energy").number()}
	}
	return &threshold{epsilon: object.required("epsilon").number(), value: object.required("value").number()}
}

func (v *jsonValue) id() string {
	if v.form == jsonString {
		return v.text
	}
	if !decimalForm.MatchString(v.text) || !v.decimal(v.text).rat().IsInt() {
		refuse(v.line, "%q must be a string or a whole number", v.key)
	}
	return v.decimal(v.text).String()
}

func (v *jsonValue) isInfinite() bool {
	return strings.EqualFold(v.text, "inf") || strings.EqualFold(v.text, "infinity")
}

// pace reads a velocity.
func (v *jsonValue) pace() num {
	if v.isInfinite() {
		return zero
	}
	velocity := v.number()
	if velocity.Sign() == 0 {
		refuse(v.line, "%q must be above 0", v.key)
	}
	return div(one, velocity)
}

// number reads a number that is finite and not negative.
func (v *jsonValue) number() num {
	top, bottom, isFraction := strings.Cut(v.text, "/")
	value := v.decimal(top)
	if isFraction {
		denominator := v.decimal(bottom)
		if denominator.Sign() <= 0 {
			refuse(v.line, "%q needs a denominator above 0", v.key)
		}
		value = div(value, denominator)
	}
	if value.Sign() < 0 {
		refuse(v.line, "%q must not be negative", v.key)
	}
	return value
}

// decimalForm keeps out what else big.Rat would read, such as 0x10 and 1_000.
var decimalForm = regexp.MustCompile(`^[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE]([-+]?[0-9]+))?$`)

func (v *jsonValue) decimal(text string) num {
	parts := decimalForm.FindStringSubmatch(text)
	if parts == nil {
		refuse(v.line, "%q must be a finite number such as 0.1, 1e3 or \"7/3\", not %s", v.key, quote(v.text))
	}
	digits := len(parts[1]) - strings.Count(parts[1], ".")
	exponent, _ := strconv.Atoi(parts[2]) // 0 if there is none, and the nearest int if it is too long
	if digits > maxInstanceDigits || exponent > maxExponent || exponent < -maxExponent {
		refuse(v.line, "%q may have at most %d digits, and an exponent of at most %d", v.key, maxInstanceDigits, maxExponent)
	}
	value, _ := new(big.Rat).SetString(text)
	return fromRat(value)
}
