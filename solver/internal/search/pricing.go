package search

import (
	"context"

	"github.com/handover/handover/solver/internal/relax"
)

// pricer decides when the bounds get another price on time, and which. The
// labels themselves propose it, so the bounds improve where the search spends its work.
type pricer struct {
	space *relax.Space
	// since is the work that had been done when the last price was added.
	since int
	// failures counts the prices in a row that did not pay.
	failures int
	// The best proposal since then, and the label that made it.
	price, gain, wanted float64
	proposer            *label
}

const (
	// statesPerPiece is how many states get a potential in the time that one piece
	// takes. With it, prices and pieces get about equal shares of the time.
	statesPerPiece = 128
	// usefulGain is the share by which a price must close the gap between a bound and the ceiling to be worth its time.
	usefulGain = 0.03
)

func (p *pricer) consider(l *label, gap float64) {
	if !p.space.IsPresence(l.move.state) || !p.space.HasRoomForPrices() {
		return
	}
	if price, gain := p.space.ProposePrice(l.move.state, &l.piece); gain > max(p.gain, usefulGain*gap) {
		p.price, p.gain, p.proposer, p.wanted = price, gain, l, usefulGain*gap
	}
}

// isDue reports whether the search has done as much work as a price takes.
// Each price that did not pay makes it wait four times as long.
func (p *pricer) isDue(work int) bool {
	return p.gain > 0 && p.space.HasRoomForPrices() && (work-p.since)*statesPerPiece >= p.space.States()<<(2*p.failures)
}

// addPrice adds the best one proposed.
func (p *pricer) addPrice(ctx context.Context, work int) error {
	l := p.proposer
	before := p.space.Bound(l.move.state, &l.piece)
	err := p.space.AddPrice(ctx, p.price)
	p.since, p.gain = work, 0
	if p.space.Bound(l.move.state, &l.piece) <= before+p.wanted {
		p.failures++
	} else {
		p.failures = 0
	}
	return err
}
