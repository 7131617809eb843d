package piece

import (
	"math/rand/v2"
	"testing"

	"github.com/handover/handover/family"
	"github.com/handover/handover/rational"
)

const length, steps = 4, 24

func whole(r *rand.Rand, low, high int64) rat { return rational.Int(low + r.Int64N(high-low+1)) }

func somePiece(r *rand.Rand) Piece {
	p := Point(Vertex{whole(r, 0, length), whole(r, 0, 6), whole(r, 0, 6)})
	if r.IntN(5) > 0 {
		p.Late = Vertex{whole(r, 0, length), p.Cheap.Latest.Add(whole(r, 1, 6)), p.Cheap.Cost.Add(whole(r, 1, 6))}
	}
	return p
}

func grid() (shares []rat) {
	for i := range int64(steps + 1) {
		shares = append(shares, rational.New(i, steps))
	}
	return shares
}

func TestCostAtIsTheLeastOfTheServingVertices(t *testing.T) {
	for seed := range 2000 {
		r := family.Rand(1, seed)
		p, time, offset := somePiece(r), whole(r, 0, 10), whole(r, 0, length)
		cost, ok := p.CostAt(time, offset)
		for _, share := range grid() {
			if v := p.At(share); !v.Latest.Less(time) && !v.Drop.Less(offset) && (!ok || v.Cost.Less(cost)) {
				t.Fatalf("%v at %v, %v: got %v, %v, but %v serves", p, time, offset, cost, ok, v)
			}
		}
		if span, ok := p.Serving(time, offset); ok {
			if v := p.At(span.Low); v.Latest.Less(time) || v.Drop.Less(offset) || !v.Cost.Equal(cost) {
				t.Fatalf("%v at %v, %v: %v does not serve", p, time, offset, v)
			}
		}
	}
}

func TestDominanceAgreesWithSingleVertices(t *testing.T) {
	for seed := range 5000 {
		r := family.Rand(2, seed)
		p, rival := somePiece(r), somePiece(r)
		span, partly := p.DominatedBy(&rival)
		gap, wholly := p.Gap(&rival)
		all := true
		for _, share := range grid() {
			v := p.At(share)
			cost, ok := rival.CostAt(v.Latest, v.Drop)
			dominated := ok && !v.Cost.Less(cost)
			if inSpan := partly && !share.Less(span.Low) && !span.High.Less(share); inSpan != dominated {
				t.Fatalf("%v by %v: the span %v, %v is wrong at %v", p, rival, span, partly, share)
			}
			if all = all && dominated; wholly && v.Cost.Sub(cost).Less(gap) {
				t.Fatalf("%v by %v: the gap %v is too wide at %v", p, rival, gap, share)
			}
		}
		if all != wholly {
			t.Fatalf("%v by %v: got %v", p, rival, wholly)
		}
	}
}

func TestNoChoiceInAMeetingBeatsItsChain(t *testing.T) {
	for seed := range 500 {
		r := family.Rand(3, seed)
		taker := somePiece(r)
		m := Meeting{
			Arrival: Linear{whole(r, 0, 10), whole(r, -2, 0)},
			Delay:   Linear{Slope: whole(r, -2, 2)},
			Cost:    Linear{whole(r, 0, 3), whole(r, -3, 3)},
		}
		var chain Chain
		m.Backward(&taker, rat{}, false, &chain)
		for _, share := range grid() {
			for _, fraction := range grid() {
				v := taker.At(share)
				giver, spare := m.backwardAt(&v, v.Drop.Mul(fraction))
				if spare.Sign() >= 0 && !matched(&chain, &giver) {
					t.Fatalf("%v from %v: %v beats %v", m, taker, giver, chain)
				}
			}
		}
	}
}

func matched(chain *Chain, v *Vertex) bool {
	for i := range chain.Len() {
		p := chain.Piece(i)
		if cost, ok := p.CostAt(v.Latest, rat{}); p.WellFormed() && ok && !v.Cost.Less(cost) {
			return true
		}
	}
	return false
}
