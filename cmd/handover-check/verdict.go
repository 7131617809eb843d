package main

import (
	"fmt"
	"io"
	"sync/atomic"
)

// A verdict is what a certificate proves, or why it proves nothing. It is also the output of --json.
type verdict struct {
	Valid      bool   `json:"valid"`
	Reason     string `json:"reason,omitempty"`
	Line       int    `json:"line,omitempty"`
	Objective  string `json:"objective,omitempty"`
	Handovers  string `json:"handovers,omitempty"`
	Status     string `json:"status,omitempty"`
	Deadline   string `json:"deadline,omitempty"`
	Epsilon    string `json:"epsilon,omitempty"`
	Time       string `json:"time,omitempty"`
	Energy     string `json:"energy,omitempty"`
	Value      string `json:"value,omitempty"`
	LowerBound string `json:"lower_bound,omitempty"`
}

func invalid(why *refusal) verdict {
	return verdict{Reason: why.Error(), Line: why.line}
}

// A checker checks one certificate. The zero value is ready for use.
type checker struct {
	line    atomic.Int64 // how far the certificate has been read; noLine while the instance is
	warning string       // about the instance
}

// check returns the verdict on the certificate. An error means that the instance is bad.
func (c *checker) check(instance, certificate io.Reader) (verdict, error) {
	var p *problem
	if refused := catch(func() { p = readInstance(instance) }); refused != nil {
		return verdict{}, refused
	}
	c.warning = p.warning
	var proven verdict
	if refused := catch(func() { proven = checkCertificate(p, newRecords(p, certificate, &c.line)) }); refused != nil {
		return invalid(refused), nil
	}
	return proven, nil
}

// print writes the verdict for people.
func (v verdict) print(out io.Writer) {
	if !v.Valid {
		fmt.Fprintf(out, "INVALID: %s\n", v.Reason)
		return
	}
	below := map[string]string{
		"time-energy": "no fastest schedule has an energy below ",
		"deadline":    "no schedule that meets the deadline has an energy below ",
		"combined":    "no schedule has a value below ",
	}
	meanings := map[string]string{
		"within":           below[v.Objective] + v.LowerBound,
		"optimal":          "the schedule is optimal",
		"infeasible":       "no schedule is feasible",
		"threshold-met":    "the schedule meets the instance's threshold",
		"threshold-missed": "no schedule meets the instance's threshold",
	}
	fmt.Fprintf(out, "VALID: %s\n", meanings[v.Status])
	for _, row := range [][2]string{
		{"objective", v.Objective}, {"handovers", v.Handovers}, {"deadline", v.Deadline}, {"epsilon", v.Epsilon},
		{"time", v.Time}, {"energy", v.Energy}, {"value", v.Value},
	} {
		if row[1] != "" {
			fmt.Fprintf(out, "  %-9s  %s\n", row[0], row[1])
		}
	}
}
