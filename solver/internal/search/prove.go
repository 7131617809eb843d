package search

import (
	"bytes"
	"context"
	"errors"

	"github.com/handover/handover/solver/internal/contest"
	"github.com/handover/handover/solver/internal/proof"
)

// prover holds the record of the last contest. Only the one that settles the limit belongs in a certificate.
type prover struct {
	out     *proof.Writer
	contest bytes.Buffer
	log     *contest.Log
}

// Prove writes the part of a certificate which shows that no schedule costs less than
// the value, or, if inclusive, as little. The search must have found that to be so.
func (o *Outcome) Prove(ctx context.Context, value rat, inclusive bool, w *proof.Writer) error {
	s := o.last
	if s == nil {
		return errors.New("internal error: there is no search to certify")
	}
	goal := Goal{Upper: value.Div(o.units.energy)}
	if inclusive {
		goal = Goal{Upper: s.Upper, Threshold: new(goal.Upper), Decide: true}
	}
	// The bounds so far may rest on earlier graphs, so this one must settle the limit again.
	s.record, s.overdrawn = &record{Outcome: Outcome{Upper: goal.Upper}, goal: goal}, nil
	s.prover = &prover{out: w}
	claimed := s.widest()
	for s.unfinished() {
		if _, err := s.settleLimit(ctx, claimed); err != nil {
			return err
		}
	}
	if !s.settled() || !s.completeWithin(claimed) || claimed.admits(s.Upper) {
		return errors.New("internal error: the search cannot prove its own result")
	}
	w.Begin("units").Number(o.units.length, o.units.pace, o.units.weight).End()
	if o.Slope != nil {
		w.Begin("slope").Number(*o.Slope).End()
	}
	s.writeBounds(w)
	s.writeLabels(w)
	s.writeLinks(w)
	if start := s.cheapestStart(); start != none && claimed.admits(s.labels.At(start).Cheap.Cost) {
		_ = s.prover.log.Out.Flush() // a buffer cannot fail
		w.Insert(s.prover.contest.Bytes())
	}
	return ctx.Err()
}

// newLog begins the record of a contest with the reductions that the layout has made.
func (p *prover) newLog(d *distances, out *layout) *contest.Log {
	if p == nil {
		return nil
	}
	p.contest.Reset()
	p.log = &contest.Log{Out: p.out.Fork(&p.contest), Labels: make([]int32, len(out.Order))}
	for id, node := range out.node {
		switch {
		case d.level[id] == none:
		case node != contest.Goal && p.log.Labels[node] == 0: // the oldest label of a node is its own
			p.log.Labels[node] = labelNumber(int32(id))
		default:
			p.log.Out.Begin("bypass").Int(labelNumber(int32(id))).End()
		}
	}
	return p.log
}

// labelNumber counts from 1, so that the goal is 0.
func labelNumber(id int32) int32 { return id + 1 }

func (g *graph) writeBounds(w *proof.Writer) {
	for _, price := range g.space.ExactPrices() {
		w.Begin("price").Number(price).End()
	}
	for kind, depth := range g.depth {
		if depth > 0 {
			w.Begin("depth").Kind(int32(kind)).Int(int32(depth)).End()
		}
	}
}

func (g *graph) writeLabels(w *proof.Writer) {
	tracked := g.tracker.groupsByBit()
	for id := range g.labels.Len() {
		l := g.labels.At(id)
		if g.space.IsLane(l.state) {
			lane := g.space.Lane(l.state)
			w.Begin("lane").Node(g.Graph.Tail(lane.Arc)).Node(g.Graph.Head[lane.Arc]).Kind(lane.Kind)
			w.Number(l.Cheap.Drop, l.Cheap.Latest, l.Cheap.Cost, l.Late.Drop, l.Late.Latest, l.Late.Cost)
		} else {
			g.beginOnNode(w, l).Number(l.Cheap.Latest, l.Cheap.Cost, l.Late.Latest, l.Late.Cost)
		}
		for bit, group := range tracked {
			if l.drawn>>bit&1 == 1 {
				w.Group(group)
			}
		}
		w.End()
	}
}

func (g *graph) beginOnNode(w *proof.Writer, l *label) *proof.Writer {
	if !g.space.IsPresence(l.state) {
		return w.Begin("lies").Node(g.space.HubNode(l.state))
	}
	presence := g.space.Presence(l.state)
	return w.Begin("held").Node(presence.Node).Kind(presence.Kind)
}

func (g *graph) writeLinks(w *proof.Writer) {
	write := func(from int32, m *move, gap rat) {
		w.Begin("link").Int(labelNumber(from)).Int(labelNumber(m.parent)).Number(gap)
		if group := g.resource(m); group != contest.Free {
			w.Group(group)
		}
		w.End()
	}
	for id := range g.labels.Len() {
		write(id, &g.labels.At(id).move, rat{})
		for _, c := range g.coversOf(id) {
			write(id, &c.move, c.gap)
		}
	}
}
