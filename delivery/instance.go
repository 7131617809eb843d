package delivery

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/handover/handover/rational"
)

// Instance is a delivery problem. Nodes and agents are referred to by their
// index; a [Builder] makes an instance from names.
type Instance struct {
	Nodes          []Node
	Edges          []Edge
	Agents         []Agent
	Source, Target int
	// Threshold is the decision question that comes with the instance, if any.
	Threshold *Threshold
	// Reduction tells how the instance was made from a formula. No solver reads it.
	Reduction json.RawMessage
}

// Node is a named place.
type Node struct {
	ID string
	// Position is used only for drawing, and may be nil.
	Position *Position
}

// Position is where a node is drawn. Y grows upward.
type Position struct{ X, Y float64 }

// Edge joins two nodes. Its lengths are 0 or more. Of parallel edges the
// shortest counts in each direction, and loops are ignored.
type Edge struct {
	From, To int
	// Length is that from From to To.
	Length rational.Rat
	// BackLength, if not nil, is the length from To to From, which is otherwise the same.
	BackLength *rational.Rat
	// OneWay forbids the way back. There is no BackLength then.
	OneWay bool
}

// Back returns the length from To to From, or false if the edge is one-way.
func (e *Edge) Back() (length rational.Rat, allowed bool) {
	switch {
	case e.OneWay:
		return rational.Rat{}, false
	case e.BackLength != nil:
		return *e.BackLength, true
	}
	return e.Length, true
}

// Agent is a carrier that stands on the node Start at time 0.
type Agent struct {
	ID       string
	Start    int
	Velocity Velocity
	Weight   rational.Rat
	// EmptyVelocity and EmptyWeight, if not nil, apply without the package. They are no worse
	// than Velocity and Weight. An agent for which one is better carries at most once.
	EmptyVelocity *Velocity
	EmptyWeight   *rational.Rat
}

// Empty returns the velocity and the weight without the package.
func (a *Agent) Empty() (Velocity, rational.Rat) {
	return *cmp.Or(a.EmptyVelocity, &a.Velocity), *cmp.Or(a.EmptyWeight, &a.Weight)
}

// Velocity is a positive number, or infinite. The zero value is not valid.
type Velocity struct {
	finite   rational.Rat
	infinite bool
}

// Finite returns the velocity v.
func Finite(v rational.Rat) Velocity { return Velocity{finite: v} }

// Infinite returns the velocity of an agent that needs no time.
func Infinite() Velocity { return Velocity{infinite: true} }

// Pace returns the time for a unit of distance, which is 0 at infinite velocity.
func (v Velocity) Pace() rational.Rat {
	if v.infinite {
		return rational.Rat{}
	}
	return v.finite.Inv()
}

// String returns the number, or "inf".
func (v Velocity) String() string {
	if v.infinite {
		return "inf"
	}
	return v.finite.String()
}

// Threshold asks whether some schedule is good enough. With Epsilon and Value it
// bounds ε·time + (1−ε)·energy; without them it bounds both Time and Energy.
type Threshold struct {
	Time    rational.Rat  `json:"time"`
	Energy  rational.Rat  `json:"energy"`
	Epsilon *rational.Rat `json:"epsilon,omitempty"`
	Value   *rational.Rat `json:"value,omitempty"`
}

// MetBy reports whether a schedule with these totals meets the threshold.
func (t Threshold) MetBy(cost Cost) bool {
	if t.Value != nil {
		return !t.Value.Less(cost.Combined(*t.Epsilon))
	}
	return !t.Time.Less(cost.Time) && !t.Energy.Less(cost.Energy)
}

// Cost is the delivery time and the total energy of a schedule.
type Cost struct {
	Time   rational.Rat `json:"time"`
	Energy rational.Rat `json:"energy"`
}

// Combined returns ε·time + (1−ε)·energy.
func (c Cost) Combined(epsilon rational.Rat) rational.Rat {
	return c.Energy.Add(epsilon.Mul(c.Time.Sub(c.Energy)))
}

// CheckEpsilon returns an error unless 0 < epsilon < 1.
func CheckEpsilon(epsilon rational.Rat) error {
	if epsilon.Sign() <= 0 || !epsilon.Less(rational.Int(1)) {
		return fmt.Errorf("epsilon must lie strictly between 0 and 1, not %v", epsilon)
	}
	return nil
}

// Handovers says where the package may change hands. The empty value means [Anywhere].
type Handovers string

// The two handover models.
const (
	Anywhere Handovers = "anywhere"
	AtNodes  Handovers = "nodes"
)

// Validate returns an error for a model that does not exist.
func (h Handovers) Validate() error {
	if h != "" && h != Anywhere && h != AtNodes {
		return fmt.Errorf("unknown handover model %q; choose anywhere or nodes", string(h))
	}
	return nil
}

// Validate returns an error for an index out of range or a number that the model forbids.
func (in *Instance) Validate() error {
	if !in.hasNode(in.Source) || !in.hasNode(in.Target) {
		return errors.New("the source and the target must be nodes")
	}
	for i, edge := range in.Edges {
		if !in.hasNode(edge.From) || !in.hasNode(edge.To) {
			return fmt.Errorf("edge %d: an end is not a node", i+1)
		}
		if err := edge.check(); err != nil {
			return fmt.Errorf("edge %d: %w", i+1, err)
		}
	}
	for _, agent := range in.Agents {
		if !in.hasNode(agent.Start) {
			return fmt.Errorf("agent %q: the start is not a node", agent.ID)
		}
		if err := agent.check(); err != nil {
			return fmt.Errorf("agent %q: %w", agent.ID, err)
		}
	}
	if t := in.Threshold; t != nil && t.Value != nil {
		if t.Epsilon == nil {
			return errors.New("a threshold with a value needs an epsilon")
		}
		return CheckEpsilon(*t.Epsilon)
	}
	return nil
}

func (in *Instance) hasNode(node int) bool { return node >= 0 && node < len(in.Nodes) }

func (e *Edge) check() error {
	switch {
	case e.Length.Sign() < 0:
		return fmt.Errorf("the length must not be negative, and is %v", e.Length)
	case e.BackLength == nil:
	case e.OneWay:
		return errors.New("a one-way edge has no back length")
	case e.BackLength.Sign() < 0:
		return fmt.Errorf("the back length must not be negative, and is %v", e.BackLength)
	}
	return nil
}

func (a *Agent) check() error {
	if err := cmp.Or(checkVelocity(a.Velocity), checkWeight(a.Weight)); err != nil || a.EmptyVelocity == nil && a.EmptyWeight == nil {
		return err
	}
	velocity, weight := a.Empty()
	if checkVelocity(velocity) != nil || a.Velocity.Pace().Less(velocity.Pace()) {
		return fmt.Errorf("the empty velocity must be at least the velocity %v, and is %v", a.Velocity, velocity)
	}
	if weight.Sign() < 0 || a.Weight.Less(weight) {
		return fmt.Errorf("the empty weight must lie between 0 and the weight %v, and is %v", a.Weight, weight)
	}
	return nil
}

func checkVelocity(v Velocity) error {
	if !v.infinite && v.finite.Sign() <= 0 {
		return fmt.Errorf("the velocity must be positive, not %v", v)
	}
	return nil
}

func checkWeight(weight rational.Rat) error {
	if weight.Sign() < 0 {
		return fmt.Errorf("the weight must not be negative, and is %v", weight)
	}
	return nil
}
