package search

import "context"

// pricing decides when the bounds get another price on time, and which. The
// labels themselves propose it, so the bounds improve where the search spends its work.
type pricing struct {
	// since is the size of the graph when the last price was added.
	since int
	// failures counts the prices in a row that did not pay.
	failures int
	// The best proposal since then, and the label that made it.
	price, gain float64
	label       int32
}

const (
	// statesPerPiece is how many states get a potential in the time that one piece
	// takes. With it, prices and pieces get about equal shares of the time.
	statesPerPiece = 64
	// usefulGain is the share by which a price must raise a bound to be worth its time.
	usefulGain = 0.01
)

func (g *graph) propose(id int32, key float64) {
	l := g.labels.At(id)
	if !g.space.IsPresence(l.state) || !g.space.HasRoomForPrices() {
		return
	}
	if price, gain := g.space.ProposePrice(l.state, &l.Piece); gain > max(g.pricing.gain, usefulGain*key) {
		g.pricing.price, g.pricing.gain, g.pricing.label = price, gain, id
	}
}

// reprice adds the best price proposed, once the search has done as much work
// as that takes. Each price that did not pay makes it wait eight times as long.
func (g *graph) reprice(ctx context.Context) error {
	p := g.pricing
	if p.gain == 0 || (g.size()-p.since)*statesPerPiece < g.space.States()<<(3*p.failures) {
		return nil
	}
	l := g.labels.At(p.label)
	before := g.space.Bound(l.state, &l.Piece)
	err := g.space.AddPrice(ctx, p.price)
	g.pricing = pricing{since: g.size()}
	if g.space.Bound(l.state, &l.Piece) <= before*(1+usefulGain) {
		g.pricing.failures = p.failures + 1
	}
	return err
}
