package input

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/handover/handover/internal/limits"
)

// A Column is something that a table must have. Its first name is the proper one, and the others are accepted for it.
type Column struct {
	Names   []string
	Numeric bool
	// ID marks a column whose cells go through [Table.ID].
	ID bool
}

// Table is delimited text whose header has been found.
type Table struct {
	text      *Text
	columns   []Column
	delimiter rune
	header    []string
	places    []int  // of the columns, in a row
	body      []byte // from the header on, without comments
	skipped   int    // lines above the header
	rowNames  bool   // each row has a first cell that the header lacks
	marks     *decimalMarks
	ids       *idSurvey
	warnings  []string
	warned    map[string]bool // the formats of the warnings that are given only once
}

// headerSearch is how many lines of titles may stand above the header, empty ones aside.
const headerSearch = 100

// Table looks for a header that has all the columns, in any order and with any common delimiter.
func (t *Text) Table(columns ...Column) (*Table, error) {
	table, err := t.findHeader(columns)
	if err != nil {
		return nil, err
	}
	if err := table.checkHeader(); err != nil {
		return nil, err
	}
	if err := table.checkWidth(); err != nil {
		return nil, err
	}
	table.body = withoutComments(table.body, table.delimiter)
	table.rowNames = table.hasRowNames()
	if table.rowNames {
		table.warnf("each row has one cell more than the header, so the first is taken for R's row name and ignored")
	}
	table.warnOfSkippedRows()
	return table, nil
}

func (t *Text) findHeader(columns []Column) (*Table, error) {
	// NumPy writes its header as a comment. Such a header counts unless the line after the comments is a header too.
	var closest, commented *Table
	offset, tried, number := 0, 0, 0
	for line := range bytes.Lines(t.Data) {
		if len(bytes.Trim(line, " \t\r\n,;")) > 0 {
			candidate, err := t.tryHeader(columns, line, offset, number)
			if err != nil {
				return nil, err
			}
			complete, comment := candidate.found() == len(columns), isComment(line)
			switch {
			case complete && !comment:
				return candidate, nil
			case complete:
				commented = candidate
			case commented != nil && !comment:
				return commented, nil
			case closest == nil || candidate.found() > closest.found():
				closest = candidate
			}
			tried++
		}
		if tried == headerSearch {
			break
		}
		offset, number = offset+len(line), number+1
	}
	if commented != nil {
		return commented, nil
	}
	return nil, t.missingHeader(columns, closest)
}

// tryHeader takes a line for the header, with the delimiter that finds the most columns.
func (t *Text) tryHeader(columns []Column, line []byte, offset, linesAbove int) (best *Table, err error) {
	for _, delimiter := range ",;\t|" {
		if err := limits.Columns.Check(bytes.Count(line, []byte{byte(delimiter)}) + 1); err != nil {
			return nil, t.Errorf(offset, "%w", err)
		}
		candidate := &Table{text: t, columns: columns, delimiter: delimiter, body: t.Data[offset:], skipped: linesAbove}
		candidate.header, _ = candidate.reader(line, true).Read()
		candidate.match()
		if best == nil || candidate.found() > best.found() {
			best = candidate
		}
	}
	return best, nil
}

func (t *Text) missingHeader(columns []Column, closest *Table) error {
	var names []string
	for _, column := range columns {
		names = append(names, column.Names[0])
	}
	if closest == nil || closest.found() == 0 {
		return fmt.Errorf("%s: row 1: no header found; expected the columns %s", t.Name, strings.Join(names, ", "))
	}
	missing, note := names[slices.Index(closest.places, -1)], ""
	if typed, found := Closest(missing, slices.Values(closest.header)); found {
		note = fmt.Sprintf("; is %q a misspelling of it?", typed)
	}
	return fmt.Errorf("%s: row %d: the header lacks the column %q, one of %s%s", t.Name, closest.skipped+1, missing, strings.Join(names, ", "), note)
}

func (t *Table) reader(data []byte, lazyQuotes bool) *csv.Reader {
	r := csv.NewReader(bytes.NewReader(data))
	r.Comma, r.FieldsPerRecord, r.LazyQuotes, r.TrimLeadingSpace = t.delimiter, -1, lazyQuotes, t.delimiter != '\t'
	return r
}

func isBlank(r rune) bool { return unicode.IsSpace(r) || r == '\uFEFF' || r == '\u200B' }

func tidy(cell string) string { return strings.TrimFunc(cell, isBlank) }

// Warnings returns the doubts that have come up so far. Each begins with the file's name.
func (t *Table) Warnings() []string { return t.warnings }

func (t *Table) warnf(format string, args ...any) {
	t.warnings = append(t.warnings, t.text.Name+": "+fmt.Sprintf(format, args...))
}

// warnOncef gives only the first warning of its kind.
func (t *Table) warnOncef(format string, args ...any) {
	if t.warned[format] {
		return
	}
	if t.warned == nil {
		t.warned = map[string]bool{}
	}
	t.warned[format] = true
	t.warnf(format, args...)
}

// Unit returns what a column's heading has in brackets, or nothing.
func (t *Table) Unit(column int) string {
	heading := t.header[t.places[column]]
	at := strings.IndexAny(heading, "([")
	if at <= 0 {
		return ""
	}
	unit := heading[at+1:]
	if end := strings.IndexAny(unit, ")]"); end >= 0 {
		unit = unit[:end]
	}
	return tidy(unit)
}

// headingOf drops letter case, decoration, and a unit in brackets.
func headingOf(cell string) string {
	if at := strings.IndexAny(cell, "(["); at > 0 {
		cell = cell[:at]
	}
	return strings.ToLower(strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return -1
	}, cell))
}

func (t *Table) match() {
	for _, column := range t.columns {
		place := -1
		for _, name := range column.Names {
			if place < 0 {
				place = slices.IndexFunc(t.header, func(cell string) bool { return headingOf(cell) == name })
			}
		}
		t.places = append(t.places, place)
	}
}

func (t *Table) found() (count int) {
	for _, place := range t.places {
		if place >= 0 {
			count++
		}
	}
	return count
}

// checkHeader refuses a header in which two cells could be the same column.
func (t *Table) checkHeader() error {
	for i, place := range t.places {
		names, heading := t.columns[i].Names, headingOf(t.header[place])
		for other, cell := range t.header {
			if rival := headingOf(cell); other != place && (rival == heading || heading != names[0] && slices.Contains(names, rival)) {
				return fmt.Errorf("%s: row %d, columns %d and %d: both could be the column %q; rename one",
					t.text.Name, t.skipped+1, min(place, other)+1, max(place, other)+1, names[0])
			}
		}
	}
	return nil
}

// checkWidth refuses a line with too many cells before the CSV reader makes room for them.
func (t *Table) checkWidth() error {
	for line := range bytes.Lines(t.text.Data) {
		if len(line) > limits.Columns.Max && bytes.Count(line, []byte{byte(t.delimiter)}) >= limits.Columns.Max {
			return fmt.Errorf("%s: %w", t.text.Name, limits.Columns.Exceeded())
		}
	}
	return nil
}

// Row is one record of a table.
type Row struct {
	table  *Table
	number int
	// Cells has the trimmed text of the table's columns, none of it empty. Accents are composed, so
	// that a name matches itself whichever system saved it.
	Cells []string
}

// Errorf returns an error that names the file, the row and the column.
func (r Row) Errorf(column int, format string, args ...any) error {
	t := r.table
	return fmt.Errorf("%s: row %d, column %d (%s): %w", t.text.Name, r.number, t.columnNumber(t.places[column]), t.columns[column].Names[0], fmt.Errorf(format, args...))
}

// Each visits the rows below the header, of which there may be as many as the limit.
func (t *Table) Each(limit limits.Limit, visit func(Row) error) error {
	lines := 0
	for line := range bytes.Lines(t.body) {
		if len(line) > 2 {
			lines++
		}
	}
	if err := limit.Check(lines - 1); err != nil {
		return fmt.Errorf("%s: %w", t.text.Name, err)
	}
	r := t.reader(t.body, t.hasBareQuotes())
	r.ReuseRecord = true
	row := Row{table: t, Cells: make([]string, len(t.columns))}
	for {
		record, err := r.Read()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if syntax, ok := errors.AsType[*csv.ParseError](err); ok {
			return fmt.Errorf("%s: row %d: %w", t.text.Name, t.skipped+syntax.StartLine, syntax.Err)
		}
		line, _ := r.FieldPos(0)
		row.number = t.skipped + line
		record = t.withoutRowName(record)
		if t.holdsNoData(record) {
			continue
		}
		if err := row.fill(record); err != nil {
			return err
		}
		if err := visit(row); err != nil {
			return err
		}
	}
}

// hasBareQuotes reports whether the only quoting faults are marks inside unquoted cells.
// Reading leniently is safe for those, but would let an unclosed quote swallow rows.
func (t *Table) hasBareQuotes() (bare bool) {
	if bytes.IndexByte(t.body, '"') < 0 {
		return false
	}
	for r := t.reader(t.body, false); ; {
		switch _, err := r.Read(); {
		case errors.Is(err, csv.ErrBareQuote):
			bare = true
		case err != nil:
			return bare && errors.Is(err, io.EOF)
		}
	}
}

// holdsNoData spots an empty row, a comment that a spreadsheet has put in quotes, and the header, which may come again.
func (t *Table) holdsNoData(record []string) bool {
	filled := func(cell string) bool { return tidy(cell) != "" }
	if !slices.ContainsFunc(record[1:], filled) {
		return !filled(record[0]) || strings.HasPrefix(record[0], "#")
	}
	return !slices.ContainsFunc(t.places, func(place int) bool { return place >= len(record) || tidy(record[place]) != tidy(t.header[place]) })
}

func (r Row) fill(record []string) error {
	t := r.table
	named := len(t.header)
	for tidy(t.header[named-1]) == "" {
		named--
	}
	for place := named; place < len(record); place++ {
		if tidy(record[place]) != "" {
			return fmt.Errorf("%s: row %d, column %d: more cells than the header has; a cell that holds %q, such as a decimal, needs quotes, and row names need a heading",
				t.text.Name, r.number, t.columnNumber(place), t.delimiter)
		}
	}
	for i, place := range t.places {
		if r.Cells[i] = ""; place < len(record) {
			r.Cells[i] = norm.NFC.String(tidy(record[place]))
		}
		if r.Cells[i] == "" {
			return r.Errorf(i, "the cell is empty")
		}
	}
	return nil
}
