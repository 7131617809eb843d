package delivery

// Terrain says what an instance has beyond the paper's model. The zero value is that model.
type Terrain struct {
	// OneWay and Slopes are edges that have no way back, and edges whose way back has another length.
	OneWay, Slopes bool
	// ZeroLengths does not count loops.
	ZeroLengths bool
	EmptyModes  bool
}

// Terrain looks at each edge by itself, so two opposite one-way edges count as one-way.
func (in *Instance) Terrain() (t Terrain) {
	for i := range in.Edges {
		if e := &in.Edges[i]; e.From != e.To {
			t.OneWay = t.OneWay || e.OneWay
			t.Slopes = t.Slopes || e.BackLength != nil && !e.BackLength.Equal(e.Length)
			t.ZeroLengths = t.ZeroLengths || e.Length.IsZero()
		}
	}
	for i := range in.Agents {
		t.EmptyModes = t.EmptyModes || in.Agents[i].hasEmptyMode()
	}
	return t
}

// IsPlain reports whether the instance is one of the paper's model.
func (t Terrain) IsPlain() bool { return t == Terrain{} }

// IsDirected reports whether the direction of an edge can matter.
func (t Terrain) IsDirected() bool { return t.OneWay || t.Slopes }

// String names the first thing that the paper's model lacks.
func (t Terrain) String() string {
	switch {
	case t.OneWay:
		return "one-way edges"
	case t.Slopes:
		return "slopes"
	case t.ZeroLengths:
		return "edges of length 0"
	case t.EmptyModes:
		return "empty modes"
	}
	return "nothing beyond the paper's model"
}

func (a *Agent) hasEmptyMode() bool {
	return a.EmptyVelocity != nil && !a.EmptyVelocity.Pace().Equal(a.Velocity.Pace()) ||
		a.EmptyWeight != nil && !a.EmptyWeight.Equal(a.Weight)
}
