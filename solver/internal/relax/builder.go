package relax

import (
	"cmp"
	"context"
	"math"
	"runtime"

	"golang.org/x/sync/errgroup"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/rational"
)

const (
	// fewKinds is the most kinds for which it is cheaper to let all go everywhere than to try budgets.
	fewKinds = 8
	// parallelWork is the number of nodes visited from which a second core repays its start.
	parallelWork = 5000
	// firstRoom is about as many lanes as the first screened space has. With fewer in all, none are screened out.
	firstRoom = 1 << 14
	// roomGrowth, like budgetGrowth, trades the number of spaces against how far the last one overshoots.
	roomGrowth = 8
	// spareRoom is how many times the room a space may take if it is then the last.
	spareRoom = 4
)

var budgetGrowth = rational.Int(4)

// Builder makes ever wider spaces, and keeps what they share. Two things limit a space, and so its horizon:
// the budget that an agent may spend on its walk, and the room for lanes, which the most promising ones get.
type Builder struct {
	corridor *corridor
	reaches  []reach // by kind
	// budget is nil before the first space. Its horizon is nil if it cuts nothing off.
	budget, budgetHorizon *rat
	// screening belongs to the budget, and may be nil.
	screening *screening
	room      int
	// lackedRoom says that the last horizon was set by the room.
	lackedRoom bool
}

// NewBuilder prepares the spaces of a problem.
func NewBuilder(p *Problem) *Builder {
	b := &Builder{corridor: newCorridor(p, newFloats(p)), reaches: make([]reach, len(p.Fleet.Kinds)), room: firstRoom}
	if p.NoRationing {
		b.room = roomGrowth
	}
	return b
}

// Offer takes a schedule with its totals, and returns the highest cost that is still of interest.
type Offer func(delivery.Schedule, delivery.Cost) rational.Rat

// Next returns a space that is wider than the last. No cost above upper is of interest.
// Schedules that turn up on the way are offered.
func (b *Builder) Next(ctx context.Context, upper rat, offer Offer) (*Space, error) {
	if b.lackedRoom {
		b.room *= roomGrowth
		return b.build(ctx, upper)
	}
	if err := b.spend(ctx, b.nextBudget(upper)); err != nil {
		return nil, err
	}
	var price float64
	if b.screening != nil {
		price, b.screening = b.screening.price, nil
	}
	if b.repaysScreening() {
		table, err := newTable(ctx, b.corridor, b.reaches)
		if err != nil {
			return nil, err
		}
		b.screening = &screening{table: table, dual: dual{price: price}}
		if upper, err = b.screening.run(ctx, upper, offer); err != nil {
			return nil, err
		}
	}
	return b.build(ctx, upper)
}

// Whole returns a space that has all schedules that cost up to upper.
func (b *Builder) Whole(ctx context.Context, upper rat) (*Space, error) {
	if err := b.spend(ctx, upper); err != nil {
		return nil, err
	}
	return b.build(ctx, upper)
}

// nextBudget keeps agents near their starts at first, since of many kinds most are too heavy to go far.
func (b *Builder) nextBudget(upper rat) rat {
	switch {
	case len(b.reaches) <= fewKinds || b.corridor.NoBudgets || b.budget != nil && b.budgetHorizon == nil:
		return upper
	case b.budget == nil:
		return rat{}
	}
	budget := b.budgetHorizon.Mul(budgetGrowth)
	if b.screening != nil && b.screening.bound < math.Inf(1) {
		// More agents will lower this bound, but seldom by much.
		budget = rational.Max(budget, b.corridor.floats.CostBelow(2*b.screening.bound))
	}
	return rational.Min(upper, budget)
}

// spend extends the reaches to the budget.
func (b *Builder) spend(ctx context.Context, budget rat) error {
	stale := make(chan int32, len(b.reaches))
	for kind := range b.reaches {
		if r := &b.reaches[kind]; !r.known || !r.horizon.IsZero() && !budget.Less(r.horizon) {
			stale <- int32(kind)
		}
	}
	close(stale)
	walk := func() error {
		w := newWalker(b.corridor)
		for kind := range stale {
			b.reaches[kind] = w.nearest(ctx, kind, budget)
		}
		return ctx.Err()
	}
	var others errgroup.Group
	if len(stale)*b.corridor.Graph.Nodes() >= parallelWork {
		for range min(len(stale), runtime.GOMAXPROCS(0)) - 1 {
			others.Go(walk)
		}
	}
	err := cmp.Or(walk(), others.Wait())
	b.budget, b.budgetHorizon = &budget, nil
	for kind := range b.reaches {
		if horizon := b.reaches[kind].horizon; !horizon.IsZero() {
			b.budgetHorizon = lowest(b.budgetHorizon, horizon)
		}
	}
	return err
}

func lowest(horizon *rat, other rat) *rat {
	if horizon == nil || other.Less(*horizon) {
		return &other
	}
	return horizon
}

// repaysScreening is false without time to spare. Waiting then decides what is possible, and the screening ignores it.
func (b *Builder) repaysScreening() bool {
	c := b.corridor
	if !c.floats.Tame || c.NoScreening || !tame(c.Price) {
		return false
	}
	visits := 0
	for kind := range b.reaches {
		visits += len(b.reaches[kind].visits)
	}
	return c.NoRationing || c.From.Less(c.Deadline) && visits > b.roomInVisits()/spareRoom
}

func (b *Builder) roomInVisits() int {
	g := b.corridor.Graph
	return b.room * g.Nodes() / len(g.Head)
}

// justAbove makes a horizon of a cost that is still of interest.
var justAbove = rational.New(1_000_001, 1_000_000)

func (b *Builder) build(ctx context.Context, upper rat) (*Space, error) {
	s := &Space{Problem: b.corridor.Problem, Floats: b.corridor.floats, corridor: b.corridor, Horizon: b.budgetHorizon}
	b.lackedRoom = false
	if b.screening != nil {
		s.Horizon = lowest(s.Horizon, rational.Max(upper.Mul(justAbove), rational.Int(1)))
		if b.screening.costOfRank(spareRoom*b.roomInVisits()) < s.Horizon.Float64() {
			s.Horizon, b.lackedRoom = lowest(s.Horizon, s.Floats.CostBelow(b.screening.costOfRank(b.roomInVisits()))), true
		}
		b.screening.keepUpTo(ctx, s.Floats.Ceiling(*s.Horizon))
		s.ScreeningPrice = new(exactly(b.screening.price))
	}
	if s.Horizon != nil {
		upper = rational.Min(upper, *s.Horizon)
	}
	standings, err := s.placePresences(ctx, b.reaches, b.screening)
	if err == nil {
		err = s.placeLanes(ctx, standings)
	}
	if err != nil {
		return nil, err
	}
	if err := s.firstPrices(ctx, upper); err != nil || b.screening == nil {
		return s, err
	}
	if s.HasRoomForPrices() {
		return s, s.addPrice(ctx, b.screening.price)
	}
	return s, nil
}
