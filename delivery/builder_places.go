// Nodes by their coordinates.

package delivery

import (
	"fmt"
	"maps"
	"strings"

	"github.com/handover/handover/delivery/internal/network"
	"github.com/handover/handover/internal/geo"
	"github.com/handover/handover/internal/input"
)

func (b *Builder) readPlaces(text *input.Text) error {
	places, warnings, err := network.ReadPlaces(text)
	if err != nil {
		return err
	}
	if b.places == nil {
		b.places = map[string]geo.Point{}
	}
	maps.Copy(b.places, places)
	for i, node := range b.instance.Nodes {
		if at, placed := places[node.ID]; placed {
			b.instance.Nodes[i].Position = new(Position(at))
		}
	}
	b.warnings, b.nearest = append(b.warnings, warnings...), nil
	return nil
}

// place leaves the nodes from ReadNodes where they are.
func (b *Builder) place(node int, position *Position) {
	n := &b.instance.Nodes[node]
	if _, placed := b.places[n.ID]; !placed {
		n.Position = position
	}
}

// locate finds a node by a name of any naming that still fits, or else by @X,Y. A warning about that begins with who.
func (b *Builder) locate(name, who string) (int, error) {
	coordinates, isPlace := strings.CutPrefix(name, "@")
	if _, isName := b.lookUp(name); isName || !isPlace {
		return b.findInNamings(name)
	}
	x, y, _ := strings.Cut(coordinates, ",")
	at := geo.Parse(x, y)
	if at == nil || strings.Contains(y, ",") {
		return 0, fmt.Errorf("%.80q is neither a node nor a place such as @13.40,52.52", name)
	}
	if b.nearest == nil || b.nearest.edges != len(b.instance.Edges) {
		b.nearest = newNearestNodes(&b.instance)
	}
	n := b.nearest
	if n.index == nil {
		return 0, fmt.Errorf("the place %s needs nodes with coordinates; give those with --nodes", name)
	}
	node, distance := n.index.Nearest(*at)
	if distance > n.reach[node] && n.warnings < mostFarWarnings {
		n.warnings++
		b.warnf("%s is far from the network: the nearest node, %.40q, is %s away; coordinates come as x, y or lon, lat", who, b.instance.Nodes[node].ID, n.inWords(distance))
	}
	return node, nil
}

// mostFarWarnings is enough to show that a whole fleet is misplaced.
const mostFarWarnings = 5

// nearestNodes knows the nodes that have both coordinates and an edge.
type nearestNodes struct {
	// index is nil if there are none.
	index *geo.Index
	// reach is, by node, how far off a place may be without a warning: the longest of its edges, or else a usual one.
	reach           []float64
	edges, warnings int
}

func newNearestNodes(in *Instance) *nearestNodes {
	n := &nearestNodes{reach: make([]float64, len(in.Nodes)), edges: len(in.Edges)}
	listed := make([]bool, len(in.Nodes))
	var places []geo.Place
	for _, edge := range in.Edges {
		for _, node := range []int{edge.From, edge.To} {
			if at := in.Nodes[node].Position; at != nil && !listed[node] {
				listed[node], places = true, append(places, geo.Place{Point: geo.Point(*at), ID: node})
			}
		}
	}
	if len(places) == 0 {
		return n
	}
	n.index = geo.NewIndex(places)
	mean := 0.0
	for _, edge := range in.Edges {
		if from, to := in.Nodes[edge.From].Position, in.Nodes[edge.To].Position; from != nil && to != nil {
			length := n.index.Distance(geo.Point(*from), geo.Point(*to))
			n.reach[edge.From], n.reach[edge.To] = max(n.reach[edge.From], length), max(n.reach[edge.To], length)
			mean += length / float64(len(in.Edges))
		}
	}
	for node := range n.reach {
		n.reach[node] = max(n.reach[node], 2*mean)
	}
	return n
}

func (n *nearestNodes) inWords(distance float64) string {
	if n.index.InDegrees {
		return fmt.Sprintf("%.0f m", distance)
	}
	return fmt.Sprintf("%.4g", distance)
}
