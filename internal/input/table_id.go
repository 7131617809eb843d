package input

import (
	"regexp"
	"strings"

	"github.com/handover/handover/internal/limits"
	"github.com/handover/handover/rational"
)

var (
	// floatID is a whole number as pandas, R, NumPy or a spreadsheet writes a float: 2.0, 1e+05 or 1.0E7.
	// It leaves out 007, 1.10 and 1e5, which none of them writes for one, and which may be names.
	floatID = regexp.MustCompile(`^-?((0|[1-9]\d*)[.,]0+|\d[.,]\d+[eE]\+?\d\d?|\d[eE]\+\d\d?)$`)
	// dottedID shows that names such as 1.0 are labels like 1.1, or places like 1,1.
	dottedID = regexp.MustCompile(`^-?\d+[.,]\d*[1-9]\d*$`)
	// roundedID is what a spreadsheet saves of a number with twelve digits or more.
	roundedID = regexp.MustCompile(`^\d[.,]\d{1,5}E\+(1[1-9]|[2-9]\d)$`)
)

// WholeID returns the digits of the whole number that an id such as 2.0 or 1e+05 stands for.
func WholeID(id string) (digits string, isFloat bool) {
	if !strings.ContainsAny(id, ".,+") || !floatID.MatchString(id) {
		return "", false
	}
	number, err := rational.Parse(strings.Replace(id, ",", ".", 1))
	if err != nil || !number.IsInt() {
		return "", false
	}
	return number.String(), true
}

// ThousandsID returns the other reading of an id such as 1.000, whose mark may separate thousands.
func ThousandsID(id string) (digits string, possible bool) {
	if !eitherWay.MatchString(id) {
		return "", false
	}
	return strings.NewReplacer(".", "", ",", "").Replace(id), true
}

// idSurvey is what all the ids of a table say about the doubtful ones.
type idSurvey struct {
	// dotted is an id such as 1.1, if there is one.
	dotted string
	// whole has the ids that are plain whole numbers. Only a doubtful id needs them, so they may be nil.
	whole map[string]bool
}

// ID returns the name that a cell of an ID column stands for. A float that is a whole number
// becomes its digits, so that 2.0 and 2 are one name, unless the table gives reason to doubt that.
func (t *Table) ID(cell string) string {
	digits, isFloat := WholeID(cell)
	if !isFloat {
		return cell
	}
	if strings.Contains(cell, "E") && roundedID.MatchString(cell) {
		t.warnOncef("the id %q looks rounded by a spreadsheet, which can merge nodes; save ids as text", cell)
	}
	// Where commas separate cells, points do not separate thousands.
	if _, possible := ThousandsID(cell); possible && (t.delimiter != ',' || strings.Contains(cell, ",")) {
		if t.hasWholeID(digits) {
			t.warnOncef("%q and %q count as two nodes, since the mark may separate thousands", cell, digits)
		}
		return cell
	}
	dotted := t.surveyIDs().dotted
	if dotted == "" {
		return digits
	}
	if !t.hasWholeID(digits) {
		return cell
	}
	t.warnOncef("%q and %q count as one node, although ids such as %q are not whole numbers", cell, digits, dotted)
	return digits
}

func (t *Table) surveyIDs() *idSurvey {
	if t.ids == nil {
		t.ids = &idSurvey{}
		t.eachID(func(id string) {
			if t.ids.dotted == "" && !strings.HasSuffix(id, ".0") && dottedID.MatchString(id) {
				t.ids.dotted = id
			}
		})
	}
	return t.ids
}

func (t *Table) hasWholeID(digits string) bool {
	survey := t.surveyIDs()
	if survey.whole == nil {
		survey.whole = map[string]bool{}
		t.eachID(func(id string) {
			if allDigits(strings.TrimPrefix(id, "-")) {
				survey.whole[id] = true
			}
		})
	}
	return survey.whole[digits]
}

func (t *Table) eachID(visit func(id string)) {
	// A faulty row ends this survey early, and is reported when its turn comes.
	_ = t.Each(limits.Edges, func(row Row) error {
		for i, cell := range row.Cells {
			if t.columns[i].ID {
				visit(cell)
			}
		}
		return nil
	})
}
