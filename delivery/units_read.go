package delivery

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// Numbers are never converted. Lengths, velocities and weights fit together only if
// they count distance in the same unit, so headings that name different ones get a warning.

// distanceUnit is the unit of distance that a heading names.
type distanceUnit struct {
	file, column string
	written      string // the whole unit, such as km/h
	distance     string // such as kilometres
}

// distanceSpellings has the words for each unit of distance, and for the velocities that imply it.
var distanceSpellings = map[string][]string{
	"millimetres":    {"mm", "millimetre", "millimeter"},
	"centimetres":    {"cm", "centimetre", "centimeter"},
	"metres":         {"m", "metre", "meter", "mps"},
	"kilometres":     {"km", "kilometre", "kilometer", "kmh", "kph", "kmph"},
	"feet":           {"ft", "foot", "feet", "fps"},
	"yards":          {"yd", "yard"},
	"miles":          {"mi", "mile", "mph"},
	"nautical miles": {"nm", "nmi", "nautical", "kn", "kt", "knot"},
	"degrees":        {"deg", "degree"},
}

// distanceIn returns the first unit of distance that a text names, or nothing.
func distanceIn(text string) string {
	words := strings.FieldsFunc(strings.ToLower(text), func(r rune) bool { return !unicode.IsLetter(r) })
	for _, word := range words {
		singular := strings.TrimSuffix(word, "s")
		for distance, spellings := range distanceSpellings {
			if slices.Contains(spellings, word) || slices.Contains(spellings, singular) {
				return distance
			}
		}
	}
	return ""
}

// noteUnit remembers a column's unit if it involves distance, as m, km/h and Wh/km do.
func (b *Builder) noteUnit(file, column, written string) {
	if distance := distanceIn(written); distance != "" {
		b.units = append(b.units, distanceUnit{file, column, written, distance})
	}
}

// unitWarnings compares each unit with the first.
func unitWarnings(units []distanceUnit) (warnings []string) {
	for _, unit := range units {
		if first := units[0]; unit.distance != first.distance {
			warnings = append(warnings, fmt.Sprintf(
				"%s: the %s is in %q, but the %s of %s is in %q; units are not converted, so give both in %s or both in %s",
				unit.file, unit.column, unit.written, first.column, first.file, first.written, first.distance, unit.distance))
		}
	}
	return warnings
}
