package solver

import (
	"slices"

	"github.com/handover/handover/rational"
)

// hull is the lower envelope of lines that arrive by falling slope. By duality it
// is the convex hull of points that arrive in sorted order, so a stack holds it,
// and each operation takes amortised constant time.
type hull []hullLine

// hullLine is the lowest line from its own from up to that of the next.
type hullLine struct {
	slope, intercept, from rat
	relay                  *relay
}

func (l *hullLine) at(x rat) rat { return l.intercept.Add(l.slope.Mul(x)) }

// add pushes a line that exists from l.from on, and reports whether it is the lowest anywhere before end.
// Later questions are about positions from l.from on.
func (h *hull) add(l hullLine, end rat) bool {
	lines := *h
	if len(lines) > 0 && !l.at(end).Less(lines[len(lines)-1].at(end)) {
		return false
	}
	for ; len(lines) > 0; lines = lines[:len(lines)-1] {
		top := &lines[len(lines)-1]
		if from := rational.Max(top.from, l.from); top.at(from).Less(l.at(from)) {
			l.from = l.intercept.Sub(top.intercept).Div(top.slope.Sub(l.slope))
			break
		}
	}
	lines = append(lines, l)
	*h = lines
	return true
}

// meet returns where an agent that is at position x at time atZero − pace·x
// first meets an envelope of times, or 0. The lines that it scans past are
// those that the agent's ray then removes.
func (h hull) meet(atZero, pace rat) rat {
	for _, l := range slices.Backward(h) {
		if x := atZero.Sub(l.intercept).Div(l.slope.Add(pace)); l.from.Less(x) {
			return x
		}
	}
	return rat{}
}

// lowest returns the lowest line of any of the hulls at x, or nil. From call to call x must not fall.
func lowest(hulls []hull, x rat) (best *hullLine, value rat) {
	for i := range hulls {
		h := &hulls[i]
		for len(*h) > 1 && !x.Less((*h)[1].from) {
			*h = (*h)[1:]
		}
		if len(*h) > 0 {
			if y := (*h)[0].at(x); best == nil || y.Less(value) {
				best, value = &(*h)[0], y
			}
		}
	}
	return best, value
}
