package draw

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/show"
	"github.com/handover/handover/solver"
	"github.com/handover/handover/verify"
)

// Report writes a verification as one HTML page that needs no network: the verdict, the
// checks, the pictures, and a player for the schedule. The name is that of the formula.
func Report(w io.Writer, name string, r *verify.Report) error {
	f, in := r.Problem()
	if f == nil || r.Delivery == nil {
		return errors.New("the report lacks its reduction, as one that was read from JSON does")
	}
	p := page{
		Verdict: string(r.Verdict), Name: show.Text(name), Reason: prose(r.Explanation),
		Question: words(fmt.Sprintf("Construction: %s. Handovers: %s.", r.Construction, r.Handovers)),
		Totals:   totals(r.Delivery, thresholdLimits(r.Threshold)),
	}
	if r.Failure != nil && r.Verdict != verify.Refuted {
		p.Alarm = prose("A check has failed: " + r.Failure.Detail)
	}
	totalsSayAll := r.Delivery.Itinerary != nil && r.Delivery.LowerBound == nil
	for _, fact := range r.Facts() {
		isInTotals := fact[0] == "threshold" || fact[0] == string(r.Delivery.Status) && totalsSayAll
		if !isInTotals {
			p.Facts = append(p.Facts, row{words(fact[0]), prose(fact[1])})
		}
	}
	for _, c := range r.Checks {
		p.Checks = append(p.Checks, check{outcome(c), c.Name, prose(strings.TrimPrefix(c.Detail, "skipped: "))})
	}
	p.addDelivery(in, r.Delivery.Itinerary)
	p.Figures = append(p.Figures, newFigure("formula", formulaPicture(f)))
	return p.write(w)
}

// SolveReport writes the page of [Report] for the result of a solve with these options, with the front if there is one.
// The name is that of the instance.
func SolveReport(w io.Writer, name string, options solver.Options, r *delivery.Result) error {
	p := page{Verdict: string(r.Status), Name: show.Text(name), Reason: prose(reason(r))}
	in := r.Instance
	if in == nil { // the solve was stopped while reading
		return p.write(w)
	}
	if err := in.Validate(); err != nil {
		return err
	}
	options, err := options.For(in)
	if err != nil {
		return err
	}
	if r.Itinerary != nil {
		if _, err := delivery.Replay(in, r.Itinerary.Schedule(), delivery.Anywhere); err != nil {
			return err
		}
	}
	p.Question = prose(fmt.Sprintf("%s. Handovers: %s.", aim(options), r.Handovers))
	p.Facts = []row{{words("instance"), words(size(in))}, {words("algorithm"), words(r.Algorithm)}}
	if len(r.Front) > 0 {
		p.Figures = append(p.Figures, newFigure("front", frontPicture(r)))
		p.Facts = append(p.Facts, row{words("schedule"), words("that of the front's fastest end")})
		p.Front = frontRows(r.Front)
	} else {
		p.Totals = totals(r, questionLimits(in, options))
	}
	p.addDelivery(in, r.Itinerary)
	return p.write(w)
}

// reason says what a result has found, and what that proves.
func reason(r *delivery.Result) string {
	found := sentence(show.Result(r))
	switch {
	case r.ThresholdMet != nil && *r.ThresholdMet:
		return "The threshold is met. " + found
	case r.ThresholdMet != nil:
		return "The threshold cannot be met. " + found
	case r.Objective == delivery.Front || r.Itinerary == nil:
		return found
	case r.Status == delivery.Optimal:
		return found + " No schedule is better."
	case r.Status == delivery.Feasible:
		found += " The solve was stopped, so there may be a better schedule."
	}
	if r.LowerBound != nil {
		if gap, isFinite := show.Gap(*r.LowerBound, *cmp.Or(r.Value, &r.Itinerary.Energy)); isFinite {
			found += " The gap is " + gap + " of the bound."
		}
	}
	return found
}

func outcome(c verify.Check) string {
	switch {
	case !c.OK:
		return "failed"
	case c.Skipped:
		return "skipped"
	}
	return "passed"
}

func aim(options solver.Options) string {
	return map[delivery.Objective]string{
		delivery.TimeEnergy: "The least time, and then the least energy",
		delivery.Time:       "The least time",
		delivery.Energy:     "The least energy",
		delivery.EnergyTime: "The least energy, and then the least time",
		delivery.Combined:   fmt.Sprintf("The least value ε·time + (1−ε)·energy for ε = %v", options.Epsilon),
		delivery.Deadline:   fmt.Sprintf("The least energy by the deadline %v", options.Deadline),
		delivery.Front:      "Every trade-off between time and energy",
	}[options.Objective]
}

// frontRows begins with the headings.
func frontRows(front []delivery.Segment) []row {
	rows := []row{{words("piece"), words("from time"), words("energy"), words("to time"), words("energy")}}
	for i, s := range front {
		rows = append(rows, row{words(fmt.Sprint(i + 1)), number(s.From.Time), number(s.From.Energy), number(s.To.Time), number(s.To.Energy)})
	}
	return rows
}
