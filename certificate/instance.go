package certificate

import (
	"io"
	"math/big"
	"regexp"
	"slices"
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

// A threshold bounds the value for an epsilon, or else the energy by a time.
type threshold struct {
	epsilon, time, atMost num
}

type instanceReader struct {
	*problem
	firstFormat bool // the file says handover-instance/1
}

// readInstance reads the JSON of docs/formats.md.
func readInstance(p *problem, file io.Reader) {
	document := parseJSON(readText(file))
	r := instanceReader{problem: p}
	if format := document.optional("format"); format != nil {
		r.firstFormat = format.text == "handover-instance/1"
		known := r.firstFormat || format.text == "handover-instance/2"
		format.require(known, "the format %s is not handover-instance/1 or handover-instance/2", quote(format.text))
	}
	if nodes := document.optional("nodes"); nodes != nil {
		for _, node := range nodes.list(maxNodes) {
			r.readNode(node)
		}
	}
	for _, edge := range document.required("edges").list(maxEdges) {
		r.readEdge(edge)
	}
	document.require(len(r.nodeNames) <= maxNodes, "there are more than %d nodes", maxNodes)
	if source := document.required("source").id(); len(r.nodeNames) == 0 {
		r.addNode(source) // a graph of one node has no edge to introduce it
	}
	r.source = r.knownNode(document.required("source"))
	r.target = r.knownNode(document.required("target"))
	r.finishGraph()
	for _, agent := range document.required("agents").list(maxAgents) {
		r.readAgent(agent)
	}
	if limits := document.optional("threshold"); limits != nil {
		r.threshold = readThreshold(limits)
	}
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
	if !r.firstFormat {
		return object.optional(key)
	}
	if object.field(key) != nil {
		r.warning = key + " is ignored, because the file says handover-instance/1"
	}
	return nil
}

// floatID is an id that a table has made a float of.
var floatID = regexp.MustCompile(`^(0|[1-9][0-9]*)\.0$`)

func (r instanceReader) knownNode(field *jsonValue) int {
	node, known := r.nodeIndex[field.id()]
	if !known {
		node, known = r.nodeIndex[floatID.ReplaceAllString(field.id(), "$1")]
	}
	field.require(known, "the %s %s is neither on an edge nor among the nodes", field.key, quote(field.text))
	return node
}

func (r instanceReader) readNode(node *jsonValue) {
	if node.form == '{' {
		node = node.required("id")
	}
	_, repeated := r.nodeIndex[node.id()]
	node.require(!repeated, "the node id %s is repeated", quote(node.text))
	r.addNode(node.id())
}

func (r instanceReader) readEdge(edge *jsonValue) {
	from := r.addNode(edge.required("from").id())
	to := r.addNode(edge.required("to").id())
	length := edge.required("length").number()
	edge.require(!r.firstFormat || length.Sign() > 0 || from == to, "a length must be above 0 in handover-instance/1")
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
	_, repeated := r.groupOf[id]
	agent.require(!repeated, "the agent id %s is repeated", quote(id))
	k := kind{name: id, pace: agent.required("velocity").pace(), weight: agent.required("weight").number()}
	k.emptyPace, k.emptyWeight = k.pace, k.weight
	if velocity := r.newField(agent, "empty_velocity"); velocity != nil {
		k.emptyPace = velocity.pace()
	}
	if weight := r.newField(agent, "empty_weight"); weight != nil {
		k.emptyWeight = weight.number()
	}
	worseWhenEmpty := less(k.pace, k.emptyPace) || less(k.weight, k.emptyWeight)
	agent.require(!worseWhenEmpty, "the agent %s is slower or heavier without the package than with it", quote(id))
	r.addAgent(k, r.knownNode(agent.required("start")))
}

func readThreshold(object *jsonValue) *threshold {
	if object.optional("epsilon") == nil && object.optional("value") == nil {
		return &threshold{time: object.required("time").signed(), atMost: object.required("energy").signed()}
	}
	return &threshold{epsilon: object.required("epsilon").number(), atMost: object.required("value").signed()}
}

func (v *jsonValue) id() string {
	if v.form == '"' {
		return v.text
	}
	whole := decimalForm.MatchString(v.text) && v.decimal(v.text).rat().IsInt()
	v.require(whole, "%q must be a string or a whole number", v.key)
	return v.decimal(v.text).exact()
}

func (v *jsonValue) isInfinite() bool {
	return slices.Contains([]string{"inf", "+inf", "infinity", "infinite", "∞"}, strings.ToLower(strings.TrimSpace(v.text)))
}

// pace reads a velocity.
func (v *jsonValue) pace() num {
	if v.isInfinite() {
		return zero
	}
	velocity := v.number()
	v.require(velocity.Sign() > 0, "%q must be above 0", v.key)
	return div(one, velocity)
}

// number reads a number that is finite and not negative.
func (v *jsonValue) number() num {
	value := v.signed()
	v.require(value.Sign() >= 0, "%q must not be negative", v.key)
	return value
}

func (v *jsonValue) signed() num {
	top, bottom, isFraction := strings.Cut(v.text, "/")
	if !isFraction {
		return v.decimal(top)
	}
	v.require(v.decimal(bottom) != zero, "%q has the denominator 0", v.key)
	return div(v.decimal(top), v.decimal(bottom))
}

// decimalForm keeps out what else big.Rat would read, such as 0x10 and 1_000.
var decimalForm = regexp.MustCompile(`^[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE]([-+]?[0-9]+))?$`)

func (v *jsonValue) decimal(text string) num {
	if whole, err := strconv.ParseInt(text, 10, 63); err == nil && len(text) <= maxInstanceDigits {
		return num{top: whole, bottom: 1} // the common case, without math/big
	}
	text = strings.TrimSpace(text)
	parts := decimalForm.FindStringSubmatch(text)
	v.require(parts != nil, "%q must be a finite number such as 0.1, 1e3 or \"7/3\", not %s", v.key, quote(v.text))
	digits := len(parts[1]) - strings.Count(parts[1], ".")
	exponent, _ := strconv.Atoi(parts[2]) // 0 if there is none, and the nearest int if it is too long
	fits := digits <= maxInstanceDigits && -maxExponent <= exponent && exponent <= maxExponent
	v.require(fits, "%q may have at most %d digits, and an exponent of at most %d", v.key, maxInstanceDigits, maxExponent)
	value, _ := new(big.Rat).SetString(text)
	return fromRat(value)
}
