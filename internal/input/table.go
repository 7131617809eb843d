package input

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"

	"github.com/handover/handover/internal/limits"
)

// Table is delimited text whose header has been found.
type Table struct {
	Header
	text      *Text
	delimiter rune
	body      []byte // from the header on, without comments
	skipped   int    // lines above the header
	rowNames  bool   // each row has a first cell that the header lacks
	// spaced says that runs of spaces have become the tabs, so that no cell can be empty.
	spaced bool
	// headerless says that the body has only rows, and chosen that the user has numbered their columns.
	headerless, chosen bool

	marks    *decimalMarks
	ids      *idSurvey
	warnings []string
	warned   map[string]bool // the formats of the warnings that are given only once
}

// headerSearch is how many lines of titles may stand above the header, empty ones aside.
const headerSearch = 100

// Table looks for a header that has all the required columns, in any order, with any common delimiter or with spaces.
func (t *Text) Table(columns ...Column) (*Table, error) {
	t = t.withoutRules()
	table, closest, err := t.findHeader(columns, ",;\t|")
	if table == nil && err == nil {
		var closestSpaced *Table
		table, closestSpaced, err = t.findSpacedHeader(columns)
		// A title has words too, so it takes more than one that fits to call it a header.
		if closestSpaced != nil && closestSpaced.missing() == 1 && closest.missing() > 1 {
			closest = closestSpaced
		}
	}
	if err != nil {
		return nil, err
	}
	if table == nil {
		return nil, t.missingHeader(columns, closest)
	}
	if err := table.Ambiguity(); err != nil {
		return nil, fmt.Errorf("%s: row %d, %w", t.Name, table.skipped+1, err)
	}
	return table, table.prepare()
}

func (t *Table) prepare() error {
	if err := t.checkWidth(); err != nil {
		return err
	}
	t.body = withoutComments(t.body, t.delimiter)
	t.rowNames = !t.headerless && t.hasRowNames()
	if t.rowNames {
		t.warnf("each row has one cell more than the header, so the first is taken for R's row name and ignored")
	}
	t.warnOfSkippedRows()
	return nil
}

// findHeader returns the table, or else the line that came closest to a header, if there is a line.
func (t *Text) findHeader(columns []Column, delimiters string) (table, closest *Table, err error) {
	// NumPy writes its header as a comment. Such a header counts unless the line after the comments is a header too.
	var commented *Table
	// Fallbacks are common words, which a title may have too. A header with the proper names wins over them.
	var improper *Table
	offset, tried, number := 0, 0, 0
	for line := range bytes.Lines(t.Data) {
		if len(bytes.Trim(line, " \t\r\n,;")) > 0 {
			candidate, err := t.tryHeader(columns, delimiters, line, offset)
			if err != nil {
				return nil, nil, err
			}
			candidate.skipped = number
			complete, comment := candidate.missing() == 0 && candidate.isNamed(), isComment(line)
			switch {
			case complete && !comment && !candidate.usesFallback():
				return candidate, nil, nil
			case improper != nil:
			case complete && !comment:
				improper = candidate
			case complete:
				commented = candidate
			case commented != nil && !comment:
				return commented, nil, nil
			case closest == nil || candidate.missing() < closest.missing():
				closest = candidate
			}
			tried++
		}
		if tried == headerSearch {
			break
		}
		offset, number = offset+len(line), number+1
	}
	return cmp.Or(improper, commented), closest, nil
}

// isNamed tells a header from a row in which columns that are given by number are found too.
func (t *Table) isNamed() bool {
	for i, column := range t.columns {
		if column.Numeric && !column.Optional && isNumber(t.Heading(i)) {
			return false
		}
	}
	return true
}

// tryHeader takes a line for the header, with the delimiter that finds the most columns.
func (t *Text) tryHeader(columns []Column, delimiters string, line []byte, offset int) (best *Table, err error) {
	for _, delimiter := range delimiters {
		if err := limits.Columns.Check(bytes.Count(line, []byte{byte(delimiter)}) + 1); err != nil {
			return nil, t.Errorf(offset, "%w", err)
		}
		candidate := &Table{text: t, delimiter: delimiter, body: t.Data[offset:]}
		headings, _ := candidate.reader(line, true).Read() // a line that is no record has no headings
		candidate.Header = matchHeader(headings, columns)
		if best == nil || candidate.missing() < best.missing() {
			best = candidate
		}
	}
	return best, nil
}

func (t *Text) missingHeader(columns []Column, closest *Table) error {
	names := required(columns)
	if closest == nil || closest.missing() == len(names) || closest.missing() == 0 {
		return fmt.Errorf("%s: row 1: no header found; expected the columns %s", t.Name, strings.Join(names, ", "))
	}
	return fmt.Errorf("%s: row %d: %w", t.Name, closest.skipped+1, closest.missingError())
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
	// Cells has the table's columns, as [Header.Pick] gives them.
	Cells []string
}

// Errorf returns an error that names the file, the row, and the column if the table has it.
func (r Row) Errorf(column int, format string, args ...any) error {
	t := r.table
	if !t.Has(column) {
		return fmt.Errorf("%s: row %d: %w", t.text.Name, r.number, fmt.Errorf(format, args...))
	}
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
	if !t.headerless {
		lines--
	}
	if err := limit.Check(lines); err != nil {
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
		if strings.EqualFold(tidy(record[0]), "total") {
			t.warnOncef("row %d looks like a sum of the others, but counts as data", row.number)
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
	if !slices.ContainsFunc(record[1:], filled) && (!filled(record[0]) || strings.HasPrefix(record[0], "#")) {
		return true
	}
	differs := func(place int) bool {
		return place != absent && (place >= len(record) || tidy(record[place]) != tidy(t.header[place]))
	}
	return !t.headerless && !slices.ContainsFunc(t.places, differs)
}

func (r Row) fill(record []string) error {
	t := r.table
	if t.spaced && len(record) != len(t.header) {
		return fmt.Errorf("%s: row %d: it has %d cells, and not %d; where spaces separate the cells, none may be empty, and one with a space needs quotes",
			t.text.Name, r.number, len(record), len(t.header))
	}
	named := len(t.header)
	for !t.headerless && named > 0 && tidy(t.header[named-1]) == "" {
		named--
	}
	for place := named; place < len(record); place++ {
		if tidy(record[place]) != "" {
			return fmt.Errorf("%s: row %d, column %d: more cells than the header has; a cell that holds %q, such as a decimal, needs quotes, and row names need a heading",
				t.text.Name, r.number, t.columnNumber(place), t.delimiter)
		}
	}
	if empty := t.Pick(record, r.Cells); empty != absent {
		return r.Errorf(empty, "the cell is empty")
	}
	return nil
}
