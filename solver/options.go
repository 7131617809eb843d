package solver

import (
	"io"
	"time"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/solver/internal/search"
)

type rat = rational.Rat

// Algorithm names a method.
type Algorithm string

// The algorithms.
const (
	Auto        Algorithm = "auto"         // the fastest exact algorithm that applies
	Exact       Algorithm = "exact"        // any objective, in exponential time at worst
	Fast        Algorithm = "fast"         // time
	FastDP      Algorithm = "fast-dp"      // time, by the paper's dynamic program
	Uniform     Algorithm = "uniform"      // time-energy, for equal velocities
	Path        Algorithm = "path"         // time-energy, on a path graph
	Frugal      Algorithm = "frugal"       // energy and energy-time
	SingleAgent Algorithm = "single-agent" // combined, within 3 times the optimum
)

// Options says what to solve and how. The zero value asks for the fastest
// schedule of least energy, with handovers anywhere. [Options.For] tells how
// what is left open gets filled in.
type Options struct {
	Objective delivery.Objective
	Algorithm Algorithm
	Handovers delivery.Handovers
	// Epsilon is the weight of time in the combined objective.
	Epsilon rational.Rat
	// Deadline is the latest delivery for the deadline objective.
	Deadline rational.Rat
	// HasDeadline says that the Deadline is meant even if it is 0.
	HasDeadline bool

	// Threshold, if not nil, is an energy, or a value of the combined objective.
	// The result's ThresholdMet says whether a schedule is within it.
	Threshold *rational.Rat
	// Decide stops the exact search as soon as that threshold, or else the instance's, is settled.
	Decide bool

	// Within, if above 0, stops the exact search once its schedule is proven to be within the factor 1 + Within of the
	// lower bound. The status is then approximate. It applies to the value of the combined objective, and else to the
	// energy. It is not for the front, and has no effect where a threshold is to be decided or certified.
	Within rational.Rat

	// Certificate, if not nil, receives a proof of the result for certificate.Check. It is
	// whole only if the result says Certified, which that of a stopped solve does not.
	// With Decide or CertifyThreshold it proves whether Threshold can be met, and else the optimum,
	// or the lower bound of an approximate result.
	Certificate io.Writer
	// CertifyThreshold makes the certificate about the threshold, while the solve goes on to the optimum.
	CertifyThreshold bool

	// Progress, if not nil, is told when the exact search moves a bound on the optimum.
	Progress func(lower, upper rational.Rat)
	// Stats, if not nil, receives the work done.
	Stats *Stats

	off search.Rules
}

// Stats tells where a solve spent its effort. The counts, BoundTime, LabelTime and ConflictTime are 0 unless the exact search ran.
type Stats struct {
	// Labels counts the labels that no other covered, and BoundPieces the pieces that the search with clones settled.
	Labels, BoundPieces int
	// Limits counts the contests for scarce agents, each of which has a limit on the cost, and Conflicts their dead ends.
	Limits, Conflicts int

	// LeastTime is that of a fastest schedule, which the exact search finds first. It is nil if it did not.
	LeastTime *rational.Rat

	// These are the times of the polynomial algorithms, the lower bounds, the labels, the contests, and the replay of the result.
	PolynomialTime, BoundTime, LabelTime, ConflictTime, ReplayTime time.Duration
	// CertificateTime is all that a certificate has added.
	CertificateTime time.Duration
}
