package search

import (
	"context"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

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
	problem Problem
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
	var workers errgroup.Group
	workers.SetLimit(runtime.GOMAXPROCS(0))
	for i := range chunks {
		workers.Go(func() error { return chunks[i].prove(ctx, i > 0) })
	}
	err := workers.Wait()
	for i := range chunks {
		p.Stats.add(chunks[i].problem.Stats)
	}
	for i := range chunks {
		c := &chunks[i]
		ends.add(c.known...)
		if c.proven.Less(c.end) {
			return cutAt(ends.segments(), c.proven), err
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
		c := chunk{problem: *p, proven: start, end: rational.Min(end, last), known: slices.Clone(known)}
		c.problem.Stats = &Stats{}
		chunks = append(chunks, c)
	}
	return chunks
}

// prove advances to the end of the chunk, unless the context ends first.
func (c *chunk) prove(ctx context.Context, needsStart bool) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	_, energy := c.stretch()
	if needsStart {
		s := c.newSearch(Objective{From: c.proven, Deadline: c.proven}, energy)
		if err := s.run(ctx); err != nil {
			return err
		}
		energy = s.bounds.upper
	}
	// The stretches share one space, with its prices and what is known of the groups.
	space, err := relax.NewBuilder(c.problem.relaxed(&Objective{Deadline: c.end})).Whole(ctx, energy)
	if err != nil {
		return err
	}
	supply := newSupply(&c.problem)
	err = supply.moveTo(ctx, space)
	for err == nil && c.proven.Less(c.end) {
		err = c.advance(ctx, space, supply)
	}
	return err
}

func (c *chunk) newSearch(o Objective, upper rat) *search {
	s := newSearch(&c.problem, o, Goal{Upper: upper})
	s.curves = &c.known
	return s
}

// advance proves the next stretch of the known front, or finds a schedule below it.
func (c *chunk) advance(ctx context.Context, space *relax.Space, supply *supply) error {
	line, height := c.stretch()
	s := c.newSearch(line, height)
	s.supply = supply
	s.planLookAhead(space)
	// A beam finds most schedules for a fraction of the work of a proof.
	if width := c.lastWork / workPerBeam; width >= narrowestBeam {
		if _, err := s.tryBeam(ctx, space, width); err != nil || s.bounds.upper.Less(height) {
			return err
		}
	}
	s.startLabeling(space)
	err := s.run(ctx)
	c.lastWork = s.labeling.graph.size()
	if err == nil && s.bounds.upper.Equal(height) {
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
