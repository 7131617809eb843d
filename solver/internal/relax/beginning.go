package relax

import "slices"

// Beginning is a real way to bring the package into a presence.
type Beginning struct {
	State        State
	Time, Energy float64
}

// After returns the space with the potentials that it would have if every schedule had this beginning.
// They are no longer bounds, and so serve only to guide a heuristic. A nil beginning changes nothing.
func (s *Space) After(b *Beginning) *Space {
	if b == nil {
		return s
	}
	guide := *s
	p := &guide.potentials
	p.values = slices.Clone(p.values)
	promised, reached := s.potentials.of(b.State), s.Floats.Earliest[s.NodeOf(b.State)]
	for state := range State(s.States()) {
		if s.Floats.Earliest[s.NodeOf(state)] <= reached {
			continue
		}
		for i, price := range p.prices {
			p.of(state)[i] += b.Energy + price*b.Time - promised[i]
		}
	}
	return &guide
}
