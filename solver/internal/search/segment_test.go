package search

import (
	"math/rand/v2"
	"testing"

	"github.com/handover/handover/internal/sample"
	"github.com/handover/handover/rational"
)

func randomSegment(r *rand.Rand) segment {
	n := func() rat { return rational.Int(r.Int64N(4)) }
	first := vertex{x: n(), t: n(), e: n().Add(one)}
	if r.IntN(4) == 0 {
		return segment{first, first}
	}
	return segment{first, {x: n(), t: first.t.Add(one).Add(n()), e: first.e.Sub(one).Sub(n())}}
}

// With coordinates this small, any share of the rival that matters is a multiple of 1/48.
func TestDominanceAgainstSampling(t *testing.T) {
	for seed := range 3000 {
		r := sample.Rand(10, seed)
		s, rival := randomSegment(r), randomSegment(r)
		dominated, some := s.dominatedBy(&rival, false)
		for i := range int64(5) {
			share, want := rational.New(i, 4), false
			for j, p := int64(0), s.at(share); j <= 48 && !want; j++ {
				q := rival.at(rational.New(j, 48))
				want = !p.x.Less(q.x) && !p.t.Less(q.t) && !p.e.Less(q.e)
			}
			if got := some && !share.Less(dominated.low) && !dominated.high.Less(share); got != want {
				t.Fatalf("%v against %v at %v: got %v", s, rival, share, got)
			}
		}
	}
}

func TestCoarseningDominatesAndSettles(t *testing.T) {
	for seed := range 500 {
		r := sample.Rand(11, seed)
		long := func() rat { return rational.New(1+r.Int64N(1<<50), 1<<45+2*r.Int64N(1<<40)+1) }
		simple := vertex{t: rational.Int(r.Int64N(1000)), e: rational.Int(r.Int64N(1000))}
		exact := segment{simple, {t: simple.t.Add(long()), e: simple.e.Sub(long())}}
		if seed%2 == 0 {
			exact = segment{{t: simple.t.Sub(long()), e: simple.e.Add(long())}, simple}
		}
		coarse := exact
		coarse.coarsen()
		again := coarse
		if again.coarsen(); coarse.equal(&exact) || !exact.within(&coarse) || !again.equal(&coarse) {
			t.Fatalf("%v became %v, and then %v", exact, coarse, again)
		}
	}
}
