package family

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/limits"
	"github.com/handover/handover/rational"
)

// Name names the shape of a network.
type Name string

// The families of [Generate].
const (
	Near     Name = "near"     // random points, each joined to its six nearest
	Complete Name = "complete" // random points, each joined to all others
	Grid     Name = "grid"     // crossed from corner to corner
	Path     Name = "path"     // crossed from end to end
	Tree     Name = "tree"     // deep, with about a fifth of the nodes on the route
)

// Names lists the families.
func Names() []Name { return []Name{Near, Complete, Grid, Path, Tree} }

// Options describes an instance. It needs a Family and a Size, or else a Network.
type Options struct {
	Family Name `json:"family"`
	// Size is the number of nodes, from 2 up. A grid may have a few less, to fill its rows.
	Size int `json:"size"`
	// Uneven gives the edges of a grid random lengths. Otherwise each has the length 1.
	Uneven bool `json:"uneven,omitempty"`
	// Network, if not nil, gives the nodes and edges, and is not changed. The source is then random,
	// and the target is farther from it than three quarters of the nodes that it reaches.
	Network *delivery.Instance `json:"-"`

	// Agents is the size of the fleet; 0 means one for each node, or on a grid one for every four.
	Agents int `json:"agents"`
	// Kinds is how many pairs of velocity and weight the fleet has; 0 means that every agent differs.
	Kinds int `json:"kinds,omitempty"`
	// Terrain adds slopes, one-way edges, a zero length and empty modes to the same instance.
	Terrain bool   `json:"terrain"`
	Seed    uint64 `json:"seed"`
}

// Generate returns an instance that has a schedule. The time of its threshold is a deadline of 1.5 times
// the earliest delivery by a single agent, and the energy is that agent's, so the threshold can be met.
func Generate(options Options) (*delivery.Instance, error) {
	if err := options.validate(); err != nil {
		return nil, err
	}
	r := Rand(options.Seed, 0)
	in := options.network(r)
	addFleet(r, in, options.fleetSize(len(in.Nodes)), options.Kinds)
	if options.Terrain {
		addTerrain(r, in)
	}
	in.Threshold = easyThreshold(in)
	return in, nil
}

func (o Options) validate() error {
	switch {
	case o.Agents < 0 || o.Kinds < 0:
		return errors.New("the numbers of agents and of kinds must not be negative")
	case o.Agents > 0 && o.Kinds > o.Agents:
		return fmt.Errorf("%d kinds need as many agents, not %d", o.Kinds, o.Agents)
	case o.Uneven && o.Family != Grid:
		return errors.New("only a grid can be made uneven")
	}
	if err := limits.Agents.Check(max(o.Agents, o.Kinds)); err != nil {
		return err
	}
	if o.Network != nil {
		return o.validateNetwork()
	}
	return o.validateFamily()
}

func (o Options) validateNetwork() error {
	if o.Family != "" || o.Size != 0 {
		return errors.New("a network takes the place of a family and a size")
	}
	if len(o.Network.Edges) == 0 {
		return errors.New("the network has no edges")
	}
	bare := delivery.Instance{Nodes: o.Network.Nodes, Edges: o.Network.Edges}
	return bare.Validate()
}

func (o Options) validateFamily() error {
	if !slices.Contains(Names(), o.Family) {
		return fmt.Errorf("unknown family %q; choose one of %v", string(o.Family), Names())
	}
	if o.Size < 2 {
		return fmt.Errorf("the size must be at least 2, for a source and a target, and is %d", o.Size)
	}
	if err := limits.Nodes.Check(o.Size); err != nil {
		return err
	}
	// The other families have so few edges that the limit on nodes comes first.
	size, mostEdges := int64(o.Size), int64(limits.Edges.Max)
	if o.Family == Complete && size*(size-1)/2 > mostEdges || o.Family == Near && size*neighbours > mostEdges {
		return limits.Edges.Exceeded()
	}
	return nil
}

// network returns the nodes, the edges, the source and the target.
func (o Options) network(r *rand.Rand) *delivery.Instance {
	switch o.Family {
	case Near:
		return nearNetwork(r, o.Size)
	case Complete:
		return completeNetwork(r, o.Size)
	case Grid:
		return gridNetwork(r, o.Size, o.Uneven)
	case Path:
		return treeNetwork(r, o.Size, pathReach)
	case Tree:
		return treeNetwork(r, o.Size, treeReach)
	default:
		return givenNetwork(r, o.Network)
	}
}

func (o Options) fleetSize(nodes int) int {
	const gridNodesPerAgent = 4 // a grid stands for streets, on which most corners are empty
	usual := nodes
	if o.Family == Grid {
		usual = nodes / gridNodesPerAgent
	}
	return cmp.Or(o.Agents, max(usual, o.Kinds, 1))
}

// easyThreshold leaves the fastest single agent time to spare, so that slower and lighter ones can help.
func easyThreshold(in *delivery.Instance) *delivery.Threshold {
	slack := rational.New(3, 2)
	walks := routesTo(in, in.Source).distance
	carry := routesFrom(in, in.Source).distance[in.Target]
	var fastest *delivery.Cost
	for _, agent := range in.Agents {
		walk := walks[agent.Start]
		if walk == nil {
			continue
		}
		emptyVelocity, emptyWeight := agent.Empty()
		time := walk.Mul(emptyVelocity.Pace()).Add(carry.Mul(agent.Velocity.Pace()))
		if fastest == nil || time.Less(fastest.Time) {
			energy := walk.Mul(emptyWeight).Add(carry.Mul(agent.Weight))
			fastest = &delivery.Cost{Time: time, Energy: energy}
		}
	}
	return &delivery.Threshold{Time: roundUp(fastest.Time.Mul(slack)), Energy: fastest.Energy}
}
