package junit

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/handover/handover/internal/plural"
	"github.com/handover/handover/internal/show"
)

type junitSuite struct {
	XMLName  xml.Name `xml:"testsuite"`
	Name     string   `xml:"name,attr"`
	Tests    int      `xml:"tests,attr"`
	Failures int      `xml:"failures,attr"`
	Errors   int      `xml:"errors,attr"`
	Skipped  int      `xml:"skipped,attr"`
	Cases    []Case   `xml:"testcase"`
}

// Case is one test. It has passed if it has no note.
type Case struct {
	Name       string      `xml:"name,attr"`
	Class      string      `xml:"classname,attr"`
	Seconds    float64     `xml:"time,attr"`
	Properties *Properties `xml:"properties"`
	Failure    *Note       `xml:"failure"`
	Error      *Note       `xml:"error"`
	Skipped    *Note       `xml:"skipped"`
}

// Properties has the measurements of a case.
type Properties struct {
	List []Property `xml:"property"`
}

// Property is one of them.
type Property struct {
	Name  string `xml:"name,attr"`
	Value string `xml:"value,attr"`
}

// Note says why a case has not passed.
type Note struct {
	Type    string `xml:"type,attr,omitempty"`
	Message string `xml:"message,attr"`
	Text    string `xml:",chardata"`
}

// Body makes the text of a note, which is all that many viewers show.
func Body(lines ...string) string {
	safe := make([]string, len(lines))
	for i, line := range lines {
		safe[i] = show.Text(line)
	}
	return strings.Join(safe, "\n")
}

// Interruption stands for the cases that were not run. It is an error, so that a viewer does not show the run as passed.
func Interruption(checked, planned int) Case {
	message := fmt.Sprintf("the run was interrupted after %d of %s", checked, plural.Count(planned, "case"))
	return Case{Name: "interrupted", Error: &Note{Type: "interrupted", Message: message, Text: message}}
}

// Write writes the cases as one suite.
func Write(w io.Writer, command string, tests []Case) error {
	suite := junitSuite{Name: "handover " + command, Tests: len(tests), Cases: tests}
	for i := range tests {
		test := &tests[i]
		test.Name, test.Class, test.Seconds = show.Text(test.Name), "handover."+command, math.Round(test.Seconds*1000)/1000
		if note := test.Failure; note != nil {
			note.Message = show.Text(note.Message)
			suite.Failures++
		}
		if test.Error != nil {
			suite.Errors++
		}
		if test.Skipped != nil {
			suite.Skipped++
		}
	}
	text, err := xml.MarshalIndent(suite, "  ", "  ")
	_, writeErr := io.WriteString(w, xml.Header+"<testsuites>\n"+string(text)+"\n</testsuites>\n")
	return cmp.Or(err, writeErr)
}
