// Tables that are drawn for the eye, as psql, MySQL and Markdown have them.

package input

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
)

// ruleMarks are what a rule may have besides its dashes.
const ruleMarks = `[-─═:+|│║ \x{250c}-\x{256c}]*`

var (
	// rule is a line under the header or around the table, such as ---+----.
	rule = regexp.MustCompile(`(?m)^` + ruleMarks + `[-─═]{3}` + ruleMarks + `\r?$`)
	// footer is what follows the rows: psql's (2 rows) in any language, its timing, and MySQL's count.
	footer = regexp.MustCompile(`(\n(\(\d+ \pL+\)|Time: [\d.,]+ ms.*|\d+ rows? in set.*)\s*?)+\s*$`)
	// junction is where a database's rule crosses its bars. Such a table shows its cells as they are, with no quoting.
	junction = regexp.MustCompile(`-\+-|[┼╪╫╬]`)
	// cellWithQuote runs from bar to bar.
	cellWithQuote = regexp.MustCompile(`[^|\r\n]*"[^|\r\n]*`)
)

// ruleSearch is how many bytes hold the titles, the header and its rule, or the footer.
const ruleSearch = 1 << 12

// withoutRules empties the lines that only decorate, so that the others keep their numbers.
func (t *Text) withoutRules() *Text {
	data := t.Data
	tail := max(len(data)-ruleSearch, 0)
	if at := footer.FindIndex(data[tail:]); at != nil {
		data = data[:tail+at[0]+1]
	}
	firstRules := rule.FindAll(data[:min(len(data), ruleSearch)], -1)
	if len(firstRules) > 0 {
		data = rule.ReplaceAll(data, nil)
		for _, bar := range []string{"│", "║"} {
			data = bytes.ReplaceAll(data, []byte(bar), []byte("|"))
		}
	}
	if slices.ContainsFunc(firstRules, junction.Match) {
		data = cellWithQuote.ReplaceAllFunc(data, inQuotes)
	}
	return &Text{Name: t.Name, Data: data}
}

func inQuotes(cell []byte) []byte {
	return []byte(`"` + strings.ReplaceAll(string(cell), `"`, `""`) + `"`)
}
