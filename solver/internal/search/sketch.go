package search

import (
	"math"

	"github.com/handover/handover/solver/internal/relax"
)

// sketch is the taker's side of a meeting in floats, with every error in the meeting's favour.
type sketch struct {
	space *relax.Space
	lane  *relax.Lane
	// corners span the choices: an end of the taker's piece, and an offset. Times and
	// costs are the real ones at that offset, and include the taker's walk.
	corners [4]relax.Corner
	count   int
}

func newSketch(space *relax.Space, taker *label, distance rat, headOn bool) (s sketch) {
	s.space, s.lane = space, space.Lane(taker.state)
	f := space.Floats
	if !f.Tame {
		return s
	}
	pace, weight := f.Pace[s.lane.Kind], f.Weight[s.lane.Kind]
	emptyPace, emptyWeight := f.EmptyPace[s.lane.Kind], f.EmptyWeight[s.lane.Kind]
	walkToTail, walkSlope := distance.Float64(), 1.0
	if headOn {
		back := f.Length[space.Graph.Twin[s.lane.Arc]]
		walkToTail, walkSlope = walkToTail+back, -back/f.Length[s.lane.Arc]
	}
	inTime := false
	add := func(end relax.Corner, offset float64) {
		walk := relax.Lower(walkToTail) + relax.Lower(walkSlope*offset)
		latest := end.Latest + relax.Upper(pace*offset)
		s.corners[s.count] = relax.Corner{Drop: offset, Latest: latest, Cost: end.Cost - relax.Upper(weight*offset) + emptyWeight*walk}
		s.count++
		inTime = inTime || emptyPace*walk <= latest
	}
	cheap := relax.Approximate(&taker.Cheap)
	add(cheap, 0)
	add(cheap, cheap.Drop)
	if !taker.IsPoint() {
		late := relax.Approximate(&taker.Late)
		add(late, 0)
		add(late, late.Drop)
	}
	if !inTime {
		s.count = 0
	}
	return s
}

// tooLate reports whether the taker surely cannot come in time.
func (s *sketch) tooLate() bool { return s.space.Floats.Tame && s.count == 0 }

// estimate returns a key below that of the meeting with a giver, and about its
// latest time. It fails if the giver surely cannot have the package in time.
func (s *sketch) estimate(giver relax.State) (key, latest float64, ok bool) {
	f := s.space.Floats
	if !f.Tame {
		return math.Inf(-1), 0, true
	}
	lane := s.space.Lane(giver)
	pace, weight := f.Pace[lane.Kind], f.Weight[lane.Kind]
	atTail := relax.Lower(f.Earliest[s.space.Presence(lane.Tail).Node])
	soonest := relax.Lower(s.space.Presence(lane.Head).Soonest.Float64()) - relax.Upper(pace*f.Length[lane.Arc])
	var corners [4]relax.Corner
	latest, latestAtTail := math.Inf(-1), math.Inf(-1)
	reachable := false
	for i, c := range s.corners[:s.count] {
		// Not even the fastest kind gets the package to the offset sooner.
		reachable = reachable || atTail+relax.Lower(f.Fastest*c.Drop) <= c.Latest
		corners[i] = relax.Corner{Drop: c.Drop, Latest: c.Latest - relax.Lower(pace*c.Drop), Cost: c.Cost + relax.Lower(weight*c.Drop)}
		latest, latestAtTail = max(latest, c.Latest), max(latestAtTail, corners[i].Latest)
	}
	if !reachable || latestAtTail < soonest {
		return 0, 0, false
	}
	return s.space.BoundOnHull(giver, corners[:s.count]), latest, true
}
