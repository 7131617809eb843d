// Package playground is what the page asks of the library. It knows nothing of browsers, so it is tested like any package.
package playground

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/handover/handover/certificate"
	"github.com/handover/handover/delivery"
	"github.com/handover/handover/draw"
	"github.com/handover/handover/internal/input"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/reduction"
	"github.com/handover/handover/sat"
	"github.com/handover/handover/solver"
	"github.com/handover/handover/verify"
)

// MaxMegabytes bounds each text, since a text area becomes slow beyond it.
const MaxMegabytes = 2

// A Request has the fields of the page's address. The texts that it has say what to do:
// check a certificate against an instance, solve an instance, or verify a formula.
type Request struct {
	Formula     *string `json:"formula"`
	Instance    *string `json:"instance"`
	Certificate *string `json:"certificate"`
	// Name is that of the file that the formula or the instance came from.
	Name         string                 `json:"name"`
	Construction reduction.Construction `json:"construction"`
	Handovers    delivery.Handovers     `json:"handovers"`
	Objective    delivery.Objective     `json:"objective"`
	Deadline     string                 `json:"deadline"`
	Epsilon      string                 `json:"epsilon"`
	Planarize    Switch                 `json:"planarize"`
	Decide       Switch                 `json:"decide"`
}

// A Switch is on if the address has it, unless it says otherwise.
type Switch bool

// UnmarshalText reads the value in the address.
func (s *Switch) UnmarshalText(text []byte) error {
	*s = Switch(!slices.Contains([]string{"0", "false", "off", "no"}, strings.ToLower(string(text))))
	return nil
}

// A Response is the outcome of a run, or else an error.
type Response struct {
	// Verdict is that of a formula, the status of a solve, or "valid" or "invalid" for a certificate.
	Verdict  string   `json:"verdict,omitempty"`
	Detail   string   `json:"detail,omitempty"`
	Report   string   `json:"report,omitempty"`
	Warnings []string `json:"warnings,omitempty"`
	// File is the answer to [Open].
	File  *File  `json:"file,omitempty"`
	Error string `json:"error,omitempty"`
}

// A File is text for one of the page's fields.
type File struct {
	Field string `json:"field"`
	Text  string `json:"text"`
}

// Open unpacks and decodes a file, and tells by its beginning what it is.
func Open(name string, data []byte) Response {
	text, err := input.Read(name, bytes.NewReader(data))
	if err != nil {
		return Response{Error: err.Error()}
	}
	file := &File{Field: "formula", Text: string(text.Data)}
	if err := checkSize(name, &file.Text); err != nil {
		return Response{Error: err.Error()}
	}
	switch start := strings.TrimSpace(file.Text); {
	case strings.HasPrefix(start, "{"):
		file.Field = "instance"
	case strings.HasPrefix(start, "handover-certificate/"):
		file.Field = "certificate"
	}
	return Response{File: file}
}

func checkSize(name string, text *string) error {
	if text != nil && len(*text) > MaxMegabytes*1e6 {
		return fmt.Errorf("%s: the playground takes up to %d MB; the command takes more", name, MaxMegabytes)
	}
	return nil
}

// Run does what a request asks.
func Run(ctx context.Context, r Request) (response Response) {
	err := cmp.Or(checkSize("formula", r.Formula), checkSize("instance", r.Instance), checkSize("certificate", r.Certificate))
	switch {
	case err != nil:
	case r.Certificate != nil:
		err = response.check(ctx, r)
	case r.Instance != nil:
		err = response.solve(ctx, r)
	case r.Formula != nil:
		err = response.verify(ctx, r)
	default:
		err = errors.New("the address has no formula, instance or certificate")
	}
	if err != nil {
		return Response{Error: err.Error(), Warnings: response.Warnings}
	}
	return response
}

func (out *Response) verify(ctx context.Context, r Request) error {
	// Whoever adds or removes a clause by hand should not have to count them again.
	f, warnings, err := sat.ReadDIMACS(cmp.Or(r.Name, "formula"), strings.NewReader(*r.Formula), sat.ReadOptions{Lenient: true})
	out.Warnings = warnings
	if err != nil {
		return err
	}
	report, err := verify.Formula(ctx, f, verify.Options{
		Reduction: reduction.Options{Construction: r.Construction, Planarize: bool(r.Planarize)},
		Handovers: r.Handovers, Decide: bool(r.Decide),
	})
	if err != nil {
		return err
	}
	var page strings.Builder
	err = draw.Report(&page, cmp.Or(r.Name, "for this formula"), report)
	out.Verdict, out.Report = string(report.Verdict), page.String()
	out.Warnings = append(out.Warnings, report.Reduction.Warnings()...)
	return err
}

func (out *Response) solve(ctx context.Context, r Request) error {
	var b delivery.Builder
	in, err := b.ReadInstance(cmp.Or(r.Name, "instance"), strings.NewReader(*r.Instance))
	out.Warnings = b.Warnings()
	if err != nil {
		return err
	}
	deadline, badDeadline := optionalNumber("deadline", r.Deadline)
	epsilon, badEpsilon := optionalNumber("epsilon", r.Epsilon)
	if err := cmp.Or(badDeadline, badEpsilon); err != nil {
		return err
	}
	options := solver.Options{Objective: r.Objective, Handovers: r.Handovers, Epsilon: epsilon, Deadline: deadline, HasDeadline: r.Deadline != ""}
	// The library would take a missing number for 0. Solve reports the other errors.
	if asked, _ := options.For(in); asked.Objective == delivery.Deadline && !asked.HasDeadline {
		return errors.New("this objective needs a deadline")
	} else if asked.Objective == delivery.Combined && asked.Epsilon.IsZero() {
		return errors.New("this objective needs an epsilon between 0 and 1")
	}
	result, err := solver.Solve(ctx, in, options)
	if err != nil {
		return err
	}
	var page strings.Builder
	err = draw.SolveReport(&page, cmp.Or(r.Name, "for this instance"), options, result)
	out.Verdict, out.Report = string(result.Status), page.String()
	return err
}

func optionalNumber(name, text string) (rational.Rat, error) {
	if text == "" {
		return rational.Rat{}, nil
	}
	x, err := rational.Parse(strings.TrimSpace(text))
	if err != nil {
		return x, fmt.Errorf("%s: %w", name, err)
	}
	return x, nil
}

func (out *Response) check(ctx context.Context, r Request) error {
	if r.Instance == nil || strings.TrimSpace(*r.Instance) == "" {
		return errors.New("a certificate needs its instance too")
	}
	proof := strings.TrimSpace(*r.Certificate) + "\n" // pasting gains and loses line ends
	v, err := certificate.Check(ctx, strings.NewReader(*r.Instance), strings.NewReader(proof))
	if err != nil {
		return fmt.Errorf("%s: %w", cmp.Or(r.Name, "instance"), err)
	}
	// The sentence begins with the verdict.
	verdict, detail, _ := strings.Cut(v.String(), ": ")
	out.Verdict, out.Detail = strings.ToLower(verdict), detail
	if v.Warning != "" {
		out.Warnings = []string{v.Warning}
	}
	return nil
}
