package search

import (
	"context"

	"golang.org/x/sync/errgroup"

	"github.com/handover/handover/solver/internal/relax"
)

// pricer decides when the bounds get another price on time, which is a Lagrange multiplier, and which one.
// The labels themselves propose it, so the bounds improve where the search spends its work.
// A price is worked out on another core, and adopted after a fixed amount of work, so the result does not depend on timing.
type pricer struct {
	space *relax.Space
	// since is the work that had been done when the last price was begun or adopted.
	since int
	// failures counts the prices in a row that did not pay.
	failures int
	// best is the best proposal since then, and pending the one that is being worked out. Their label is nil if there is none.
	best, pending proposal
	worker        errgroup.Group
	adopt         func()
}

// proposal says that a price may raise the bound of a label by the gain. To pay, it must do so by what is wanted.
type proposal struct {
	label               *label
	price, gain, wanted float64
}

const (
	// statesPerPiece is how many states get a potential in the time that one piece takes.
	statesPerPiece = 64
	// usefulGain is the share of the gap between two bounds that a step must close to be worth its time.
	usefulGain = 0.15
	// smallSpace is the number of states up to which it is quicker to wait for a price than to go on without it.
	smallSpace = 1 << 15
)

// consider takes the proposal of a label whose bound is this far below the ceiling.
func (p *pricer) consider(l *label, gap float64) {
	if !p.space.IsPresence(l.move.state) || !p.space.HasRoomForPrices() || p.pending.label != nil {
		return
	}
	if price, gain := p.space.ProposePrice(l.move.state, &l.piece); gain > max(p.best.gain, usefulGain*gap) {
		p.best = proposal{l, price, gain, usefulGain * gap}
	}
}

// tick begins or adopts a price if it is time to. Each price that did not pay makes the next wait eight times as long.
func (p *pricer) tick(ctx context.Context, work int) error {
	done, needed := (work-p.since)*statesPerPiece, p.space.States()
	switch {
	case p.pending.label != nil && (done >= needed || needed <= smallSpace):
		return p.finish(work)
	case p.best.label != nil && 4*done >= needed<<(3*p.failures) && p.space.HasRoomForPrices():
		p.pending, p.best, p.since = p.best, proposal{}, work
		p.worker.Go(func() (err error) {
			p.adopt, err = p.space.PreparePrice(ctx, p.pending.price)
			return err
		})
	}
	return nil
}

// finish waits for the pending price, if there is one, and adopts it.
func (p *pricer) finish(work int) error {
	l, err := p.pending.label, p.worker.Wait()
	p.pending.label = nil
	if l == nil || err != nil {
		return err
	}
	before := p.space.Bound(l.move.state, &l.piece)
	p.adopt()
	p.since, p.adopt = work, nil
	if p.space.Bound(l.move.state, &l.piece) <= before+p.pending.wanted {
		p.failures++
	} else {
		p.failures = 0
	}
	return nil
}
