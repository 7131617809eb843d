package input

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/handover/handover/internal/limits"
	"github.com/handover/handover/rational"
)

// A Value is a well-formed JSON value that knows its place in the file, which
// encoding/json cannot tell for a value that is wrong only in meaning.
type Value struct {
	text       *Text
	start, end int
}

// JSON checks that the text is one JSON document, and returns it. It lets Python's Infinity and NaN pass as numbers.
func (t *Text) JSON() (Value, error) {
	start := skipSpace(t.Data, 0)
	if start == len(t.Data) {
		return Value{}, t.Errorf(0, "the file is empty; expected JSON")
	}
	end, depth := valueEnd(t.Data, start)
	if err := limits.Nesting.Check(depth); err != nil {
		return Value{}, t.Errorf(end, "%w", err)
	}
	if err := t.checkSyntax(); err != nil {
		return Value{}, err
	}
	return Value{t, start, end}, nil
}

func (t *Text) checkSyntax() error {
	if json.Valid(t.Data) {
		return nil
	}
	err := json.Unmarshal(maskPythonWords(t.Data), new(json.RawMessage))
	if err == nil {
		return nil
	}
	offset := len(t.Data)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		offset = int(syntax.Offset) - 1
	}
	return t.Errorf(offset, "broken JSON: %w", err)
}

// skipSpace also passes the separators, since the syntax is checked elsewhere.
func skipSpace(data []byte, at int) int {
	for at < len(data) && (data[at] <= ' ' || data[at] == ',' || data[at] == ':') {
		at++
	}
	return at
}

// valueEnd finds the end of the value at start, and how deep it nests. It gives up past the limit.
func valueEnd(data []byte, start int) (end, deepest int) {
	depth := 0
	for at := start; at < len(data); at++ {
		switch data[at] {
		case '"':
			for at++; at < len(data) && data[at] != '"'; at++ {
				if data[at] == '\\' {
					at++
				}
			}
			if depth == 0 {
				return at + 1, 0
			}
		case '{', '[':
			depth++
			deepest = max(deepest, depth)
			if deepest > limits.Nesting.Max {
				return at, deepest
			}
		case '}', ']':
			if depth == 0 {
				return at, 0
			}
			depth--
			if depth == 0 {
				return at + 1, deepest
			}
		case ',', ' ', '\t', '\r', '\n':
			if depth == 0 {
				return at, 0
			}
		}
	}
	return len(data), deepest
}

// Present reports whether the value was given, and is not null.
func (v Value) Present() bool { return v.text != nil && v.first() != 'n' }

// IsObject reports whether the value is an object.
func (v Value) IsObject() bool { return v.text != nil && v.first() == '{' }

// Raw returns the value as it stands in the file.
func (v Value) Raw() []byte { return v.text.Data[v.start:v.end] }

func (v Value) first() byte { return v.text.Data[v.start] }

// Errorf returns an error placed at the value.
func (v Value) Errorf(format string, args ...any) error {
	return v.text.Errorf(v.start, format, args...)
}

// child returns the element of an array or object that follows the offset.
func (v Value) child(offset int) (Value, bool) {
	start := skipSpace(v.text.Data, offset)
	if start >= v.end-1 {
		return Value{}, false
	}
	end, _ := valueEnd(v.text.Data, start)
	return Value{v.text, start, end}, true
}

// Each calls visit on the elements of an array, of which there may be as many as the limit.
func (v Value) Each(what string, limit limits.Limit, visit func(Value) error) error {
	if v.first() != '[' {
		return v.Errorf("%s must be a list", what)
	}
	// Counting first is much quicker than reading up to the limit.
	if v.end-v.start > 2*limit.Max {
		count := 0
		for item, ok := v.child(v.start + 1); ok; item, ok = v.child(item.end) {
			count++
			if count > limit.Max {
				return item.Errorf("%w", limit.Exceeded())
			}
		}
	}
	for item, ok := v.child(v.start + 1); ok; item, ok = v.child(item.end) {
		if err := visit(item); err != nil {
			return err
		}
	}
	return nil
}

// EstimateObjects guesses quickly how many objects a list holds, to make room for them.
func (v Value) EstimateObjects(limit limits.Limit) int {
	const shortestObject = len(`{"from":1,"to":2,"length":3}`) // so that braces in strings cannot claim much memory
	return min(bytes.Count(v.Raw(), []byte("{")), len(v.Raw())/shortestObject, limit.Max)
}

// Fields returns the named fields of an object, of which the first few are
// required. Other fields are ignored, unless one looks like a misspelling of an absent one.
func (v Value) Fields(what string, required int, names ...string) ([]Value, error) {
	if v.first() != '{' {
		return nil, v.Errorf("%s must be an object with the fields %s", what, strings.Join(names, ", "))
	}
	fields := make([]Value, len(names))
	var strangers []Value
	for key, ok := v.child(v.start + 1); ok; {
		value, _ := v.child(key.end)
		switch i := slices.Index(names, key.unquoted()); {
		case i < 0:
			strangers = append(strangers, key)
		case fields[i].text != nil:
			return nil, key.Errorf("%s has the field %q twice", what, names[i])
		default:
			fields[i] = value
		}
		key, ok = v.child(value.end)
	}
	for i, name := range names {
		if fields[i].Present() {
			continue
		}
		for _, key := range strangers {
			typed := key.unquoted()
			// Short names resemble each other by chance.
			if i >= required && len(name) < 4 && !strings.EqualFold(typed, name) {
				continue
			}
			if _, misspelt := Closest(typed, slices.Values(names[i:i+1])); misspelt {
				return nil, key.Errorf("%s has the unknown field %q; did you mean %q?", what, typed, name)
			}
		}
		if i < required && fields[i].text != nil {
			return nil, fields[i].Errorf("%s has null for the field %q, which needs a value", what, name)
		}
		if i < required {
			return nil, v.Errorf("%s lacks the field %q%s", what, name, mention(strangers))
		}
	}
	return fields, nil
}

// Members yields the fields of an object, and nothing for any other value.
func (v Value) Members(yield func(name string, value Value) bool) {
	if !v.IsObject() {
		return
	}
	for key, ok := v.child(v.start + 1); ok; {
		value, _ := v.child(key.end)
		if !yield(key.unquoted(), value) {
			return
		}
		key, ok = v.child(value.end)
	}
}

// Member returns a field of an object. It is not present if there is none.
func (v Value) Member(name string) Value {
	for key, value := range v.Members {
		if key == name {
			return value
		}
	}
	return Value{}
}

// Cell returns any value as a table would have it. That is nothing for one that is not present.
func (v Value) Cell() string {
	if !v.Present() {
		return ""
	}
	return v.unquoted()
}

func mention(strangers []Value) string {
	if len(strangers) == 0 {
		return ""
	}
	return fmt.Sprintf(", and has the unknown field %.40q", strangers[0].unquoted())
}

func (v Value) unquoted() string {
	raw := v.Raw()
	if raw[0] != '"' {
		return string(raw)
	}
	if bytes.IndexByte(raw, '\\') < 0 {
		return string(raw[1 : len(raw)-1])
	}
	var text string
	_ = json.Unmarshal(raw, &text) // the document is known to be valid
	if strings.ContainsRune(text, utf8.RuneError) {
		_ = json.Unmarshal(escapes.ReplaceAllFunc(raw, spellHalfPair), &text)
	}
	return text
}

// escapes has a whole surrogate pair first, so that its halves are not matched alone.
var escapes = regexp.MustCompile(`(?i)\\ud[89ab]..\\ud[c-f]..|\\ud[89a-f]..|\\.`)

// spellHalfPair keeps half a surrogate pair, as Python writes a byte that is not UTF-8, as the text of its escape.
// All of them would otherwise be read as one character, which would merge different names.
func spellHalfPair(escape []byte) []byte {
	if len(escape) != len(`\udc80`) {
		return escape
	}
	return slices.Concat([]byte(`\`), bytes.ToLower(escape))
}

// Scalar returns the text of a string or a number.
func (v Value) Scalar(what string) (string, error) {
	if strings.IndexByte("{[tfn", v.first()) >= 0 {
		return "", v.Errorf("%s must be a string or a number", what)
	}
	return v.unquoted(), nil
}

// ID returns a string, or the digits of a whole number, so that 7, 7.0 and "7" name the same thing.
func (v Value) ID(what string) (string, error) {
	text, err := v.Scalar(what)
	if err != nil || v.first() == '"' || len(text) < 20 && allDigits(text) {
		return text, err
	}
	n, err := rational.Parse(text)
	if err != nil || !n.IsInt() {
		return "", v.Errorf("%s must be a string or a whole number", what)
	}
	return n.String(), nil
}

// Number reads a number, or a string that holds one, without rounding.
func (v Value) Number(what string) (rational.Rat, error) {
	text, err := v.Scalar(what)
	if err != nil {
		return rational.Rat{}, err
	}
	n, err := rational.Parse(text)
	if err != nil {
		return n, v.Errorf("%s: %w", what, err)
	}
	return n, nil
}

// OptionalNumber is like Number, but gives nil for a value that is not present.
func (v Value) OptionalNumber(what string) (*rational.Rat, error) {
	if !v.Present() {
		return nil, nil
	}
	n, err := v.Number(what)
	return &n, err
}
