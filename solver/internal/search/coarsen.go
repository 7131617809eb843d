package search

import (
	"math/big"

	"github.com/handover/handover/rational"
)

// A small delay can be passed on, and grow, at every handover, so the far end
// of a segment can gain digits with each step of the route. These bound that growth.
const (
	// sizeExcess is by how many bits one end may outgrow the other.
	sizeExcess = 24
	rateBits   = 24
	extentBits = 6
)

// coarsen replaces a segment at a node by one with short numbers that dominates
// it and keeps its simpler end. Rate and extent go to fixed grids, so a segment
// that is only carried along does not drift.
func (s *segment) coarsen() {
	if s.isPoint() {
		return
	}
	first, last := s[0].size(), s[1].size()
	if max(first-last, last-first) <= sizeExcess {
		return
	}
	extent, rate := s.tradeOff()
	extent = rounded(extent, extentBits, big.AwayFromZero)
	if first < last {
		rate = rounded(rate, rateBits, big.AwayFromZero)
		s[1].t, s[1].e = s[0].t.Add(extent), s[0].e.Sub(rate.Mul(extent))
	} else {
		rate = rounded(rate, rateBits, big.ToZero)
		s[0].t, s[0].e = s[1].t.Sub(extent), s[1].e.Add(rate.Mul(extent))
	}
}

func (v *vertex) size() int { return v.t.Big().Denom().BitLen() + v.e.Big().Denom().BitLen() }

// rounded rounds exactly in the given direction.
func rounded(x rat, bits uint, mode big.RoundingMode) rat {
	r, _ := new(big.Float).SetPrec(bits).SetMode(mode).SetRat(x.Big()).Rat(nil)
	return rational.FromBig(r)
}
