// Package show turns names and numbers into text for people.
package show

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"
	"unicode"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/plural"
	"github.com/handover/handover/rational"
)

// Text writes out as escapes the characters that a terminal or a file format
// would act on or reject: controls, line breaks, and marks that turn the direction of writing.
func Text(text string) string {
	hidden := func(r rune) bool { return !unicode.IsGraphic(r) && r != '\u200C' && r != '\u200D' }
	text = strings.ToValidUTF8(text, "\uFFFD")
	if !strings.ContainsFunc(text, hidden) {
		return text
	}
	var out strings.Builder
	for _, r := range text {
		if hidden(r) {
			out.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}

var markup = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", `"`, "&quot;", "'", "&#39;")

// XML is like [Text], for the content or a quoted attribute of XML and HTML.
func XML(text string) string { return markup.Replace(Text(text)) }

// Number is exact, and adds a decimal beside a long fraction.
func Number(x rational.Rat) string {
	text := x.String()
	if x.IsInt() || len(text) <= 5 {
		return text
	}
	return fmt.Sprintf("%s (≈ %s)", text, Decimal(x))
}

// These are the most characters at which a number is still read at a glance.
const widestFraction, widestWhole = 7, 13

// Cell is for a table, where a long number would hide the other columns. It marks a decimal that is rounded.
func Cell(x rational.Rat) string {
	fraction := x.String()
	if len(fraction) <= widestFraction || x.IsInt() && len(fraction) <= widestWhole {
		return fraction
	}
	decimal := Decimal(x)
	shown, err := rational.Parse(decimal)
	if err == nil && shown.Equal(x) {
		return decimal
	}
	return "≈" + decimal
}

// Decimal is an approximation that keeps a whole part of ordinary size in full.
func Decimal(x rational.Rat) string {
	f := new(big.Float).SetPrec(128).SetRat(x.Big())
	if bits := f.MantExp(nil); bits > 10 && bits < 60 {
		return strings.TrimSuffix(strings.TrimRight(f.Text('f', 3), "0"), ".")
	}
	return f.Text('g', 6)
}

// Percent gives a share to three digits.
func Percent(share rational.Rat) string {
	percent := share.Float64() * 100
	if percent >= 100 {
		return fmt.Sprintf("%.0f%%", percent)
	}
	return fmt.Sprintf("%.3g%%", percent)
}

// Gap gives how far a score may be above the optimum, as a share of the lower bound. A bound of 0 allows any gap.
func Gap(lower, score rational.Rat) (percent string, isFinite bool) {
	if lower.Sign() <= 0 {
		return "", false
	}
	return Percent(score.Sub(lower).Div(lower)), true
}

// Cost gives both totals.
func Cost(c delivery.Cost) string {
	return fmt.Sprintf("time %s, energy %s", Number(c.Time), Number(c.Energy))
}

// Threshold gives what the threshold bounds.
func Threshold(t delivery.Threshold) string {
	if t.Value != nil {
		return fmt.Sprintf("value %s at ε = %v", Number(*t.Value), t.Epsilon)
	}
	return Cost(delivery.Cost{Time: t.Time, Energy: t.Energy})
}

// Point names a node, or a place inside an edge.
func Point(in *delivery.Instance, p delivery.Point) string {
	if p.IsNode() {
		return Text(in.Nodes[p.From].ID)
	}
	return fmt.Sprintf("%s from %s toward %s", Cell(p.Offset), Text(in.Nodes[p.From].ID), Text(in.Nodes[p.To].ID))
}

// ScheduleColumns are the headings for [ScheduleRow].
func ScheduleColumns() []string {
	return []string{"leg", "agent", "walks", "carries", "to", "until", "energy"}
}

// ScheduleRow gives the cells for the trip of this index.
func ScheduleRow(in *delivery.Instance, index int, trip delivery.Trip) []string {
	return []string{
		strconv.Itoa(index + 1), Text(in.Agents[trip.Agent].ID), Cell(trip.Walk), Cell(trip.Carry),
		Point(in, trip.To), Cell(trip.DropOff), Cell(trip.Energy),
	}
}

// Numbers lists the first few.
func Numbers(numbers []int, most int) string {
	text := strings.Trim(fmt.Sprint(numbers[:min(len(numbers), most)]), "[]")
	if len(numbers) > most {
		text += " …"
	}
	return text
}

// Result sums up a result, without its status.
func Result(r *delivery.Result) string {
	switch {
	case r.LeastTime != nil:
		return "no schedule delivers the package by the deadline; the least time is " + Number(*r.LeastTime)
	case r.Status == delivery.Infeasible:
		return r.Reason
	case r.Itinerary == nil:
		return "stopped before any schedule was found"
	case r.Front != nil && r.Status != delivery.Optimal:
		return "stopped early; the front is known as far as " + Cost(r.Front[len(r.Front)-1].To)
	case r.Front != nil:
		return fmt.Sprintf("a front of %s, from %s to %s", plural.Count(len(r.Front), "piece"), Cost(r.Front[0].From), Cost(r.Front[len(r.Front)-1].To))
	case r.Objective == delivery.Front:
		return "stopped before the front was known; the fastest schedule found has " + Cost(r.Itinerary.Cost)
	}
	text, bounded := Cost(r.Itinerary.Cost), "energy"
	if r.Value != nil {
		text, bounded = "value "+Number(*r.Value)+", "+text, "value"
	}
	if r.LowerBound != nil {
		relation := map[bool]string{false: "at least", true: "above"}[r.Strict]
		text += fmt.Sprintf("; lower bound: the best %s is %s %s", bounded, relation, Number(*r.LowerBound))
	}
	return text
}

// Generated is the comment in the file of a generated formula.
func Generated(satisfiable bool, seed uint64) string {
	if satisfiable {
		return fmt.Sprint("planar 3CNF, satisfiable, seed ", seed)
	}
	return fmt.Sprint("planar 3CNF, unsatisfiable, seed ", seed)
}
