package solver

import (
	"context"
	"errors"
	"fmt"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/solver/internal/proof"
	"github.com/handover/handover/solver/internal/search"
)

// ErrNoCertificate marks a question or an algorithm for which no certificate can be written.
var ErrNoCertificate = errors.New("no certificate")

func (t *task) checkCertifiable(m method) error {
	switch {
	case t.Certificate == nil:
	case t.Objective == delivery.Front:
		return fmt.Errorf("%w can prove a front; certify a deadline for each point of interest", ErrNoCertificate)
	case m.name == SingleAgent:
		return fmt.Errorf("%w can prove the answer of %s, which is only approximate", ErrNoCertificate, m.name)
	case t.provesThreshold() && t.Objective != delivery.Deadline && t.Objective != delivery.Combined:
		return fmt.Errorf("%w can prove a threshold for the objective %s; ask for deadline or combined", ErrNoCertificate, t.Objective)
	}
	return nil
}

func (t *task) provesThreshold() bool { return t.Threshold != nil && (t.Decide || t.CertifyThreshold) }

// The statuses that only certificates have.
const (
	thresholdMet    delivery.Status = "threshold-met"
	thresholdMissed delivery.Status = "threshold-missed"
	within          delivery.Status = "within"
)

// claim returns the status that a certificate of the result has, or false if the result is not settled.
func (t *task) claim(r *delivery.Result) (delivery.Status, bool) {
	switch {
	case !t.provesThreshold() && r.Status == delivery.Approximate:
		return within, true
	case !t.provesThreshold():
		return r.Status, r.Status == delivery.Optimal || r.Status == delivery.Infeasible
	case r.ThresholdMet != nil && *r.ThresholdMet:
		return thresholdMet, true
	}
	return thresholdMissed, r.ThresholdMet != nil
}

// writeCertificate proves the result, and notes in it whether that was finished.
func (t *task) writeCertificate(ctx context.Context, r *delivery.Result) error {
	status, settled := t.claim(r)
	if !settled || ctx.Err() != nil {
		return nil
	}
	w := proof.NewWriter(t.Certificate, t.in, t.fleet())
	w.Begin("handover-certificate/2").End()
	w.Begin("handovers").Word(string(t.Handovers)).End()
	t.writeObjective(w)
	w.Begin("status").Word(string(status))
	if status == within {
		w.Number(*r.LowerBound)
	}
	w.End()
	if status == delivery.Optimal || status == within || status == thresholdMet {
		writeLegs(w, r.Itinerary)
	}
	if r.Status != delivery.Infeasible && status != thresholdMet {
		if err := t.writeArgument(ctx, w, r); isStop(err) {
			return nil
		} else if err != nil {
			return err
		}
	}
	w.Begin("end").End()
	if err := w.Flush(); err != nil {
		return fmt.Errorf("writing the certificate: %w", err)
	}
	r.Certified = true
	return nil
}

func (t *task) writeObjective(w *proof.Writer) {
	w.Begin("objective").Word(string(t.Objective))
	switch t.Objective {
	case delivery.Deadline:
		w.Number(t.Deadline)
	case delivery.Combined:
		w.Number(t.Epsilon)
	default:
	}
	w.End()
}

func writeLegs(w *proof.Writer, itinerary *delivery.Itinerary) {
	for _, trip := range itinerary.Trips {
		w.Begin("leg").Agent(trip.Agent).Node(int32(trip.To.From))
		if !trip.To.IsNode() {
			w.Node(int32(trip.To.To)).Number(trip.To.Offset)
		}
		w.End()
	}
}

// writeArgument shows that nothing beats the best schedule, or meets the threshold.
func (t *task) writeArgument(ctx context.Context, w *proof.Writer, r *delivery.Result) error {
	best := r.Itinerary
	switch {
	case t.Objective == delivery.Time || t.in.Source == t.in.Target:
		return nil // the checker finds the least time itself, and knows that no cost is below 0
	case t.Objective == delivery.Energy || t.Objective == delivery.EnergyTime:
		w.Begin("least-energy").Number(best.Energy).End()
		if t.Objective == delivery.Energy {
			return nil
		}
		return t.proveFastestOfTheCheapest(ctx, w, best)
	}
	if t.searched == nil { // a polynomial algorithm has found the schedule
		p, fastest, err := t.searchProblem(ctx)
		if err != nil {
			return err
		}
		o := search.Objective{From: fastest.Time, Deadline: fastest.Time}
		t.searched = &searched{o, rat{}, search.Minimize(ctx, p, o, search.Goal{Upper: best.Energy})}
	}
	return t.proveBound(ctx, w, r)
}

// searched is what a certificate needs of the exact search.
type searched struct {
	search.Objective
	// leastEnergy is the bound that the search started with.
	leastEnergy rat
	search.Outcome
}

func (t *task) proveBound(ctx context.Context, w *proof.Writer, r *delivery.Result) error {
	s := t.searched
	value, inclusive := s.Cost(r.Itinerary.Cost), t.provesThreshold()
	if inclusive {
		value = t.costOf(*t.Threshold, s.From)
	} else if r.Status == delivery.Approximate {
		value = t.costOf(*r.LowerBound, s.From)
	}
	isAbove := func(bound rat) bool { return value.Less(bound) || !inclusive && value.Equal(bound) }
	switch {
	case ctx.Err() != nil || isAbove(rat{}):
		return ctx.Err()
	case isAbove(s.leastEnergy):
		w.Begin("least-energy").Number(s.leastEnergy).End()
		return nil
	}
	return s.Prove(ctx, value, inclusive, w)
}

func (t *task) proveFastestOfTheCheapest(ctx context.Context, w *proof.Writer, best *delivery.Itinerary) error {
	if t.searched == nil {
		p, fastest, err := t.searchProblem(ctx)
		if err != nil {
			return err
		}
		var better *delivery.Itinerary
		if better, t.searched, err = t.fastestOfTheCheapest(ctx, p, fastest, best); err != nil {
			return err
		}
		if better != best {
			return errors.New("internal error: the exact search finds a faster schedule of least energy")
		}
	}
	if t.searched == nil {
		return nil // the schedule is a fastest one
	}
	return t.searched.Prove(ctx, t.searched.Cost(best.Cost), false, w)
}
