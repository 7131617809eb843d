package certificate

import (
	"regexp"
	"strings"
)

// The checker parses JSON itself, because encoding/json refuses Python's Infinity and accepts repeated keys.

// maxNesting is the limit of docs/limits.md. It also bounds the recursion.
const maxNesting = 64

type jsonValue struct {
	form  byte // its first character
	line  int
	key   string // if the value is a field of an object
	text  string
	items []*jsonValue // the elements or the fields
}

var bareValue = regexp.MustCompile(`^(-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?|true|false|null|NaN|-?Infinity)`)

type jsonParser struct {
	rest string
	line int
}

func parseJSON(text string) *jsonValue {
	p := &jsonParser{rest: text, line: 1}
	document := p.value(0)
	p.skipSpace()
	if p.rest != "" {
		p.unexpected("the end of the file")
	}
	return document
}

func (p *jsonParser) unexpected(wanted string) {
	if p.rest == "" {
		refuse(p.line, "expected %s, but the file ends", wanted)
	}
	refuse(p.line, "expected %s, found %s", wanted, quote(p.rest))
}

func (p *jsonParser) skipSpace() {
	rest := strings.TrimLeft(p.rest, " \t\r\n")
	p.line += strings.Count(p.rest[:len(p.rest)-len(rest)], "\n")
	p.rest = rest
}

func (p *jsonParser) accept(token string) (found bool) {
	p.skipSpace()
	p.rest, found = strings.CutPrefix(p.rest, token)
	return found
}

func (p *jsonParser) expect(token string) {
	if !p.accept(token) {
		p.unexpected(quote(token).String())
	}
}

func (p *jsonParser) quoted() string {
	p.skipSpace()
	text, rest, ok := cutString(p.rest)
	if !ok {
		p.unexpected("a well-formed JSON string")
	}
	p.rest = rest
	return text
}

func (p *jsonParser) value(nesting int) *jsonValue {
	if p.skipSpace(); p.rest == "" {
		p.unexpected("a JSON value")
	}
	v := &jsonValue{form: p.rest[0], line: p.line}
	v.require(nesting <= maxNesting, "the JSON is nested more than %d deep", maxNesting)
	switch {
	case p.accept("["):
		p.items(v, "]", nesting)
	case p.accept("{"):
		p.items(v, "}", nesting)
	case v.form == '"':
		v.text = p.quoted()
	default:
		v.text = bareValue.FindString(p.rest)
		if v.text == "" {
			p.unexpected("a JSON value")
		}
		p.rest = p.rest[len(v.text):]
	}
	return v
}

// items reads the rest of an array or an object.
func (p *jsonParser) items(v *jsonValue, closingBracket string, nesting int) {
	seen := map[string]bool{}
	for !p.accept(closingBracket) {
		if len(v.items) > 0 {
			p.expect(",")
		}
		var key string
		if v.form == '{' {
			key = p.quoted()
			if seen[key] {
				refuse(p.line, "the key %s is repeated", quote(key))
			}
			seen[key] = true
			p.expect(":")
		}
		item := p.value(nesting + 1)
		item.key = key
		v.items = append(v.items, item)
	}
}

// require refuses the value unless the rule holds.
func (v *jsonValue) require(holds bool, format string, args ...any) {
	if !holds {
		refuse(v.line, format, args...)
	}
}

// field returns nil for a field that is absent or null.
func (v *jsonValue) field(key string) *jsonValue {
	v.require(v.form == '{', "expected an object with %q", key)
	for _, field := range v.items {
		if field.key == key && field.form != 'n' {
			return field
		}
	}
	return nil
}

// optional is like field, but refuses a misspelling: to ignore it would prove something about another instance.
func (v *jsonValue) optional(key string) *jsonValue {
	found := v.field(key)
	for _, other := range v.items {
		typed := []rune(strings.ToLower(strings.TrimSpace(other.key)))
		typos := min(2, 1+len(typed)/5) // short words resemble each other by chance
		if found == nil && other.key != key && resembles(typed, []rune(key), typos) {
			refuse(other.line, "the field %s is unknown; did you mean %q?", quote(other.key), key)
		}
	}
	return found
}

// resembles reports whether so many insertions, deletions, replacements and swaps turn a into b.
func resembles(a, b []rune, edits int) bool {
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	if len(a) == 0 || len(b) == 0 || edits <= 0 {
		return len(a)+len(b) <= edits
	}
	swapped := len(a) > 1 && len(b) > 1 && a[0] == b[1] && a[1] == b[0] && resembles(a[2:], b[2:], edits-1)
	return swapped || resembles(a[1:], b, edits-1) || resembles(a, b[1:], edits-1) || resembles(a[1:], b[1:], edits-1)
}

func (v *jsonValue) required(key string) *jsonValue {
	field := v.field(key)
	v.require(field != nil, "%q is missing", key)
	return field
}

// list returns the elements of an array, which may have at most so many.
func (v *jsonValue) list(most int) []*jsonValue {
	v.require(v.form == '[' && len(v.items) <= most, "%q must be a list of at most %d", v.key, most)
	return v.items
}
