package verify

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/reduction"
	"github.com/handover/handover/sat"
	"github.com/handover/handover/solver"
)

// comparison is the two independent answers about a formula and the instance that it was reduced to.
type comparison struct {
	answer sat.Answer
	// given says that there is no formula, and the answer came with the case.
	given      bool
	satErr     error
	satTime    time.Duration
	refutation []sat.Clause

	result      *delivery.Result
	met         *bool
	stats       solver.Stats
	certificate *bytes.Buffer
}

func (c *comparison) solveFormula(ctx context.Context, f *sat.Formula, options Options) {
	start := time.Now()
	var refutation []sat.Clause
	c.answer, refutation, c.satErr = options.Workers.SolveWithProof(ctx, f)
	if options.Certify {
		c.refutation = refutation
	}
	c.satTime = time.Since(start)
}

func (c *comparison) describe(f *sat.Formula) FormulaReport {
	_, witness := sat.Embed(f)
	return FormulaReport{
		Variables: f.Variables, Clauses: len(f.Clauses),
		Planar: witness == nil, PlanarGraph: witness == nil || sat.FindObstruction(f) == nil,
		Satisfiable: c.satisfiable(), Assignment: c.answer.Model,
	}
}

// solveDelivery needs an instance with a threshold.
func (c *comparison) solveDelivery(ctx context.Context, in *delivery.Instance, options Options) (err error) {
	// The solver gets the bare problem, so that it could not read the formula even by mistake.
	bare := &delivery.Instance{Nodes: in.Nodes, Edges: in.Edges, Agents: in.Agents, Source: in.Source, Target: in.Target}
	question, err := solver.Options{Algorithm: solver.Exact, Handovers: options.Handovers, Decide: true}.For(in)
	if err != nil {
		return err
	}
	// The question is now the threshold's, whether or not the search is to go beyond it.
	question.Decide, question.Progress, question.Stats = options.Decide, options.Progress, &c.stats
	if options.Certify {
		c.certificate = new(bytes.Buffer)
		question.Certificate, question.CertifyThreshold = c.certificate, true
	}
	if c.result, err = solver.Solve(ctx, bare, question); err != nil {
		return err
	}
	// A deadline at the least time is the paper's objective.
	if least := c.stats.LeastTime; question.Objective == delivery.Deadline && least != nil && least.Equal(question.Deadline) {
		c.result.Objective = delivery.TimeEnergy
	}
	c.result.Instance, c.met = in, c.result.ThresholdMet
	return nil
}

func (c *comparison) satisfiable() *bool {
	if c.satErr != nil {
		return nil
	}
	return &c.answer.Satisfiable
}

func (c *comparison) verdict() Verdict {
	switch {
	case c.satErr != nil || c.met == nil:
		return Undecided
	case c.answer.Satisfiable == *c.met:
		return Confirmed
	}
	return Refuted
}

func (c *comparison) explain() string {
	formula, schedule := "It is not known whether the formula is satisfiable", "it is not known whether a schedule meets the threshold"
	switch {
	case c.given:
		formula = either(c.answer.Satisfiable, "The answer is yes", "The answer is no")
	case c.satErr == nil:
		formula = either(c.answer.Satisfiable, "The formula is satisfiable", "The formula is unsatisfiable")
	case !isStop(c.satErr):
		formula += " (" + c.satErr.Error() + ")"
	}
	if c.met != nil {
		schedule = either(*c.met, "a schedule meets the threshold", "no schedule meets the threshold")
	}
	return formula + either(c.verdict() == Refuted, ", yet ", ", and ") + schedule + "."
}

// isStop tells the end of a context from a fault.
func isStop(err error) bool {
	return errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded)
}

func either[T any](condition bool, yes, no T) T {
	if condition {
		return yes
	}
	return no
}

func departuresInWords(departures []reduction.Departure) string {
	const mostShown = 4
	var text strings.Builder
	for _, d := range departures[:min(len(departures), mostShown)] {
		fmt.Fprintf(&text, " In leg %d, %s.", d.Leg+1, d.Text)
	}
	if hidden := len(departures) - mostShown; hidden > 0 {
		fmt.Fprintf(&text, " Further legs that leave the intended timetable: %d.", hidden)
	}
	return text.String()
}
