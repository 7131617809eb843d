package input

import (
	"bytes"
	"fmt"
	"strings"
	"unicode"
)

// commentMark starts a line that is no row, whatever else the line holds.
const commentMark = '#'

// isComment allows spaces before the mark, but not tabs, which may stand for empty cells.
func isComment(line []byte) bool {
	line = bytes.TrimLeftFunc(line, func(r rune) bool { return r != '\t' && isBlank(r) })
	return len(line) > 0 && line[0] == commentMark
}

// withoutComments returns the text with each comment cut down to its line ending, so that a quote in
// a comment opens no cell and rows keep their numbers. A line inside a quoted cell is no comment.
func withoutComments(text []byte, delimiter rune) []byte {
	if bytes.IndexByte(text, commentMark) < 0 {
		return text
	}
	kept := make([]byte, 0, len(text))
	quoted := false
	for line := range bytes.Lines(text) {
		if !quoted && isComment(line) {
			kept = append(kept, '\n')
			continue
		}
		kept = append(kept, line...)
		quoted = endsInQuotes(line, quoted, delimiter)
	}
	return kept
}

// endsInQuotes reports whether a quoted cell is open after the line, given whether one was before it.
func endsInQuotes(line []byte, quoted bool, delimiter rune) bool {
	// A quote opens a cell only at its start. Right after a closing quote it opens it again, which is how "" works.
	mayOpen := true
	for _, r := range string(line) {
		switch {
		case r == '"' && quoted:
			quoted, mayOpen = false, true
		case r == '"' && mayOpen:
			quoted = true
		default:
			mayOpen = r == delimiter || mayOpen && unicode.IsSpace(r)
		}
	}
	return quoted
}

// warnOfSkippedRows reports the comments, and the lines above the header, that would pass for rows.
func (t *Table) warnOfSkippedRows() {
	var comments, titles rowTally
	number := 0
	for line := range bytes.Lines(t.text.Data) {
		number++
		if isComment(line) {
			comments.addIf(t.looksLikeRow(line), number)
		} else if number <= t.skipped {
			titles.addIf(t.looksLikeRow(line), number)
		}
	}
	if titles.count > 0 {
		t.warnf("%v: skipped, because it stands above the header, but it looks like data", titles)
	}
	if comments.count > 0 {
		t.warnf(`%v: skipped, because it starts with #, but it looks like data; if it is, put its first cell in quotes`, comments)
	}
}

// looksLikeRow reports whether a line has a cell for each column, and a number in a numeric one.
func (t *Table) looksLikeRow(line []byte) bool {
	if bytes.Count(line, []byte{byte(t.delimiter)}) < len(required(t.columns))-1 {
		return false
	}
	uncommented := strings.TrimLeftFunc(string(line), func(r rune) bool { return r == commentMark || r != '\t' && isBlank(r) })
	record, _ := t.reader([]byte(uncommented), true).Read() // a line that is no record has no cells
	record = t.withoutRowName(record)
	hasNumber := false
	for i, place := range t.places {
		if t.columns[i].Optional {
			continue
		}
		if place >= len(record) {
			return false
		}
		hasNumber = hasNumber || t.columns[i].Numeric && isNumber(record[place])
	}
	return hasNumber
}

// rowTally lets one warning stand for many rows.
type rowTally struct{ first, count int }

func (r *rowTally) addIf(counts bool, row int) {
	if !counts {
		return
	}
	if r.count == 0 {
		r.first = row
	}
	r.count++
}

func (r rowTally) String() string {
	if r.count == 1 {
		return fmt.Sprintf("row %d", r.first)
	}
	return fmt.Sprintf("row %d, and %d more like it", r.first, r.count-1)
}
