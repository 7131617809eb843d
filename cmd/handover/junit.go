package main

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/handover/handover/internal/show"
	"github.com/handover/handover/verify"
)

type junitSuite struct {
	XMLName  xml.Name    `xml:"testsuite"`
	Name     string      `xml:"name,attr"`
	Tests    int         `xml:"tests,attr"`
	Failures int         `xml:"failures,attr"`
	Errors   int         `xml:"errors,attr"`
	Skipped  int         `xml:"skipped,attr"`
	Cases    []junitCase `xml:"testcase"`
}

type junitCase struct {
	Name    string     `xml:"name,attr"`
	Class   string     `xml:"classname,attr"`
	Seconds float64    `xml:"time,attr"`
	Failure *junitNote `xml:"failure"`
	Error   *junitNote `xml:"error"`
	Skipped *junitNote `xml:"skipped"`
}

type junitNote struct {
	Type    string `xml:"type,attr,omitempty"`
	Message string `xml:"message,attr"`
	Text    string `xml:",chardata"`
}

// junitBody makes the text of a note, which is all that many viewers show.
func junitBody(lines ...string) string {
	safe := make([]string, len(lines))
	for i, line := range lines {
		safe[i] = show.Text(line)
	}
	return strings.Join(safe, "\n")
}

// interruption stands for the cases that were not run. It is an error, so that a viewer does not show the run as passed.
func interruption(checked, planned int) junitCase {
	message := fmt.Sprintf("the run was interrupted after %d of %s", checked, show.Count(planned, "case"))
	return junitCase{Name: "interrupted", Error: &junitNote{Type: "interrupted", Message: message, Text: message}}
}

func campaignTests(out concluded) (tests []junitCase) {
	for _, c := range out.Cases {
		test := junitCase{Name: c.Name, Seconds: c.Time.Seconds()}
		switch c.Status {
		case verify.Failed:
			test.Failure = out.failureNote(c)
		case verify.Unsettled:
			test.Skipped = &junitNote{Message: "not settled within the time-out"}
		default:
		}
		tests = append(tests, test)
	}
	if out.Interrupted {
		tests = append(tests, interruption(out.Checked, out.Planned))
	}
	return tests
}

// failureNote says more about the one case that was shrunk.
func (out concluded) failureNote(c verify.Case) *junitNote {
	if c.Name != out.Failure.Case {
		return &junitNote{Message: c.Detail, Text: junitBody(c.Detail)}
	}
	lines := []string{c.Detail, "after shrinking: " + out.Failure.Detail}
	for _, row := range out.failureRows() {
		lines = append(lines, strings.Join(row, ": "))
	}
	return &junitNote{Type: string(out.Failure.Kind), Message: c.Detail, Text: junitBody(lines...)}
}

func writeJUnit(w io.Writer, command string, tests []junitCase) error {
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
