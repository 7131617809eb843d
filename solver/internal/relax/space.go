package relax

import (
	"context"
	"slices"

	"github.com/handover/handover/rational"
	"github.com/handover/handover/solver/internal/network"
)

// State is where the package is, and with which kind. The presences are
// numbered first, then the hubs, and then the lanes.
type State int32

// Presence is the state of a package that a kind carries on a node.
type Presence struct {
	Node, Kind int32
	// Soonest bounds the time at which that can be.
	Soonest rat
	nearest network.Near
}

// Lane is the state of a package that a kind carries along an arc.
type Lane struct {
	Arc, Kind  int32
	Tail, Head State
}

// Space holds the states that a schedule below the horizon can be in. Besides
// presences and lanes there is a hub for each node, where the package lies between two carriers.
type Space struct {
	*Problem
	Floats *Floats
	// Horizon is nil if nothing was cut off.
	Horizon *rat
	// ScreeningPrice is nil unless lanes were screened out.
	ScreeningPrice *rat

	corridor  *corridor
	presences []Presence // by node, and then by kind
	lanes     []Lane     // by arc, and then by kind
	// The presences of node v run from firstPresence[v] up to firstPresence[v+1], and likewise the lanes of an arc.
	firstPresence, firstLane []State
	// into and outOf list the lanes at each presence.
	into, outOf index
	potentials  potentials
}

// standing says what a presence needs of the other end of an arc, to have a lane there.
type standing struct{ inner, passed bool }

// placePresences sorts the visits by node. With a screening, it takes only those that are kept.
func (s *Space) placePresences(ctx context.Context, reaches []reach, screened *screening) (standings []standing, err error) {
	s.firstPresence = make([]State, s.Graph.Nodes()+1)
	if err := screened.eachKept(ctx, reaches, func(_ int32, v *visit, _ bool) { s.firstPresence[v.node+1]++ }); err != nil {
		return nil, err
	}
	for node := range s.Graph.Nodes() {
		s.firstPresence[node+1] += s.firstPresence[node]
	}
	count, next := s.firstPresence[s.Graph.Nodes()], slices.Clone(s.firstPresence)
	s.presences, standings = make([]Presence, count), make([]standing, count)
	err = screened.eachKept(ctx, reaches, func(kind int32, v *visit, passed bool) {
		arrival := s.Fleet.Kinds[kind].EmptyPace.Mul(v.Distance)
		s.presences[next[v.node]] = Presence{v.node, kind, rational.Max(arrival, s.Earliest[v.node]), v.Near}
		standings[next[v.node]] = standing{v.inner, passed}
		next[v.node]++
	})
	return standings, err
}

func (s *Space) placeLanes(ctx context.Context, standings []standing) error {
	g := s.Graph
	s.firstLane = make([]State, len(g.Head)+1)
	s.firstLane[0] = s.Hub(int32(g.Nodes()))
	s.lanes = make([]Lane, 0, len(s.presences)*len(g.Head)/g.Nodes()/2) // a guess, which spares most of the copying
	for tail := range int32(g.Nodes()) {
		if err := ctx.Err(); err != nil {
			return err
		}
		for arc := g.First[tail]; arc < g.First[tail+1]; arc++ {
			if s.corridor.hasArc(tail, arc) {
				s.addLanes(tail, arc, standings)
			}
			s.firstLane[arc+1] = s.firstLane[0] + State(len(s.lanes))
		}
	}
	s.into = s.indexLanes(func(l *Lane) State { return l.Head })
	s.outOf = s.indexLanes(func(l *Lane) State { return l.Tail })
	return nil
}

// addLanes gives the arc a lane for each kind that is at both ends, is inner at one, and has passed the screening at one.
func (s *Space) addLanes(tail, arc int32, standings []standing) {
	atTail, tailEnd := s.PresencesAt(tail)
	atHead, headEnd := s.PresencesAt(s.Graph.Head[arc])
	for atTail < tailEnd && atHead < headEnd {
		switch kind, other := s.presences[atTail].Kind, s.presences[atHead].Kind; {
		case kind < other:
			atTail = s.seek(atTail+1, tailEnd, other)
		case other < kind:
			atHead = s.seek(atHead+1, headEnd, kind)
		default:
			if a, b := standings[atTail], standings[atHead]; (a.inner || b.inner) && (a.passed || b.passed) {
				s.lanes = append(s.lanes, Lane{arc, kind, atTail, atHead})
			}
			atTail++
			atHead++
		}
	}
}

// seek returns the first presence in the range whose kind is not below this one.
func (s *Space) seek(first, end State, kind int32) State {
	for first < end {
		if middle := first + (end-first)/2; s.presences[middle].Kind < kind {
			first = middle + 1
		} else {
			end = middle
		}
	}
	return first
}

// index lists lanes by presence.
type index struct {
	first []int32
	lanes []State
}

func (s *Space) indexLanes(end func(*Lane) State) index {
	x := index{make([]int32, len(s.presences)+2), make([]State, len(s.lanes))}
	for i := range s.lanes {
		x.first[end(&s.lanes[i])+2]++
	}
	for i := 1; i < len(x.first); i++ {
		x.first[i] += x.first[i-1]
	}
	for i := range s.lanes {
		next := &x.first[end(&s.lanes[i])+1]
		x.lanes[*next] = s.firstLane[0] + State(i)
		*next++
	}
	return x
}

func (x *index) of(presence State) []State { return x.lanes[x.first[presence]:x.first[presence+1]] }

// States returns the number of states.
func (s *Space) States() int { return int(s.firstLane[0]) + len(s.lanes) }

// IsPresence reports whether the state is a presence.
func (s *Space) IsPresence(state State) bool { return int(state) < len(s.presences) }

// IsLane reports whether the state is a lane.
func (s *Space) IsLane(state State) bool { return state >= s.firstLane[0] }

// Presence returns the presence with this number.
func (s *Space) Presence(state State) *Presence { return &s.presences[state] }

// Lane returns the lane with this number.
func (s *Space) Lane(state State) *Lane { return &s.lanes[state-s.firstLane[0]] }

// Hub returns the hub of a node.
func (s *Space) Hub(node int32) State { return State(len(s.presences)) + State(node) }

// HubNode is the inverse of Hub.
func (s *Space) HubNode(hub State) int32 { return int32(hub) - int32(len(s.presences)) }

// NodeOf returns the node of a state, which for a lane is its tail.
func (s *Space) NodeOf(state State) int32 {
	if s.IsLane(state) {
		state = s.Lane(state).Tail
	}
	if s.IsPresence(state) {
		return s.presences[state].Node
	}
	return s.HubNode(state)
}

// PresencesAt returns the range of the presences on a node.
func (s *Space) PresencesAt(node int32) (first, end State) {
	return s.firstPresence[node], s.firstPresence[node+1]
}

// LanesOf returns the range of the lanes on an arc.
func (s *Space) LanesOf(arc int32) (first, end State) { return s.firstLane[arc], s.firstLane[arc+1] }

// LanesInto returns the lanes that end in a presence.
func (s *Space) LanesInto(presence State) []State { return s.into.of(presence) }

// ComesLate reports whether the kind surely cannot carry the package all along an arc, and be on the node at its earliest time.
// It needs tame numbers.
func (s *Space) ComesLate(presence State) bool {
	p, f := s.Presence(presence), s.Floats
	inTime := func(state State) bool {
		lane := s.Lane(state)
		return Lower(f.Earliest[s.Presence(lane.Tail).Node]+f.Pace[p.Kind]*f.Length[lane.Arc]) <= Upper(f.Earliest[p.Node])
	}
	return p.Node != s.Graph.Source && !slices.ContainsFunc(s.LanesInto(presence), inTime)
}
