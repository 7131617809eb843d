package verify

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/family"
	"github.com/handover/handover/internal/show"
	"github.com/handover/handover/internal/timeout"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/reduction"
	"github.com/handover/handover/solver"
	"github.com/handover/handover/verify/internal/shrink"
)

// NamedInstance is a case for [Stress].
type NamedInstance struct {
	Name     string
	Instance *delivery.Instance
}

// StressOptions describes the test of a solver.
type StressOptions struct {
	// The campaign's Command reads an instance and writes a schedule.
	Campaign
	// Solve, if not nil, is the solver under test, in place of a Command. It may be called
	// concurrently. An error or a panic is a [Crash]. Of its claim, only the Schedule is needed.
	Solve func(context.Context, *delivery.Instance) (*delivery.Claim, error)
	// Instances are the cases, up to the campaign's Count. If there are none, the cases are
	// seeded: random ones, ones built to need in-edge handovers, waiting and ties, and G(F).
	Instances []NamedInstance
	Objective delivery.Objective
	Handovers delivery.Handovers
	// Terrain gives the random instances slopes, one-way edges, zero lengths and empty modes.
	Terrain bool
	// Epsilon and Deadline belong to their objectives. Where one is nil, each
	// instance has its own in its threshold. The program gets them there in any case.
	Epsilon, Deadline *rational.Rat
	// Tolerance allows for rounding. Two numbers count as equal if they differ by at most Tolerance times the
	// larger of 1 and the exact one: totals, the optimum, the deadline, and an offset at an end of its edge.
	Tolerance rational.Rat
	// Within is the largest [Gap] that passes.
	Within rational.Rat
}

// Stress holds an outside solver against the exact one, and shrinks the first failure.
// The end of the context is no error: the summary then covers what was done.
func Stress(ctx context.Context, options StressOptions) (*Summary, error) {
	if len(options.Command) == 0 && options.Solve == nil {
		return nil, errors.New("there is no program to test")
	}
	if options.Objective == delivery.Front {
		return nil, errors.New("the front is not one schedule, so it cannot be stress-tested")
	}
	if err := checkInexact(options.Tolerance, options.Within); err != nil {
		return nil, err
	}
	// A trivial instance reports bad options now, and not as the error of a case.
	probe := &delivery.Instance{Nodes: make([]delivery.Node, 1)}
	if options.Objective == "" {
		asked, err := solver.Options{Epsilon: *cmp.Or(options.Epsilon, new(rational.Rat)), HasDeadline: options.Deadline != nil}.For(probe)
		if err != nil {
			return nil, err
		}
		options.Objective = asked.Objective
	}
	if _, err := options.question(options.withThreshold(probe, 0)); err != nil {
		return nil, err
	}
	options.Count = options.cases(len(options.Instances), DefaultStressCount)
	return runCampaign(ctx, options.Campaign, subject[delivery.Instance]{input: options.input, trial: options.try, edits: shrink.InstanceEdits})
}

// stressConstructions take turns with the random families. The last two catch solvers that round, or that ignore head-on meetings.
var stressConstructions = []struct {
	name         string
	construction reduction.Construction
}{{"reduction", reduction.Compact}, {"geometric", reduction.Geometric}, {"star", reduction.Star}}

func (o StressOptions) input(index int) (string, *delivery.Instance) {
	if len(o.Instances) > 0 {
		return o.Instances[index].Name, o.withThreshold(o.Instances[index].Instance, index)
	}
	families, r := family.Samples(), family.Rand(o.Seed, index)
	turn := index % (len(families) + len(stressConstructions))
	if turn < len(families) {
		sample := either(o.Terrain, families[turn].WithTerrain(), families[turn])
		return fmt.Sprint(sample.Name, "-", index+1), o.withThreshold(sample.Make(r), index)
	}
	formulas, drawn := smallFormulas(), stressConstructions[turn-len(families)]
	made, err := reduction.Build(formulas[r.IntN(len(formulas))].Formula, reduction.Options{Construction: drawn.construction})
	if err != nil {
		panic(err) // these formulas are valid and tiny
	}
	made.Instance.Threshold, made.Instance.Reduction = nil, nil
	return fmt.Sprint(drawn.name, "-", index+1), o.withThreshold(made.Instance, index)
}

// withThreshold gives the instance the ε or the deadline of the question. The
// rest of the threshold is what a fastest schedule achieves, which gives nothing away.
func (o StressOptions) withThreshold(in *delivery.Instance, index int) *delivery.Instance {
	combined, given := o.Objective == delivery.Combined, in.Threshold
	if !combined && o.Objective != delivery.Deadline ||
		given != nil && either(combined, o.Epsilon == nil && given.Epsilon != nil, o.Deadline == nil) {
		return in
	}
	costOf := func(objective delivery.Objective) delivery.Cost {
		result, err := solver.Solve(context.Background(), in, solver.Options{Objective: objective, Handovers: o.Handovers})
		if err != nil || result.Itinerary == nil {
			return delivery.Cost{} // the trial meets the same obstacle, and reports it
		}
		return result.Itinerary.Cost
	}
	fastest, share := costOf(delivery.Time), rational.New(1+family.Rand(o.Seed+1, index).Int64N(9), 10)
	posed := *in
	posed.Threshold = &delivery.Threshold{Time: fastest.Time, Energy: fastest.Energy}
	if combined {
		posed.Threshold.Epsilon = cmp.Or(o.Epsilon, &share)
		value := fastest.Combined(*posed.Threshold.Epsilon)
		posed.Threshold.Value = &value
	} else {
		between := fastest.Time.Add(share.Mul(costOf(delivery.EnergyTime).Time.Sub(fastest.Time)))
		posed.Threshold.Time = *cmp.Or(o.Deadline, &between)
	}
	return &posed
}

// question finds its ε or its deadline in the instance's threshold, as the program does.
func (o StressOptions) question(in *delivery.Instance) (solver.Options, error) {
	return solver.Options{Objective: o.Objective, Handovers: o.Handovers}.For(in)
}

func (o StressOptions) try(ctx context.Context, in *delivery.Instance, c *Case) (*Failure, error) {
	limited, cancel := timeout.Context(ctx, o.Timeout)
	defer cancel()
	question, err := o.question(in)
	if err != nil {
		return nil, err
	}
	best, err := solver.Solve(limited, in, question)
	if err != nil {
		return nil, err
	}
	if best.Status != delivery.Optimal && best.Status != delivery.Infeasible {
		return nil, ErrUndecided
	}
	start := time.Now()
	claim, output, failure, err := o.ask(ctx, in)
	c.SolverTime = time.Since(start)
	if err != nil {
		return nil, err
	}
	if failure == nil {
		c.Gap, failure = examine(judge{in, question, o.Tolerance, o.Within}, claim, best)
		if failure == nil {
			return nil, nil
		}
		failure.Output = output
	}
	failure.Instance, failure.Proof = in, best
	return failure, nil
}

// ask returns the claim of the solver under test with what it wrote, or why there is none.
func (o StressOptions) ask(ctx context.Context, in *delivery.Instance) (claim *delivery.Claim, output []byte, failure *Failure, err error) {
	if o.Solve != nil {
		claim, failure, err = callFunction(ctx, o.Timeout, func(ctx context.Context) (*delivery.Claim, error) { return o.Solve(ctx, copyInstance(in)) })
		return claim, nil, failure, err
	}
	var text bytes.Buffer
	if err := in.WriteJSON(&text); err != nil {
		return nil, nil, nil, err
	}
	run, failure, err := runProgram(ctx, o.Command, text.Bytes(), o.Timeout)
	if failure != nil || err != nil {
		return nil, nil, failure, err
	}
	claim, err = delivery.ReadClaim(programOutput, bytes.NewReader(run.Output), in)
	givesUp := err == nil && claim.Status == delivery.Infeasible
	switch {
	case run.ExitCode != 0 && (run.ExitCode != 1 || !givesUp):
		failure = crash(run)
	case err != nil:
		kind := either(errors.Is(err, delivery.ErrUnknownName), InvalidSchedule, Unreadable)
		failure = &Failure{Kind: kind, Detail: err.Error(), Output: run.Output}
	}
	return claim, run.Output, failure, nil
}

func examine(j judge, claim *delivery.Claim, best *delivery.Result) (*Gap, *Failure) {
	switch {
	case best.Itinerary == nil && len(claim.Schedule) == 0:
		return &Gap{}, nil
	case best.Itinerary != nil && claim.Status == delivery.Infeasible:
		return &Gap{Infinite: true}, &Failure{Kind: NotOptimal, Detail: "the program says infeasible, but there is a schedule with " + show.Cost(best.Itinerary.Cost)}
	}
	r := j.rule(claim, best)
	switch {
	case r.gap != nil && j.refutes(*r.cost, best):
		return nil, &Failure{Kind: NotOptimal, Detail: "the program beats Handover's own optimum, which is a bug in Handover; please report this instance"}
	case r.fault != "":
		return r.gap, &Failure{Kind: r.fault, Detail: r.detail + r.hint, variant: either(r.marginal, "marginal", "")}
	}
	return r.gap, nil
}
