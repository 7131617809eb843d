package search

import (
	"math"

	"github.com/handover/handover/solver/internal/relax"
)

// sketch is the taker's side of a meeting in floats, with every error in the meeting's favour.
type sketch struct {
	space *relax.Space
	lane  *relax.Lane
	// corners span the choices that are in time: a share of the taker's piece, and an offset. Times and
	// costs are the real ones at that offset, and include the taker's walk.
	corners [mostCorners]relax.Corner
	count   int
	// tight is the arc's envelope, if the package must come as early as it can.
	tight *envelope
}

const (
	// mostCorners is that of a quadrilateral with a crossing on each side, which rounding may bring about.
	mostCorners = 6
	// headStart is the share of the time by which a taker may be late. It is far above the error of a
	// crossing, so that the polygon in floats holds the exact one.
	headStart = 1e-9
)

// choice is a corner of the quadrilateral, and how much sooner the taker is there than it has to be.
type choice struct {
	corner relax.Corner
	spare  float64
}

func newSketch(space *relax.Space, taker *label, distance rat, headOn bool) (s sketch) {
	s.space, s.lane = space, space.Lane(taker.move.state)
	f := space.Floats
	if !f.Tame {
		return s
	}
	pace, weight := f.Pace[s.lane.Kind], f.Weight[s.lane.Kind]
	emptyPace, emptyWeight := f.EmptyPace[s.lane.Kind], f.EmptyWeight[s.lane.Kind]
	length := f.Length[s.lane.Arc]
	walkToTail, walkSlope := distance.Float64(), 1.0
	if headOn {
		back := f.Length[space.Graph.Twin[s.lane.Arc]]
		walkToTail, walkSlope = walkToTail+back, -back/length
	}
	cheap, late := relax.Approximate(&taker.piece.Cheap), relax.Approximate(&taker.piece.Late)
	lead := headStart * (math.Abs(cheap.Latest) + math.Abs(late.Latest) + pace*length + emptyPace*(walkToTail+length))
	choose := func(end relax.Corner, offset float64) choice {
		walk := relax.Lower(walkToTail) + relax.Lower(walkSlope*offset)
		latest := end.Latest + relax.Upper(pace*offset)
		cost := end.Cost - relax.Upper(weight*offset) + emptyWeight*walk
		return choice{relax.Corner{Drop: offset, Latest: latest, Cost: cost}, latest + lead - emptyPace*walk}
	}
	if taker.piece.IsPoint() {
		s.clip(choose(cheap, 0), choose(cheap, cheap.Drop))
	} else {
		s.clip(choose(cheap, 0), choose(cheap, cheap.Drop), choose(late, late.Drop), choose(late, 0))
	}
	return s
}

// clip keeps the part of a polygon, or of a line, in which the taker is in time.
func (s *sketch) clip(around ...choice) {
	for i, here := range around {
		if here.spare >= 0 {
			s.corners[s.count] = here.corner
			s.count++
		}
		next := around[(i+1)%len(around)]
		if (here.spare < 0) == (next.spare < 0) || len(around) == 2 && i == 1 {
			continue
		}
		near, far := next.spare/(next.spare-here.spare), here.spare/(here.spare-next.spare)
		a, b := here.corner, next.corner
		s.corners[s.count] = relax.Corner{Drop: near*a.Drop + far*b.Drop, Latest: near*a.Latest + far*b.Latest, Cost: near*a.Cost + far*b.Cost}
		s.count++
	}
}

// tooLate reports whether the taker surely cannot come in time.
func (s *sketch) tooLate() bool { return s.space.Floats.Tame && s.count == 0 }

// carriedBack returns the corners as a giver's ways to finish.
func (s *sketch) carriedBack(giverKind int32) (corners [mostCorners]relax.Corner) {
	pace, weight := s.space.Floats.Pace[giverKind], s.space.Floats.Weight[giverKind]
	for i, c := range s.corners[:s.count] {
		corners[i] = relax.Corner{Drop: c.Drop, Latest: c.Latest - relax.Lower(pace*c.Drop), Cost: c.Cost + relax.Lower(weight*c.Drop)}
	}
	return corners
}

// estimate returns a key below that of the meeting with a giver, and about its
// latest time. It fails if the giver surely cannot have the package in time.
func (s *sketch) estimate(giver relax.State) (key, latest float64, ok bool) {
	f := s.space.Floats
	if !f.Tame {
		return math.Inf(-1), 0, true
	}
	lane := s.space.Lane(giver)
	pace := f.Pace[lane.Kind]
	atTail := relax.Lower(f.Earliest[s.space.Presence(lane.Tail).Node])
	soonest := relax.Lower(s.space.Presence(lane.Head).Soonest.Float64()) - relax.Upper(pace*f.Length[lane.Arc])
	corners := s.carriedBack(lane.Kind)
	latest, latestAtTail := math.Inf(-1), math.Inf(-1)
	reachable := false
	for i, c := range s.corners[:s.count] {
		// Not even the fastest kind gets the package to the offset sooner.
		reachable = reachable || atTail+relax.Lower(f.Fastest*c.Drop) <= c.Latest
		latest, latestAtTail = max(latest, c.Latest), max(latestAtTail, corners[i].Latest)
	}
	if !reachable || latestAtTail < soonest {
		return 0, 0, false
	}
	if s.tight != nil && (latestAtTail < atTail || pace > s.tight.firstPace && s.space.ComesLate(lane.Tail)) {
		return 0, 0, false // the giver is idle
	}
	return s.space.BoundOnHull(giver, corners[:s.count]), latest, true
}
