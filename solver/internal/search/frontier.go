package search

import (
	"cmp"
	"slices"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/solver/internal/piece"
)

// frontier holds pieces of real trade-offs that overlap only at their ends.
// They are mirrored: Latest is minus the time, so Late is the fast end.
type frontier []piece.Piece

func pointAt(c delivery.Cost) piece.Piece {
	return piece.Point(piece.Vertex{Latest: c.Time.Neg(), Cost: c.Energy})
}

func costOf(v *piece.Vertex) delivery.Cost {
	return delivery.Cost{Time: v.Latest.Neg(), Energy: v.Cost}
}

func (f *frontier) add(pieces ...piece.Piece) {
	for _, p := range pieces {
		added := frontier{p}
		for i := range *f {
			added.cutOut(&(*f)[i])
		}
		for i := range added {
			f.cutOut(&added[i])
		}
		*f = append(*f, added...)
	}
}

// cutOut removes what the rival dominates. To lose a single point does not split a piece.
func (f *frontier) cutOut(rival *piece.Piece) {
	for i := len(*f) - 1; i >= 0; i-- {
		p := (*f)[i]
		lost, ok := p.DominatedBy(rival)
		if !ok || lost.Low.Equal(lost.High) {
			continue
		}
		*f = slices.Delete(*f, i, i+1)
		for _, rest := range []piece.Span{{High: lost.Low}, {Low: lost.High, High: piece.Whole.High}} {
			if rest.Low.Less(rest.High) {
				*f = append(*f, p.Part(rest))
			}
		}
	}
}

// segments sorts the pieces from fast to cheap, and joins those that continue each other in a straight line.
func (f frontier) segments() (front []delivery.Segment) {
	slices.SortFunc(f, func(a, b piece.Piece) int {
		return cmp.Or(b.Late.Latest.Cmp(a.Late.Latest), b.Late.Cost.Cmp(a.Late.Cost))
	})
	for i := range f {
		next := delivery.Segment{From: costOf(&f[i].Late), To: costOf(&f[i].Cheap)}
		if last := len(front) - 1; last >= 0 && continues(&front[last], &next) {
			front[last].To = next.To
		} else {
			front = append(front, next)
		}
	}
	return front
}

func continues(a, b *delivery.Segment) bool {
	return a.To.Time.Equal(b.From.Time) && a.To.Energy.Equal(b.From.Energy) && saving(a).Equal(saving(b))
}

// saving returns the energy that a unit of time saves along the segment.
func saving(s *delivery.Segment) rat {
	if s.From.Time.Equal(s.To.Time) {
		return rat{}
	}
	return s.From.Energy.Sub(s.To.Energy).Div(s.To.Time.Sub(s.From.Time))
}

func energyAt(s *delivery.Segment, time rat) rat {
	return s.From.Energy.Sub(saving(s).Mul(time.Sub(s.From.Time)))
}
