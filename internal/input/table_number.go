package input

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/handover/handover/internal/limits"
	"github.com/handover/handover/rational"
)

var (
	// eitherWay is a number whose one mark could be decimal or could separate thousands.
	eitherWay = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}[.,]\d{3}$`)

	groupedWithPoint = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}([,' \x{a0}\x{202f}\x{2019}]\d{3})+(\.\d+)?$`)
	groupedWithComma = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}([.' \x{a0}\x{202f}\x{2019}]\d{3})+(,\d+)?$`)
)

// decimalMarks says which marks the table's clear numbers use.
type decimalMarks struct{ point, comma bool }

// Number reads a cell with a decimal point or comma. A number like 1,234 is
// read as a decimal only if the rest of the table leaves no doubt.
func (t *Table) Number(cell string) (rational.Rat, error) {
	// Most cells have no group of three digits after a mark, and need none of the patterns.
	if whole, decimals, _ := strings.Cut(cell, "."); len(decimals) != 3 && allDigits(whole) && allDigits(decimals) {
		return rational.Parse(cell)
	}
	if !eitherWay.MatchString(cell) {
		plain, _ := plainNumber(cell)
		return rational.Parse(plain)
	}
	marks, decimal := t.decimalMarks(), strings.Replace(cell, ",", ".", 1)
	doubtful := marks.comma
	if strings.Contains(cell, ",") {
		doubtful = marks.point || !marks.comma && t.delimiter != ';'
	}
	if doubtful {
		return rational.Rat{}, fmt.Errorf("%q is ambiguous: its mark may be decimal or separate thousands; write %s or %s0",
			cell, strings.Replace(decimal, ".", "", 1), decimal)
	}
	return rational.Parse(decimal)
}

func allDigits(text string) bool { return strings.TrimLeft(text, "0123456789") == "" }

// plainNumber rewrites a number that is not ambiguous, and tells which decimal mark it implies.
func plainNumber(cell string) (string, decimalMarks) {
	digitsAnd := func(mark rune) string {
		return strings.Map(func(r rune) rune {
			switch {
			case r == mark:
				return '.'
			case r == '-' || r >= '0' && r <= '9':
				return r
			}
			return -1
		}, cell)
	}
	marked := strings.ContainsAny(cell, ".,")
	switch {
	case groupedWithPoint.MatchString(cell):
		return digitsAnd('.'), decimalMarks{point: marked}
	case groupedWithComma.MatchString(cell):
		return digitsAnd(','), decimalMarks{comma: marked}
	case strings.Count(cell, ",") == 1 && !strings.Contains(cell, "."):
		return strings.Replace(cell, ",", ".", 1), decimalMarks{comma: true}
	}
	return cell, decimalMarks{point: marked}
}

func (t *Table) decimalMarks() decimalMarks {
	if t.marks == nil {
		t.marks = &decimalMarks{}
		// A faulty row ends this survey early, and is reported when its turn comes.
		_ = t.Each(limits.Edges, func(row Row) error {
			for i, cell := range row.Cells {
				if t.columns[i].Numeric && !eitherWay.MatchString(cell) {
					_, marks := plainNumber(cell)
					*t.marks = decimalMarks{t.marks.point || marks.point, t.marks.comma || marks.comma}
				}
			}
			return nil
		})
	}
	return *t.marks
}

// IsInfinity reports whether the text is a word for it.
func IsInfinity(text string) bool {
	switch strings.ToLower(strings.TrimSpace(text)) {
	case "inf", "+inf", "infinity", "infinite", "∞":
		return true
	}
	return false
}
