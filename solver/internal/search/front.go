package search

import (
	"context"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/solver/internal/relax"
)

// Chunks keep all cores busy. Each also has its own bounds and scarce groups, which are tighter and fewer
// than those of the whole front. But each needs a search to start it, which tiny instances cannot repay.
const mostChunks, sizePerChunk = 24, 32

// A beam has about as many rounds as a route has moves. These keep it well below the work of a proof.
const workPerBeam, narrowestBeam = 256, 8

// chunk is a stretch of time, and what is known of the front on it.
type chunk struct {
	Problem
	// The known front is right for all times before proven, and is wanted for all before end.
	proven, end rat
	known       frontier
	// lastWork is the size of the last label graph.
	lastWork int
}

// Front returns the Pareto front between its two ends, which are given. When
// the context ends it returns the first part of it, with the error.
//
// It holds the best front known, and asks the search for a schedule below one
// straight stretch of it at a time. Each schedule found adds its whole trade-off curve.
func Front(ctx context.Context, p *Problem, fastest, cheapest delivery.Cost) ([]delivery.Segment, error) {
	p, units := p.inUnits()
	front, err := p.front(ctx, units.costIn(fastest), units.costIn(cheapest))
	return units.frontOut(front), err
}

func (p *Problem) front(ctx context.Context, fastest, cheapest delivery.Cost) ([]delivery.Segment, error) {
	var ends frontier
	ends.add(pointAt(fastest), pointAt(cheapest))
	chunks := p.chunks(fastest.Time, cheapest.Time, ends)
	var next atomic.Int64
	var workers sync.WaitGroup
	for range min(len(chunks), runtime.GOMAXPROCS(0)) {
		workers.Go(func() {
			for i := next.Add(1) - 1; i < int64(len(chunks)) && ctx.Err() == nil; i = next.Add(1) - 1 {
				chunks[i].prove(ctx, i > 0)
			}
		})
	}
	workers.Wait()
	for i := range chunks {
		p.Stats.add(chunks[i].Stats)
	}
	for i := range chunks {
		c := &chunks[i]
		ends.add(c.known...)
		if c.proven.Less(c.end) {
			return cutAt(ends.segments(), c.proven), ctx.Err()
		}
	}
	return ends.segments(), nil
}

func (p *Problem) chunks(first, last rat, known frontier) (chunks []chunk) {
	size := len(p.Fleet.Groups) * len(p.Graph.Head)
	count := int64(min(1+size/sizePerChunk, mostChunks))
	if !p.uses(Chunks) {
		count = 1
	}
	width := last.Sub(first).Div(rational.Int(count))
	if one.Less(width) {
		width = width.Floor().Add(one) // whole times keep the numbers short
	}
	for start := first; start.Less(last); start = chunks[len(chunks)-1].end {
		end := start.Add(width)
		if one.Less(width) {
			end = end.Floor()
		}
		c := chunk{Problem: *p, proven: start, end: rational.Min(end, last), known: slices.Clone(known)}
		c.Stats = &Stats{}
		chunks = append(chunks, c)
	}
	return chunks
}

// prove advances to the end of the chunk, unless the context ends first.
func (c *chunk) prove(ctx context.Context, needsStart bool) {
	_, energy := c.stretch()
	if needsStart {
		r := &record{Outcome: Outcome{Upper: energy}, curves: &c.known}
		minimize(ctx, &c.Problem, Objective{From: c.proven, Deadline: c.proven}, r)
		if !r.settled() {
			return
		}
		energy = r.Upper
	}
	builder := relax.NewBuilder(c.relaxed(&Objective{Deadline: c.end}))
	f, err := newField(ctx, &c.Problem, builder, c.newScarcity(), energy, energy)
	for err == nil && c.proven.Less(c.end) {
		err = c.advance(ctx, f)
	}
}

// advance proves the next stretch of the known front, or finds a schedule below it.
func (c *chunk) advance(ctx context.Context, f *field) error {
	line, height := c.stretch()
	r := &record{Outcome: Outcome{Upper: height}, curves: &c.known}
	// A beam finds most schedules for a fraction of the work of a proof.
	if width := c.lastWork / workPerBeam; width >= narrowestBeam {
		f.search(&line, r).tryBeam(ctx, width)
		if r.Upper.Less(height) {
			return ctx.Err()
		}
	}
	s := f.search(&line, r)
	err := s.run(ctx)
	c.lastWork = s.size()
	if err == nil && r.Upper.Equal(height) {
		c.proven = line.Deadline
	}
	return err
}

// stretch returns the straight stretch of the known front that starts at the
// proven time: as an objective that is constant along it, and that constant.
func (c *chunk) stretch() (line Objective, height rat) {
	line = Objective{From: c.proven, Deadline: c.end, open: true}
	for _, s := range c.known.segments() {
		switch {
		case c.proven.Less(s.From.Time):
			line.Deadline = rational.Min(c.end, s.From.Time)
			return line, height
		case c.proven.Less(s.To.Time):
			line.Deadline, line.Price = rational.Min(c.end, s.To.Time), saving(&s)
			return line, energyAt(&s, c.proven)
		}
		height = s.To.Energy
	}
	return line, height
}

// cutAt keeps the fastest end, and what comes before the time.
func cutAt(front []delivery.Segment, time rat) []delivery.Segment {
	kept := 1
	for kept < len(front) && front[kept].From.Time.Less(time) {
		kept++
	}
	if last := &front[kept-1]; time.Less(last.To.Time) {
		last.To = delivery.Cost{Time: time, Energy: energyAt(last, time)}
	}
	return front[:kept]
}
