// Tables that are drawn for the eye, as psql, MySQL and Markdown have them.

package input

import (
	"bytes"
	"regexp"
)

var (
	// rule is a line under the header or around the table, such as ---+----.
	rule = regexp.MustCompile(`(?m)^[-─═:+┼╪|│ ┌┬┐├┤└┴┘]*[-─═]{3}[-─═:+┼╪|│ ┌┬┐├┤└┴┘]*\r?$`)
	// footer is what follows the rows: psql's (2 rows) in any language, its timing, and MySQL's count.
	footer = regexp.MustCompile(`(\n(\(\d+ \pL+\)|Time: [\d.,]+ ms.*|\d+ rows? in set.*)\s*?)+\s*$`)
)

// ruleSearch is how many bytes hold the titles, the header and its rule.
const ruleSearch = 1 << 12

// withoutRules empties the lines that only decorate, so that the others keep their numbers.
func (t *Text) withoutRules() *Text {
	start := t.Data[:min(len(t.Data), ruleSearch)]
	data := t.Data
	tail := max(len(data)-ruleSearch, 0)
	if at := footer.FindIndex(data[tail:]); at != nil {
		data = data[:tail+at[0]+1]
	}
	if bytes.ContainsAny(start, "|│") && rule.Match(start) {
		data = rule.ReplaceAll(data, nil)
		data = bytes.ReplaceAll(data, []byte("│"), []byte("|"))
	}
	if len(data) == len(t.Data) {
		return t
	}
	return &Text{Name: t.Name, Data: data}
}
