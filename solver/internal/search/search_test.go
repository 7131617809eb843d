package search

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/handover/handover/internal/testkit"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/solver/internal/network"
	"github.com/handover/handover/solver/internal/piece"
	"github.com/handover/handover/solver/internal/relax"
)

func whole(n int) rat { return rational.Int(int64(n)) }

// randomPiece has few distinct numbers, so that ties are common.
func randomPiece(r *rand.Rand) piece.Piece {
	cheap := piece.Vertex{Drop: whole(r.IntN(4)), Latest: whole(r.IntN(6)), Cost: whole(r.IntN(6))}
	if r.IntN(4) == 0 {
		return piece.Point(cheap)
	}
	late := piece.Vertex{Drop: whole(r.IntN(4)), Latest: cheap.Latest.Add(whole(1 + r.IntN(5))), Cost: cheap.Cost.Add(rational.New(1+r.Int64N(15), 3))}
	return piece.Piece{Cheap: cheap, Late: late}
}

func TestOutlinesAgreeWithExactDominance(t *testing.T) {
	r, sure := rand.New(rand.NewPCG(1, 1)), 0
	for range 20000 {
		p, label := randomPiece(r), randomPiece(r)
		own, other := flattering(&label), unflattering(&p)
		low, high := own.dominatedSpan(&other)
		if span, ok := p.DominatedBy(&label); ok && span.Low.Less(span.High) && (low > span.Low.Float64()+1e-9 || high < span.High.Float64()-1e-9) {
			t.Fatalf("%v dominates %v of %v, and floats say %v to %v", label, span, p, low, high)
		}
		if gap := own.surelyCheaper(relax.Approximate(&p.Cheap), false); gap > 0 {
			sure++
			if cost, inTime := label.CostAt(p.Cheap.Latest, p.Cheap.Drop); !inTime || p.Cheap.Cost.Sub(cost).Float64() < gap {
				t.Fatalf("%v does not serve %v by %v", label, p.Cheap, gap)
			}
		}
	}
	if sure < 1000 {
		t.Errorf("floats were sure only %d times", sure)
	}
}

func TestBoundsSettleAsTheGoalSays(t *testing.T) {
	for name, c := range map[string]struct {
		goal      Goal
		objective Objective
		ruledOut  limit
		settled   bool
	}{
		"open":                       {Goal{Upper: whole(110)}, Objective{}, limit{whole(100), true}, false},
		"closed":                     {Goal{Upper: whole(110)}, Objective{}, limit{whole(110), true}, true},
		"within a tenth":             {Goal{Upper: whole(110), Within: rational.New(1, 10)}, Objective{}, limit{whole(100), true}, true},
		"not quite":                  {Goal{Upper: whole(111), Within: rational.New(1, 10)}, Objective{}, limit{whole(100), true}, false},
		"the time before it counts":  {Goal{Upper: whole(120), Within: rational.New(1, 10)}, Objective{From: whole(50), Price: whole(2)}, limit{whole(100), true}, true},
		"the threshold may be tied":  {Goal{Upper: whole(110), Threshold: new(whole(100)), Decide: true}, Objective{}, limit{whole(100), true}, false},
		"the threshold is ruled out": {Goal{Upper: whole(110), Threshold: new(whole(100)), Decide: true}, Objective{}, limit{value: whole(100)}, true},
	} {
		b := newBounds(c.goal, &c.objective)
		if b.ruleOut(c.ruledOut); b.settled() != c.settled {
			t.Errorf("%s: settled is %v", name, b.settled())
		}
	}
}

func TestDistancesPayTheGapOfEachCoverInForce(t *testing.T) {
	g := &labelGraph{inState: make([][]summary, 4), start: 3}
	add := func(state relax.State, parent int32, cost int) int32 {
		return g.addLabel(&candidate{move: move{state: state, parent: parent}, piece: piece.Point(piece.Vertex{Cost: whole(cost)})}, false)
	}
	cheap, dear, dearer := add(0, none, 0), add(1, none, 0), add(2, none, 0)
	start := add(3, cheap, 10)
	g.addCover(&cover{move: move{parent: dear}, label: start, gap: whole(2)})
	g.addCover(&cover{move: move{parent: dearer}, label: dear, gap: whole(3)})
	d := testkit.Must(g.findDistances(t.Context(), limit{value: whole(15)}))
	if got := fmt.Sprint(d.through(cheap), d.through(dear), d.through(dearer)); got != "10 12 15" {
		t.Errorf("the routes cost %s", got)
	}
	if d = testkit.Must(g.findDistances(t.Context(), limit{whole(15), true})); d.level[dearer] != none {
		t.Error("a strict limit admits its own value")
	}
	g.withdraw(0)
	if d = testkit.Must(g.findDistances(t.Context(), limit{value: whole(15)})); d.level[dear] != none {
		t.Error("a withdrawn cover is taken")
	}
}

func TestTheTrackerHasABitForEachAgentWhileThereIsRoom(t *testing.T) {
	fleet := &network.Fleet{Groups: []network.Group{{Agents: make([]int, 2)}, {Agents: make([]int, 1)}, {Agents: make([]int, mostTracked-2)}}}
	tracked := tracker{bitsOf: map[int32]draws{}}
	tracked.track(fleet, []int32{1, 0})
	if got := fmt.Sprint(tracked.groupsByBit()); got != "[1 0 0]" || tracked.canTrack(fleet, []int32{2}) || tracked.canTrack(fleet, []int32{0}) {
		t.Errorf("the bits stand for %s", got)
	}
}

func TestTheQueueOrdersByKeyThenLaterThenCheaper(t *testing.T) {
	q := &queue{space: &relax.Space{Floats: &relax.Floats{Tame: true}}, ceiling: 10}
	for rank, entry := range [][3]float64{{5, 1, 1}, {11, 9, 0}, {5 + 1e-12, 2, 3}, {5, 2, 2}, {4, 0, 9}} {
		q.push(waiting{move{rank: int32(rank), index: allPieces}, none}, entry[0], entry[1], entry[2])
	}
	var order []int32
	for c := (&candidate{}); q.leastKey() < math.Inf(1); order = append(order, c.move.rank) {
		q.pop(c)
	}
	if !slices.Equal(order, []int32{4, 3, 2, 0}) {
		t.Errorf("the order is %v", order)
	}
}
