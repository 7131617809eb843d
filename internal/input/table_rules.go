// Tables that are drawn for the eye, as psql, MySQL and Markdown have them.

package input

import (
	"bytes"
	"regexp"
)

var (
	// rule is a line under the header or around the table, such as ---+----.
	rule = regexp.MustCompile(`(?m)^[-─═:+┼╪|│ ┌┬┐├┤└┴┘]*[-─═]{3}[-─═:+┼╪|│ ┌┬┐├┤└┴┘]*\r?$`)
	// rowCount is psql's last line, in any language: (2 rows).
	rowCount = regexp.MustCompile(`(?m)^\(\d+ \pL+\)\r?$`)
)

// ruleSearch is how many bytes hold the titles, the header and its rule.
const ruleSearch = 1 << 12

// withoutRules empties the lines that only decorate, so that the others keep their numbers.
func (t *Text) withoutRules() *Text {
	start := t.Data[:min(len(t.Data), ruleSearch)]
	if !bytes.ContainsAny(start, "|│") || !rule.Match(start) {
		return t
	}
	data := rowCount.ReplaceAll(rule.ReplaceAll(t.Data, nil), nil)
	return &Text{Name: t.Name, Data: bytes.ReplaceAll(data, []byte("│"), []byte("|"))}
}
