package input

import (
	"bytes"
	"errors"
	"io"
	"regexp"
)

// rowName is how R's write.table begins a row.
var rowName = regexp.MustCompile(`^"\d+"`)

// hasRowNames reports whether the table is as R's write.table leaves it: each row begins with a
// quoted number of its own, for which the header has no cell. The test is strict, because a decimal
// comma without quotes also makes a row one cell too long.
func (t *Table) hasRowNames() bool {
	header, rows, _ := bytes.Cut(t.body, []byte{'\n'})
	if !bytes.HasPrefix(header, []byte{'"'}) {
		return false
	}
	for line := range bytes.Lines(rows) {
		if len(bytes.TrimSpace(line)) > 0 && !rowName.Match(line) {
			return false
		}
	}
	names := map[string]bool{}
	usesLastCell := false
	for r := t.reader(rows, true); ; {
		record, err := r.Read()
		if errors.Is(err, io.EOF) {
			return usesLastCell
		}
		if err != nil || len(record) != len(t.header)+1 || names[record[0]] {
			return false
		}
		names[record[0]] = true
		usesLastCell = usesLastCell || tidy(record[len(t.header)]) != ""
	}
}

// withoutRowName lines a record up with the header.
func (t *Table) withoutRowName(record []string) []string {
	if t.rowNames && len(record) > len(t.header) {
		return record[1:]
	}
	return record
}

// columnNumber counts from 1, as the rows have their cells.
func (t *Table) columnNumber(place int) int {
	if t.rowNames {
		return place + 2
	}
	return place + 1
}
