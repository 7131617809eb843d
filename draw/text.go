package draw

import (
	"regexp"
	"strings"

	"github.com/handover/handover/internal/show"
	"github.com/handover/handover/rational"
)

// text is for a page, on which a click turns a rounded number into the exact one.
type text []phrase

// A phrase is a rounded number if it has an exact one, and else any words.
type phrase struct{ Shown, Exact string }

func words(s string) text { return text{{Shown: s}} }

func number(x rational.Rat) text {
	shown := show.Cell(x)
	if !strings.HasPrefix(shown, "≈") {
		return words(shown)
	}
	return text{{shown, x.String()}}
}

// numberInProse is as [show.Number] writes it, and not part of a name.
var numberInProse = regexp.MustCompile(`(?:^|[ (])(\d+(?:/\d+)?)\b(?: \(≈ [^)]*\))?`)

// prose rounds the long numbers in a sentence that another package has written.
func prose(s string) (t text) {
	done := 0
	for _, match := range numberInProse.FindAllStringSubmatchIndex(s, -1) {
		start, end := match[2], match[3]
		if x, err := rational.Parse(s[start:end]); err == nil && x.String() == s[start:end] {
			t = append(t, words(s[done:start])...)
			t = append(t, number(x)...)
			done = match[1]
		}
	}
	return append(t, words(s[done:])...)
}

// sentence needs a clause that begins with an ASCII character, if with any.
func sentence(clause string) string {
	first := min(1, len(clause))
	return strings.ToUpper(clause[:first]) + clause[first:] + "."
}
