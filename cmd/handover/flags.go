package main

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/reduction"
	"github.com/handover/handover/solver"
)

// Numbers are taken as text and parsed here: the flag package would read 010 as octal, and round fractions.

func textFlag(name, value, usage string) cli.Flag {
	return &cli.StringFlag{Name: name, Value: value, Usage: usage, DefaultText: value}
}

func switchFlag(name, usage string) cli.Flag {
	return &cli.BoolFlag{Name: name, Usage: usage, DisableDefaultText: true}
}

func outputFlag() cli.Flag {
	return &cli.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: "write to `FILE`, atomically"}
}

func jsonFlag() cli.Flag { return switchFlag("json", "print JSON") }

func lenientFlag() cli.Flag {
	return switchFlag("lenient", "accept a DIMACS file with fewer clauses than it declares")
}

func handoversFlag() cli.Flag {
	return textFlag("handovers", "anywhere", "the handover `MODEL`: anywhere or nodes")
}

func timeoutFlag(value, what string) cli.Flag {
	return textFlag("timeout", value, "the `TIME` "+what+", such as 90s or 5m; 0 for no limit")
}

func jobsFlag() cli.Flag {
	return textFlag("jobs", "", "run `N` at a time (default: one for each core)")
}

func seedFlag() cli.Flag { return textFlag("seed", "1", "the `NUMBER` that fixes every random choice") }

func reductionFlags() []cli.Flag {
	return []cli.Flag{
		textFlag("construction", "compact", "the `NAME` of the construction: "+constructionNames()),
		textFlag("epsilon", "", "reduce to the combined objective with this `ε`"),
		textFlag("gap", "", "stretch the slow agents' edges by the whole number `C`, which sets the gap in energy"),
	}
}

func objectiveFlags() []cli.Flag {
	return []cli.Flag{
		textFlag("objective", "time-energy", "the `NAME` of the objective: time-energy, time, energy, energy-time, combined, deadline or front"),
		textFlag("epsilon", "", "the weight `ε` of time in the combined objective (default: the threshold's)"),
		textFlag("deadline", "", "the latest delivery `TIME` for the deadline objective (default: the threshold's)"),
		handoversFlag(),
	}
}

// reader reads flags and keeps the first error, so that a command checks once.
type reader struct {
	*cli.Context
	err error
}

func (r *reader) fail(flag string, err error) {
	if err != nil && r.err == nil {
		r.err = fmt.Errorf("--%s: %w", flag, err)
	}
}

// number returns nil for a flag that is not given.
func (r *reader) number(flag string) *rational.Rat {
	if !r.IsSet(flag) {
		return nil
	}
	x, err := rational.Parse(r.String(flag))
	if err == nil && x.Sign() < 0 {
		err = fmt.Errorf("%v is negative", x)
	}
	r.fail(flag, err)
	return &x
}

func (r *reader) epsilon() *rational.Rat {
	epsilon := r.number("epsilon")
	if epsilon != nil {
		r.fail("epsilon", delivery.CheckEpsilon(*epsilon))
	}
	return epsilon
}

// whole returns 0 for a flag that has no value.
func (r *reader) whole(flag string, least int) int {
	if r.String(flag) == "" && !r.IsSet(flag) {
		return 0
	}
	n, err := strconv.Atoi(r.String(flag))
	if err != nil || n < least {
		r.fail(flag, fmt.Errorf("%q is not a whole number from %d up", r.String(flag), least))
	}
	return n
}

func (r *reader) seed() uint64 {
	if negative, err := strconv.ParseInt(r.String("seed"), 10, 64); err == nil {
		return uint64(negative)
	}
	seed, err := strconv.ParseUint(r.String("seed"), 10, 64)
	if err != nil {
		r.fail("seed", fmt.Errorf("%q is not a whole number of 64 bits", r.String("seed")))
	}
	return seed
}

// timeout takes a bare number as seconds.
func (r *reader) timeout() time.Duration {
	text := r.String("timeout")
	if strings.Trim(text, "0123456789.") == "" {
		text += "s"
	}
	timeout, err := time.ParseDuration(text)
	if err != nil || timeout < 0 {
		r.fail("timeout", fmt.Errorf("%q is not a time such as 90s or 5m", r.String("timeout")))
	}
	return timeout
}

func (r *reader) handovers() delivery.Handovers {
	model := delivery.Handovers(r.String("handovers"))
	r.fail("handovers", model.Validate())
	return model
}

func (r *reader) reduction() reduction.Options {
	options := reduction.Options{Construction: reduction.Construction(r.String("construction"))}
	r.fail("construction", options.Validate())
	options.Epsilon, options.Gap = *cmp.Or(r.epsilon(), new(rational.Rat)), r.whole("gap", 1)
	r.fail("construction", options.ValidateFor(r.handovers()))
	return options
}

func constructionNames() string {
	var names []string
	for _, name := range reduction.Constructions() {
		names = append(names, string(name))
	}
	last := len(names) - 1
	return strings.Join(names[:last], ", ") + " or " + names[last]
}

// question reads the objective flags. The objective is empty if they say nothing of it.
// A number that the objective would not use is refused.
func (r *reader) question() solver.Options {
	q := solver.Options{Handovers: r.handovers(), HasDeadline: r.IsSet("deadline")}
	q.Epsilon = *cmp.Or(r.epsilon(), new(rational.Rat))
	q.Deadline = *cmp.Or(r.number("deadline"), new(rational.Rat))
	if r.IsSet("objective") {
		q.Objective = delivery.Objective(r.String("objective"))
	}
	if !r.IsSet("epsilon") && !r.IsSet("deadline") {
		return q
	}
	chosen, _ := q.For(&delivery.Instance{}) // completed reports the errors that are not refused below
	q.Objective = chosen.Objective
	if r.IsSet("deadline") && q.Objective != delivery.Deadline {
		r.fail("deadline", errors.New("it belongs to --objective deadline"))
	}
	if r.IsSet("epsilon") && q.Objective != delivery.Combined {
		r.fail("epsilon", errors.New("it belongs to --objective combined"))
	}
	return q
}

// completed fills in the question as the solver does, and names the flag for what is still missing.
func (r *reader) completed(q solver.Options, in *delivery.Instance) solver.Options {
	q, err := q.For(in)
	switch {
	case q.Objective == delivery.Combined && q.Epsilon.IsZero():
		r.fail("epsilon", errors.New("the combined objective needs it"))
	case q.Objective == delivery.Deadline && !q.HasDeadline:
		r.fail("deadline", errors.New("the deadline objective needs it"))
	case q.Decide && in.Threshold == nil:
		r.fail("decide", errors.New("the instance has no threshold"))
	case q.Decide && q.Threshold == nil:
		r.fail("decide", errors.New("it takes the objective and its numbers from the threshold"))
	case r.err == nil:
		r.err = err
	}
	return q
}
