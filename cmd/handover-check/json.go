package main

import (
	"regexp"
	"strings"
)

// The checker parses JSON itself, because encoding/json refuses Python's Infinity and accepts repeated keys.

// maxNesting is the limit of docs/limits.md. It also bounds the recursion.
const maxNesting = 64

type jsonType int

const (
	jsonBare jsonType = iota // a number, or a word such as null
	jsonString
	jsonArray
	jsonObject
)

type jsonValue struct {
	form  jsonType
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
		p.unexpected(quote(token))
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
	if nesting > maxNesting {
		refuse(p.line, "the JSON is nested more than %d deep", maxNesting)
	}
	p.skipSpace()
	v := &jsonValue{line: p.line}
	switch {
	case p.accept("["):
		v.form = jsonArray
		for p.another(v, "]") {
			v.items = append(v.items, p.value(nesting+1))
		}
	case p.accept("{"):
		v.form = jsonObject
		p.fields(v, nesting)
	case strings.HasPrefix(p.rest, `"`):
		v.form = jsonString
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

// another moves on to the next item of an array or an object, or else past its closing bracket.
func (p *jsonParser) another(v *jsonValue, bracket string) bool {
	if p.accept(bracket) {
		return false
	}
	if len(v.items) > 0 {
		p.expect(",")
	}
	return true
}

func (p *jsonParser) fields(object *jsonValue, nesting int) {
	seen := map[string]bool{}
	for p.another(object, "}") {
		key := p.quoted()
		if seen[key] {
			refuse(p.line, "the key %s is repeated", quote(key))
		}
		seen[key] = true
		p.expect(":")
		field := p.value(nesting + 1)
		field.key = key
		object.items = append(object.items, field)
	}
}

// optional returns an object's field, or nil.
func (v *jsonValue) optional(key string) (found *jsonValue) {
	if v.form != jsonObject {
		refuse(v.line, "expected an object with %q", key)
	}
	for _, field := range v.items {
		if field.key == key {
			found = field
		} else if strings.EqualFold(field.key, key) {
			refuse(field.line, "the key %s must be written %q", quote(field.key), key)
		}
	}
	return found
}

func (v *jsonValue) required(key string) *jsonValue {
	field := v.optional(key)
	if field == nil {
		refuse(v.line, "%q is missing", key)
	}
	return field
}

func (v *jsonValue) isNull() bool {
	return v.form == jsonBare && v.text == "null"
}

// list returns the elements of an array, which may have at most so many.
func (v *jsonValue) list(most int) []*jsonValue {
	if v.form != jsonArray || len(v.items) > most {
		refuse(v.line, "%q must be a list of at most %d", v.key, most)
	}
	return v.items
}
