package flags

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
	"github.com/handover/handover/verify"
)

// Reader reads flags and keeps the first error, so that a command checks once.
type Reader struct {
	*cli.Context
	// Err is the first error.
	Err error
}

// Fail keeps the error under the name of the flag, unless it is nil or not the first.
func (r *Reader) Fail(flag string, err error) {
	if err != nil && r.Err == nil {
		r.Err = fmt.Errorf("--%s: %w", flag, err)
	}
}

// Number returns nil for a flag that is not given.
func (r *Reader) Number(flag string) *rational.Rat {
	if !r.IsSet(flag) {
		return nil
	}
	return new(r.parse(flag, r.String(flag)))
}

// Share reads a number or a percentage. It is 0 for a flag that is not given.
func (r *Reader) Share(flag string) rational.Rat {
	if !r.IsSet(flag) {
		return rational.Rat{}
	}
	if percent, isPercentage := strings.CutSuffix(r.String(flag), "%"); isPercentage {
		return r.parse(flag, strings.TrimSpace(percent)).Div(rational.Int(100))
	}
	return r.parse(flag, r.String(flag))
}

func (r *Reader) parse(flag, text string) rational.Rat {
	x, err := rational.Parse(text)
	if err == nil && x.Sign() < 0 {
		err = fmt.Errorf("%v is negative", x)
	}
	r.Fail(flag, err)
	return x
}

// Epsilon returns nil if it is not given.
func (r *Reader) Epsilon() *rational.Rat {
	epsilon := r.Number("epsilon")
	if epsilon != nil {
		r.Fail("epsilon", delivery.CheckEpsilon(*epsilon))
	}
	return epsilon
}

// Whole returns 0 for a flag that has no value.
func (r *Reader) Whole(flag string, least int) int {
	if r.String(flag) == "" && !r.IsSet(flag) {
		return 0
	}
	n, err := strconv.Atoi(r.String(flag))
	if err != nil || n < least {
		r.Fail(flag, fmt.Errorf("%q is not a whole number from %d up", r.String(flag), least))
	}
	return n
}

// Seed also takes a negative number.
func (r *Reader) Seed() uint64 {
	if negative, err := strconv.ParseInt(r.String("seed"), 10, 64); err == nil {
		return uint64(negative)
	}
	seed, err := strconv.ParseUint(r.String("seed"), 10, 64)
	if err != nil {
		r.Fail("seed", fmt.Errorf("%q is not a whole number of 64 bits", r.String("seed")))
	}
	return seed
}

// Timeout takes a bare number as seconds.
func (r *Reader) Timeout() time.Duration {
	text := r.String("timeout")
	if strings.Trim(text, "0123456789.") == "" {
		text += "s"
	}
	timeout, err := time.ParseDuration(text)
	if err != nil || timeout < 0 {
		r.Fail("timeout", fmt.Errorf("%q is not a time such as 90s or 5m", r.String("timeout")))
	}
	return timeout
}

// Handovers returns the model.
func (r *Reader) Handovers() delivery.Handovers {
	model := delivery.Handovers(r.String("handovers"))
	r.Fail("handovers", model.Validate())
	return model
}

// Reduction refuses a construction that has no meaning in the handover model.
func (r *Reader) Reduction() reduction.Options {
	options := reduction.Options{Construction: reduction.Construction(r.String("construction")), Planarize: r.Bool("planarize")}
	r.Fail("construction", options.Validate())
	options.Epsilon, options.Gap = *cmp.Or(r.Epsilon(), new(rational.Rat)), r.Whole("gap", 1)
	r.Fail("construction", options.ValidateFor(r.Handovers()))
	return options
}

// RefuseOwnReduction is for a command that was given a program as its reduction.
func (r *Reader) RefuseOwnReduction() {
	for _, flag := range Reduction() {
		if name := flag.Names()[0]; r.IsSet(name) {
			r.Fail(name, errors.New("it selects Handover's own reduction, and so does not go with a program"))
		}
	}
}

// Refuse fails for the first of the flags that is given.
func (r *Reader) Refuse(reason string, flags ...string) {
	for _, flag := range flags {
		if r.IsSet(flag) {
			r.Fail(flag, errors.New(reason))
		}
	}
}

// Graph returns the class that --graph names.
func (r *Reader) Graph() verify.GraphClass {
	class := verify.GraphClass(r.String("graph"))
	r.Fail("graph", class.Validate())
	return class
}

// Question reads the objective flags. The objective is empty if they say nothing of it.
// A number that the objective would not use is refused.
func (r *Reader) Question() solver.Options {
	q := solver.Options{Handovers: r.Handovers(), HasDeadline: r.IsSet("deadline")}
	q.Epsilon = *cmp.Or(r.Epsilon(), new(rational.Rat))
	q.Deadline = *cmp.Or(r.Number("deadline"), new(rational.Rat))
	if r.IsSet("objective") {
		q.Objective = delivery.Objective(r.String("objective"))
	}
	if !r.IsSet("epsilon") && !r.IsSet("deadline") {
		return q
	}
	chosen, _ := q.For(&delivery.Instance{}) // Completed reports the errors that are not refused below
	q.Objective = chosen.Objective
	if r.IsSet("deadline") && q.Objective != delivery.Deadline {
		r.Fail("deadline", errors.New("it belongs to --objective deadline"))
	}
	if r.IsSet("epsilon") && q.Objective != delivery.Combined {
		r.Fail("epsilon", errors.New("it belongs to --objective combined"))
	}
	return q
}

// Completed fills in the question as the solver does, and names the flag for what is still missing.
func (r *Reader) Completed(q solver.Options, in *delivery.Instance) solver.Options {
	q, err := q.For(in)
	switch {
	case q.Objective == delivery.Combined && q.Epsilon.IsZero():
		r.Fail("epsilon", errors.New("the combined objective needs it"))
	case q.Objective == delivery.Deadline && !q.HasDeadline:
		r.Fail("deadline", errors.New("the deadline objective needs it"))
	case q.Decide && in.Threshold == nil:
		r.Fail("decide", errors.New("the instance has no threshold"))
	case q.Decide && q.Threshold == nil:
		r.Fail("decide", errors.New("it takes the objective and its numbers from the threshold"))
	case r.Err == nil:
		r.Err = err
	}
	return q
}
