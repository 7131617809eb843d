// Package certificate proves a result from an instance and a certificate alone, on the standard library.
// It shares no code with the solver, so that a fault of one does not hide in the other.
//
// docs/certificates.md is its specification. Start at checkCertificate in claim.go. The sections are, in order,
// problem.go, records.go, claim.go with legs.go, leasttime.go, area.go, potentials.go, labels.go, moves.go,
// covers.go, routes.go, and refutation.go with clauses.go.
package certificate

import (
	"context"
	"fmt"
	"io"
	"strconv"
	"strings"
)

// A Verdict is what a certificate proves, or why it proves nothing. Numbers are exact fractions, or empty.
type Verdict struct {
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
	Threshold  string `json:"threshold,omitempty"` // its energy or value, if the status is about it
	Warning    string `json:"-"`                   // about the instance's file
}

// Check reads an instance in JSON and a certificate, each of which may be packed with gzip or bzip2.
// A certificate that proves nothing is no error. An error is about the instance, or is that of the context.
func Check(ctx context.Context, instance, certificate io.Reader) (v Verdict, err error) {
	p := newProblem(func() bool { return ctx.Err() != nil })
	if refused := catch(func() { readInstance(p, instance) }); refused != nil {
		return v, refused
	}
	if refused := catch(func() { v = checkCertificate(p, newRecords(p, certificate)) }); refused != nil {
		v = Verdict{Reason: refused.Error(), Line: refused.line}
	}
	if err := ctx.Err(); err != nil {
		return Verdict{}, err
	}
	v.Warning = p.warning
	return v, nil
}

// String is one sentence that says all that is proven.
func (v Verdict) String() string {
	if !v.Valid {
		return "INVALID: " + v.Reason
	}
	score := "energy"
	if v.Epsilon != "" {
		score = "value"
	}
	claims := map[string]string{
		"optimal":          "the schedule is optimal",
		"within":           fmt.Sprintf("the least %s is at least %s", score, v.LowerBound),
		"infeasible":       "no schedule is feasible",
		"threshold-met":    fmt.Sprintf("the schedule meets the instance's threshold of %s %s", score, v.Threshold),
		"threshold-missed": fmt.Sprintf("no schedule meets the instance's threshold of %s %s", score, v.Threshold),
	}
	objective := strings.TrimSpace(v.Objective + " " + v.Deadline + v.Epsilon)
	model := strings.Replace(v.Handovers, "nodes", "at nodes", 1)
	text := fmt.Sprintf("VALID: %s for the objective %s with handovers %s", claims[v.Status], objective, model)
	joint := "; the schedule has"
	for _, total := range [][2]string{{"time", v.Time}, {"energy", v.Energy}, {"value", v.Value}} {
		if total[1] != "" {
			text += fmt.Sprint(joint, " ", total[0], " ", total[1])
			joint = " and"
		}
	}
	return text + "."
}

// A refusal says why a file is not accepted. It unwinds the stack up to catch,
// so that no caller can overlook a broken rule and go on.
type refusal struct {
	line   int
	reason string
}

func (r *refusal) Error() string {
	if r.line == 0 {
		return r.reason
	}
	return fmt.Sprintf("line %d: %s", r.line, r.reason)
}

// noLine is the line of a refusal that is about a whole file.
const noLine = 0

// refuse does not return.
func refuse(line int, format string, args ...any) {
	panic(&refusal{line, fmt.Sprintf(format, args...)})
}

// catch runs work, and returns its refusal if there is one.
func catch(work func()) (refused *refusal) {
	defer func() {
		cause := recover()
		refused, _ = cause.(*refusal)
		if cause != nil && refused == nil {
			panic(cause)
		}
	}()
	work()
	return nil
}

// maxShown is how many bytes of a word or a number go into a reason, which should fit on a screen.
const maxShown = 80

func shorten(text string) string {
	if len(text) > maxShown {
		return text[:maxShown] + "…"
	}
	return text
}

// A quote is text from a file, which prints safely.
type quote string

func (q quote) String() string { return strconv.Quote(shorten(string(q))) }
