// TNTP, the format of Transportation Networks for Research: lines of <METADATA>, and then a link on each line.

package network

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/handover/handover/internal/input"
	"github.com/handover/handover/internal/limits"
	"github.com/handover/handover/internal/plural"
)

// tntpStart allows comments before the metadata.
var tntpStart = regexp.MustCompile(`(?i)^(\s*~.*\n)*\s*<(NUMBER OF|FIRST THRU|ORIGINAL HEADER|END OF METADATA)`)

// tntpOrder is the order of the cells, where no comment names them.
var tntpOrder = []string{"init_node", "term_node", "capacity", "length", "free_flow_time", "b", "power", "speed", "toll", "link_type"}

// sniffed is how much of a file must show its format. It leaves room for a licence in comments.
const sniffed = 1 << 16

func isTNTP(text *input.Text) bool {
	return tntpStart.Match(text.Data[:min(len(text.Data), sniffed)]) || strings.HasSuffix(strings.ToLower(text.Name), ".tntp")
}

type tntpReader struct {
	reader *reader
	// declared has the metadata that are numbers, by their names in upper case.
	declared map[string]int
	// hasMetadata also counts those that are not kept.
	hasMetadata bool
	headings    []string
	cells       []string
	// rows counts the links, and width is the number of cells of the first.
	rows, width int
	// ragged counts the rows with another number of cells, and firstRagged is the first of them.
	ragged, firstRagged int
}

func (r *reader) readTNTP(text *input.Text) error {
	t := tntpReader{reader: r, declared: map[string]int{}, headings: tntpOrder}
	if err := limits.Edges.Check(bytes.Count(text.Data, []byte(";")) - 2); err != nil { // two are in the headings
		return text.Errorf(0, "%w", err)
	}
	offset := 0
	for line := range bytes.Lines(text.Data) {
		if err := t.readLine(strings.TrimSpace(string(line))); err != nil {
			return text.Errorf(offset, "%w", err)
		}
		offset += len(line)
	}
	links, isDeclared := t.declared["NUMBER OF LINKS"]
	switch {
	case !isDeclared && t.rows == 0:
		return text.Errorf(0, "the file has no links")
	case t.rows < links:
		return text.Errorf(0, "the metadata declare %d links, but the file has %d, so it may be cut off", links, t.rows)
	case isDeclared && t.rows > links:
		t.reader.warnf("the metadata declare %d links, but the file has %d", links, t.rows)
	}
	if t.ragged > 0 {
		t.reader.warnf("the first link has %d cells, but link %d has not (%s in all); check that no length is in the wrong column", t.width, t.firstRagged, plural.Count(t.ragged, "such link"))
	}
	if first := t.declared["FIRST THRU NODE"]; first > 1 {
		t.reader.warnf("the nodes below %d are zones, which TNTP keeps through traffic out of; routes here may pass through them", first)
	}
	return nil
}

func (t *tntpReader) readLine(line string) error {
	if len(line) > limits.Columns.Max && strings.Count(line, " ")+strings.Count(line, "\t") >= limits.Columns.Max {
		return limits.Columns.Exceeded()
	}
	switch {
	case strings.Trim(line, "; \t") == "":
		return nil
	case line[0] == '<':
		return t.readMetadata(line)
	case line[0] == '~':
		t.readComment(line[1:])
		return nil
	case !t.hasMetadata:
		return errors.New("a TNTP network begins with metadata such as <NUMBER OF LINKS>; use the file that ends in _net.tntp")
	case t.readComment(line): // headings that lack their mark
		return nil
	}
	return t.readLink(line)
}

func (t *tntpReader) readMetadata(line string) error {
	t.hasMetadata = true
	name, value, _ := strings.Cut(line[1:], ">")
	name = strings.ToUpper(strings.TrimSpace(name))
	if name == "TOTAL OD FLOW" {
		return errors.New("this is a TNTP table of trips; use the file that ends in _net.tntp")
	}
	if name != "NUMBER OF LINKS" && name != "NUMBER OF NODES" && name != "FIRST THRU NODE" {
		return nil
	}
	value, _, _ = strings.Cut(value, "~")
	number, err := strconv.Atoi(strings.TrimSpace(value))
	if err != nil {
		return fmt.Errorf("<%s> needs a whole number, and has %.40q", name, strings.TrimSpace(value))
	}
	t.declared[name] = number
	return cmp.Or(limits.Nodes.Check(t.declared["NUMBER OF NODES"]), limits.Edges.Check(t.declared["NUMBER OF LINKS"]))
}

// twoWords matches the headings that have a space, for files that separate headings by spaces too.
var twoWords = regexp.MustCompile(`(?i)\b((init|term|from|to|tail|head) node|free flow time|speed limit|link type)\b| \([^)]*\)`)

// readComment takes the headings from a comment above the links, and reports whether it had them.
// Older files have headings of several words, between tabs.
func (t *tntpReader) readComment(comment string) bool {
	if t.rows > 0 {
		return false
	}
	comment = strings.Trim(comment, "; \t")
	joined := twoWords.ReplaceAllStringFunc(comment, func(words string) string { return strings.ReplaceAll(words, " ", "_") })
	for _, headings := range [][]string{strings.Split(comment, "\t"), strings.Fields(joined)} {
		headings = slices.DeleteFunc(headings, func(heading string) bool { return strings.TrimSpace(heading) == "" })
		header, err := input.NewHeader(headings, columns(nil, true))
		if err == nil && header.Heading(fromColumn) == strings.TrimSpace(headings[0]) && header.Heading(toColumn) == strings.TrimSpace(headings[1]) {
			t.headings = headings
			return true
		}
	}
	return false
}

func (t *tntpReader) readLink(line string) error {
	line, _, _ = strings.Cut(line, "~")
	line, rest, ended := strings.Cut(line, ";")
	if strings.Trim(rest, "; \t") != "" {
		return errors.New("the line goes on after the semicolon that ends its link")
	}
	record := t.split(line)
	if t.rows == 0 {
		if err := t.startLinks(len(record)); err != nil {
			return err
		}
	}
	t.rows++
	if !ended && len(record) < t.width {
		return fmt.Errorf("the link has %d of %d cells and no semicolon, so it may be cut off", len(record), t.width)
	}
	if len(record) != t.width {
		t.ragged++
		t.firstRagged = cmp.Or(t.firstRagged, t.rows)
	}
	if empty := t.reader.header.Pick(record, t.cells); empty >= 0 {
		return fmt.Errorf("the link has no %s", t.reader.header.Heading(empty))
	}
	for _, end := range []int{fromColumn, toColumn} {
		id, isFloat := input.WholeID(t.cells[end])
		number, err := strconv.Atoi(cmp.Or(id, t.cells[end]))
		if !isFloat && err != nil {
			return fmt.Errorf("the node %.40q is not a whole number", t.cells[end])
		}
		if err == nil {
			id = strconv.Itoa(number)
		}
		t.cells[end] = id
	}
	column, err := t.reader.addRow(row{cells: t.cells, frame: anArc})
	return t.reader.inColumn("link", column, err)
}

// split goes by tabs where only they give each heading a cell, so that an empty cell does not shift the others.
func (t *tntpReader) split(line string) []string {
	words := strings.Fields(line)
	if len(words) == len(t.headings) {
		return words
	}
	if cells := strings.Split(strings.TrimSpace(line), "\t"); len(cells) == len(t.headings) {
		return cells
	}
	return words
}

func (t *tntpReader) startLinks(width int) error {
	if len(t.headings) > max(width, len(tntpOrder)) { // they were words, and not headings
		t.headings = tntpOrder
	}
	header, err := input.NewHeader(t.headings, columns(t.reader.options.Columns, true))
	if err != nil {
		return err
	}
	t.reader.useHeader(header)
	t.cells, t.width = make([]string, columnCount), width
	return nil
}
