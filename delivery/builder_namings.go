// A GraphML file may number its nodes, and have their names in an attribute. Which of the two
// the user means shows only when all of the user's names are in, so each naming stays until a name rules it out.

package delivery

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"golang.org/x/text/unicode/norm"

	"github.com/handover/handover/delivery/internal/network"
	"github.com/handover/handover/internal/input"
)

type namings struct {
	// others are those by an attribute that have every name so far, and idsFailed says that the ids have not.
	others    []naming
	idsFailed bool
	// starts has the name that each agent was given.
	starts map[int]string
}

type naming struct {
	file, attribute string
	// nodes has the names that one node alone has. A node without the attribute keeps its id.
	nodes map[string]int
}

func (b *Builder) addNamings(file string, found []network.Naming) {
	for _, n := range found {
		nodes := make(map[string]int, len(b.instance.Nodes))
		for node := range b.instance.Nodes {
			name := cmp.Or(n.Names[node], b.instance.Nodes[node].ID)
			if digits, isFloat := input.WholeID(name); isFloat {
				name = digits
			}
			if _, taken := nodes[name]; taken {
				node = severalNodes
			}
			nodes[name] = node
		}
		maps.DeleteFunc(nodes, func(_ string, node int) bool { return node == severalNodes })
		b.namings.others = append(b.namings.others, naming{file, n.Attribute, nodes})
	}
	b.placeByNaming()
}

// placeByNaming takes the names from ReadNodes as those of an attribute, if that has more of them than the ids have.
func (b *Builder) placeByNaming() {
	count := func(nodes map[string]int) (placed int) {
		for name := range b.places {
			if _, known := nodes[name]; known {
				placed++
			}
		}
		return placed
	}
	var best map[string]int
	most := count(b.nodes)
	for _, other := range b.namings.others {
		if placed := count(other.nodes); placed > most {
			best, most = other.nodes, placed
		}
	}
	for name, node := range best {
		if at, placed := b.places[name]; placed {
			b.instance.Nodes[node].Position = new(Position(at))
		} else if _, byID := b.places[b.instance.Nodes[node].ID]; byID {
			b.instance.Nodes[node].Position = nil
		}
	}
}

func (n *naming) find(name string) (node int, known bool) {
	node, known = n.nodes[norm.NFC.String(name)]
	return node, known
}

func (n *namings) noteStart(agent int, name string) {
	if len(n.others) > 0 {
		if n.starts == nil {
			n.starts = map[int]string{}
		}
		n.starts[agent] = name
	}
}

// findInNamings rules out the namings that lack the name, unless all do.
func (b *Builder) findInNamings(name string) (int, error) {
	n := &b.namings
	node, err := b.find(name)
	lacks := func(other naming) bool {
		_, known := other.find(name)
		return !known
	}
	left := slices.DeleteFunc(slices.Clone(n.others), lacks)
	switch {
	case err == nil && !n.idsFailed:
	case len(left) > 0:
		node, _ = left[0].find(name)
		n.idsFailed = true
	case n.idsFailed:
		return 0, fmt.Errorf("%w among the values of the attribute %q", unknownName("node", name, maps.Keys(n.others[0].nodes)), n.others[0].attribute)
	default:
		return 0, err
	}
	n.others = left
	return node, nil
}

// settleNaming renames the nodes if only an attribute has all the user's names, and warns if the ids have them too.
func (b *Builder) settleNaming(in *Instance, source, target string) {
	n := &b.namings
	if len(n.others) == 0 {
		return
	}
	chosen, differs := &n.others[0], false
	move := func(node *int, name string) {
		if named, known := chosen.find(name); known && named != *node {
			differs = true
			if n.idsFailed {
				*node = named
			}
		}
	}
	move(&in.Source, source)
	move(&in.Target, target)
	for agent, name := range n.starts {
		move(&in.Agents[agent].Start, name)
	}
	if !n.idsFailed {
		if differs {
			b.warnf("%s: your names are taken as the ids of nodes, though the attribute %q has them too, on other nodes", chosen.file, chosen.attribute)
		}
		return
	}
	b.readings = append(b.readings, fmt.Sprintf("%s: the nodes are named by their attribute %q", chosen.file, chosen.attribute))
	for node := range in.Nodes {
		// A node whose name is not its own keeps its id, with a mark if that is now another's name.
		for _, taken := chosen.nodes[in.Nodes[node].ID]; taken; _, taken = chosen.nodes[in.Nodes[node].ID] {
			in.Nodes[node].ID += "′"
		}
	}
	for name, node := range chosen.nodes {
		in.Nodes[node].ID = name
	}
}
