package main

import (
	"cmp"
	"encoding/xml"
	"io"
	"math"

	"github.com/handover/handover/internal/show"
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
	Skipped *junitNote `xml:"skipped"`
}

type junitNote struct {
	Type    string `xml:"type,attr,omitempty"`
	Message string `xml:"message,attr"`
	Text    string `xml:",chardata"`
}

func writeJUnit(w io.Writer, command string, tests []junitCase) error {
	suite := junitSuite{Name: "handover " + command, Tests: len(tests), Cases: tests}
	for i := range tests {
		test := &tests[i]
		test.Name, test.Class, test.Seconds = show.Text(test.Name), "handover."+command, math.Round(test.Seconds*1000)/1000
		if note := test.Failure; note != nil {
			note.Message, note.Text = show.Text(note.Message), show.Text(note.Text)
			suite.Failures++
		}
		if test.Skipped != nil {
			suite.Skipped++
		}
	}
	text, err := xml.MarshalIndent(suite, "  ", "  ")
	_, writeErr := io.WriteString(w, xml.Header+"<testsuites>\n"+string(text)+"\n</testsuites>\n")
	return cmp.Or(err, writeErr)
}
