package piece

import "github.com/handover/handover/rational"

// Span is a closed range of shares along a piece.
type Span struct{ Low, High rat }

// Whole is the span of a whole piece.
var Whole = Span{High: one}

// atLeast narrows the span to where a linear function, given by its values at
// the two ends of the piece, reaches the floor. It reports whether any is left.
func (s *Span) atLeast(first, last, floor rat) bool {
	firstBelow, lastBelow := first.Less(floor), last.Less(floor)
	if firstBelow == lastBelow {
		return !firstBelow
	}
	crossing := shareAt(first, last, floor)
	if firstBelow {
		s.Low = rational.Max(s.Low, crossing)
	} else {
		s.High = rational.Min(s.High, crossing)
	}
	return !s.High.Less(s.Low)
}

func (s *Span) atMost(first, last, ceiling rat) bool {
	return s.atLeast(first.Neg(), last.Neg(), ceiling.Neg())
}
