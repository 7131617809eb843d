package input

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// A Column is something that a table has. Names are compared without letter case, decoration and units in brackets.
type Column struct {
	// Names has the proper name first, and then those that are accepted for it.
	Names []string
	// Fallbacks are tried in order if no heading has one of the Names.
	Fallbacks []string
	// Given, if not empty, is the user's choice: a heading, or else a number counted from 1.
	Given string
	// Optional marks a column that may be absent, or have empty cells.
	Optional bool
	// MayBeEmpty marks one that must be there, but may have empty cells.
	MayBeEmpty bool
	// PairsWithNext says that the names of this column and the next correspond, and that a whole pair is better than two strays.
	// If the two are optional, only a whole pair counts.
	PairsWithNext bool
	Numeric       bool
	// ID marks a column whose cells go through [Table.ID].
	ID bool
	// Advice says what to do if the column is missing, where that is not to choose another with --columns.
	Advice string
}

// Header tells where the wanted columns are in a row.
type Header struct {
	columns []Column
	header  []string
	plain   []string // the headings as PlainHeading gives them
	places  []int    // absent for a column that the header lacks
}

const absent = -1

// NewHeader finds the columns among the headings. Its error names no file.
func NewHeader(headings []string, columns []Column) (*Header, error) {
	h := matchHeader(headings, columns)
	if h.missing() > 0 {
		return nil, h.missingError()
	}
	return &h, nil
}

func matchHeader(headings []string, columns []Column) Header {
	plain := make([]string, len(headings))
	h := Header{columns: columns, header: headings, plain: plain}
	for i, heading := range headings {
		plain[i] = PlainHeading(heading)
	}
	for _, column := range columns {
		h.places = append(h.places, column.placeAmong(headings, plain))
	}
	for i := range columns {
		if pairs := h.pairs(i); len(pairs) > 0 {
			h.places[i], h.places[i+1] = pairs[0][0], pairs[0][1]
		} else if columns[i].PairsWithNext && columns[i].Optional {
			h.places[i], h.places[i+1] = absent, absent
		}
	}
	return h
}

// pairs lists the places of each whole pair of headings for a column and the next, from the best names on.
func (h *Header) pairs(column int) (places [][2]int) {
	if !h.columns[column].PairsWithNext || h.columns[column].Given != "" || h.columns[column+1].Given != "" {
		return nil
	}
	first, second := h.columns[column], h.columns[column+1]
	partners := slices.Concat(second.Names, second.Fallbacks)
	for i, name := range slices.Concat(first.Names, first.Fallbacks) {
		if pair := [2]int{slices.Index(h.plain, name), slices.Index(h.plain, partners[i])}; min(pair[0], pair[1]) >= 0 {
			places = append(places, pair)
		}
	}
	return places
}

// isStray reports whether a heading lacks its partner, where a column has been found in a whole pair.
func (h *Header) isStray(column, place int) bool {
	side := 0
	if column > 0 && h.columns[column-1].PairsWithNext {
		side = 1
	}
	pairs := h.pairs(column - side)
	return len(pairs) > 0 && !slices.ContainsFunc(pairs, func(pair [2]int) bool { return pair[side] == place })
}

func (c Column) placeAmong(headings, plain []string) int {
	if c.Given != "" {
		return givenPlace(c.Given, headings, plain)
	}
	for _, name := range slices.Concat(c.Names, c.Fallbacks) {
		if place := slices.Index(plain, PlainHeading(name)); place >= 0 {
			return place
		}
	}
	return absent
}

// givenPlace prefers the closest spelling, so that "length (km)" can be told from "length (m)".
func givenPlace(given string, headings, plain []string) int {
	if place := slices.IndexFunc(headings, func(heading string) bool { return tidy(heading) == given }); place >= 0 {
		return place
	}
	if place := slices.IndexFunc(headings, func(heading string) bool { return strings.EqualFold(tidy(heading), given) }); place >= 0 {
		return place
	}
	if number, err := strconv.Atoi(given); err == nil && number >= 1 && number <= len(headings) {
		return number - 1
	}
	if name := PlainHeading(given); name != "" && !strings.ContainsAny(given, "([") {
		return slices.Index(plain, name)
	}
	return absent
}

// PlainHeading drops letter case, decoration, and a unit in brackets.
func PlainHeading(cell string) string {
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

func (c Column) isRequired() bool { return !c.Optional || c.Given != "" }

// missing counts the required columns that the header lacks.
func (h *Header) missing() (count int) {
	for i, column := range h.columns {
		if column.isRequired() && !h.Has(i) {
			count++
		}
	}
	return count
}

// usesFallback reports whether a required column has been found by none of its Names.
func (h *Header) usesFallback() bool {
	for i, column := range h.columns {
		if !column.Optional && column.Given == "" && !slices.Contains(column.Names, PlainHeading(h.Heading(i))) {
			return true
		}
	}
	return false
}

// required lists the proper names of the columns that must be there.
func required(columns []Column) (names []string) {
	for _, column := range columns {
		if column.isRequired() {
			names = append(names, column.Names[0])
		}
	}
	return names
}

func (h *Header) missingError() error {
	for i, column := range h.columns {
		switch {
		case h.Has(i) || !column.isRequired():
		case column.Given != "":
			return fmt.Errorf("the header lacks the column %q, which --columns names as %s%s", column.Given, column.Names[0], Hint(column.Given, slices.Values(h.header)))
		default:
			advice := "; " + cmp.Or(column.Advice, "--columns can name another")
			if typed, found := Closest(column.Names[0], slices.Values(h.header)); found {
				advice = fmt.Sprintf("; is %q a misspelling of it?", typed)
			}
			return fmt.Errorf("the header lacks the column %q, one of %s%s", column.Names[0], strings.Join(required(h.columns), ", "), advice)
		}
	}
	return nil
}

// ErrAmbiguous ends the error of [Header.Ambiguity].
var ErrAmbiguous = errors.New("rename one, or choose with --columns")

// Ambiguity refuses a header in which two cells have an equal right to be a required column, or one of ids.
func (h *Header) Ambiguity() error {
	for i, column := range h.columns {
		if !h.Has(i) || column.Optional && !column.ID || column.Given != "" {
			continue
		}
		place := h.places[i]
		heading := PlainHeading(h.header[place])
		for other, cell := range h.header {
			rival := PlainHeading(cell)
			if other != place && (rival == heading || heading != column.Names[0] && slices.Contains(column.Names, rival) && !h.isStray(i, other)) {
				return fmt.Errorf("columns %d and %d: both could be the column %q; %w", min(place, other)+1, max(place, other)+1, column.Names[0], ErrAmbiguous)
			}
		}
	}
	return nil
}

// Has reports whether the header has a column.
func (h *Header) Has(column int) bool { return h.places[column] != absent }

// Heading returns a column's heading as it is written, or nothing.
func (h *Header) Heading(column int) string {
	if !h.Has(column) {
		return ""
	}
	return tidy(h.header[h.places[column]])
}

// Name is how a message calls a column: by its heading in quotes, or else by its number.
func (h *Header) Name(column int) string {
	if heading := h.Heading(column); heading != "" {
		return fmt.Sprintf("%.40q", heading)
	}
	return fmt.Sprint("column ", h.places[column]+1)
}

// Unused returns the headings that no column has taken.
func (h *Header) Unused() (headings []string) {
	for place, heading := range h.header {
		if !slices.Contains(h.places, place) {
			headings = append(headings, tidy(heading))
		}
	}
	return headings
}

// Rivals returns the other headings that could have been a column, unless the user has chosen it.
func (h *Header) Rivals(column int) (headings []string) {
	c := h.columns[column]
	for place, heading := range h.header {
		name := PlainHeading(heading)
		if c.Given == "" && place != h.places[column] && (slices.Contains(c.Names, name) || slices.Contains(c.Fallbacks, name)) {
			headings = append(headings, tidy(heading))
		}
	}
	return headings
}

// Unit returns what a column's heading has in brackets or after its first underscore, or nothing.
func (h *Header) Unit(column int) string {
	heading := h.Heading(column)
	at := strings.IndexAny(heading, "([")
	if at <= 0 {
		_, unit, _ := strings.Cut(heading, "_")
		return unit
	}
	unit := heading[at+1:]
	if end := strings.IndexAny(unit, ")]"); end >= 0 {
		unit = unit[:end]
	}
	return tidy(unit)
}

// Pick fills cells with the trimmed text of each column of a record. Accents are composed, so that a name
// matches itself whichever system saved it. It returns the first required column that is empty, or −1.
func (h *Header) Pick(record, cells []string) (empty int) {
	for i, place := range h.places {
		cells[i] = ""
		if place != absent && place < len(record) {
			cells[i] = norm.NFC.String(tidy(record[place]))
		}
		if cells[i] == "" && !h.columns[i].Optional && !h.columns[i].MayBeEmpty {
			return i
		}
	}
	return absent
}
